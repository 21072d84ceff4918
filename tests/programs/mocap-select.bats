load ../helpers/common

# An arm along X whose shoulder is turned a quarter about Z, so that it points up.
local_arm() {
    stream '#rate 1' '#space local' '#joint A' '#joint B parent=A offset=1,0,0' \
        '#joint C parent=B offset=1,0,0' \
        '#time A.px A.py A.pz A.qw A.qx A.qy A.qz B.qw B.qx B.qy B.qz C.qw C.qx C.qy C.qz' \
        '0 5 0 0 1 0 0 0 0.707107 0 0 0.707107 1 0 0 0'
}

five_rows() {
    stream '#rate 10' '#event 0.05 early' '#event 0.2 inside' '#event 0.4 late' '#time a.s' \
        '0 1' '0.1 2' '0.2 3' '0.3 4' '0.4 5'
}

@test "the page's examples work" {
    examples_of mocap-select.1
}

@test "-j keeps entities in the order given, and copies their text" {
    stream '#time a.s b.s c.s' '0 1.10 2.200 3.3000' | mocap-select -j c,a >out
    has_line out $'#time\tc.s\ta.s'
    has_line out $'0\t3.3000\t1.10'
}

@test "-j and -x match globs, with or without the subject or escapes" {
    stream '#time Ann:Left%20Leg.s Bob:Left%20Leg.s Bob:Head.s' '0 1 2 3' >in
    mocap-select -j 'Left Leg' -x 'Ann:*' in >out
    has_line out $'#time\tBob:Left%20Leg.s'
    mocap-select -x 'Left%20L*' in >out
    has_line out $'#time\tBob:Head.s'
}

@test "-c keeps kinds" {
    stream '#time a.px a.qw a.c a.vx a.fx a.s a.other' '0 1 2 3 4 5 6 7' >in
    mocap-select -c rot,scalar in >out
    has_line out $'0\t2\t6\t7'
    misused pos mocap-select -c position in
}

@test "a pattern that matches nothing is an error that suggests near names" {
    mocap-cat "$WALK" >in
    refuses LeftFoot mocap-select -j LeftFeet in
    refuses Hips mocap-select -x hips in
}

@test "-f includes both ends, -t excludes the end, and the events follow" {
    five_rows | mocap-select -f 2:4 >out
    near "$(column out a.s)" '2 3 4'
    equal "$(grep '^#event' out)" '#event 0.2 inside'
    five_rows | mocap-select -t 0.1:0.4 >out
    near "$(column out time)" '0.1 0.2 0.3'
    equal "$(grep '^#event' out)" '#event 0.2 inside'
    five_rows | mocap-select -f 4: >out
    near "$(column out a.s)" '4 5'
}

@test "a bad range is repeated in the message" {
    misused 4:2 mocap-select -f 4:2
    misused 0:2 mocap-select -f 0:2
}

@test "rows are counted afresh in each clip" {
    { five_rows && five_rows; } | mocap-select -f 2:2 >out
    near "$(column out a.s)" '2 2'
    has_line out '#more'
}

@test "a kept joint hangs from its nearest kept ancestor, in its world pose" {
    local_arm | mocap-select -x B >out
    has_line out '#joint C parent=A offset=2,0,0 free'
    near "$(values out 1 C.px C.py C.pz C.qw C.qz)" '1 1 0 0.707107 0.707107'
}

@test "a joint that loses all its ancestors is in the world" {
    local_arm | mocap-select -j C >out
    near "$(values out 1 C.px C.py C.pz)" '6 1 0'
}

@test "a short row is noticed even where it is not chosen" {
    stream '#time a.s b.s' '0 1 2' '1 1' >in
    refuses 'in:4: the row has 2 fields' mocap-select -j a -f 1:1 in
}

@test "asking for a joint's local angles without its parent gets a warning" {
    local_arm >in
    warns "keep 'B' too" mocap-select -j C -c rot in
    mocap-select -W -j A,B -c rot in >out
}

@test "a blank may follow a comma in a list of names" {
    stream '#time a.s b.s c.s' '0 1 2 3' | mocap-select -j 'c, a' >out
    has_line out $'0\t3\t1'
}

@test "-t takes bounds with more digits than the rows' times have" {
    mocap-cat "$WALK" | mocap-select -W -t 0.00833333333:0.0333333333 >out
    equal "$(column out time)" '0.008333 0.016667 0.025000'
}
