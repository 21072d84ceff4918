load ../helpers/common

PLATE="#time $(echo P.{p{x,y,z},q{w,x,y,z},f{x,y,z},m{x,y,z}})"
# The plate's Z points into the floor.
LEVEL='0.707107 0.707107 0 0'

@test "the page's examples work" {
    examples_of mocap-cop.1
}

@test "a force and a torque applied at a known point come back" {
    # (0.1, 0, -0.2) x (30, 600, -40) is (120, -2, 60), and the free torque is 5.
    stream "$PLATE X.s" "0 1 0 2 $LEVEL 30 600 -40 120 3 60 7" "1 1 0 2 $LEVEL -30 -600 40 -120 -3 -60 8" |
        mocap-cop -W >out
    near "$(values out 1 P.p{x,y,z} P.f{x,y,z} P.m{x,y,z} X.s)" '1.1 0 1.8 30 600 -40 0 5 0 7'
    near "$(values out 2 P.p{x,y,z} P.my)" '1.1 0 1.8 -5'
    has_line out '#joint P offset=1,0,2'
    mocap-cop out | cmp - out
}

@test "the surface is the plate's own, as on a wall" {
    # (0.1, 0.2, 0) x (10, 0, 100) is (20, -10, -2), and the free torque is 3.
    stream "$PLATE" '0 0 1 0 1 0 0 0 10 0 100 20 -10 1' | mocap-cop >out
    near "$(values out 1 P.p{x,y,z} P.m{x,y,z})" '0.1 1.2 0 0 0 3'
}

@test "below the threshold the centre is missing, whatever the shear" {
    stream "$PLATE" "0 0 0 0 $LEVEL 500 19 0 0 0 19" "1 0 0 0 $LEVEL 0 21 0 0 0 21" \
        "2 0 0 0 $LEVEL 0 0 0 0 0 1" >in
    mocap-cop in >out
    near "$(column out P.px) $(column out P.my) $(column out P.fy)" 'nan 1 nan nan 0 nan 19 21 0'
    mocap-cop -t 0 in >out
    near "$(column out P.px)" '1 1 nan'
    misused -t mocap-cop -t -1 in
}

@test "each clip has its own plates, and may have no rows" {
    { stream "$PLATE"; stream '#future line' "$PLATE" "0 3 0 0 $LEVEL 0 100 0 0 0 10"; } | mocap-cop >out
    equal "$(grep -c '^#mocap' out)" 2
    has_line out '#future line'
    near "$(column out P.px)" 3.1
}

@test "a stream without plates, with half a force, or without its end is refused" {
    stream '#time A.s' '0 1' >in
    refuses '-g plates' mocap-cop in
    stream '#time A.px A.py A.pz A.fy A.mx A.my A.mz' '0 0 0 0 1 0 0 0' >in
    refuses 'only some of fx' mocap-cop in
    stream "$PLATE" "0 3 0 0 $LEVEL 0 100 0 0 0 10" | sed '$d' >in
    refuses '#end' mocap-cop in
}
