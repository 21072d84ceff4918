load ../helpers/spatial

body() {
    stream '#joint a offset=0,0,1 tip=0,2,0' "#time $(echo a.{p,a,v,w,f,m}{x,y,z}) a.c" \
        '0 1 2 3 0 0 0 0 0 1 0 0 2 0 0 3 0 0 4 0.50'
}

@test "the page's examples work" {
    examples_of mocap-transform.1
}

@test "-S scales lengths and nothing else" {
    body | mocap-transform -S 2 >out
    has_line out '#joint a offset=0,0,2 tip=0,4,0'
    near "$(values out 1 a.px a.py a.pz a.vz a.wz a.fz a.mz)" '2 4 6 2 2 3 4'
}

@test "-R turns every vector, and the rotation, but not a joint's own axes" {
    body | mocap-transform -R 0,90,0 >out
    has_line out '#joint a offset=1,0,0 tip=0,2,0'
    near "$(values out 1 a.px a.py a.pz a.ay a.vx a.wx a.fx a.mx)" '3 2 -1 1.570796 1 2 3 4'
    equal "$(values out 1 a.c)" 0.50
}

@test "-R turns about X, then Y, then Z" {
    body | mocap-transform -R 90,90,0 >out
    near "$(values out 1 a.px a.py a.pz)" '2 -3 -1'
}

@test "the steps go in the order given" {
    body | mocap-transform -S 2 -T 1,0,0 >out
    near "$(values out 1 a.px a.py)" '3 4'
    body | mocap-transform -T 1,0,0 -S 2 -R 0,0,90 -T 0,0,-6 >out
    near "$(values out 1 a.px a.py a.pz)" '-4 4 0'
}

@test "-u and -a fix a stream that was read with the wrong ones" {
    body | mocap-transform -u cm -a z >out
    near "$(values out 1 a.px a.py a.pz)" '0.01 0.03 -0.02'
}

cancels() {
    local change=(-R '10,-200,33' -S 1.7 -T '1,-2,3')
    mocap-transform "${change[@]}" in >out
    mocap-transform -i "${change[@]}" out | mocap-diff -e 1e-7 - in
    mocap-space in | mocap-transform "${change[@]}" | mocap-diff -e 1e-7 - <(mocap-space out)
}

@test "-i cancels, and the result is the same in either space" {
    in_every_guise cancels
}

@test "a local root without a position moves by its offset" {
    mocap-cat -f 1:9 "$WALK" | mocap-space -t local | mocap-select -c rot >in
    mocap-transform -T 1,2,3 -S 2 in | mocap-space >out
    mocap-space in | mocap-transform -T 1,2,3 -S 2 | mocap-diff - out
}

@test "one coordinate can be moved but not turned" {
    stream '#time a.py' '0 1' '1 nan' >in
    mocap-transform -T 5,6,7 in >out
    near "$(column out a.py)" '7 nan'
    refuses 'only some of px' mocap-transform -R 0,90,0 in
}

@test "short clips and unknown lines come through" {
    takes_short_clips mocap-transform -R 1,2,3
}

@test "bad arguments" {
    misused '-1' mocap-transform -S -1
    misused 'three numbers' mocap-transform -R 90
}
