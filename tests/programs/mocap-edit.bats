load ../helpers/common

setup() {
    enter_scratch
    stream '#rate 10' '#meta source a.bvh' '#meta note one' '#joint rig:A' \
        '#joint rig:Left%20B parent=rig:A offset=1,0,0 colour=red' '#event 5.05 hit context=Left' \
        '#param POINT:USED int16 - 2' '#param POINT:UNITS char 2 mm' '#unknown line' \
        '#time rig:A.px rig:Left%20B.px C.s' '5 1.0 2.00 3e0' '5.1 4 5 6' >in
}

@test "the page's examples work" {
    examples_of mocap-edit.1
}

@test "without options nothing changes" {
    mocap-edit in | cmp - in
}

@test "-S and -A change columns, joints and parents, and no value" {
    mocap-edit -S rig: -A Ann: in >out
    has_line out '#joint Ann:Left%20B parent=Ann:A offset=1,0,0 colour=red'
    has_line out $'#time\tAnn:A.px\tAnn:Left%20B.px\tAnn:C.s'
    has_line out $'5\t1.0\t2.00\t3e0'
}

@test "a map is read however it was saved, and can swap names" {
    local text
    for text in 'A  Left%%20B\nLeft%%20B A\nAbsent X' '# old, new\r\n\r\nA,Left B,\r\n"Left B", A\r\n' \
        '\357\273\277A\tLeft B\nLeft B;A\n' 'A = Left B\rLeft B=A\r'; do
        # shellcheck disable=SC2059 # the escapes are the point
        printf "$text" >map
        mocap-edit -W -m map in >out
        has_line out $'#time\trig:Left%20B.px\trig:A.px\tC.s'
    done
}

@test "an old name that has the subject replaces it" {
    mocap-edit -R rig:A=Root -R 'Left B=B' -S rig: in >out
    has_line out $'#time\tRoot.px\tB.px\tC.s'
}

@test "bad maps and names that would collide are refused" {
    refuses "both be named 'C'" mocap-edit -R rig:A=C in
    printf 'A B\nLeft B Right B\n' >map
    refuses 'map:2: the line does not have two names' mocap-edit -m map in
    printf 'A B\nA C\n' >map
    refuses 'map:2:' mocap-edit -m map in
    misused OLD=NEW mocap-edit -R A in
}

@test "what matches nothing gets a warning" {
    warns "no name starts with 'x:'" mocap-edit -S x: in
    warns 'nothing is renamed' mocap-edit -R x=y in
    warns "-D 'x'" mocap-edit -D x in
}

@test "metadata is set in place, added and deleted, and stays on its line" {
    mocap-edit -M source=b=c -M $'who=Ann\n#end' -D 'no*' in >out
    equal "$(grep '^#meta' out)" $'#meta source b=c\n#meta who Ann%0A#end'
}

@test "parameters take a type, keep theirs, or get one" {
    mocap-edit -P POINT:USED=7 -P 'S:NAME=Ann Other' -P S:MASS=61.5 -P S:CLOCK=1584030000.25 \
        -P 'S:SIZE=int32 2 3 4' -X '*UNITS' in >out
    equal "$(grep '^#param' out | cut -c 8-)" 'POINT:USED int16 - 7
S:NAME char 9 Ann%20Other
S:MASS float - 61.5
S:CLOCK double - 1584030000.25
S:SIZE int32 2 3 4'
    refuses 'its type can hold' mocap-edit -P POINT:USED=1.5 in
    refuses 'call for 3' mocap-edit -P 'X=float 3 1 2' in
}

@test "time shifts with its events, afresh in each clip" {
    mocap-edit -t -1.5 in >out
    near "$(column out time)" '3.5 3.6'
    has_line out '#event 3.55 hit context=Left'
    cat in out | mocap-edit -z -t 2 >twice
    near "$(column twice time)" '2 2.1 2 2.1'
    equal "$(grep -c '^#event 2.05 hit' twice)" 2
}

@test "-e adds an event in order" {
    mocap-edit -e '5:Foot Off' -z in >out
    equal "$(grep '^#event' out)" $'#event 0 Foot%20Off\n#event 0.05 hit context=Left'
    misused TIME:LABEL mocap-edit -e soon:x in
}
