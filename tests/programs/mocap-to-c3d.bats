load ../helpers/common
load ../helpers/lab

# The sample laboratory as the streams "points" and "analog".
lab() {
    c3d_samples
    mocap-cat -g points -o points "$@" mips.c3d
    mocap-cat -g analog -o analog mips.c3d
}

# marker ROW...: a point at 10 Hz.
marker() {
    stream '#rate 10' '#time A.px A.py A.pz' "$@"
}

@test "the page's examples work" {
    examples_of mocap-to-c3d.1
}

@test "the corpus comes back within 0.05 mm" {
    round_trips mocap-to-c3d
}

@test "the corpus's channels and events come back" {
    need_corpus
    for name in eb015_dec_int shadow_922_analogs unsigned_no_format vicon_plate_type4; do
        mocap-cat -q -O residuals -o points "$MOCAP_CORPUS/c3d/$name.c3d"
        mocap-cat -q -g analog -o analog "$MOCAP_CORPUS/c3d/$name.c3d"
        mocap-to-c3d -W points analog | mocap-cat -W -g analog | mocap-diff -S 2e-7 - analog
    done
}

@test "the bytes are those of an Intel float file, in millimetres with Z up" {
    # shellcheck source=tests/helpers/bytes.sh
    . "$TESTS/helpers/bytes.sh"
    marker '0.5 1 2 32' '0.7 nan 0 0' | mocap-to-c3d -W >out
    blocks=$(($(wc -c <out) / 512))
    pack u8: 2 80 le16: 1 0 6 8 0 le_float: -1 le16: $blocks 1 le_float: 10 zeros: 274 \
        le16: 12345 zeros: 212 u8: 1 80 $((blocks - 2)) 84 5 -1 text: POINT le16: 3 u8: 0 >wanted
    head -c "$(wc -c <wanted)" out | cmp - wanted
    pack le_float: 1000 -32000 2000 0 0 0 0 -1 0 0 0 -1 zeros: 464 | cmp - <(tail -c 512 out)
    mocap-cat -W out >back
    has_line back "#param POINT:DATA_START int16 - $blocks"
    has_line back '#param FORCE_PLATFORM:USED int16 - 0'
}

@test "C3D to C3D keeps points, model outputs, residuals, channels, events and parameters" {
    lab -O residuals
    mocap-to-c3d -W -o new.c3d points analog
    mocap-cat -W -g analog new.c3d | mocap-diff -S 0 - analog
    mocap-cat -W -g points -O residuals new.c3d >back
    mocap-diff back points
    grep -E '^#(event|param (ANALOG|FORCE|SUBJECTS|POINT:(ANGLES|DESC)))' points >kept
    while IFS= read -r line; do has_line back "$line"; done <kept
}

@test "C3D to V to C3D keeps them too" {
    lab
    mocap-to-v -q points | mocap-cat -q >points2
    mocap-to-v -q analog | mocap-cat -q >analog2
    mocap-to-c3d -W points2 analog2 | mocap-cat -g points >back
    mocap-diff back points
    has_line back '#param FORCE_PLATFORM:USED int16 - 1'
    has_line back '#param FORCE_PLATFORM:CORNERS float 3,4,1 400 600 0 0 600 0 0 0 0 400 0 0'
    has_line back '#param ANALOG:UNITS char 1,2 V N'
    has_line back '#event 0.22 Foot%20Strike context=Left icon=1'
}

@test "lists and plates follow the points and channels that are kept" {
    lab
    mocap-select -j 'Left Toe' -o toe points
    mocap-select -j Fz analog | mocap-to-c3d -q toe - | mocap-cat -g points >back
    has_line back '#param POINT:DESCRIPTIONS char 5,1 front'
    has_line back '#param ANALOG:SCALE float 1 -4'
    has_line back '#param FORCE_PLATFORM:CHANNEL int16 1,1 1'
    warns 'FORCE_PLATFORM:USED becomes 0' mocap-to-c3d points
}

@test "the plates move with -u and -a" {
    lab
    warns 'unknown type, whose channels cannot follow' mocap-to-c3d -u m -a y points analog
    mocap-cat -g points out >back
    mocap-diff back points
    has_line back '#param FORCE_PLATFORM:CORNERS float 3,4,1 0.4 0 -0.6 0 0 -0.6 0 0 0 0.4 0 0'
    has_line back '#param FORCE_PLATFORM:ORIGIN float 3,1 0 0 -0.04'
}

@test "a unit and axis that were corrected in reading are written as corrected" {
    lab -u cm -a y
    mocap-to-c3d -q points analog | mocap-cat -g points >back
    mocap-diff back points
    has_line back '#param POINT:UNITS char 2 cm'
    has_line back '#param FORCE_PLATFORM:CORNERS float 3,4,1 400 600 0 0 600 0 0 0 0 400 0 0'
}

@test "a value too fine for the source's calibration is stored as it is" {
    lab
    awk -v OFS='\t' '!/^#/ { $3 = 1.25e-9 } 1' analog | mocap-to-c3d points - |
        mocap-cat -g analog >back
    equal "$(values back 2 EMG.s Fz.s)" '-0.002 1.25e-09'
    has_line back '#param ANALOG:OFFSET int16 2 0 0'
}

@test "channels meet the points by time" {
    marker '0.1 1 2 3' '0.2 1 2 3' >points
    stream '#rate 20' '#event 0.1 on' '#time E.s' '0 1' '0.05 2' '0.1 3' '0.2 5' >analog
    warns '2 analog rows are outside' mocap-to-c3d points analog
    has err '2 rows hold NaN'
    mocap-cat -g analog out >back
    equal "$(column back E.s)" '3 nan 5 nan'
    has_line back '#event 0.1 on'
}

@test "the scalars and forces of a lone operand are channels" {
    stream '#rate 10' '#time E.s P.fy' '0 1.5 700' | mocap-to-c3d -W | mocap-cat -W >back
    equal "$(values back 1 E.s P.fy.s)" '1.5 700'
}

@test "over 255 points and events, and over 65,535 frames" {
    mapfile -t events < <(seq -f '#event %g tick' 300)
    stream '#rate 10' "${events[@]}" "#time $(echo M{1..300}.p{x,y,z})" "0 $(seq -s ' ' 900)" >in
    mocap-to-c3d in | mocap-cat -W >back
    mocap-diff in back
    has back '#param POINT:LABELS2 char 4,45 M256 '
    has_line back '#event 300 tick'
    for start in 0 9000; do
        marker "$start 1 2 3" '16000 4 5 6' | mocap-to-c3d | mocap-cat -W -f 70001: >back
        equal "$(tail -n 2 back | xargs)" '16000.000000 4.000000 5.000000 6.000000 #end'
    done
}

@test "a start that no frame number gives moves the rows and the events" {
    stream '#rate 10' '#event -4.9 go' '#time A.px A.py A.pz' '-5 1 2 3' >in
    warns 'move to start at 0' mocap-to-c3d in
    mocap-cat out >back
    has_line back '#event 0.1 go'
    near "$(column back time)" 0
}

@test "a V-file's types become the nearest, and what is too large gets a warning" {
    stream '#rate 10' '#param A:B int32 2 1 70000' '#param A:C bool - 1' '#param D double - 0.5' \
        '#param A:E char 300 long' '#time A.px A.py A.pz' >in
    warns 'such as A:E' mocap-to-c3d in
    mocap-cat -q out >back
    has_line back '#param A:B float 2 1 70000'
    has_line back '#param A:C byte - 1'
    has_line back '#param OTHER:D float - 0.5'
    equal "$(rows back)" 0
}

@test "what C3D cannot hold is refused, with the way out" {
    marker '0 1 2 3' >points
    stream '#rate 25' '#time E.s' '0 1' >analog
    refuses 'mocap-resample -r 30' mocap-to-c3d points analog
    refuses 'points first' mocap-to-c3d analog points
    refuses 'mocap-cat -1' mocap-to-c3d points points
    cat points points >in
    refuses 'mocap-cat -1' mocap-to-c3d in
    stream '#time A.px A.py A.pz' '0 1 2 3' >in
    refuses mocap-resample mocap-to-c3d in
    marker '0 1e40 2 3' >in
    refuses limit mocap-to-c3d in
    misused 'at most two' mocap-to-c3d points analog analog
}

@test "a V-file's units follow its channels" {
    stream '#rate 10' '#param Analogue:Recs:Label char 4,2 Fz EMG' \
        '#param Analogue:Recs:Units char 2,2 N V' '#param ForcePlatform:Recs struct - 1' \
        '#time Subject:EMG.s Subject:Fz.s' '0 1 2' >in
    mocap-to-c3d -W -o out.c3d in
    mocap-cat out.c3d >out
    has_line out '#param ANALOG:UNITS char 1,2 V N'
    equal "$(values out 1 EMG.s Fz.s)" '1 2'
}

@test "what is lost of parameters and long numbers gets a warning" {
    stream '#rate 10' '#param P:Mass float - 70' '#time a.px a.py a.pz' '0 1 2 3' >points
    stream '#rate 10' '#param P:Mass float - 90' '#time b.s' '0 1' >analog
    warns "differ in 'P:Mass'" mocap-to-c3d points analog
    warns "'clock.s' has more digits" mocap-to-c3d <(stream '#rate 1' '#time clock.s' '0 1700000000.01')
    stream '#rate 10' '#event 0 Go' '#param EVENT:USED int16 - 2' '#param EVENT:WEIGHT float 2 7 8' \
        '#time b.s' '0 1' >events
    warns "'EVENT:WEIGHT' is left out" mocap-to-c3d events
    lacks out WEIGHT
}
