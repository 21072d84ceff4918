load ../helpers/spatial

SIX='a.r11 a.r21 a.r31 a.r12 a.r22 a.r32'

# The turn that takes X to Y, Y to Z and Z to X.
cycle() {
    stream '#time a.qw a.qx a.qy a.qz' '0 0.5 0.5 0.5 0.5'
}

@test "the page's examples work" {
    examples_of mocap-rot.1
}

@test "a matrix is written column by column, and 6D is its first two" {
    cycle | mocap-rot -t matrix >out
    near "$(values out 1 "$SIX" a.r13 a.r23 a.r33)" '0 1 0 0 0 1 1 0 0'
    cycle | mocap-rot -t 6d >out
    near "$(values out 1 "$SIX" a.r13)" '0 1 0 0 0 1 absent'
}

@test "-E chooses the order and records it" {
    cycle | mocap-rot -t euler -E zyx >out
    has_line out '#joint a order=ZYX'
    near "$(values out 1 a.ex a.ey a.ez)" '1.570796 0 1.570796'
    cycle | mocap-rot -E YXZ >out
    near "$(values out 1 a.ex a.ey a.ez)" '0 1.570796 1.570796'
}

@test "without -E, the angles of a BVH file come back" {
    mocap-cat -p 9 -f 50:50 "$WALK" | mocap-space -t local | mocap-rot -t euler >out
    near "$(values out 1 Hips.ez Hips.ex Hips.ey LeftUpLeg.ez LeftUpLeg.ex LeftUpLeg.ey)" \
        "$(awk 'row && row++ == 50 { for (i = 4; i <= 9; i++) print $i * atan2(1, 1) / 45 }
                /^Frame Time/ { row = 1 }' OFMT=%.9f "$WALK")"
}

@test "a spin stays continuous in every form, and starts afresh in each clip" {
    { spin matrix 10 100 2 && spin euler 10 100 2; } >in
    mocap-rot in >out
    holds out 'abs(v("a.qw") - cos(t)) + abs(v("a.qz") - sin(t))'
    mocap-rot -t aa in >out
    holds out 'v("a.az") - 2 * t'
    # Z is the middle axis of two of these, so the spin goes through gimbal lock.
    for order in XYZ XZY YXZ YZX ZXY ZYX; do
        mocap-rot -E "$order" in >out
        holds out 'abs(v("a.ez") - 2 * t) + abs(v("a.ex")) + abs(v("a.ey"))'
    done
}

@test "-P gives principal values" {
    spin quat 10 100 2 | mocap-rot -P -t euler >out
    holds out 'v("a.ez") - atan2(sin(2 * t), cos(2 * t))'
    spin quat 10 100 2 | mocap-rot -P >out
    holds out 'v("a.qw") - abs(cos(t))'
}

@test "a model's 6D columns are made orthonormal by Gram-Schmidt" {
    stream "#time $SIX" '0 0 2 0 -3 1 0' '1 1 1 0 2 2 0' | mocap-rot -t 6d >out
    near "$(values out 1 "$SIX")" '0 1 0 -1 0 0'
    near "$(values out 2 a.r11 a.r32)" 'nan nan'
}

@test "a model's matrix becomes the nearest rotation" {
    # That of a shear by 2 is a turn by an eighth.
    stream "#time $SIX a.r13 a.r23 a.r33" '0 1 2 0 0 1 0 0 0 1' '1 -1 0 0 0 1 0 0 0 1' |
        mocap-rot -t aa >out
    near "$(column out a.az)" '0.785398 nan'
}

every_form_keeps_the_rotation() {
    for to in $FORMS; do
        mocap-rot -t "$to" in | mocap-diff -e 1e-7 - in
    done
}

@test "any form to any keeps the rotation" {
    in_every_guise every_form_keeps_the_rotation
}

@test "short clips and unknown lines come through" {
    takes_short_clips mocap-rot -t euler
}

@test "bad usage and bad data" {
    misused 'quat|aa|euler|6d|matrix' mocap-rot -t rodrigues
    misused XYZ mocap-rot -E ZXZ
    misused '-t euler' mocap-rot -t 6d -E XYZ
    stream '#time a.ex a.ey a.ez' '0 1 2 3' >in
    refuses order= mocap-rot in
}
