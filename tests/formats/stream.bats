load ../helpers/common

every_line() {
    stream '#rate 30000/1001' '#space local' '#digits 4' '#meta subject Ann Other, 100%25' \
        '#joint Cap parent=Prop' '#joint Hips order=ZYX colour=red size=2' '#joint Prop heavy' \
        '#joint Left%20Leg parent=Hips offset=0.09,-0.1,0 order=ZYX tip=0,-0.4,0 free' \
        '#event 1.25 Foot%20Strike context=Left' '#param POINT:RATE float - 30' '#future line' \
        '#time Hips.px Left%20Leg.x.y' '0.000000 1.5 nan' '#note between rows' '0.033367 -2 7'
}

@test "the page's examples work" {
    examples_of mocap.5
}

@test "every line of version 1 passes unchanged, the unknown ones too" {
    every_line >in
    mocap-cat in | mocap-select | cmp - in
}

@test "a higher version is refused by name" {
    every_line | sed '1s/1/2/' >in
    refuses "version '2'" mocap-select in
}

@test "streams put end to end are one stream" {
    { every_line && every_line; } | mocap-select >out
    equal "$(grep -E '^#(more|end)' out | xargs)" '#more #end'
}

@test "no cut of a stream passes for whole" {
    stream '#rate 1' '#time a.s' '0 10' '1 20' | mocap-cat - <(stream '#time b.s' '0 1') >whole
    for ((size = $(wc -c <whole) - 2; size >= 0; size--)); do
        head -c $size whole >part
        refuses part mocap-select part
    done
}

@test "a clip that is cut is not hidden by the next one" {
    { every_line | sed '$d' && every_line; } >in
    refuses 'no #end' mocap-select in
}

@test "cut -f gives a valid stream, until half a rotation is needed" {
    mocap-cat "$WALK" | cut -f 1-6 >half
    equal "$(mocap-select -j Hips half | rows)" 480
    refuses Hips mocap-quat2aa half
}

@test "rows from awk are read: any blanks, exponents and CRLF" {
    printf '#mocap 1\r\n#time\ta.s\tb.s\r\n 0  1e-3 \t+2.\r\n#end\r\n' | mocap-select >out
    has_line out $'0\t1e-3\t2.'
}

@test "a bad row is named with its line and cause" {
    for case in '1 2 3:has 3 fields' '1:has 1 field' '1 x:a.s' '1 inf:finite' '1 1e999:finite' \
        '0 2:rise strictly' 'nan 2:no time' '1 1.2.3:1.2.3' '1 --1:--1' '#rate 5:among the rows'; do
        stream '#time a.s' '0 1' "${case%:*}" >in
        refuses "${case#*:}" mocap-select in
        has err 'mocap-select: in:4: '
    done
}

@test "a bad header is named with its cause" {
    for case in '#rate 0:rate' '#rate fast:rate' '#space inner:space' '#digits -1:decimals' \
        '#joint a offset=1,2:three numbers' '#joint a order=XXY:Euler' '#joint a parent=b:parent' \
        '#joint a parent=a:own ancestor' '#event soon x:event'; do
        stream "${case%:*}" '#time a.s' '0 1' >in
        refuses "${case#*:}" mocap-select in
    done
    stream '#time a.s a.s' '0 1 2' >in
    refuses 'two columns' mocap-select in
    stream '#time a' '0 1' >in
    refuses ENTITY.FIELD mocap-select in
}

@test "a file's name cannot break a line" {
    cp "$WALK" $'a\n#end\t%.bvh'
    mocap-cat ./*.bvh | mocap-select >out
    has_line out '#meta source ./a%0A#end%09%25.bvh'
}

@test "a message sends no escapes to a terminal, and names the take" {
    stream '#meta source take%1B[2J' '#time a.s' $'0 \033[2J' >in
    refuses 'from take%1B[2J' mocap-select in
    lacks err $'\033'
}

@test "equal input gives equal bytes in any locale" {
    mocap-cat "$WALK" >first
    LC_ALL=de_DE.UTF-8 TZ=Asia/Tokyo mocap-cat "$WALK" | cmp - first
}

@test "semicolons or commas in the place of tabs need no padding" {
    every_line >in
    for separator in ';' ','; do
        tr '\t' "$separator" <in >saved
        mocap-select saved | cmp - in
    done
}
