load ../helpers/retarget

setup() {
    enter_scratch
    # shellcheck source=tests/helpers/bytes.sh
    source "$TESTS/helpers/bytes.sh"
    # shellcheck source=tests/helpers/fbx.sh
    source "$TESTS/helpers/fbx.sh"
}

# chain 'PROPERTY|VALUES|...'...: bones a, b, c... that hang from each other, with those properties.
chain() {
    local id=0 names=(a b c) properties
    {
        for list; do
            IFS='|' read -ra properties <<<"$list"
            fbx_model $((id + 1)) "${names[id++]}" LimbNode "${properties[@]}"
        done
        echo -- && echo 'C: "OO",2,1 C: "OO",3,2'
    } | fbx_scene "${SETTINGS-}"
}

# curve FLAGS DATA KEY...: a bone whose X follows that curve, in metres.
curve() {
    { fbx_model 1 a LimbNode && fbx_curve 10 "$@" && echo -- && fbx_drives 10 1 Translation X; } |
        fbx_scene "$(fbx_property UnitScaleFactor 100)"
}

@test "the page's examples work" {
    examples_of mocap-fbx.5
}

@test "the corpus's files give their expected values" {
    HAS_FLOATS=1 corpus_cases . fbx
}

@test "each version and syntax gives the same arm, also from a pipe" {
    samples fbx
    for file in *.fbx; do
        mocap-cat -W < <(cat "$file") >out
        has_line out '#rate 10'
        has_line out '#meta action wave'
        has_line out '#joint Hand parent=Arm offset=0.3,0,0'
        near "$(values out 6 Hand.p{x,y,z} Arm.q{w,z})" '0.212132 1.212132 0 0.92388 0.382683'
        near "$(values out 8 Arm.qz) $(rows out)" '0.522499 11'
    done
}

@test "ASCII is read however it was saved" {
    samples fbx
    mocap-cat <ascii.fbx >wanted
    sed 's/$/\r/' ascii.fbx | mocap-cat | cmp - wanted
    tr '\n' '\r' <ascii.fbx | mocap-cat | cmp - wanted
    { printf '\357\273\277' && sed 1d ascii.fbx; } | mocap-cat | cmp - wanted
    need iconv
    iconv -t UTF-16 ascii.fbx | mocap-cat | cmp - wanted
}

@test "rotations go first about X by default, between the pre-rotation and the post-rotation" {
    hand() { chain "$1" 'Lcl Translation|100,0,0' | mocap-cat -W >out && values out 1 b.p{x,y,z}; }
    near "$(hand 'Lcl Rotation|90,0,90')" '0 1 0'
    near "$(hand 'Lcl Rotation|90,0,90|RotationOrder|5')" '0 0 1'
    near "$(hand 'Lcl Rotation|0,0,90|PreRotation|90,0,0')" '0 0 1'
    near "$(hand 'Lcl Rotation|90,0,0|PostRotation|0,0,90')" '0 0 -1'
    near "$(hand 'Lcl Rotation|0,0,90|PreRotation|90,0,0|RotationActive|0')" '0 1 0'
    near "$(hand 'Lcl Rotation|90,0,90|RotationOrder|6|RotationSpaceForLimitOnly|1')" '0 1 0'
    near "$(hand 'Lcl Rotation|0,0,90|RotationPivot|50,0,0|RotationOffset|0,0,10')" '0.5 0.5 0.1'
    near "$(hand 'Lcl Scaling|2,2,2|ScalingPivot|50,0,0|ScalingOffset|0,10,0')" '1.5 0.1 0'
}

@test "a parent's scale is inherited in three ways" {
    for type in 0 1 2; do
        chain 'Lcl Scaling|2,3,1' "InheritType|$type|Lcl Translation|100,0,0|Lcl Rotation|0,0,90" \
            'Lcl Translation|100,0,0' | mocap-cat -W >out
        near "$(values out 1 c.px)" 2
        found+=" $(values out 1 c.py)"
    done
    near "$found" '2 3 1'
}

@test "the file's unit and up axis are followed, and -u and -a overrule them" {
    SETTINGS=$(fbx_property UnitScaleFactor 2.54 UpAxis 2 FrontAxis 1 FrontAxisSign -1 CoordAxis 0) \
        chain 'Lcl Translation|10,20,30' >in.fbx
    mocap-cat -W in.fbx >out
    near "$(values out 1 a.p{x,y,z})" '0.254 0.762 -0.508'
    mocap-cat -W -u m -a y in.fbx >out
    near "$(values out 1 a.p{x,y,z})" '10 20 30'
}

@test "curves are constant, linear or cubic, with given, weighted or automatic slopes" {
    at() { curve "${@:2}" | mocap-cat -W >out && values out "$1" a.px; }
    near "$(at 3 2 0,0,0 0:1 1:2) $(at 3 258 0,0,0 0:1 1:2) $(at 3 4 0,0,0 0:1 1:2)" '1 2 1.2'
    near "$(at 1 4 0,0,0 0.3:1 0.5:2) $(at 11 4 0,0,0 0.3:1 0.5:2)" '1 2'
    # Slopes of 2 and 0, as the bits of floats, make 2t - t².
    near "$(at 6 1032 1073741824,0,0 0:0 1:1)" 0.75
    # Weights of 0.5 and 0.25 put the middle of the parameter at 19/32 of the time.
    curve $((0x3000408)) "1073741824,0,$((2500 << 16 | 5000))" 0:0 1:1 | mocap-cat -O rate=32 >out
    near "$(values out 20 a.px)" 0.875
    # The slope at the middle key is that from the first to the last, and at an end the chord's.
    near "$(at 3 $((0x2108)) 0,0,0 0:0 0.4:4 1:1)" 2.45
    near "$(at 3 $((0x6108)) 0,0,0 0:0 0.4:4 1:1)" 2
}

@test "keys that are closer than the file's rate set the rate" {
    # shellcheck disable=SC2046 # a word for each key
    curve 4 0,0,0 $(seq 0 40 | awk '{ print $1 / 40 ":" $1 }') >in.fbx
    mocap-cat -W in.fbx >out
    has_line out '#rate 40'
    mocap-cat -W -O rate=5 in.fbx >out
    near "$(column out a.px)" '0 8 16 24 32 40'
}

@test "each take with keys is a clip, which mocap-info lists and -g chooses" {
    {
        fbx_model 1 a LimbNode
        echo 'AnimationStack: 800, "AnimStack::empty", "" { } AnimationStack: 700, "AnimStack::jump", "" { }'
        echo 'AnimationLayer: 701, "AnimLayer::", "" { }'
        fbx_curve 10 4 0,0,0 0:0 1:100 && fbx_curve 20 4 0,0,0 5:0 5.2:100
        echo -- && echo 'C: "OO",701,700'
        fbx_drives 10 1 Translation X && fbx_drives 20 1 Translation Y 701
    } | fbx_scene >in.fbx
    equal "$(mocap-cat -W in.fbx | sed -n 's/^#meta action //p' | xargs)" 'wave jump'
    equal "$(mocap-info in.fbx | awk '$1 == "group:" { print $2 }' | xargs)" 'wave jump'
    mocap-cat -W -g jump in.fbx >out
    near "$(column out a.py)" '0 0.5 1'
    refuses "the file has 'wave', 'jump'" mocap-cat -g run in.fbx
}

@test "nodes between bones count, and a marker is a point" {
    {
        fbx_model 1 Armature Null 'Lcl Scaling' 2,2,2 && fbx_model 2 a Root 'Lcl Translation' 0,50,0
        fbx_model 3 LASI Marker 'Lcl Translation' 10,0,0 && fbx_model 4 Eye Camera
        echo -- && echo 'C: "OO",2,1'
    } | fbx_scene | mocap-cat -W >out
    equal "$(grep '^#time' out | cut -f 2,9- | xargs)" 'a.px LASI.px LASI.py LASI.pz'
    near "$(values out 1 a.py LASI.px)" '1 0.1'
}

@test "joints with axes of their own give a BVH that rests as the file does" {
    chain 'Lcl Rotation|0,0,-90' 'Lcl Translation|0,60,0|Lcl Rotation|90,0,0' 'Lcl Translation|0,20,0' | mocap-cat -W >in
    has_line in '#joint b parent=a offset=0,0.6,0 rest=0.5,0.5,-0.5,-0.5'
    mocap-to-bvh in >out.bvh
    near "$(awk '$1 == "OFFSET" { print $2, $3, $4 }' out.bvh | sed -n 2,3p | xargs)" '60 0 0 0 0 20'
    mocap-cat -q -c pos out.bvh | mocap-diff - <(mocap-select -c pos in)
    mocap-space -t local in | mocap-to-bvh | mocap-cat -q | mocap-diff - <(mocap-cat -q out.bvh)
}

@test "the corpus's characters take a walk, and rest upright as BVH" {
    need_corpus
    mocap-cat -f 1:120 -o walk "$WALK"
    for file in fbx/mobu2015_walk_7400b.fbx fbx/blender34_celebrate_40fps_7400b.fbx gltf/three_vrm_test.vrma; do
        mocap-retarget -s "$MOCAP_CORPUS/$file" -o out walk
        points_alike walk out
        mocap-cat "$MOCAP_CORPUS/$file" | mocap-to-bvh -q -R |
            awk 'in_rows { gsub(/[^ ]+/, 0); print; exit } /^Frames/ { $2 = 1 } /^Frame Time/ { in_rows = 1 } 1' >zero.bvh || true
        mocap-cat -q zero.bvh | mocap-check -I gap,jump,frozen,stretch
    done
}

@test "what is rare is refused by name" {
    samples fbx
    refuses big-endian mocap-cat <(head -c 22 binary.fbx && printf '\1' && tail -c +24 binary.fbx)
    refuses 'version 5800' mocap-cat <(sed s/6100/5800/ old-ascii.fbx)
    refuses "sort of slope 'p'" mocap-cat <(sed s/U,s/U,p/ old-ascii.fbx)
    refuses spheric mocap-cat <(chain 'RotationOrder|6')
    refuses TCB mocap-cat <(curve 520 0,0,0 0:0 1:1)
    refuses bias mocap-cat <(curve 264 1073741824,0,0 0:0 1:1)
    refuses extrapolation mocap-cat <(curve 4 0,0,0 0:0 0.5:1 | sed 's/^KeyTime/Post-Extrapolation: { Type: R } &/')
    refuses left-handed mocap-cat <(SETTINGS=$(fbx_property FrontAxis 2 FrontAxisSign -1 CoordAxis 0) chain '')
    refuses cycle mocap-cat <(sed 's/"OO",1,0/"OO",1,2/' ascii.fbx)
    refuses 'second animation layer' mocap-cat <(sed 's/^Geometry/AnimationLayer: 8, "", "" { } &/; s/C: "OO",901/C: "OO",8,900 &/' ascii.fbx)
}

@test "a cut is an error, and a claim of gigabytes is refused at once" {
    samples fbx
    for file in ascii.fbx binary.fbx wide.fbx; do
        for size in $(seq 40 61 $(($(wc -c <$file) - 30))); do
            refuses cut mocap-cat <(head -c "$size" $file)
        done
    done
    need_plain_build
    limited() { (ulimit -v 32768 && "$@"); }
    refuses 'of its 2000000000 numbers' limited mocap-cat <(sed 's/KeyTime: \*2/KeyTime: *2000000000/' ascii.fbx)
    offset=$(grep -abo KeyTime wide.fbx | cut -d : -f 1)
    pack le32: 500000000 | dd of=wide.fbx bs=1 seek=$((offset + 8)) conv=notrunc 2>/dev/null
    refuses damaged limited mocap-cat wide.fbx
}

@test "memory follows neither the mesh nor the number of rows" {
    need_plain_build
    samples fbx
    {
        sed '/^Geometry/,$d' ascii.fbx && echo 'Geometry: 7, "", "Mesh" { Vertices: *1 { a: '
        awk 'BEGIN { for (i = 0; i < 4000000; i++) printf "1234.567,"; print "} }" }'
        sed '1,/^Geometry/d' ascii.fbx
    } | (ulimit -v 24576 && mocap-cat -O rate=200000 -c pos) | rows >count
    equal "$(<count)" 200001
}
