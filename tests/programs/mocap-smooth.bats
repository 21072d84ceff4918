load ../helpers/temporal

# gain RATE CUTOFF ORDER HZ: as the page states it.
gain() {
    awk "BEGIN { a = atan2(0, -1) / $1
        printf \"%.12f\", 1 / (1 + (sin(a * $4) / cos(a * $4) * cos(a * $2) / sin(a * $2))^(2 * $3)) }"
}

modes=('-l 3' '-M 5' '-e 1')

@test "the page's examples work" {
    examples_of mocap-smooth.1
}

@test "a sine has the stated gain and no lag, right to its ends if those are zeros" {
    for order in 2 4 8; do
        motion 120 121 'a.px b.s c.fx' 'sin(2 * pi * t), sin(12 * pi * t), sin(30 * pi * t)' |
            mocap-smooth -l 6 -n $order >out
        holds out "v(\"a.px\") - $(gain 120 6 $order 1) * sin(2 * pi * i / 120)"
        holds out 'v("b.s") - 0.5 * sin(12 * pi * i / 120)'
        holds out "v(\"c.fx\") - $(gain 120 6 $order 15) * sin(30 * pi * i / 120)"
    done
}

@test "noise comes out as from the textbook's recursion, run both ways over reflected padding" {
    motion 100 300 a.px 'rand()' >in
    awk '!/^#/ { x[n++] = $2 }
        function run(from, to, by,    i, y, s1, s2) {
            for (i = from; i != to + by; i += by) {
                y = b * x[i] + s1; s1 = 2 * b * x[i] - a1 * y + s2; s2 = b * x[i] - a2 * y; x[i] = y
            }
        }
        END {
            k = sin(w = atan2(0, -1) * 8 / 100) / cos(w); d = 1 + sqrt(2) * k + k * k
            b = k * k / d; a1 = 2 * (k * k - 1) / d; a2 = (1 - sqrt(2) * k + k * k) / d
            for (i = 1; i < n; i++) { x[-i] = 2 * x[0] - x[i]; x[n - 1 + i] = 2 * x[n - 1] - x[n - 1 - i] }
            run(1 - n, 2 * n - 2, 1); run(2 * n - 2, 1 - n, -1)
            for (i = 0; i < n; i++) printf "%.9f ", x[i]
        }' in >want
    mocap-smooth -l 8 in >out
    near "$(column out a.px)" "$(cat want)"
}

@test "straight lines are kept between random gaps, however short the runs" {
    for seed in 1 2; do
        for rate in 100 '~100'; do
            SEED=$seed motion $rate 200 'a.px b.s' 'rand() < 0.2 ? none : 3 * t, rand() < 0.05 ? none : 7 - t' |
                without 50 53 >in
            mocap-smooth -l 2 -n 4 in | mocap-diff - in
        done
    done
    motion 100 50 a.px 'rand() < 0.2 ? none : 3 * t' >in
    mocap-smooth -M 7 in | mocap-diff - in
}

@test "irregular time and absent rows do not stop the smoothing" {
    motion '~100' 300 a.px 'sin(2 * pi * t) + 0.1 * sin(50 * pi * t)' | mocap-smooth -l 6 >out
    holds out 'v("a.px") - sin(2 * pi * t)' 0.02 'i > 20 && i < 280'
    motion 100 60 a.px 'rand()' | without 30 32 >in
    mocap-fill in | mocap-smooth -l 6 | without 30 32 >want
    mocap-smooth -l 6 in | mocap-diff - want
}

@test "nothing crosses a missing value, a gap in time or the end of a clip" {
    { motion 20 40 a.px 'i == 10 ? none : i < 10 ? 1 : i < 25 ? 5 : 9' | without 20 27 &&
        motion 20 2 a.px -4 && motion 20 1 a.px 3 && motion 20 0 a.px 0; } >in
    for mode in "${modes[@]}"; do
        # shellcheck disable=SC2086 # an option and its argument
        mocap-smooth -W $mode in | mocap-diff - in
    done
}

@test "a constant spin is kept in every form, whatever the signs and wraps" {
    for form in quat aa euler 6d matrix; do
        spin $form 100 200 7 >in
        mocap-smooth -l 6 in >out
        spins out 7 1e-5 'i > 40 && i < 160'
        spins out 7 2e-3
        mocap-smooth -M 5 in >out
        spins out 7
    done
}

@test "angles stay as they were written: continuous, or within pi" {
    motion 100 100 'a.ex a.ey a.ez b.ax b.ay b.az' '0, 0, 20 + 7 * t, 0, 0, 7 * t' \
        '#joint a order=ZXY' | mocap-smooth -M 3 >out
    holds out 'abs(v("a.ez") - 20 - 7 * t) + abs(v("b.az") - 7 * t)' 1e-5
    spin aa 100 200 7 | mocap-smooth -l 6 >out
    holds out 'abs(v("a.az")) > pi'
}

@test "a small wobble of a rotation has the gain of a position's" {
    motion 120 121 'a.ax a.ay a.az' '0, 2.5 + 0.02 * sin(12 * pi * t), 0' | mocap-smooth -l 6 >out
    holds out 'v("a.ay") - 2.5 - 0.01 * sin(12 * pi * t)' 1e-5 'i > 30 && i < 90'
}

@test "rigid bones keep their length and follow their parent, unless -L" {
    swing 50 100 '9 * t + rand()' >in
    for mode in "${modes[@]}"; do
        # shellcheck disable=SC2086 # an option and its argument
        mocap-smooth $mode in | mocap-space -t local >out
        holds out 'abs(v("b.px") - 1) + abs(v("b.py"))' 1e-5
        # shellcheck disable=SC2086
        mocap-select -c pos in | mocap-smooth $mode >out
        holds out 'apart("a", "b") - 1'
    done
    sed 's/offset=.*/& free/' in | mocap-smooth -l 3 >out
    holds out 'apart("a", "b") - 1'
    swing 60 121 '6 * pi * t' | mocap-smooth -L -l 3 >out
    holds out 'apart("a", "b") - 0.5' 1e-4 'i > 45 && i < 75'
}

@test "a joint outlasts a gap of its parent" {
    swing 50 20 1 | awk -v OFS='\t' '/^0.1/ { $2 = $3 = $4 = "nan" } 1' >in
    mocap-smooth -l 3 in | mocap-diff - in
}

@test "the median takes out spikes, even a half turn, and keeps steps" {
    motion 10 9 'a.px a.qw a.qx a.qy a.qz' \
        'i == 2 ? 50 : (i > 5), i == 4 ? 0 : cos(t), 0, 0, i == 4 ? 1 : sin(t)' |
        mocap-smooth -M 3 >out
    near "$(column out a.px)" '0 0 0 0 0 0 1 1 1'
    near "$(values out 5 a.qw a.qz)" '0.877583 0.479426'
    for seed in 1 2; do
        SEED=$seed motion 10 40 a.s 'int(100 * rand())' >in
        mocap-smooth -M 7 in >out
        equal "$(values out 20 a.s)" "$(column in a.s | tr ' ' '\n' | sed -n 17,23p | sort -n | sed -n 4p)"
    done
}

@test "One Euro follows its published recursion" {
    motion '~30' 60 a.px 'sin(3 * t) + 0.1 * rand()' >in
    awk 'function share(hz) { return 1 / (1 + 1 / (2 * atan2(0, -1) * hz * ($1 - time))) }
        /^#/ { next }
        n++ { v += share(1) * (($2 - x) / ($1 - time) - v); x += share(0.8 + 2 * (v < 0 ? -v : v)) * ($2 - x) }
        n == 1 { x = $2 }
        { time = $1; printf "%.9f ", x }' in >want
    mocap-smooth -e 0.8 -b 2 in >out
    near "$(column out a.px)" "$(cat want)"
}

@test "One Euro lags behind a slow spin by its time constant" {
    spin quat 100 300 0.2 | mocap-smooth -e 1 -b 0 | mocap-quat2aa >out
    holds out 'v("a.az") - 0.2 * (t - 1 / (2 * pi))' 2e-5 'i > 200'
}

@test "confidences, flags, clocks, unknown fields and what is not chosen keep their text" {
    local kept='a.c a.contact frame_id.s system_time.s a.odd b.px' name
    motion 100 20 "a.px $kept a.py" 'rand(), rand(), i % 2, i * i, i * i, rand(), rand(), rand()' \
        '#event 0.1 kick' >in
    mocap-smooth -l 5 -x b in >out
    for name in $kept time; do
        equal "$(column out "$name")" "$(column in "$name")"
    done
    has_line out '#event 0.1 kick'
    motion 100 3 a.odd 'i % 2' >in
    warns 'nothing is smoothed' mocap-smooth -M 3 in
    mocap-smooth -M 3 -c scalar in >out
    equal "$(column out a.odd)" '0 0 0'
}

@test "a cutoff that the rate cannot hold, and wrong options, are refused" {
    motion 30 9 a.px i >in
    refuses 'half of the rate' mocap-smooth -l 15 in
    grep -v '^#rate' in >irregular
    warns 'left as they are' mocap-smooth -l 16 irregular
    misused required mocap-smooth in
    misused odd mocap-smooth -M 4 in
    refuses 'limit of 99' mocap-smooth -M 101 in
    misused 'give one of' mocap-smooth -M 3 -l 6 in
    misused 'goes with' mocap-smooth -M 3 -n 4 in
}

@test "live, One Euro holds no row back and the median half its width" {
    motion '~30' 9 a.px i >in
    answers_live 4 4 mocap-smooth -e 1
    answers_live 6 4 mocap-smooth -M 5
}

@test "a long clip is smoothed in little memory" {
    need_plain_build
    long_clip | in_little_memory mocap-smooth -l 0.01 -x m | cut -f 1,3 >out
    holds out 'v("LeftFoot.px") - i'
}
