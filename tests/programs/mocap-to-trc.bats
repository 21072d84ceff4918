load ../helpers/common
load ../helpers/lab

@test "the page's examples work" {
    examples_of mocap-to-trc.1
}

@test "the corpus comes back within 0.05 mm" {
    round_trips mocap-to-trc
}

@test "the layout is OpenSim's, with NaN for gaps and absent rows" {
    stream '#rate 10' '#meta source takes/one.bvh' '#time A.px A.py A.pz B%20C.px B%20C.py B%20C.pz' \
        '1 1 2 3 0.000001 -0.5 0' '1.2 1 nan 3 4 5 6' | mocap-to-trc -W >out
    tr '|' '\t' <<'END' | diff - out
PathFileType|4|(X/Y/Z)|one.trc
DataRate|CameraRate|NumFrames|NumMarkers|Units|OrigDataRate|OrigDataStartFrame|OrigNumFrames
10|10|3|2|mm|10|1|3
Frame#|Time|A|||B C||
||X1|Y1|Z1|X2|Y2|Z2

1|1.000000|1000.000|2000.000|3000.000|0.001|-500.000|0.000
2|1.100000|NaN|NaN|NaN|NaN|NaN|NaN
3|1.200000|NaN|NaN|NaN|4000.000|5000.000|6000.000
END
}

@test "-u, -a and -p set the unit, the up axis and the decimals" {
    stream '#rate 10' '#time A.px A.py A.pz' '0 1 2 3' | mocap-to-trc -u m -a z -p 1 >out
    has_line out $'10\t10\t1\t1\tm\t10\t1\t1'
    has_line out $'1\t0.000000\t1.0\t-3.0\t2.0'
}

@test "a unit without a name is written as a number, with a warning" {
    stream '#rate 10' '#time A.px A.py A.pz' '0 1 2 3' >in
    warns 'has no name' mocap-to-trc -u 0.25 in
    has_line out $'10\t10\t1\t1\t0.25\t10\t1\t1'
    mocap-cat out | mocap-diff in -
}

@test "local space gives the world's positions, and what is left out gets a warning" {
    mocap-cat -c pos "$WALK" >world
    mocap-cat "$WALK" | mocap-space -t local >local.mcs
    warns 'the hierarchy and' mocap-to-trc local.mcs
    mocap-cat out | mocap-diff -P 5e-5 - world
}

@test "a name cannot break the table or be a formula, and comes back" {
    stream '#rate 30000/1001' '#time '"$(echo {%3DA%09B%0A,%22C%2C%20}.p{x,y,z})" '0 1 2 3 4 5 6' >in
    mocap-to-trc in >out
    has_line out $'Frame#\tTime\t%3DA%09B%0A\t\t\t%22C%2C%20\t\t'
    mocap-cat out >back
    has_line back '#rate 30000/1001'
    mocap-diff in back
}

@test "a clip without rows gives a table without rows" {
    stream '#rate 10' '#time A.px A.py A.pz' | mocap-to-trc >in
    warns 'no frames' mocap-cat in
}

@test "what TRC cannot hold is refused, with the way out and no output" {
    stream '#time A.px A.py A.pz' '0 1 2 3' >in
    refuses mocap-resample mocap-to-trc in
    stream '#rate 10' '#time A.s' '0 1' >in
    refuses 'no positions' mocap-to-trc in
    stream '#rate 10' '#time A.px A.py A.pz' '0 1 2 3' '1e9 1 2 3' >in
    refuses 'limit of 1000000' mocap-to-trc in
    mocap-cat "$WALK" "$WALK" >in
    refuses 'mocap-cat -1' mocap-to-trc in
    [ ! -s out ]
}

@test "a file of nothing but NaN gets a warning, and counts of zero are left out" {
    stream '#rate 30' '#event 0 go' '#time a.px a.py a.pz' '0 nan nan nan' >in
    warns 'no marker is seen' mocap-to-trc in
    has err 'cannot hold the 1 event, which is left out'
}
