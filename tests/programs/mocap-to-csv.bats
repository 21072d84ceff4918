load ../helpers/common

point() {
    stream '#time Left%20Hand.px Left%20Hand.py Left%20Hand.pz' '0.5 1 2.50 nan'
}

@test "the page's examples work" {
    examples_of mocap-to-csv.1
}

@test "a plain header row, and the numbers as they came" {
    equal "$(point | mocap-to-csv)" $'time,Left Hand.px,Left Hand.py,Left Hand.pz\n0.5,1,2.50,nan'
}

@test "-t writes tabs" {
    equal "$(point | mocap-to-csv -t | tail -n 1)" $'0.5\t1\t2.50\tnan'
}

@test "-u and -a convert" {
    stream '#time a.px a.py a.pz a.s' '0 1 2 3 4' | mocap-to-csv -u mm -a z >out
    near "$(tail -n 1 out | tr , ' ')" '0 1000 -3000 2000 4'
}

@test "a second clip needs -C, and equal columns" {
    { point && point; } >two
    refuses -C mocap-to-csv two
    equal "$(mocap-to-csv -C two | cut -d , -f 1,2 | xargs)" 'clip,time 1,0.5 2,0.5'
    stream '#time a.s' '0 1' >>two
    refuses columns mocap-to-csv -C two
}

@test "no name becomes a formula, a second cell or a second line" {
    stream '#time %3Dcmd|x.s +1.s @a.s -b.s a%2Cb.s q"r.s x%0Ay.s a;%3Db.s' '0 1 2 3 4 5 6 7 8' |
        mocap-to-csv >out
    has_line out 'time,%3Dcmd|x.s,%2B1.s,%40a.s,%2Db.s,"a,b.s","q""r.s",x%0Ay.s,"a;%3Db.s"'
}

@test "events that a table cannot hold get a warning" {
    stream '#event 0 strike' '#time a.s' '0 1' >in
    warns event mocap-to-csv in
}
