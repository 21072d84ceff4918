# Each reader on its samples, cut and changed: the outcome is a valid stream or a clean error.
load ../helpers/common

# survives FORMAT: named and unnamed in one process, and then a few through the program itself.
survives() {
    local sample options
    samples "$1"
    for sample in *."$1"; do
        options=()
        [ ! -f "$sample.options" ] || read -ra options <"$sample.options" || true
        MOCAP_FUZZ="-F $1 ${options[*]} @" tries 300 "$sample"
        MOCAP_FUZZ="${options[*]} @" tries 50 "$sample"
        tries 10 "$sample" mocap-cat "${options[@]}"
        if [[ " ${options[*]} " =~ \ -s\ ([^ ]*) ]]; then
            MOCAP_FUZZ="${options[*]/#${BASH_REMATCH[1]}/@} $sample" tries 200 "${BASH_REMATCH[1]}"
        fi
    done
}

tries() {
    damage "$@" 2>messages || fail "damage $*: $(tail -n 30 messages)"
}

@test "the stream" { survives mocap; }
@test "BVH" { survives bvh; }
@test "AMC" { survives amc; }
@test "Azure Kinect" { survives rec; }
@test "SKEL" { survives skel; }
@test "NiTE" { survives nite; }
@test "NTU" { survives ntu; }
@test "V" { survives v; }
@test "C3D" { survives c3d; }
@test "TRC" { survives trc; }
@test "Neuron captures" { survives neuron; }
@test "Neuron exports" { survives calc; }
@test "CSV" { survives csv; }
@test "NPY" { survives npy; }
@test "SMPL" { survives smpl; }
@test "HumanML3D" { survives humanml3d; }
@test "FBX" { survives fbx; }
@test "glTF" { survives gltf; }
@test "Vicon tables" { survives nexus; }
@test "Motive" { survives motive; }
@test "Qualisys" { survives qtm; }
@test "MVNX" { survives mvnx; }
@test "Azure Kinect JSON" { survives k4abt; }
@test "OpenSim" { survives mot; }
