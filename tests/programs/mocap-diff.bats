load ../helpers/common

@test "the page's examples work" {
    examples_of mocap-diff.1
}

@test "columns are matched by name, and alike streams give silence" {
    stream '#time a.s b.s' '0 1 2' >a
    stream '#time b.s a.s' '0.0 2.0 1e0' >b
    exits 0 '' mocap-diff a - <b
    [ ! -s out ]
}

@test "q and -q are equal, as are two forms of one rotation" {
    stream '#time a.qw a.qx a.qy a.qz' '0 0.707107 0 0.707107 0' >a
    stream '#time a.qw a.qx a.qy a.qz' '0 -0.707107 0 -0.707107 0' >b
    stream '#time a.ax a.ay a.az' '0 0 1.570796 0' >c
    stream '#time a.ax a.ay a.az' '0 0 1.580796 0' >d
    mocap-diff a b
    mocap-diff a c
    exits 1 '' mocap-diff c d
    has out 'differs by 0.01 rad'
    mocap-diff -R 0.011 c d
}

@test "the worst difference is reported with its place" {
    stream '#time a.px a.py a.pz' '0 0 0 0' '1 0 0 0' '2 0 0 0' >a
    stream '#time a.px a.py a.pz' '0 0.1 0 0' '1 0.3 0.4 0' '2 0 0 0.2' >b
    exits 1 '' mocap-diff a b
    has out 'row 2, time 1.000000: a: the position differs by 0.5 m'
    mocap-diff -P 0.5 a b
    mocap-diff -e 0.5 -v a b >out
    has out 'differs by 0.5 m'
}

@test "missing equals only missing" {
    stream '#time a.s' '0 nan' >a
    stream '#time a.s' '0 0' >b
    mocap-diff a a
    exits 1 '' mocap-diff -e 1000 a b
    has out missing
}

@test "microvolts are compared by their share" {
    stream '#time a.s' '0 1e-7' >a
    stream '#time a.s' '0 2e-7' >b
    exits 1 '' mocap-diff a b
}

@test "other times, rows, clips or columns differ" {
    stream '#time a.s' '0 1' >a
    stream '#time a.s' '0.001 1' >later
    stream '#time a.s' '0 1' '1 1' >longer
    stream '#time a.s b.s' '0 1 1' >wider
    cat a a >twice
    for other in later longer wider twice; do
        exits 1 '' mocap-diff a $other
        exits 1 '' mocap-diff $other a
    done
    mocap-diff -i a wider
    mocap-diff -T 0.001 a later
}

@test "-b matches names without their subject" {
    stream '#time Ann:a.s' '0 1' >a
    stream '#time a.s' '0 1' >b
    exits 1 '' mocap-diff -i a b
    mocap-diff -b a b
}

@test "trouble is status 2, even after a difference" {
    stream '#time a.s' '0 1' >a
    stream '#time a.s' '0 2' '1 2' '2 2' | sed '$d' >short
    exits 2 absent mocap-diff a absent
    exits 2 '#end' mocap-diff a short
    exits 2 two mocap-diff a
}

@test "velocities in different spaces are trouble, not a difference" {
    mocap-cat -f 1:9 "$WALK" | mocap-derive >world
    exits 2 'put mocap-space first' mocap-diff world <(mocap-space -t local world)
}
