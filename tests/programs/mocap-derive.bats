load ../helpers/temporal

@test "the page's examples work" {
    examples_of mocap-derive.1
}

@test "a constant acceleration is exact inside a clip, in regular or irregular time" {
    for rate in 120 '~120'; do
        motion $rate 50 'a.px a.py a.pz' '30 * t, -5 * t^2, 1' | mocap-derive >out
        holds out 'abs(v("a.vx") - 30) + abs(v("a.vz"))'
        holds out 'v("a.vy") + 10 * t' 1e-5 'i % 49'
    done
}

@test "a constant spin has that angular velocity in every form, whatever the signs and wraps" {
    for form in quat aa euler 6d matrix; do
        spin $form '~30' 40 -11 | mocap-derive >out
        holds out 'abs(v("a.wx")) + abs(v("a.wy")) + abs(v("a.wz") + 11)'
    done
}

@test "velocities are in the stream's space" {
    # The parent lies a quarter turn about X, and the child spins and slides along the parent's Z.
    motion 10 5 'a.ax a.ay a.az b.px b.py b.pz b.ax b.ay b.az' 'pi / 2, 0, 0, 0, 0, 2 * t, 0, 0, 3 * t' \
        '#space local' '#digits 9' '#joint a' '#joint b parent=a free' >in
    mocap-derive in >out
    near "$(values out 3 b.vx b.vy b.vz b.wx b.wy b.wz a.vx)" '0 0 2 0 0 3 absent'
    mocap-space -t world in | mocap-derive >out
    near "$(values out 3 b.vx b.vy b.vz b.wx b.wy b.wz)" '0 -2 0 0 -3 0'
}

@test "at the ends of clips and gaps the difference is one-sided, and a lone row has none" {
    { motion 10 12 a.px 'i == 3 || i == 5 ? none : i * i' | without 8 9 &&
        motion 10 1 a.px 0 && motion 10 0 a.px 0; } | mocap-derive >out
    near "$(column out a.vx)" '10 20 30 nan nan nan 130 130 210 210 nan'
    motion 10 6 a.px 'i * i' | without 2 3 | mocap-derive -g 0.3 >out
    near "$(column out a.vx)" '10 20 80 90'
}

@test "summing backward differences gives a random walk back" {
    for seed in 1 2 3; do
        SEED=$seed motion '~50' 80 a.px 'i ? (x += rand() - 0.5) : 0' | mocap-derive -b >out
        equal "$(values out 1 a.vx)" nan
        holds out '(sum += v("a.vx") * (t - last)) - v("a.px") + 0 * (last = t)' 2e-6 i
    done
}

@test "the input keeps its text and its place, and -j and -c choose" {
    stream '#time a.px a.ax a.ay a.az b.px b.s' '0 1.0 0 0 0 2 3' '0.1 1.50 0 0 0 2 3' >in
    mocap-derive -j a -c pos in >out
    has_line out $'0.1\t1.50\t0\t0\t0\t2\t3\t5.000000'
    mocap-derive -c rot in >out
    has out $'b.s\ta.wx\ta.wy\ta.wz'
    misused 'pos, rot' mocap-derive -c vel in
}

@test "velocities that are there are replaced, and having none to add is told" {
    stream '#time a.vx a.px' '0 7 0' '0.1 7 1' >in
    warns replaced mocap-derive in
    has_line out $'0\t10.000000\t0'
    stream '#time a.s' '0 1' >in
    warns 'no velocity' mocap-derive in
    stream '#time a.qw a.qx' '0 1 0' >in
    refuses 'part of a rotation' mocap-derive in
}

@test "live, it holds one row back, and with -b none" {
    motion 30 9 a.px i >in
    answers_live 4 3 mocap-derive
    answers_live 4 4 mocap-derive -b
}
