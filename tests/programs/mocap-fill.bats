load ../helpers/temporal

@test "the page's examples work" {
    examples_of mocap-fill.1
}

@test "gaps up to -g are filled; longer ones and those at the ends stay" {
    stream '#rate 10' '#time a.px' '0 nan' '0.1 1' '0.2 nan' '0.3 nan' '0.4 4' '0.5 nan' '0.6 nan' \
        '0.7 nan' '0.8 8' '0.9 nan' >in
    mocap-fill -g 0.2 in >out
    near "$(column out a.px)" 'nan 1 2 3 4 nan nan nan 8 nan'
    mocap-fill -g 0.3 in >out
    near "$(column out a.px)" 'nan 1 2 3 4 5 6 7 8 nan'
    mocap-fill -g 0.19 in | cmp - in
}

@test "what is known keeps its text, and nothing leaks across clips" {
    { stream '#odd line' '#time a.px b.px' '0 0 1.123456789' '0.1 nan 2.0' '0.2 2 3' '0.3 nan 4' &&
        stream '#time a.px b.px' '0.4 4 5' && stream '#time a.px'; } | mocap-fill -C >out
    equal "$(column out a.px)" '0 1.000000 2 nan 4'
    equal "$(column out b.px)" '1.123456789 2.0 3 4 5'
    has_line out '#odd line'
}

@test "random overlapping gaps in straight lines are undone, in regular or irregular time" {
    local hide='i % 199 && rand() < 0.6 ? none :'
    for seed in 1 2 3; do
        for rate in 100 '~100'; do
            SEED=$seed motion $rate 200 'a.px b.s c.other' "$hide t, $hide 1 - 2 * t, $hide 5" >in
            for curve in -q -C; do
                mocap-fill $curve -g 1 in >out
                holds out 'abs(v("a.px") - t) + abs(v("b.s") - 1 + 2 * t) + abs(v("c.other") - 5)'
            done
        done
    done
}

@test "-C restores a cubic" {
    motion '~10' 20 a.px 'i % 7 > 1 && i % 7 < 4 ? none : t^3 - 2 * t^2' | mocap-fill -C -g 1 >out
    holds out 'v("a.px") - t^3 + 2 * t^2'
    motion 10 5 a.px 'i == 2 || i == 3 ? none : t^2' | mocap-fill -C >out
    holds out 'v("a.px") - t^2'
}

@test "absent rows are put in, with no confidence, unless they are too many" {
    motion 10 11 'a.px a.c a.contact' 'i, 1, (i > 2)' | without 6 8 | without 1 2 | mocap-fill >out
    near "$(column out time)" '0 0.1 0.2 0.3 0.4 0.5 0.9 1'
    near "$(column out a.px)" '0 1 2 3 4 5 9 10'
    near "$(column out a.c)" '1 0 0 1 1 1 1 1'
    near "$(column out a.contact)" '0 0 1 1 1 1 1 1'
}

@test "absent rows count towards a gap's length" {
    motion 10 6 'a.px b.px' 'i == 1 ? none : i, i' | without 2 3 >in
    mocap-fill in >out
    near "$(column out a.px)" '0 nan nan nan 4 5'
    near "$(column out b.px)" '0 1 2 3 4 5'
    grep -v '^#rate' in | mocap-fill >out
    near "$(column out a.px)" '0 nan 4 5'
}

@test "rotations go by slerp in every form" {
    for form in quat aa euler 6d matrix; do
        spin $form 20 12 9 | without 5 8 | mocap-fill -C >out
        equal "$(rows out)" 12
        spins out 9
    done
}

@test "a rigid bone is carried by its parent, whether that is missing too or not" {
    swing 20 12 '6 * t' >whole
    without 3 7 <whole >in
    mocap-fill in | mocap-diff - whole
    awk -v OFS='\t' '/^0.[123]/ { $9 = $10 = $11 = "nan" } 1' whole >in
    mocap-fill -g 1 in | mocap-diff - whole
}

@test "-l makes poses of low confidence missing, and rc counts for the rotation" {
    motion 10 6 'a.px a.ax a.ay a.az a.c a.rc a.s' \
        'i == 1 ? 9 : i, 0, 0, i == 3 ? 2 : t, i == 1 || i == 5 ? 0.2 : 0.5, i != 3, i * i' >in
    mocap-fill -l 0.5 in >out
    near "$(column out a.px)" '0 1 2 3 4 nan'
    near "$(column out a.az)" '0 0.1 0.2 0.3 0.4 0.5'
    equal "$(column out a.c) $(column out a.s)" "$(column in a.c) $(column in a.s)"
    mocap-fill in | cmp - in
}

@test "a filled marker is marked as computed, and seen by no camera" {
    stream '#time a.px a.residual a.cameras' '0 0 0.5 3' '0.1 nan nan nan' '0.2 2 0.7 96' | mocap-fill >out
    near "$(values out 2 a.px a.residual a.cameras)" '1 0 0'
}

@test "-j, -x and -c choose what is filled" {
    stream '#time a.px a.s b.px' '0 0 0 0' '0.1 nan nan nan' '0.2 2 2 2' | mocap-fill -x b -c pos >out
    near "$(values out 2 a.px a.s b.px)" '1 nan nan'
}

@test "a jump in time has a limit" {
    stream '#rate 100' '#time a.s' '0 0' '1e9 1' >in
    mocap-fill in | cmp - in
    refuses limit mocap-fill -g 1e10 in
}

@test "a live stream waits only while a gap may yet be filled" {
    motion 10 12 a.s 'i < 3 ? i : none' >in
    answers_live 3 3 mocap-fill
    answers_live 7 7 mocap-fill -g 0.25
}

@test "a gap as long as a long clip is filled in little memory" {
    need_plain_build
    long_clip | in_little_memory mocap-fill -g 1e6 | cut -f 1,2 >out
    holds out 'v("m.s") - i'
}

@test "-e holds the nearest value over gaps up to -g at the ends" {
    stream '#rate 10' '#time a.s b.s c.s d.s' '0 nan nan 1 nan' '0.1 nan nan 2 nan' \
        '0.2 3 nan nan nan' '0.3 5 7 nan nan' '0.4 nan 8 nan nan' >in
    for cubic in '' -C; do
        mocap-fill -e ${cubic:+"$cubic"} -g 0.2 in >out
        near "$(column out a.s)" '3 3 3 5 5'
        near "$(column out b.s)" 'nan nan nan 7 8'
        near "$(column out c.s)" '1 2 nan nan nan'
    done
    mocap-fill -e -g 9 in >out
    near "$(column out c.s)" '1 2 2 2 2'
    near "$(column out d.s)" 'nan nan nan nan nan'
}

@test "-e fixes the gap in the first row that mocap-to-bvh refuses" {
    stream '#rate 10' '#joint a' '#time a.px a.py a.pz a.qw a.qx a.qy a.qz' \
        '0 nan nan nan nan nan nan nan' '0.1 1 2 3 0.6 0.8 0 0' >in
    refuses 'with -e' mocap-to-bvh in
    mocap-fill -e in >held
    near "$(values held 1 a.px a.pz a.qw a.qx)" '1 3 0.6 0.8'
    mocap-to-bvh -W -o held.bvh held
}

@test "-l doubts a velocity along with its position" {
    stream '#rate 10' '#time a.px a.py a.pz a.c a.vx a.vy a.vz' '0 0 0 0 1 1 0 0' \
        '0.1 9 9 9 0.1 50 50 50' '0.2 0.2 0 0 1 3 0 0' | mocap-fill -l 0.5 >out
    near "$(values out 2 a.{p,v}{x,y,z})" '0.1 0 0 2 0 0'
}

# A plate of four markers that spins and swerves, of which D is lost from row 41 to 100 if GAP is 1,
# and a fifth marker that goes its own way.
cluster() {
    awk -v gap="$1" 'function put(x, z) { printf " %f %f %f", x * c + z * s + t, 1 + sin(5 * t), z * c - x * s }
    BEGIN {
        printf "#mocap 1\n#rate 100\n#time"
        for (i = 1; i <= 5; i++) { n = substr("ABCDE", i, 1); printf " %s.px %s.py %s.pz", n, n, n }
        for (i = 0; i < 200; i++) {
            t = i / 100; c = cos(4 * t); s = sin(4 * t); printf "\n%f", t
            put(0, 0); put(0.1, 0); put(0, 0.1)
            if (gap && i >= 40 && i < 100) printf " nan nan nan"; else put(0.12, 0.15)
            printf " 0 0 %f", t * t
        }
        print "\n#end"
    }'
}

@test "-R carries a marker with those that are rigid with it, found or named" {
    cluster 0 >whole
    cluster 1 >holed
    mocap-fill -W -R holed | mocap-diff -P 2e-5 whole -
    mocap-fill -W -k A,B,C,D holed | mocap-diff -P 2e-5 whole -
    mocap-fill -R -g 0.5 holed | mocap-diff holed -
    refuses 'three more' mocap-fill -k A,B,D holed
}

@test "-R leaves a long gap that no three markers can fill" {
    cluster 1 | mocap-select -x C >holed
    mocap-fill -R holed | mocap-diff holed -
}
