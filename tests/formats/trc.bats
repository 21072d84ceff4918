load ../helpers/common

# table KEY_VALUES NAMES ROW...: a TRC file, with | for a tab.
table() {
    printf '%s\n' 'PathFileType|4|(X/Y/Z)|t.trc' 'DataRate|NumFrames|NumMarkers|Units' "$1" \
        "Frame#|Time|$2" '||X1|Y1|Z1' "${@:3}" | tr '|' '\t'
}

@test "the page's examples work" {
    examples_of mocap-trc.5
}

@test "the corpus's cases" {
    corpus_cases '\.trc$'
}

@test "markers are in metres with Y up, at the times that DataRate gives" {
    samples trc
    mocap-cat -W gait.trc >out
    has_line out '#rate 60'
    near "$(values out 1 R.ASIS.px R.ASIS.py R.ASIS.pz Left%20Toe.pz)" '.61725 1.0555 .17075 -.0885'
    near "$(column out time)" '0 0.016667 0.033333 0.05 0.066667'
    mocap-cat -u cm -a z gait.trc >out
    near "$(values out 1 R.ASIS.px R.ASIS.py R.ASIS.pz)" '6.1725 1.7075 -10.555'
}

@test "empty cells, NaN and a short row are gaps" {
    samples trc
    mocap-cat gait.trc >out
    near "$(column out R.ASIS.pz)" '0.17075 nan 0.16875 0.16775 0.16675'
    near "$(column out Left%20Toe.px)" '0.6395 0.6405 nan nan 0.6435'
}

@test "one missing coordinate, or Cortex's 9999999, makes the marker missing" {
    table '10|2|1|m' A '1|0|1||3' '2|0.1|9999999|9999999|9999999' | mocap-cat >out
    near "$(column out A.px) $(column out A.pz)" 'nan nan nan nan'
}

@test "a jump to the origin gets a warning, and -O zero-gaps makes it a gap" {
    table '10|2|1|m' A '1|0|1|2|3' '2|0.1|0|0|0' >in
    warns zero-gaps mocap-cat in
    near "$(column out A.px)" '1 0'
    mocap-cat -W -O zero-gaps in >out
    near "$(column out A.px)" '1 nan'
}

@test "names may be two tabs apart, and time may start below 0" {
    samples trc
    mocap-cat -W terse.trc >out
    near "$(values out 2 time A.px B.px)" '-0.49 1.5 4.5'
}

@test "a blank name does not shift the names after it" {
    table '10|1|3|m' 'A||||||C' '1|0|1|1|1|2|2|2|3|3|3' | mocap-cat -W >out
    near "$(values out 1 A.px unnamed2.px C.px)" '1 2 3'
}

@test "wrong counts and unnamed triples get warnings" {
    table '10|7|2|m' A '1|0|1|2|3|4|5|6' >in
    warns 'NumMarkers is 2' mocap-cat in
    has err 'declares 7 frames'
    has err 'after the last named marker'
    near "$(values out 1 A.pz)" 3
}

@test "rows are absent only if Frame# and Time both say so" {
    table '10|3|1|m' A '1|0|1|2|3' '2|0.1|1|2|3' '5|0.4|1|2|3' | mocap-cat -W >out
    near "$(column out time)" '0 0.1 0.4'
    table '10|3|1|m' A '1|0|1|2|3' '3|0.1|1|2|3' '5|0.2|1|2|3' | mocap-cat -W >out
    near "$(column out time)" '0 0.1 0.2'
}

@test "a Time that contradicts DataRate gets a warning, and -r settles it" {
    table '100|2|1|m' A '1|0|1|2|3' '2|0.1|1|2|3' >in
    warns 'DataRate makes it 0.01' mocap-cat in
    mocap-cat -W -r 10 in >out
    near "$(column out time)" '0 0.1'
}

@test "without DataRate the times are irregular, and an unknown unit needs -u" {
    table '0|2|1|m' A '1|0|1|2|3' '2|0.25|1|2|3' >in
    warns 'no DataRate' mocap-cat in
    lacks out '#rate'
    near "$(column out time)" '0 0.25'
    table '10|1|1|cubits' A '1|0|1|2|3' >in
    refuses 'state the unit with -u' mocap-cat in
    mocap-cat -u 0.5 in >out
    near "$(values out 1 A.pz)" 1.5
}

@test "a spreadsheet's separators and decimal commas, and any line ends, change nothing" {
    samples trc
    mocap-cat <gait.trc >clean
    tr '\t' , <gait.trc | mocap-cat | cmp - clean
    sed '3s/\./,/g; 6,$s/\./,/g' gait.trc >commas
    mocap-cat <commas | cmp - clean
    tr '\t' ';' <commas | mocap-cat | cmp - clean
    awk '{ printf "%s\r\r\n", $0 }' gait.trc | mocap-cat | cmp - clean
    printf %s "$(cat gait.trc)" | mocap-cat | cmp - clean
    sed 5,6d gait.trc | mocap-cat | cmp - clean
}

@test "blanks for tabs are read, unless they hide where a gap is" {
    table '10|1|2|m' 'A|||B' '1|0|1|2|3|4|5|6' | expand | mocap-cat >out
    near "$(values out 1 B.px)" 4
    table '10|1|2|m' 'A|||B' '1|0||||4|5|6' | expand >in
    refuses 'without tabs' mocap-cat in
}

@test "a cut is an error, and -k keeps the whole rows" {
    samples trc
    head -c $(($(wc -c <gait.trc) - 13)) gait.trc >cut.trc
    refuses 'is cut' mocap-cat cut.trc
    warns 'is cut' mocap-cat -k cut.trc
    equal "$(rows out)" 4
    head -n 3 gait.trc >cut.trc
    refuses 'ends before its marker names' mocap-cat cut.trc
}

@test "a last row with a gap and no line end is whole" {
    printf %s "$(table '10|1|2|m' 'A|||B' '1|0|1|2|3|||')" | mocap-cat -W >out
    near "$(values out 1 A.px B.px)" '1 nan'
}

@test "a word among the numbers, and a second file, are refused by line" {
    table '10|1|1|m' A '1|0|1|two|3' >in
    refuses "in:6: 'two' is not" mocap-cat in
    samples trc
    cat gait.trc gait.trc >in
    refuses 'in:12: a second TRC file' mocap-cat in
}

@test "a dropped frame that only the Time shows gets a warning" {
    table '30|3|1|mm' A '1|0.000000|1|2|3' '2|0.033333|1|2|3' '3|0.100000|1|2|3' >in
    warns 'Time is 0.1, but DataRate makes it 0.0666667' mocap-cat in
}

@test "a cut inside the last number is noticed among padded ones" {
    table '30|1|2|mm' 'A|||B' '1|0.0|1.500|2.000|3.125|4.250|5.000|6.125' >whole
    refuses 'stops inside a number' mocap-cat <(head -c $(($(wc -c <whole) - 2)) whole)
    head -c $(($(wc -c <whole) - 1)) whole | mocap-cat -W >out
    near "$(values out 1 B.pz)" 0.006125
}

@test "a name over every column, blanks in the rows alone and indented rows are read" {
    table '30|1|2|mm' 'A|||B' '1|0.0|1|2|3|4|5|6' | mocap-cat >clean
    for names in 'A|A|A|B|B|B' 'A_x|A_y|A_z|BX|BY|BZ'; do
        table '30|1|2|mm' "$names" '1|0.0|1|2|3|4|5|6' | mocap-cat -W | cmp - clean
    done
    for row in '1 0.0 1 2 3 4 5 6' '|1|0.0|1|2|3|4|5|6'; do
        table '30|1|2|mm' 'A|||B' "$row" | mocap-cat -W | cmp - clean
    done
    near "$(values clean 1 B.px)" 0.004
}

# trc_of VALUES NAMES ROW...: with | for a tab.
trc_of() {
    printf '%s\n' 'PathFileType|4|(X/Y/Z)|a.trc' 'DataRate|CameraRate|NumFrames|NumMarkers|Units' "$@" | tr '|' '\t'
}

@test "values that more tabs line up keep their keys, and a whole number is no unit" {
    trc_of ' 100|| 100|| 1|| 1|| mm' 'Frame#|Time|Head' '1|0|0|1700|0' | mocap-cat -W >out
    near "$(values out 1 Head.py)" 1.7
    refuses 'no known length' mocap-cat <(trc_of '100|100|1|1|2' 'Frame#|Time|Head' '1|0|0|1700|0')
}

@test "the first cells of the names may have blanks between them, and names may be lacking" {
    trc_of '100|100|1|2|mm' 'Frame#   Time Heel|||Toe' '  X1|Y1|Z1' '1|0|10|20|30|4|5|6' | mocap-cat -W >out
    near "$(values out 1 Heel.px Heel.pz Toe.px)" '0.01 0.03 0.004'
    trc_of '100|100|1|0|mm' 'Frame#|Time|' '1|0|10|20|30' | mocap-cat -W >out
    near "$(tail -n 2 out | head -n 1)" '0 0.01 0.02 0.03'
}

@test "a stale count and a whole last row without its line end are only a warning" {
    printf %s "$(trc_of '100|100|9|1|mm' 'Frame#|Time|A' '1|0|1.125|2.125|3.125' '2|0.01|4.125|5.125|6.125')" >in
    warns 'declares 9 frames but has 2' mocap-cat in
    refuses 'cut' mocap-cat <(head -c "$(($(wc -c <in) - 1))" in)
}
