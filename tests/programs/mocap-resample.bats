load ../helpers/temporal

@test "the page's examples work" {
    examples_of mocap-resample.1
}

@test "120 to 30 is exactly every fourth row, also of half a quaternion" {
    motion 120 500 'a.px a.qw a.qx' 'rand(), rand(), rand()' >in
    mocap-resample -r 30 in >out
    has_line out '#rate 30'
    equal "$(grep -v '^#' out)" "$(grep -v '^#' in | awk 'NR % 4 == 1')"
    refuses 'only a part of a rotation' mocap-resample -r 50 in
}

@test "a straight line stays one, at any ratio, from regular or irregular time" {
    for from in 120 '~50' 30000/1001; do
        motion "$from" 100 'a.px a.s' '3 * t, 1 - t' >in
        for to in 7 100 24000/1001; do
            mocap-resample -r $to in >out
            has_line out "#rate $to"
            holds out "abs(t - i / ($to)) + abs(v(\"a.px\") - 3 * t) + abs(v(\"a.s\") - 1 + t)" 4e-6
        done
    done
}

@test "it starts at each clip's first row, ends by its last, and keeps the header" {
    { stream '#event 5.1 kick' '#odd line' '#time a.s' '5.03 0' '5.2 17' '5.3 27' &&
        stream '#time a.s' '1 7' && stream '#time a.s'; } | mocap-resample -W -r 10 >out
    near "$(column out time)" '5.03 5.13 5.23 1'
    near "$(column out a.s)" '0 10 20 7'
    has_line out '#event 5.1 kick'
    has_line out '#odd line'
    equal "$(grep -c '^#rate 10' out)" 3
}

@test "-z lays the grid from time 0, so that writers need not move the rows" {
    motion 100 50 'a.px a.py a.pz' '3 * t, 0, 0' | without 0 6 >in
    mocap-resample -r 30 in | warns 'mocap-resample -z' mocap-to-v
    mocap-resample -r 30 in | warns 'mocap-resample -z' mocap-to-c3d
    mocap-resample -z -r 30 in >grid
    equal "$(rows grid)" 12
    holds grid 'abs(t - (i + 3) / 30) + abs(v("a.px") - 3 * t)' 4e-6
    mocap-to-v -W -o out.v grid
    mocap-to-c3d -W -o out.c3d grid
    motion 120 13 'a.qw' i | without 0 0 | mocap-resample -z -r 30 >out
    near "$(column out a.qw)" '4 8 12'
    stream '#time a.s' '-0.15 0' '0.05 2' | mocap-resample -z -r 10 >out
    near "$(column out time) $(column out a.s)" '-0.1 0 0.5 1.5'
    stream '#time a.s' '0.01 0' '0.02 2' | warns 'has no rows' mocap-resample -z -r 10
}

@test "-n gives each clip that many rows, from its first to its last" {
    for from in 120 '~50' 30000/1001; do
        for count in 4 38 134; do
            motion "$from" $count a.s '1 - 3 * t' '#event 0.01 Strike' | without 0 0 >in
            mocap-resample -W -n 101 in in >both
            equal "$(rows both)" 202
            mocap-resample -n 101 in >out
            first=$(values in 1 time) last=$(values in $((count - 1)) time)
            holds out "abs(t - $first - i * ($last - $first) / 100) + abs(v(\"a.s\") - 1 + 3 * t)" 8e-6
            has_line out '#event 0.01 Strike'
        done
    done
    motion 120 61 a.s i | mocap-resample -n 101 >out
    has_line out '#rate 200'
    stream '#time a.s' '1 7' | refuses 'fewer than two rows' mocap-resample -n 101
    misused 'neither -r nor -z' mocap-resample -n 101 -r 30 in
    misused "-n '1'" mocap-resample -n 1 in
}

@test "there is no drift over ten hours" {
    stream '#time a.s' '0 0' '18000 18000' '36036 36036' | mocap-resample -g 20000 -r 30000/1001 |
        tail -n 2 | head -n 1 >last
    near "$(cat last)" '36036 36036'
    motion 30000/1001 30001 a.s i | mocap-resample -r 30/1001 >out
    equal "$(column out a.s)" "$(seq 0 1000 30000 | xargs)"
}

@test "rotations go by the shortest arc at constant speed, in every form" {
    for form in quat aa euler 6d matrix; do
        spin $form 10 12 25 | mocap-resample -r 37 >out
        spins out 25 5e-5
        spin $form 100 50 3 | mocap-resample -r 37 >out
        spins out 3
    done
}

@test "angle-axis vectors stay within pi or continuous, as they came" {
    spin aa 10 12 7 | mocap-resample -r 37 >out
    holds out 'abs(v("a.az")) > pi'
    motion 10 12 'a.ax a.ay a.az' '0, 0, 7 * t' | mocap-resample -r 37 >out
    holds out 'v("a.az") - 7 * t' 1e-5
}

@test "a rigid bone is carried by its parent, and a tracker's free one goes straight" {
    swing 5 6 '6 * t' >in
    mocap-resample -r 23 in >out
    holds out 'abs(v("b.px") - t - cos(6 * t)) + abs(v("b.py") - sin(6 * t))' 1e-5
    sed 's/offset=.*/& free/' in | mocap-resample -r 23 | mocap-diff - out
    mocap-select -c pos in | mocap-resample -r 23 >out
    holds out 'apart("a", "b") - 1'
    sed 's/offset=.*/free/' in | mocap-resample -r 10 >out
    holds out 'apart("a", "b") - cos(0.6)' 2e-6 'i % 2'
}

@test "the result is the same in either space" {
    mocap-cat "$WALK" >in
    mocap-space -t local in | mocap-resample -r 47 | mocap-space -t world >want
    mocap-resample -r 47 in | mocap-diff -e 1e-4 - want
}

@test "no motion is invented across missing values" {
    motion 10 4 'a.px b.px' 'i == 1 ? none : i, i' | mocap-resample -r 20 >out
    near "$(column out a.px)" '0 nan nan nan 2 2.5 3'
    near "$(column out b.px)" '0 0.5 1 1.5 2 2.5 3'
}

@test "nor across a gap longer than -g" {
    motion 10 8 a.s i | without 1 1 | without 3 4 >in
    mocap-resample -r 10 in >out
    near "$(column out a.s)" '0 1 2 3 nan nan 6 7'
    mocap-resample -r 10 -g 0.3 in >out
    near "$(column out a.s)" '0 1 2 3 4 5 6 7'
    mocap-resample -r 10 -g 0.15 in >out
    near "$(column out a.s)" '0 nan 2 3 nan nan 6 7'
}

@test "a slow source is not all gaps, with or without a rate" {
    motion 1 7 a.s i | without 4 4 >in
    mocap-resample -W -r 2 in >out
    near "$(column out a.s)" '0 0.5 1 1.5 2 2.5 3 nan nan nan 5 5.5 6'
    grep -v '^#rate' in | mocap-resample -W -r 2 | mocap-diff - out
    stream '#time a.s' '0 0' '1 1' '1.1 2' | mocap-resample -r 2 >out
    near "$(column out a.s)" '0 nan 1'
    stream '#time a.s' '0 0' '1 1' >in
    warns 'raise that with -g' mocap-resample -r 2 in
}

@test "a confidence is the lower one, and a flag or frame id the nearer row's" {
    stream '#rate 1' '#time a.c a.contact frame_id.s' '0 1 0 7' '1 0.5 1 8' | mocap-resample -r 3 >out
    near "$(column out a.c)" '1 0.5 0.5 0.5'
    equal "$(column out a.contact)" '0 0 1 1'
    equal "$(column out frame_id.s)" '7 7 8 8'
}

@test "a jump in time has a limit, and the rate is required" {
    stream '#time a.s' '0 0' '0.1 0' '1e9 1' >in
    refuses 'limit of 1000000 rows' mocap-resample -r 30 in
    misused required mocap-resample in
    misused "-r '0'" mocap-resample -r 0 in
}

@test "a live stream's rows come as soon as they are known" {
    motion '~30' 9 a.s i >in
    answers_live 1 1 mocap-resample -r 30
    motion 120 20 a.s i >in
    answers_live 9 3 mocap-resample -r 30
}
