load ../helpers/common

# The plain run that the others must equal.
setup_file() {
    MAKE=$(command -v gmake || command -v make)
    unset MAKEFLAGS MFLAGS MAKELEVEL
    export MAKE PLAIN=$BATS_FILE_TMPDIR/plain
    "$MAKE" --version | grep -qE 'GNU Make (4\.[2-9]|[5-9])' || return 0
    cd "$MOCAP_BUILD" && "$MAKE" -s -f "$SOURCE/examples/dataset/Makefile" OUT="$PLAIN"
}

setup() {
    enter_scratch
    [ -d "$PLAIN" ] || skip "GNU make 4.2 is not installed"
    cp -R "$PLAIN/sample-takes" takes
}

teardown() {
    [ ! -d cluster ] || "$SOURCE/examples/dataset/local-slurm" stop cluster
}

# example NAME ARGUMENT...
example() {
    "$MAKE" -s -f "$SOURCE/examples/$1/Makefile" WALK="$WALK" OUT=made "${@:2}"
}

dataset() {
    example dataset TAKES=takes "$@"
}

spread() {
    "$SOURCE/examples/dataset/spread" -n 3 "$@" TAKES=takes OUT=made
}

shape_of() {
    head -c 128 "$1" | tr -cd '[:print:]' | sed 's/.*(\(.*\)).*/\1/'
}

same_as_plain() {
    local name
    for name in train.npy test.npy train.columns statistics.txt faults.txt; do
        cmp "made/$name" "$PLAIN/$name"
    done
}

# remade COMMAND...: the results in made/ that it writes.
remade() {
    find made takes -type f -exec touch -t 202001010000 {} +
    "$@" >&2
    (cd made && find . -type f -newer ../takes/plain.mcs | sed -e "s,^..,," -e "s,^intermediate.,," | sort | xargs)
}

# survives_failures ENGINE: shard 2 fails once, as on a node that dies, and shard 3 has a corrupt
# take until it is fixed.
survives_failures() {
    mkdir flaky
    cat >flaky/mocap-edit <<END
#!/bin/sh
case \$* in *brisk*) ! mkdir '$PWD/has-failed' 2>/dev/null || exit 1 ;; esac
exec '$(command -v mocap-edit)' "\$@"
END
    chmod +x flaky/mocap-edit
    mv takes/walk.bvh whole
    head -c 50000 whole >takes/walk.bvh
    PATH=$PWD/flaky:$PATH exits 1 'The take takes/walk.bvh has failed' spread -t 2 "$1"
    has_line out 'spread: try 1, shards 1 2 3'
    has_line out 'spread: try 2, shards 2 3'
    lacks err 'shard 2'
    [ ! -e made/train.npy ]
    cp whole takes/walk.bvh
    spread "$1" >out
    equal "$(grep '^spread' out)" 'spread: try 1, shards 3'
    same_as_plain
}

@test "the one-line pipeline gives windows of local 6D rotations" {
    mkdir data
    cp takes/{walk,tall}.bvh data
    mocap-cat data/*.bvh | mocap-resample -r 30 | mocap-align -f -z | mocap-space -t local |
        mocap-rot -t 6d | mocap-window -n 64 -s 32 | mocap-to-npy -o train.npy
    # 120 rows hold two windows, and 21 joints have 3 + 6 columns each.
    equal "$(shape_of train.npy)" '4, 64, 189'
    equal "$(($(wc -c <train.npy)))" $((128 + 4 * 64 * 189 * 4))
}

@test "the dataset has each take and its mirror image, normalised by the training set" {
    # brisk.bvh has 103 rows and slow.csv 144, so they hold two windows and three. The body
    # of humanik has 22 joints.
    equal "$(shape_of "$PLAIN/train.npy")" '22, 64, 198'
    equal "$(shape_of "$PLAIN/test.npy")" '4, 64, 198'
    [ ! -s "$PLAIN/faults.txt" ]
    mocap-cat -s "$PLAIN/train.columns" "$PLAIN/train.npy" | mocap-stat >scores
    awk '!/^#/ && ($3 ^ 2 > 1e-10 || ($4 > 1e-4 && ($4 - 1) ^ 2 > 1e-10)) { print; exit 1 }' scores
    equal "$(sed -n '2p;13p' "$PLAIN/train.index" | cut -f 1,4 | xargs)" 'blender.bvh 0 blender.bvh 1'
    near "$(awk '/^Hips.pz/ { print $2, $4 }' scores)" '1408 1' 1e-5
    near "$(awk '/^LeftLeg.r22/ { print $3, $4 }' "$PLAIN/statistics.txt")" \
        "$(awk '/^RightLeg.r22/ { print $3, $4 }' "$PLAIN/statistics.txt")"
}

@test "make -j gives the same bytes, and then only what has changed is made again" {
    dataset -j 4
    same_as_plain
    dataset -q
    equal "$(remade dataset)" ''
    change() { touch "takes/$1" && dataset; }
    equal "$(remade change brisk.bvh)" \
        "faults.txt takes/brisk.bvh.clean $(echo test.{columns,index,npy,windows})"
    drop() { rm "takes/$1" && dataset; }
    remade drop walk.bvh >list
    lacks list takes/
    equal "$(shape_of made/train.npy)" '18, 64, 198'
    remade dataset WINDOW=100 >list
    lacks list takes/
    equal "$(shape_of made/test.npy)" '2, 100, 198'
    dataset clean
    equal "$(ls -A made)" ''
}

@test "a corrupt take fails with its name, and leaves no partial target" {
    head -c 50000 "$WALK" >takes/cut.bvh
    exits 2 'The take takes/cut.bvh has failed' dataset -k -j 2
    equal "$(find made -name 'cut*' ! -name '*.recipe' -o -name '*.npy' -o -name '.*')" ''
    rm takes/cut.bvh
    dataset
    same_as_plain
}

@test "a user's folder may have subfolders, blanks, short takes and faulty ones" {
    rm takes/*
    mkdir 'takes/day 1'
    cp "$WALK" 'takes/day 1/Take (2), été.BVH'
    echo '-f 1:400' >'takes/day 1/Take (2), été.BVH.options'
    cp "$WALK" takes/walk.bvh
    mocap-cat -f 1:20 -u m -o takes/short.mcs "$WALK"
    mv takes 'my takes'
    set -- dataset TAKES='my takes' TEST='day^1/%' SKELETON= JOINTS='Hips,*Foot' FEATURES='mocap-select -c pos'
    warns 'without a missing value, from short.mcs' example "$@"
    equal "$(shape_of made/train.npy) $(shape_of made/test.npy)" '4, 64, 9 4, 64, 9'
    example "$@" -q
    exits 2 '' example "$@" check
    has out 'short.mcs (clip 2): size: '
    touch "my takes/it's.bvh"
    exits 2 "Rename 'my takes/it?s.bvh'" example "$@"
}

@test "a test take with its columns in another order is named" {
    rm takes/*
    cp "$WALK" takes/a.bvh
    mocap-cat "$WALK" | mocap-select -j 'Hips,Right*,*' -o 'takes/b b.mcs'
    exits 2 'b b.mcs' dataset SKELETON=
    [ ! -e made/test.npy ]
    dataset SKELETON= JOINTS='Hips,Left*,Right*'
    cmp made/{train,test}.columns
}

@test "a take without a window is left out whatever its rig, but a side needs one" {
    rm takes/*
    cp "$WALK" takes/a.bvh
    mocap-cat -f 1:20 "$WALK" | mocap-edit -A Other -o takes/b.mcs
    cp "$WALK" takes/c.bvh
    exits 2 'no clip has a window of 64 rows' dataset
    dataset TEST=c.bvh
    equal "$(shape_of made/train.npy)" '4, 64, 198'
}

@test "the options of a suffix serve it in any case" {
    rm takes/*
    mocap-cat "$WALK" | mocap-to-bvh -u m -p 9 -o takes/a.bvh
    cp takes/a.bvh takes/b.BVH
    echo '-u m' >takes/bvh.options
    dataset
    mocap-diff made/intermediate/takes/{a.bvh,b.BVH}.clean
}

@test "GNU parallel retries and resumes shards, and gives the same bytes" {
    parallel --version 2>/dev/null | grep -q GNU || skip "GNU parallel is not installed"
    PARALLEL_HOME=$PWD survives_failures parallel
}

@test "a Slurm job array retries and resumes shards, and gives the same bytes" {
    [ -n "${MOCAP_SLURM-}" ] || skip "MOCAP_SLURM is not set"
    PATH=$PATH:/usr/sbin
    need sbatch slurmctld slurmd munged
    [[ $(getent ahostsv4 "$(uname -n)") == 127.* ]] || skip "this machine's name is not on loopback"
    "$SOURCE/examples/dataset/local-slurm" start cluster
    export SLURM_CONF=$PWD/cluster/slurm.conf
    survives_failures slurm
    equal "$(find made/intermediate/logs -name 'slurm-*' | grep -c .)" 6
}

@test "C3D goes through fill and smooth to TRC, and its plates to .mot" {
    example opensim 2>err
    equal "$(sed -n 3p made/walk.trc | cut -f 3-5 | xargs)" '480 21 mm'
    # The gap is filled, the flicker is gone, and the walk is as it was.
    mocap-cat -o smooth made/walk.trc
    mocap-cat "$WALK" >truth
    near "$(values smooth 203 LeftHand.px LeftHand.py LeftHand.pz)" \
        "$(values truth 203 LeftHand.px LeftHand.py LeftHand.pz)" 0.005
    near "$(values smooth 100 Head.px) $(values smooth 101 Head.px) $(values smooth 102 Head.px)" \
        "$(values truth 100 Head.px) $(values truth 101 Head.px) $(values truth 102 Head.px)" 0.0001
    [ ! -s made/walk.gaps ]
    has made/brisk.gaps "'RightFoot' is missing for 0.400 s from 2.000 s"
    # At the peak of the step: the force, and the plate's centre with 0.1 m added to X.
    near "$(grep '^1\.3000*[[:space:]]' made/walk.mot | cut -f 2-7)" '0 700 0 0.1 0 1.2' 0.05
    [ ! -e made/brisk.mot ]
    example opensim -q

    cp made/sample-takes/walk.c3d 'takes/my gait.C3D'
    example opensim TAKES=takes
    equal "$(sed 1d 'made/my^gait.trc' | cksum)" "$(sed 1d made/walk.trc | cksum)"
    head -c 9000 made/sample-takes/walk.c3d >takes/cut.c3d
    exits 2 'The take takes/cut.c3d has failed' example opensim TAKES=takes
    [ ! -e made/cut.trc ]
}

@test "an array goes back to the BVH that it came from" {
    example playback
    equal "$(cd made/test.npy.clips && echo *)" "$(echo 00000{1,2,3,4}-test.bvh)"
    mocap-cat -o back made/test.npy.clips/000001-test.bvh
    mocap-select -f 1:64 "$PLAIN/intermediate/takes/brisk.bvh.clean" | mocap-align -z -H -o truth
    set -- time LeftHand.px LeftHand.py RightToeBase.pz Head.py
    near "$(values back 64 "$@")" "$(values truth 64 "$@")" 1e-4

    cp "$PLAIN"/{train.columns,statistics.txt} takes
    head -c 60000 "$PLAIN/test.npy" >takes/cut.npy
    exits 2 'The take takes/cut.npy has failed' example playback TAKES=takes
    equal "$(find made -name 'cut*')" ''
}

@test "a mixed folder goes to one skeleton without maps" {
    rm takes/*
    mkdir takes/{kinect,amass,game}
    mocap-cat -o walk "$WALK"
    mocap-retarget -s azure walk | mocap-to-kinect -q -o takes/kinect/a.rec
    mocap-retarget -s smpl walk | mocap-to-smpl -q -o takes/amass/b.npz
    mocap-to-gltf -q -o takes/game/c.glb walk
    mocap-to-bvh -u in -a z -o takes/game/d.bvh walk
    dataset TEST=game/d.bvh
    equal "$(shape_of made/train.npy)" '12, 64, 198'
    for take in kinect/a.rec amass/b.npz game/c.glb; do
        near "$(values made/intermediate/takes/$take.clean 50 LeftFoot.p{x,y,z})" \
            "$(values made/intermediate/takes/game/d.bvh.clean 50 LeftFoot.p{x,y,z})" 0.03
    done
}

@test "three simulated Kinects become a fused BVH and a report" {
    example devices
    # The devices start 0.42 s and 0.8 s after the first.
    near "$(awk '/^take.skel_[23]/ { print $4 }' made/report.txt)" '0.42 0.8' 0.005
    near "$(awk '$1 == "mpjpe" { last = $2 } END { print last }' made/report.txt)" 0 0.012
    mocap-info made/fused.bvh >info
    has info '30 Hz'
    example devices -q
    mocap-to-kinect -W -o fused.skel made/fused.mcs
}
