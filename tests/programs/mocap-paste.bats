load ../helpers/common

@test "the page's examples work" {
    examples_of mocap-paste.1
}

@test "rows are matched by time and copied as text, and none is lost at either end" {
    stream '#rate 10' '#time a.s' '0.1 1.0' '0.2 2.00' >a
    stream '#rate 10' '#time b.s c.s' '0 5 -5' '0.1 6e0 -6' '0.2 7 -7' '0.3 8 -8' >b
    mocap-paste -W a - <b >out
    has_line out '#rate 10'
    has_line out $'0.1\t1.0\t6e0\t-6'
    near "$(column out time)" '0 0.1 0.2 0.3'
    equal "$(column out a.s)" 'nan 1.0 2.00 nan'
    equal "$(column out c.s)" '-5 -6 -7 -8'
}

@test "a slower input is interpolated, rotations by slerp" {
    stream '#rate 4' '#time a.s' '0 0' '0.25 1' '0.5 2' '0.75 3' '1 4' >a
    stream '#rate 1' '#time b.px b.qw b.qx b.qy b.qz' '0 0 1 0 0 0' '1 8 0.5 0.866025 0 0' >b
    stream '#rate 4' '#time c.s' '0.25 7.0' >c
    mocap-paste a b c >out
    near "$(values out 2 a.s b.px b.qw b.qx c.s)" '1 2 0.965926 0.258819 7'
}

@test "a faster input is sampled, with a warning" {
    stream '#rate 1' '#time a.s' '0 0' '1 1' >a
    stream '#rate 2' '#time b.s' '0 5' '0.5 6' '1 7' '1.5 8' >b
    warns 'name it first' mocap-paste a b
    near "$(column out b.s)" '5 7'
}

@test "absent rows stay missing unless -g bridges them, and absent if all lack them" {
    stream '#rate 1' '#time a.s' '0 0' '1 1' '4 4' >a
    stream '#rate 1' '#time b.s' '0 10' '2 12' '4 14' >b
    mocap-paste a b >out
    near "$(column out time) $(column out a.s) $(column out b.s)" '0 1 2 4  0 1 nan 4  10 nan 12 14'
    mocap-paste -g 2 a b >out
    near "$(column out b.s)" '10 11 12 13 14'
}

@test "without a rate, the others give the rows before and after the first" {
    stream '#time a.s' '0.15 1' '0.22 2' >a
    stream '#rate 10' '#time b.s' '0.1 10' '0.2 20' '0.3 30' >b
    mocap-paste a b >out
    lacks out '#rate'
    near "$(column out time) $(column out b.s)" '0.1 0.15 0.22 0.3  10 15 22 30'
}

@test "clocks that are far apart get a warning, and no rows between them" {
    stream '#rate 100' '#time a.s' '0 1' >a
    stream '#rate 100' '#time b.s' '1584030000 2' '1584030000.01 3' >b
    warns 'do not overlap' mocap-paste a b
    near "$(column out b.s)" 'nan 2 3'
    stream '#time b.s' '0 1' '1e6 2' >b
    refuses limit mocap-paste -g 1e7 a b
}

@test "shared names get a subject: given, stated, the file's name or a number" {
    stream '#joint A' '#joint B parent=A' '#event 1 hit' '#time B.px' '0 1' >one.mcs
    cp one.mcs two.mcs
    mocap-paste one.mcs two.mcs >out
    has_line out '#joint two:B parent=two:A'
    has_line out '#event 1 hit subject=two'
    mocap-paste one.mcs one.mcs >out
    has_line out $'#time\tS1:B.px\tS2:B.px'
    mocap-paste -l 'Ann Other,Bob' one.mcs two.mcs >out
    has_line out $'#time\tAnn%20Other:B.px\tBob:B.px'
    mocap-edit -M subject=Cy -o one.mcs one.mcs
    mocap-edit -M subject=Di two.mcs | mocap-paste one.mcs - >out
    has_line out $'#time\tCy:B.px\tDi:B.px'
    misused 'same label' mocap-paste -l x,x one.mcs two.mcs
}

@test "events are merged in order, and no note is lost or repeated" {
    stream '#meta lab X' '#meta source a.c3d' '#event 2 late' '#odd' '#time a.s' '0 1' >a
    stream '#digits 9' '#meta lab X' '#meta source b.rec' '#event 1 early' '#odd' '#time b.s' '0 1' >b
    mocap-paste a b >out
    equal "$(grep '^#[demo][ived][gedt]' out | xargs)" \
        '#digits 9 #meta lab X #meta source a.c3d #meta b:source b.rec #event 1 early #event 2 late #odd'
}

@test "selecting a subject undoes it" {
    mocap-cat "$WALK" >walk
    mocap-resample -r 50 walk | mocap-paste -l A,B walk - | mocap-select -j 'A:*' |
        mocap-edit -S A: | cmp - walk
}

@test "clips are pasted in pairs, and may be empty" {
    stream '#rate 1' '#time a.s' '0 1' >a
    stream '#rate 1' '#time a.s' >none
    stream '#rate 1' '#time b.s' '0.5 2' >b
    cat none none a >first
    { cat b && stream '#time b.s' && stream '#time b.s'; } | mocap-paste first - >out
    near "$(column out time) $(column out a.s) $(column out b.s)" '0.5 0  nan 1  2 nan'
    refuses 'first has more clips than b' mocap-paste first b
}

@test "skeletons in different spaces are refused, but channels go with either" {
    mocap-cat -f 1 "$WALK" >world
    mocap-space -t local world >inside
    refuses mocap-space mocap-paste world inside
    stream '#time emg.s' '0 1' | mocap-paste - inside >out
    has_line out '#space local'
}

@test "a cut input is an error wherever it stands" {
    stream '#time a.s' '0 1' >a
    stream '#time b.s' '0 1' '1 2' | grep -v '#end' >b
    refuses 'b:4: the stream stops' mocap-paste a b
    misused 'standard input' mocap-paste - -
}

@test "an event that two inputs share is listed once" {
    stream '#event 1 RHS' '#event 2 RTO' '#time a.s' '0 1' >a
    stream '#event 1 RHS' '#event 1 LTO' '#event 2 RTO context=Right' '#time b.s' '0 1' >b
    mocap-paste a b >out
    equal "$(grep -c '^#event .* RHS' out) $(grep -c '^#event' out)" '1 4'
}
