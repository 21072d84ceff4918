load ../helpers/spatial

# axes FILE: each pair's first name and axes, on one line.
axes() {
    mocap-mirror -v "$@" 2>&1 >/dev/null | awk '{ printf "%s%s=%s", (NR > 1 ? " " : ""), $2, $4 }'
}

# with_axes HIPS LEFT RIGHT: a short walk of hips and legs, in which the hips and the joints of each
# side have their own axes turned by these quaternions. There are no offsets.
with_axes() {
    mocap-cat -p 9 -f 1:130 "$WALK" | mocap-select -j 'Hips,*Leg,*Foot' | turn_axes "$@"
}

turn_axes() {
    awk -F '\t' -v OFS='\t' -v CONVFMT=%.9f -v H="$1" -v L="$2" -v R="$3" '
        /^#joint/ { sub(/ offset=[^ ]*/, "") }
        /^#time/ { split($0, name) }
        !/^#/ {
            for (i = 5; i < NF; i += 7) {
                split(name[i] ~ /^H/ ? H : name[i] ~ /^L/ ? L : R, b, " ")
                w = $i; x = $(i + 1); y = $(i + 2); z = $(i + 3)
                $i = w * b[1] - x * b[2] - y * b[3] - z * b[4]
                $(i + 1) = w * b[2] + x * b[1] + y * b[4] - z * b[3]
                $(i + 2) = w * b[3] + y * b[1] + z * b[2] - x * b[4]
                $(i + 3) = w * b[4] + z * b[1] + x * b[3] - y * b[2]
            }
        } 1'
}

@test "the page's examples work" {
    examples_of mocap-mirror.1
}

@test "positions are the mirror image of the partner's, under the same columns" {
    mocap-cat "$WALK" >in
    mocap-mirror -W in >out
    equal "$(grep '^#' out | grep -vx '#meta mirrored 1')" "$(grep '^#' in)"
    equal "$(column out LeftHand.py) $(column out Head.pz)" \
        "$(column in RightHand.py) $(column in Head.pz)"
    near "$(column out LeftHand.px)" "$(column in RightHand.px | awk '{ for (i = 1; i <= NF; i++) print -$i }')"
}

@test "spins and moments reverse, and scalars only change sides" {
    stream "#time $(echo a.{p,a,v,w,f,m}{x,y,z}) LeftFoot.contact RightFoot.contact" \
        '0 1 2 3 0.1 0.2 0.3 1 2 3 1 2 3 1 2 3 1 2 3 1.0 0' | mocap-mirror >out
    near "$(values out 1 a.{p,a,v,w,f,m}{x,y,z})" \
        '-1 2 3 0.1 -0.2 -0.3 -1 2 3 1 -2 -3 -1 2 3 1 -2 -3'
    equal "$(values out 1 LeftFoot.contact RightFoot.contact)" '0 1.0'
}

@test "the usual naming schemes are paired" {
    while read -r left right; do
        stream "#time $left.s $right.s" '0 1 2' | mocap-mirror -W >out
        equal "$left $(values out 1 "$left.s" "$right.s")" "$left 2 1"
    done <<'END'
LeftArm RightArm
mixamorig:LeftHandRing1 mixamorig:RightHandRing1
HIP_LEFT HIP_RIGHT
left_collar right_collar
leftEye rightEye
upperleg01.L upperleg01.R
calf_l calf_r
Bip01%20L%20Thigh Bip01%20R%20Thigh
L.Knee.Lateral R.Knee.Lateral
lShldr rShldr
lradius rradius
LASI RASI
LLMAL RLMAL
PELL PELR
pLeftToe pRightToe
Skeleton_LUArm1 Skeleton_RUArm1
ArmL:Marker1 ArmR:Marker1
Lefty:LHipJoint Lefty:RHipJoint
Lf_hand Rt_hand
L_arm_L R_arm_R
END
}

@test "names without a side stay quietly, and a lone side gets a warning" {
    stream "#time $(echo {root,ROOT,LowerBack,lowerneck,pL5Spine,CLAV,upright}.s)" '0 1 2 3 4 5 6 7' >in
    mocap-mirror -W in | grep -vx '#meta mirrored 1' | cmp - in
    stream '#time LeftHand.px' '0 1' >in
    warns "'LeftHand' has no partner" mocap-mirror in
    near "$(values out 1 LeftHand.px)" -1
    stream "#time $(echo M{1..8}.px)" '0 1 2 3 4 5 6 7 8' >in
    warns 'pair them with -m' mocap-mirror in
}

@test "a map pairs other names, overrides the schemes and states axes" {
    stream "#time $(echo Ann:{port,star%20board}.a{x,y,z}) LED.s RED.s" '0 1 0 0 0 0.5 0 1 2' >in
    printf '# sides\r\nport,star board,xyz\r\nLED LED\r\n' >map
    mocap-mirror -m map in >out
    near "$(values out 1 LED.s Ann:star%20board.ax)" '1 -2.141593'
    equal "$(axes -m map in)" 'Ann:port=xyz LED=x RED=x'
    mocap-mirror -v -m map in 2>&1 >/dev/null | cut -d ' ' -f 2- >shown
    mocap-mirror -m shown in | cmp - out
}

@test "a bad map is refused with its line" {
    stream '#time a.s b.s' '0 1 2' >in
    printf 'a b\nb a\nc\n' >map
    refuses 'map:3: expected two names' mocap-mirror -m map in
    printf 'a b\nc a\n' >map
    refuses 'another partner' mocap-mirror -m map in
    echo 'a typo' >map
    refuses "'typo', which is not in the stream" mocap-mirror -m map in
    echo 'a b w' >map
    refuses 'not x, y, z or xyz' mocap-mirror -m map in
}

@test "events change sides" {
    stream '#event 0 Foot%20Strike context=Left' '#event 0 upright_right' '#time a.s' '0 1' |
        mocap-mirror >out
    has_line out '#event 0 Foot%20Strike context=Right'
    has_line out '#event 0 upright_left'
}

@test "an uneven skeleton changes sides, and what one hand holds goes to the other" {
    stream '#joint a' '#joint LeftHand parent=a offset=1,2,0 tip=1,0,0' \
        '#joint RightHand parent=a offset=-1.1,2,0' '#joint sword parent=LeftHand offset=0,0,1' \
        '#time LeftHand.px' '0 1' | mocap-mirror >out
    has_line out '#joint LeftHand parent=a offset=1.1,2,0'
    has_line out '#joint RightHand parent=a offset=-1,2,0 tip=-1,0,0'
    has_line out '#joint sword parent=RightHand offset=0,0,1'
    near "$(values out 1 RightHand.px)" -1
}

@test "rotations keep the rig's own axes" {
    local half=0.707106781
    # As Azure Kinect has them; all bones along +X; and along -Z, with Y to the side.
    while IFS=, read -r hips left right; do
        with_axes "$hips" "$left" "$right" | mocap-mirror -W >out
        with_axes '1 0 0 0' '1 0 0 0' '1 0 0 0' | mocap-mirror | turn_axes "$hips" "$left" "$right" |
            mocap-diff - out
    done <<END
0.5 0.5 0.5 0.5,0.5 0.5 0.5 0.5,0.5 0.5 -0.5 -0.5
1 0 0 0,$half 0 0 -$half,$half 0 0 -$half
0.5 -0.5 -0.5 -0.5,0.5 -0.5 -0.5 -0.5,0.5 -0.5 -0.5 -0.5
END
}

cancels() {
    mocap-mirror in >out
    mocap-mirror out | mocap-diff -e 1e-7 - in
    mocap-space in | mocap-mirror | mocap-diff -e 1e-7 - <(mocap-space out)
}

@test "twice is the identity, and the result is the same in either space" {
    in_every_guise cancels
}

@test "it agrees with mocap-align -R" {
    with_axes '0.5 0.5 0.5 0.5' '0.5 0.5 0.5 0.5' '0.5 0.5 -0.5 -0.5' >in
    mocap-align -R in | mocap-mirror | mocap-diff - <(mocap-mirror in | mocap-align -R)
}

@test "short clips and unknown lines come through" {
    takes_short_clips mocap-mirror -W
}

@test "rows wait for two seconds at most" {
    motion 10 30 "$(echo {a,LeftA,RightA}.{p,a}{x,y,z})" \
        '0, 0, 0, 0, 0, 0,  1, 0, 0, 0, 0, 0,  -1, 0, 0, 0, 0, 0' >in
    answers_live 22 22 mocap-mirror
}

@test "Azure Kinect keeps its bones along X" {
    need_corpus
    for file in azure_400 spec_line; do
        mocap-cat -q "$MOCAP_CORPUS/kinect/$file.rec" >in
        mocap-mirror -W in >out
        mocap-mirror out | cmp - in
        mocap-space -t local out >local.mcs
        holds local.mcs '(v("ELBOW_LEFT.px") < 0.2) + (v("ELBOW_RIGHT.px") > -0.2)' 0
        holds local.mcs '(v("SPINE_NAVEL.px") < 0.1) + (v("HIP_LEFT.pz") * v("HIP_RIGHT.pz") > 0)' 0
        equal "$(mocap-select -j 'PELVIS,HIP*,KNEE*' in | axes)" 'PELVIS=z HIP_LEFT=xyz KNEE_LEFT=xyz'
    done
}

@test "a real rig with bones along X keeps its offsets" {
    need_corpus
    mocap-cat -q -f 1:250 "$MOCAP_CORPUS/bvh/rokoko_jesse_dance.bvh" >in
    mocap-mirror -W in >out
    near "$(grep -o 'offset=[^ ]*' out | tr '=,' '  ')" "$(grep -o 'offset=[^ ]*' in | tr '=,' '  ')" 1e-3
}

@test "the side letters of gait events are swapped" {
    stream '#event 1 RHS' '#event 2 LTO2' '#event 3 r_ic' '#event 4 HS_L' '#event 5 LOFF' \
        '#event 6 REST' '#event 7 LONG' '#event 8 Ron' '#event 9 L5' '#time a.s' '0 1' |
        mocap-mirror >out
    equal "$(awk '/^#event/ { printf "%s ", $3 }' out)" 'LHS RTO2 l_ic HS_R ROFF REST LONG Ron L5 '
}

@test "End Sites as points change no joint's mirrored rotation" {
    need_corpus
    set -- -f 1:240 "$MOCAP_CORPUS/bvh/rokoko_jesse_dance.bvh"
    mocap-diff -i <(mocap-cat -q "$@" | mocap-mirror) <(mocap-cat -q -e "$@" | mocap-mirror)
}

@test "skeletons side by side keep their own axes, and people their own limbs" {
    mocap-cat -f 1:130 -o bvh "$WALK"
    with_axes '0.707107 0 0.707107 0' '0.707107 0 0.707107 0' '0.707107 0 0.707107 0' >turned
    mocap-paste -l Lisa,Risa bvh turned | mocap-mirror >both
    mocap-select -j 'Lisa:*' both | mocap-diff -b - <(mocap-mirror bvh)
    mocap-select -j 'Risa:*' both | mocap-diff -b - <(mocap-mirror turned)
    equal "$(axes turned | cut -d ' ' -f 1)" Hips=z
}
