load ../helpers/spatial

quaternions() {
    stream '#digits 15' '#time a.qw a.qx a.qy a.qz' "$@"
}

@test "the page's examples work" {
    examples_of mocap-quat2aa.1
}

@test "a third of a turn about the diagonal, from either sign and any length" {
    quaternions '0 0.5 0.5 0.5 0.5' '1 -0.5 -0.5 -0.5 -0.5' '2 3 3 3 3' | mocap-quat2aa >out
    holds out 'abs(v("a.ax") - 2 * pi / 3 / sqrt(3)) + abs(v("a.ay") - v("a.az"))' 1e-14
}

@test "it is accurate near 0, where an arc cosine gives nothing" {
    quaternions '0 1 0 0 0' '1 1 1e-12 0 0' '2 -1 1e-9 0 0' | mocap-quat2aa >out
    near "$(column out a.ax)" '0 2e-12 -2e-9' 1e-15
}

@test "it is accurate near pi, where an arc sine gives nothing" {
    quaternions '0 0 0 1 0' '1 1e-10 0 1 0' '2 -1e-10 0 1 0' | mocap-quat2aa >out
    near "$(column out a.ay)" '3.141592653589793 3.141592653389793 -3.141592653389793' 2e-15
}

@test "the angle of a spin is at most pi, from every form" {
    for form in $FORMS; do
        spin "$form" 10 100 2 | mocap-quat2aa >out
        holds out 'v("a.az") - atan2(sin(2 * t), cos(2 * t))'
    done
}

@test "-C counts on past whole turns, across a gap, and afresh in each clip" {
    { spin quat 10 100 2 && spin quat 10 100 2; } |
        awk -v OFS='\t' '$1 == 3 { $2 = "nan" } 1' | mocap-quat2aa -C >out
    holds out 'v("a.az") - 2 * t' 2e-6 't != 3'
}

@test "-C keeps the axis at exactly one whole turn" {
    quaternions '0 1 0 0 0' '1 0.5 0 0.866 0' '2 -0.5 0 0.866 0' '3 -1 0 0 0' | mocap-quat2aa -C >out
    near "$(values out 4 a.ax a.ay a.az)" '0 6.283185 0'
}

@test "missing and all-zero quaternions give nan" {
    quaternions '0 nan 0 0 0' '1 0 0 0 0' '2 1 0 nan 0' | mocap-quat2aa >out
    near "$(column out a.ax) $(column out a.az)" 'nan nan nan nan nan nan'
}

@test "other columns keep their place and their text" {
    stream '#time a.px a.qw a.qx a.qy a.qz b.s' '0 1.23456789 1 0 0 0 1e-9' | mocap-quat2aa >out
    has_line out $'0\t1.23456789\t0.000000\t0.000000\t0.000000\t1e-9'
    takes_short_clips mocap-quat2aa
}

@test "half a quaternion is refused" {
    stream '#time a.qw a.qx' '0 1 0' >in
    refuses 'only a part of a rotation' mocap-quat2aa in
}
