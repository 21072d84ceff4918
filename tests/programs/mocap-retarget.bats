# shellcheck disable=SC2016 # on_limbs takes awk programs
load ../helpers/retarget

setup_file() {
    mocap-cat "$WALK" | mocap-resample -r 30 -o "$BATS_FILE_TMPDIR/walk"
}

setup() {
    enter_scratch
    cp "$BATS_FILE_TMPDIR/walk" walk
}

# figure ROWS CHANNELS [SED-SCRIPT]: the walk's skeleton at 30 Hz, changed by the script. The awk
# statements set c[1] to c[66], of which each joint after the hips' six has a Z, an X and a Y.
figure() {
    { sed -e '/^Frames/,$d' -e "${3-}" "$WALK" && awk -v rows="$1" "BEGIN {
        print \"Frames: \" rows \"\\nFrame Time: 0.0333333\"
        for (i = 0; i < rows; i++) {
            t = i / 30; c[2] = 98; $2
            for (k = 1; k <= 66; k++) printf \"%f%s\", c[k], k < 66 ? \" \" : \"\\n\"
        }
    }"; } | mocap-cat -q
}

@test "the page's examples work" {
    examples_of mocap-retarget.1
}

@test "limbs point as the source's do on each built-in skeleton" {
    for target in humanik smpl neuron azure skel nite; do
        mocap-retarget -W -s $target -o out walk
        points_alike walk out
        equal "$(column out time)" "$(column walk time)"
    done
}

@test "bones have the target's lengths, the path is scaled by the legs, and hinges are kept" {
    mocap-retarget -s humanik -o out walk
    holds out 'abs(apart("LeftUpLeg", "LeftLeg") - 0.42) + abs(apart("RightForeArm", "RightHand") - 0.26)' 4e-6
    near "$(values out 120 Hips.pz)" "$(values walk 120 Hips.pz | awk '{ print $1 * 0.84 / 0.85 }')" 0.005
    bends_about_hinges out
    mocap-to-bvh out >out.bvh
    equal "$(grep -c 'CHANNELS 6' out.bvh)" 1
}

@test "a standing figure gives the target's own rest pose, with its toes on the floor" {
    figure 3 'c[43] = 90; c[55] = -90' | mocap-retarget -s humanik >out
    near "$(values out 3 {Hips,Head,LeftArm,RightHand,LeftFoot}.qw)" '1 1 1 1 1' 1e-4
    near "$(values out 3 LeftToeBase.p{x,y} LeftHand.p{x,y})" '0.09 0 0.72 1.41' 1e-3
}

@test "a turn of the chest is spread over another spine, and the head and hand keep theirs" {
    figure 90 'if (i == 89) { c[33] = c[36] = 30; c[42] = -40; c[51] = 50 }' | mocap-retarget -s smpl |
        mocap-rot -t aa >out
    near "$(values out 90 {pelvis,spine3,head}.ay)" '0 1.0472 0.3491' 0.01
    holds out '!(0 < v("spine1.ay") && v("spine1.ay") < v("spine2.ay") && v("spine2.ay") < 1)' 0 'i == 89'
}

@test "onto itself nothing changes, and onto a larger copy only the size" {
    mocap-retarget -s "$WALK" walk | mocap-diff -R 1e-4 walk -
    mocap-transform -S 1.5 -o large walk
    mocap-retarget -s large walk | mocap-diff -R 1e-4 large -
    figure 1 '' >rest
    mocap-retarget -s rest walk | mocap-select -c pos | mocap-diff -i walk -
}

@test "there and back restores the motion of all joints that have a role" {
    mocap-select -x '*Finger' -o wanted walk
    for target in humanik smpl azure; do
        mocap-retarget -s $target walk | mocap-retarget -s "$WALK" | mocap-select -x '*Finger' |
            mocap-diff -P 0.01 -R 0.05 wanted -
    done
}

@test "the source's bone axes, zero pose, names and heading do not matter" {
    mocap-retarget -s humanik -o wanted walk
    with_random_axes walk | mocap-retarget -s humanik | mocap-diff -R 1e-4 wanted -
    sed -E '/^#/{ s/Left([A-Za-z]*)/rig:\1_l/g; s/Right([A-Za-z]*)/rig:\1_r/g; s/UpLeg/thigh/g; s/Leg/calf/g; }' walk |
        mocap-retarget -s humanik | mocap-diff wanted -
    mocap-transform -R 0,130,0 walk | mocap-retarget -s humanik | mocap-transform -R 0,-130,0 |
        mocap-diff -R 1e-4 wanted -
}

@test "a target with any bone axes, unit and up axis takes the same pose" {
    mocap-retarget -s humanik -o wanted walk
    figure 1 'c[43] = 90; c[55] = -90' | mocap-retarget -s humanik >rest
    with_random_axes rest | mocap-transform -R 90,0,0 | mocap-to-bvh -u in -o character.bvh
    mocap-retarget -q -s character.bvh -u in walk | mocap-select -c pos | mocap-diff -i -P 0.002 wanted -
}

@test "-z takes the zero pose for the rest pose, even if the head is turned all along" {
    figure 5 'c[42] = 40' >in
    mocap-retarget -z -s smpl in | mocap-rot -t aa >out
    near "$(values out 1 head.ay)" 0.698 0.01
    with_random_axes in >twisted
    refuses 'leave out -z' mocap-retarget -z -s smpl twisted
}

@test "positions alone are enough, even without a hierarchy" {
    mocap-select -c pos -o points walk
    mocap-retarget -W -s humanik -o out points
    points_alike walk out
    bends_about_hinges out
    grep -v '^#joint' points | mocap-retarget -s humanik >out
    points_alike walk out
}

@test "a limb of positions does not flip as it straightens, or goes a little further" {
    figure 120 'c[43] = 60; c[45] = 70; c[47] = 20 - 30 * (1 + cos(3 * t)); c[46] = 2 * rand() - 1' |
        mocap-select -c pos | mocap-retarget -s humanik >out
    near "$(greatest_turn out LeftArm)" 0 12
    near "$(greatest_turn out LeftForeArm)" 0 12
}

@test "a hinge that the start does not show is found when the limb bends" {
    figure 120 'c[46] = t < 2.5 ? 0 : 40 * (t - 2.5)' | mocap-retarget -s humanik >out
    bends_about_hinges out
}

@test "twist bones take their share of the hand's roll" {
    figure 1 'c[43] = 90; c[55] = -90' | mocap-retarget -s humanik | mocap-space -t local |
        sed -E -e '/^#joint LeftHand /s/LeftForeArm offset=0.26/Twist offset=0.13/' \
            -e '/^#joint LeftHand /i\
#joint Twist parent=LeftForeArm offset=0.13,0,0' \
            -e $'/^#time/s/$/\tTwist.qw\tTwist.qx\tTwist.qy\tTwist.qz/' -e $'/^0/s/$/\t1\t0\t0\t0/' >character
    figure 90 'c[43] = 90; c[55] = -90; c[51] = i == 89 ? -80 : 0' | mocap-retarget -s character |
        mocap-rot -t aa >out
    near "$(values out 90 {LeftForeArm,Twist,LeftHand}.ax)" '0 0.698 1.396' 0.01
}

@test "fingers follow fingers" {
    figure 90 'c[43] = 90; c[55] = -90' | mocap-retarget -s neuron | mocap-space -t local | mocap-rot -t euler |
        on_limbs '!/^#/ { $at["LeftHandIndex2.ez"] -= 1 } 1' - -v OFS='\t' | mocap-space -t world >in
    mocap-retarget -s humanik -o out in
    near "$(on_limbs '/^0.0/ { print unit_bone("LeftHandIndex2", "LeftHandIndex3"); exit }' out)" \
        "$(on_limbs '/^0.0/ { print unit_bone("LeftHandIndex2", "LeftHandIndex3"); exit }' in)" 0.001
}

@test "a gap stays in the joints that depend on it, and a late figure is waited for" {
    mocap-retarget -s smpl -o wanted walk
    on_limbs '!/^#/ && ++row == 100 { for (k = at["LeftForeArm.px"]; k <= at["LeftFinger.qz"]; k++) $k = "nan" } 1' \
        walk -v OFS='\t' | mocap-retarget -s smpl >out
    equal "$(values out 100 left_wrist.px)" nan
    near "$(values out 100 left_elbow.px right_wrist.px)" "$(values wanted 100 left_elbow.px right_wrist.px)" 1e-5
    near "$(values out 101 left_wrist.px)" "$(values wanted 101 left_wrist.px)" 1e-5
    awk -v OFS='\t' '!/^#/ && ++row <= 80 { for (k = 2; k <= NF; k++) $k = "nan" } 1' walk |
        mocap-retarget -L -s smpl >out
    equal "$(rows out) $(values out 80 pelvis.px)" '120 nan'
    holds out 'v("left_foot.py") > 0.3' 0 'i >= 80'
}

@test "events, other columns, the space and the form pass through, and velocities are told" {
    mocap-contact walk | mocap-edit -e 1:step | mocap-space -t local | mocap-rot -t 6d |
        sed -e $'/^#time/s/$/\temg.s/' -e $'/^[0-9]/s/$/\t1.50/' >in
    mocap-retarget -W -s smpl -o out in
    has_line out '#event 1 step'
    has_line out '#space local'
    equal "$(column out LeftFoot.contact)" "$(column in LeftFoot.contact)"
    equal "$(values out 9 emg.s head.px head.qw)" '1.50 absent absent'
    mocap-retarget -s smpl walk | mocap-diff -i -P 1e-4 -R 1e-4 out -
    mocap-derive -o moving walk
    warns 'put mocap-derive after' mocap-retarget -s smpl moving
    lacks out .vx
}

@test "a dummy root stays behind, and the hips travel" {
    stream '#rate 30' '#joint Root offset=0,0,0' '#space local' \
        "$(grep '^#joint' walk | sed 's/Hips offset=0,0,0/Hips parent=Root offset=0,0.98,0/')" \
        "#time Root.qw Root.qx Root.qy Root.qz" | mocap-retarget -s /dev/stdin walk >out
    near "$(values out 120 Root.p{x,y,z} Root.qw Hips.pz)" "0 0 0 1 $(values walk 120 Hips.pz)" 0.005
    grep -q '^#joint Hips .* free' out
}

@test "with -L, a planted foot neither slides nor sinks" {
    # The hips rock over the left foot, whose toes stay at the origin.
    figure 90 'c[8] = -40 + 25 * sin(3 * t); c[11] = 50; c[14] = -c[8] - 50; c[20] = -60; c[23] = 110' |
        on_limbs '!/^#/ {
            X = $at["LeftToeBase.px"]; Y = $at["LeftToeBase.py"]; Z = $at["LeftToeBase.pz"]
            for (k = 2; k < NF; k += 7) { $k -= X; $(k + 1) -= Y; $(k + 2) -= Z }
        } 1' - -v OFS='\t' >in
    sed -e 's/^\(.*OFFSET.*\)-43/\1-25/' -e 's/^\(.*OFFSET.*\)-42/\1-55/' "$WALK" >stork.bvh
    mocap-retarget -s stork.bvh -o loose in
    mocap-retarget -L -s stork.bvh -o out in
    holds out "abs(v(\"LeftToeBase.pz\") - $(values out 1 LeftToeBase.pz)) + abs(v(\"LeftToeBase.py\"))" 1e-3
    run ! holds loose "v(\"LeftToeBase.pz\") - $(values loose 1 LeftToeBase.pz)" 0.02
    holds out 'abs(apart("LeftUpLeg", "LeftLeg") - 0.25) + abs(apart("LeftLeg", "LeftFoot") - 0.55)' 4e-6
}

@test "-L eases in and out" {
    mocap-retarget -L -s smpl -o out walk
    near "$(greatest_turn out left_knee)" "$(greatest_turn walk LeftLeg)" 5
}

@test "-T keeps the positions, and makes the zero pose a T-pose" {
    with_random_axes walk | mocap-retarget -W -T >out
    mocap-select -c pos walk | mocap-diff -i out -
    mocap-to-bvh -o out.bvh out
    equal "$(grep -c 'CHANNELS 6' out.bvh)" 1
    stands_in_t_pose out.bvh
    holds zero 'gap("Head", "Hips", "y") - 0.59' 0.005
    holds zero 'gap("LeftToeBase", "LeftFoot", "z") - 0.15' 0.02
    mocap-retarget -T -s azure walk | mocap-to-bvh -o out.bvh
    stands_in_t_pose out.bvh
}

@test "any take reaches the Kinect formats, in their own axes, and comes back" {
    for pair in azure:rec skel:skel nite:nite; do
        mocap-retarget -s "${pair%:*}" walk | mocap-to-kinect -q -F "${pair#*:}" | mocap-cat -q -o "${pair%:*}"
        mocap-retarget -s humanik -o out "${pair%:*}"
        points_alike walk out
        mocap-resample -r 30 "${pair%:*}" | mocap-retarget -T | mocap-to-bvh -q -R -o out.bvh
        stands_in_t_pose out.bvh
    done
    local own='function own(a, b, axes) { bone(a, b); into_axes_of(axes); print X, Y, Z } /^1.0000/'
    near "$(on_limbs "$own"' { own("HIP_LEFT", "KNEE_LEFT", "HIP_LEFT") }' azure)" '-0.41 0 0' 1e-5
    near "$(on_limbs "$own"' { own("LEFT_HIP", "LEFT_KNEE", "LEFT_KNEE") }' skel)" '0 0.44 0' 1e-5
    near "$(on_limbs "$own"' { own("LEFT_ELBOW", "LEFT_HAND", "LEFT_ELBOW") }' nite)" '-0.3 0 0' 1e-5
}

@test "-m and -M give the roles" {
    printf 'left_%s\tRight%s\n' shoulder Arm elbow ForeArm wrist Hand >map
    printf 'right_%s\tLeft%s\n' shoulder Arm elbow ForeArm wrist Hand >>map
    mocap-retarget -m map -s humanik -o out walk
    near "$(on_limbs '/^1.0000/ { print unit_bone("LeftArm", "LeftForeArm") }' out)" \
        "$(on_limbs '/^1.0000/ { print unit_bone("RightArm", "RightForeArm") }' walk)" 1e-4
    printf 'left_hip\t-\n' >map
    refuses 'give -M a map' mocap-retarget -M map -s "$WALK" walk
}

@test "rows go out live after the look at the start, and short clips come through" {
    cp walk in
    answers_live 62 62 mocap-retarget -L -s smpl
    answers_live 8 8 mocap-retarget -w 0.2 -T
    { figure 0 '' && figure 1 ''; } | mocap-retarget -s smpl >out
    equal "$(rows out) $(grep -c '^#joint pelvis' out)" '1 2'
}

@test "bad usage, and what is no figure" {
    misused '-s TARGET or -T is required' mocap-retarget walk
    misused '-L needs -s' mocap-retarget -T -L walk
    refuses 'no built-in skeleton: humanik' mocap-retarget -s mixamo walk
    swing 30 3 t >prop
    refuses 'no human figure' mocap-retarget -s smpl prop
    refuses 'prop: there is no human figure' mocap-retarget -s prop walk
    mocap-align -R -o relative walk
    refuses RootPath mocap-retarget -s smpl relative
}

@test "the corpus's takes and rigs, as sources and as targets" {
    need_corpus
    for take in kinect/{azure_400.rec,kinect1_60.skel,walk_nite.txt} v/gesture.v neuron/fullbody.calc \
        rigs/{daz_genesis_twist,thigh_shin_fingers,makehuman_dm_zup,lying_on_floor}.bvh; do
        mocap-cat -q -f :100 -o in "$MOCAP_CORPUS/$take"
        mocap-retarget -q -s smpl -o out in
        points_alike in out
        mocap-retarget -q -s in -o out walk
        points_alike walk out
    done
}

@test "an animal is not taken for a person without a word" {
    need_corpus
    warns 'seems to be an animal' mocap-retarget -s "$MOCAP_CORPUS/gltf/fox.glb" walk
}
