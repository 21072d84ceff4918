load ../helpers/common

PLATE="#time $(echo Plate2.{p{x,y,z},f{x,y,z},m{x,y,z}})"

@test "the page's examples work" {
    examples_of mocap-to-mot.1
}

@test "the layout is OpenSim's, and an unloaded plate is zeros at its centre" {
    stream '#rate 10' '#digits 1' '#meta source takes/one.c3d' "$PLATE" \
        '1.5 1 0 2 30 600 -40 120 3 60' '1.6 1 0 2 3 4 5 6 7 8' | mocap-cop | mocap-to-mot -W >out
    tr ' ' '\t' <<END | diff - out
one.mot
version=1
nRows=2
nColumns=10
inDegrees=no
endheader
time $(echo 2_ground_{force_{v,p},torque_}{x,y,z})
1.500000 30.0 600.0 -40.0 1.1 0.0 1.8 0.0 5.0 0.0
1.600000 0.0 0.0 0.0 1.0 0.0 2.0 0.0 0.0 0.0
END
}

@test "the centre of an unloaded plate follows the world" {
    stream '#digits 1' "$PLATE" '0 1 0 2 0 0 0 0 0 0' | mocap-cop | mocap-transform -T 1,0,1 |
        mocap-to-mot >out
    near "$(tail -n 1 out)" '0 0 0 0 2 0 3 0 0 0'
}

@test "times and axes are those of the TRC file" {
    stream '#rate 10' "$PLATE" '2.5 1 2 3 4 5 6 7 8 9' >in
    mocap-to-mot -u mm -a z in >out
    near "$(tail -n 1 out)" '2.5 4 -6 5 1000 -3000 2000 7 -9 8'
    near "$(tail -n 1 out | cut -f 1,5-7)" "$(mocap-to-trc -q -a z in | tail -n 1 | cut -f 2-)"
}

@test "scalars keep their values, and their names stay one cell of text" {
    stream '#meta inDegrees yes' '#time knee.s EMG%201.raw -x.s A.px' '0 1.23456789 1e-9 nan 1' >in
    warns "such as 'A.px'" mocap-to-mot in
    has_line out inDegrees=yes
    has_line out $'time\tknee\tEMG%201.raw\t%2Dx'
    near "$(tail -n 1 out)" '0 1.23456789 1e-9 nan' 0
}

@test "a gap in a force is no load, with a warning" {
    stream "$PLATE" '0 1 2 3 nan nan nan nan nan nan' >in
    warns 'written as no load' mocap-to-mot in
    lacks out nan
}

@test "what the file cannot hold is refused, with no output" {
    stream '#time A.px A.py A.pz' '0 1 2 3' >in
    refuses mocap-to-trc mocap-to-mot in
    stream '#time A.fx A.fy A.fz' '0 1 2 3' >in
    refuses 'needs its position' mocap-to-mot in
    { stream '#time A.s' '0 1'; stream '#time A.s' '0 1'; } >in
    refuses 'mocap-cat -1' mocap-to-mot in
    stream '#time A.s' '0 1' | sed '$d' >in
    refuses '#end' mocap-to-mot in
    [ ! -s out ]
}
