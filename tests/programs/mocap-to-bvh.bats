load ../helpers/common

# survives STREAM [OPTION...]: written to back.bvh and read again, no position is 0.05 mm off.
survives() {
    mocap-to-bvh -q -o back.bvh "${@:2}" "$1"
    mocap-cat -q back.bvh | mocap-diff -i -P 5e-5 "$1" -
}

# channels FILE: how many each joint has.
channels() {
    awk '$1 == "CHANNELS" { printf "%s%s", count++ ? " " : "", $2 }' "$1"
}

# motion FILE FIELD: that channel's values.
motion() {
    awk -v field="$2" '/^-?[0-9]/ { printf "%s ", $field }' "$1"
}

# An arm without offsets whose bones grow, as a tracker gives it. A turns a quarter about Z.
tracked_arm() {
    stream '#rate 30' '#joint A' '#joint B parent=A free' \
        '#time A.px A.py A.pz A.qw A.qx A.qy A.qz B.px B.py B.pz B.qw B.qx B.qy B.qz' \
        '0 0 1 0 1 0 0 0 0.3 1 0 1 0 0 0' "0.033333 0 1 0 $1 0 1.31 0 1 0 0 0" \
        '0.066667 0 1 0 1 0 0 0 0.5 1 0 1 0 0 0'
}

@test "the page's examples work" {
    examples_of mocap-to-bvh.1
}

@test "BVH to BVH keeps the hierarchy, the orders, the offsets and the angles" {
    samples bvh
    mocap-cat leg.bvh | mocap-to-bvh -W >back.bvh
    near "$(sed '/^Frame Time/,$d' back.bvh | tr '\t\n' '  ')" \
        "$(sed '/^Frame Time/,$d' leg.bvh | tr '\t\n' '  ')"
    near "$(tail -n 3 back.bvh | tr '\n' ' ')" "$(tail -n 3 leg.bvh | tr '\n' ' ')" 2e-4
}

@test "every order, form and space gives the same motion" {
    mocap-cat "$WALK" >walk.mcs
    for order in XYZ XZY YXZ YZX ZXY zyx; do
        survives walk.mcs -E $order
    done
    has back.bvh 'CHANNELS 3 Zrotation Yrotation Xrotation'
    for form in aa euler 6d matrix; do
        mocap-space -t local walk.mcs | mocap-rot -t $form >in
        survives in
    done
}

@test "angles go on past 90 and 180 degrees" {
    stream '#rate 1' '#time A.ax A.ay A.az' '0 1.047198 0 0' '1 2.094395 0 0' '2 3.141592 0 0' \
        '3 -2.094395 0 0' '4 -1.047198 0 0' | mocap-to-bvh -E ZXY >out
    near "$(motion out 5)" '60 120 180 240 300' 1e-3
    near "$(motion out 4) $(motion out 6)" '0 0 0 0 0 0 0 0 0 0'
}

@test "-u, -a and -p, and rates read back as they were" {
    stream '#rate 30000/1001' '#time A.px A.py A.pz' '0 1 2 3' | mocap-to-bvh -u mm -a z -p 1 >a.bvh
    has_line a.bvh '1000.0 -3000.0 2000.0 0.0 90.0 0.0'
    for rate in 30000/1001 29.97 120 59.94 65.0533447 0.5; do
        stream "#rate $rate" '#time A.px A.py A.pz' '0 1 2 3' | mocap-to-bvh | mocap-cat >out
        near "$(awk '/^#rate/ { print $2 }' out | tr / ' ')" "${rate/\// }" 1e-9
    done
}

@test "a joint has 6 channels only if it is free or leaves its offset" {
    stream '#rate 1' '#joint A' '#joint Free parent=A offset=1,0,0 free' \
        '#joint Strays parent=A offset=1,0,0' '#joint Stays parent=A' \
        '#time A.px A.py A.pz A.ax A.ay A.az Strays.px Strays.py Strays.pz Stays.px Stays.py Stays.pz' \
        '0 0 0 0 0 0 0 1 0 0 0 2 0' '1 0 0 0 0 0 1.570796 0 1.0001 0 -2 0 0' >in
    survives in
    equal "$(channels back.bvh)" '6 6 6 3'
}

@test "small errors cannot add up along a limb" {
    awk 'BEGIN {
        print "#mocap 1\n#rate 1\n#joint J0"
        for (i = 1; i < 30; i++) print "#joint J" i " parent=J" i - 1 " offset=0.1,0,0"
        printf "#time"
        for (i = 0; i < 30; i++) printf "\tJ%d.px\tJ%d.py\tJ%d.pz", i, i, i
        printf "\n0"
        for (i = 0; i < 30; i++) printf "\t%.6f\t0\t0", i * 0.100009
        print "\n#end"
    }' >in
    survives in
}

@test "-R gives median lengths, and keeps rotations that lead their bones" {
    tracked_arm '0.707107 0 0 0.707107' >in
    survives in
    equal "$(channels back.bvh)" '6 6'
    mocap-to-bvh -W -R in | tee rigid.bvh | mocap-cat -q >out
    equal "$(channels rigid.bvh)" '6 3'
    has_line out '#joint B parent=A offset=0.31,0,0 order=ZXY tip=0,0,0'
    mocap-diff -P 1 in out
}

@test "-R turns a joint whose rotation does not lead its bone" {
    tracked_arm '1 0 0 0' | mocap-to-bvh -R | mocap-cat -q >out
    near "$(column out B.px) $(column out B.py)" '0.31 0 0.31 1 1.31 1'
}

@test "-R keeps a rotation that leads one bone, however another strays" {
    stream '#rate 1' '#joint A' '#joint Hand parent=A free' '#joint Thumb parent=A free' \
        '#time A.px A.py A.pz A.ax A.ay A.az Hand.px Hand.py Hand.pz Thumb.px Thumb.py Thumb.pz' \
        '0 0 0 0 0 0 0 0.1 0 0 0.1 0.05 0' '1 0 0 0 0 0 0 0.1 0 0 0.1 -0.03 0' >in
    mocap-to-bvh -R in | mocap-cat -q | mocap-diff -i -P 1 in -
}

@test "-R lets hips travel away from a dummy root" {
    stream '#rate 1' '#joint Dummy' '#joint Hips parent=Dummy free' \
        '#joint L parent=Hips offset=0.1,0,0' '#joint R parent=Hips offset=-0.1,0,0' \
        '#time Dummy.px Dummy.py Dummy.pz Hips.px Hips.py Hips.pz' '0 0 0 0 0 1 0' '1 0 0 0 3 1 0' >in
    warns "'Hips' travels" mocap-to-bvh -R in
    survives in -R
}

@test "-R keeps a step across the line to the root, and a path that a second dummy carries" {
    local legs=('#joint LeftUpLeg parent=Hips offset=0.1,0,0' '#joint RightUpLeg parent=Hips offset=-0.1,0,0')
    stream '#rate 1' '#joint Dummy' '#joint Hips parent=Dummy free' "${legs[@]}" \
        '#time Dummy.px Dummy.py Dummy.pz Hips.px Hips.py Hips.pz' '0 0 0 0 -0.4 0.9 -4' '1 0 0 0 0.4 0.9 -4' >in
    survives in -R
    stream '#rate 1' '#space local' '#joint Dummy' '#joint Prop parent=Dummy offset=1,0,0' \
        '#joint Path parent=Dummy free' '#joint Hips parent=Path offset=0,1,0' "${legs[@]}" \
        "#time Path.px Path.py Path.pz $(echo {Dummy,Prop,Path,Hips}.a{x,y,z})" \
        '0 0 0 1 0 0 0 0 0 0 0 0 0 0 0 0' '1 0 0 3 0 0 0 0 0 0 0 0 0 0 0 0' |
        mocap-to-bvh -q -R | mocap-cat -q >out
    near "$(values out 1 Hips.pz) $(values out 2 Hips.pz)" '1 3' 1e-6
}

@test "a joint that leaves its offset only late in the clip is followed all along" {
    mocap-cat -f :6 "$WALK" | awk -v OFS='\t' '!/^#/ && ++row > 4 { $16 += 0.1 } 1' >in
    survives in
}

@test "positions alone give rotations, and bones that were rigid stay so" {
    mocap-cat -c pos "$WALK" >in
    warns 'twist is a guess' mocap-to-bvh in
    survives in
    equal "$(channels back.bvh)" "$(channels "$WALK")"
    sed 's/ offset=[^ ]*//' in >bare
    survives bare
    equal "$(channels back.bvh)" "$(channels "$WALK")"
}

@test "rotations alone put the joints at their offsets" {
    mocap-cat "$WALK" | mocap-select -c rot | mocap-to-bvh -W | mocap-cat | mocap-space -t local >out
    mocap-cat "$WALK" | mocap-space -t local | cut -f 1,5- | mocap-diff -i - out
}

@test "a stream cut down to a few columns keeps them" {
    mocap-cat "$WALK" | cut -f 1,23-29 >in
    survives in
}

@test "several roots hang from one, unless they came from BVH" {
    stream '#rate 1' '#time World.px World.py World.pz B.px B.py B.pz' '0 1 2 3 4 5 6' >in
    survives in
    equal "$(grep ROOT back.bvh)" 'ROOT World_2'
    sed 's/^#rate 1/&\n#joint World offset=0,0,0 order=XYZ\n#joint B offset=0,0,0 order=XYZ/' in >two
    survives two
    equal "$(grep -c ROOT back.bvh)" 2
    survives two -1
    equal "$(grep -c ROOT back.bvh)" 1
}

@test "names cannot break the file, and stay apart" {
    stream '#rate 1' '#joint a%20b' '#joint a_b parent=a%20b' '#joint }%0AMOTION%1B{ parent=a_b' \
        '#joint é%C2%A0x parent=a_b' '#time a%20b.px a%20b.py a%20b.pz' '0 1 2 3' >in
    warns "'a b' becomes 'a_b_2'" mocap-to-bvh -o a.bvh in
    equal "$(mocap-cat a.bvh | awk '/^#joint/ { printf "%s ", $2 }')" 'a_b_2 a_b __MOTION__ é_x '
}

@test "what BVH cannot hold is an error that names the remedy" {
    stream '#time A.px A.py A.pz' '0 1 2 3' >in
    refuses mocap-resample mocap-to-bvh in
    stream '#rate 1' '#time A.px A.py A.pz' '0 1 2 3' '2 1 2 3' >in
    refuses 'in:5: this row is at 2' mocap-to-bvh in
    stream '#rate 1' '#time A.px A.py A.pz' '0 nan 2 3' '1 1 2 3' >in
    refuses mocap-fill mocap-to-bvh in
    stream '#rate 1' '#time A.px A.py A.pz' '0 nan nan nan' >in
    refuses 'mocap-select -x' mocap-to-bvh in
    stream '#rate 1' '#time A.s' '0 1' >in
    refuses 'no positions and no rotations' mocap-to-bvh in
    mocap-cat "$WALK" "$WALK" >in
    refuses mocap-split mocap-to-bvh -o a.bvh in
    [ ! -e a.bvh ]
}

@test "what is left out or never seen gets a warning" {
    stream '#rate 1' '#joint A' '#event 0 go' \
        '#time A.px A.py A.pz A.ax A.ay A.az A.c M.px M.py M.pz' '0 1 2 3 nan nan nan 1 4 5 6' >in
    warns '4 of the columns, such as A.c' mocap-to-bvh in
    has err 'the 1 event,'
    has err "'A' has no rotation in any frame"
    lacks out nan
}

@test "a clip without rows gives the hierarchy" {
    mocap-cat "$WALK" | grep '^#' | mocap-to-bvh -W >out
    has_line out 'Frames: 0'
    equal "$(channels out)" "$(channels "$WALK")"
}

@test "the corpus's skeletons survive, and BVH keeps its joints" {
    need_corpus
    for file in "$MOCAP_CORPUS"/bvh/*.bvh; do
        mocap-cat -q -f 1:200 "$file" >in
        survives in
        equal "$(mocap-cat -q back.bvh | grep '^#joint')" "$(grep '^#joint' in)"
    done
    for file in "$MOCAP_CORPUS"/{kinect/*,v/*.v}; do
        mocap-cat -q -r 30 -f 1:200 "$file" >in
        survives in
    done
    mocap-cat -s "$MOCAP_CORPUS/amc/35.asf" "$MOCAP_CORPUS/amc/35_01.amc" >in
    survives in
}

@test "assimp loads it" {
    need assimp
    mocap-cat "$WALK" >walk.mcs
    tracked_arm '1 0 0 0' | sed 's/A/Left%20{Arm/g' >arm.mcs
    stream '#rate 1' '#time A.px A.py A.pz B.px B.py B.pz' '0 1 2 3 4 5 6' >markers.mcs
    for file in *.mcs; do
        mocap-to-bvh -q -o a.bvh "$file"
        assimp info a.bvh >report
        assimp info a.bvh --raw >report
        grep -Eq '^Animations: +1$' report
        grep -Eq "^Animation Channels: +$(grep -c CHANNELS a.bvh)\$" report
    done
}

@test "several joints without any hierarchy get a warning" {
    mocap-cat "$WALK" | mocap-select -t 0:0.1 | mocap-to-csv -o walk.csv
    mocap-cat -o loose.mcs walk.csv
    warns 'mocap-cat -s' mocap-to-bvh -R loose.mcs
    warns 'mocap-cat -s' mocap-to-gltf loose.mcs
    mocap-select -j Hips loose.mcs | mocap-to-bvh -W -R >out
}
