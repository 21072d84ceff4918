load ../helpers/common
load ../helpers/lab

setup() {
    enter_scratch
    # shellcheck source=tests/helpers/bytes.sh
    . "$TESTS/helpers/bytes.sh"
    # shellcheck source=tests/helpers/c3d-bytes.sh
    . "$TESTS/helpers/c3d-bytes.sh"
}

# one_point FIRST LAST: the header of one float point at 100 Hz, and the records on standard input.
one_point() {
    c3d_header 1 0 "$1" "$2" -1 3 0 100
    c3d_section 1
}

# one_channel: the same for one frame of one channel of words.
one_channel() {
    c3d_header 0 1 1 1 1 3 1 100
    { c3d_group 1 ANALOG && cat; } | c3d_section 1
}

# 70,000 frames of a point, of which the last is at 7 m along X.
long_data() {
    head -c $((69999 * 16)) /dev/zero
    le_float 7000 0 0 0
}

@test "the page's examples work" {
    examples_of mocap-c3d.5
}

@test "the corpus's cases" {
    corpus_cases '\.c3d$'
}

@test "each encoding gives the same points, from Z up" {
    c3d_samples
    for file in intel dec mips analog; do
        mocap-cat -W $file.c3d >out
        has_line out '#rate 50'
        near "$(column out time)" '0.2 0.22 0.24'
        near "$(values out 3 Heel.px Heel.py Heel.pz)" '0.12 0.05 -0.2'
        near "$(column out Left%20Toe.px)" '-0.3 nan -0.3'
        has_line out '#param FORCE_PLATFORM:ORIGIN float 3,1 0 0 -40'
        has_line out '#param ANALOG:OFFSET int16 2 0 2048'
        has_line out '#param SUBJECTS:FLAGS byte 2 1 200'
        has_line out '#meta subject Ann'
    done
}

@test "each encoding gives the same calibrated channels, without rounding noise" {
    c3d_samples
    for file in intel dec mips analog; do
        mocap-cat -W -g analog $file.c3d >out
        near "$(column out time)" '0.2 0.21 0.22 0.23 0.24 0.25'
        equal "$(column out EMG.s)" '0.001 -0.002 0.003 -0.004 0.005 -0.006'
        equal "$(column out Fz.s)" '0 96 200 296 400 496'
    done
}

@test "a float sample gets its shortest text" {
    { c3d_header 0 4 1 1 -1 3 4 100 && c3d_section 1 </dev/null; } >in
    le_float 0.1 1.2345678e-7 16777215 -0.33333334 >>in
    mocap-cat -W in >out
    equal "$(column out unnamed1.s)" '0.1 1.2345679e-07 16777215 -0.33333334'
}

@test "model outputs are neither scaled nor turned, and are no positions" {
    c3d_samples
    mocap-cat -g points mips.c3d >out
    equal "$(values out 3 KneeAngle.angle_{x,y,z} KneeAngle.px)" '45 -5 2 absent'
}

@test "events come from the EVENT group and the first block" {
    c3d_samples
    mocap-cat -q dec.c3d >out
    has_line out '#event 0.22 Foot%20Strike context=Left icon=1'
    has_line out '#event 0.24 RTO'
}

@test "-O residuals gives the residual and the cameras" {
    c3d_samples
    mocap-cat -q -O residuals mips.c3d >out
    equal "$(values out 1 Heel.residual Heel.cameras)" '0.002 3'
}

@test "rotations are posed joints, from a pipe too" {
    c3d_samples
    # shellcheck disable=SC2002 # the pipe is the point
    cat rotations.c3d | mocap-cat -W -u mm -a y >out
    has_line out '#joint pelvis'
    near "$(values out 1 pelvis.p{x,y,z} pelvis.q{w,x,y,z})" '1 2 3 0.707107 0 0 0.707107'
    near "$(values out 2 pelvis.px pelvis.qw)" 'nan nan'
}

@test "rotations at twice the points' rate are a group of their own" {
    {
        c3d_group 1 ROTATION
        c3d_param 1 USED int16 - 1
        c3d_param 1 RATE float - 200
        c3d_param 1 DATA_START int16 - 4
    } | one_point 1 1 >in
    pack le_float: 1 2 3 0 zeros: 496 >>in
    le_float 1 0 0 0 0 1 0 0 0 0 1 0 1000 0 0 1 1 1 0 0 0 0 1 0 0 0 0 1 0 2000 0 0 1 1 >>in
    warns "'rotations' (200 Hz)" mocap-cat in
    mocap-cat -W -u mm -g rotations in >out
    near "$(column out time) $(column out unnamed1.px)" '0 0.005 1 2'
}

@test "-f gives the rows and events that selecting from the whole does" {
    c3d_samples
    for options in '-g points -f 2:2' '-g analog -f 4:5' '-g analog -f 6:' '-g points -f 9:'; do
        read -ra words <<<"$options"
        mocap-cat -q "${words[@]:0:2}" intel.c3d | mocap-select -q "${words[@]:2}" >whole
        mocap-cat -q "${words[@]}" intel.c3d | cmp - whole
    done
}

@test "-f reaches the last frame of 64 GB, and TRIAL counts them" {
    {
        c3d_group 1 TRIAL
        c3d_param 1 ACTUAL_START_FIELD int16 2 1 0
        c3d_param 1 ACTUAL_END_FIELD int16 2 0 61440
    } | one_point 1 65535 >in
    le_float 7000 0 0 0 | poke in $((1024 + (61440 * 65536 - 1) * 16)) || skip "no sparse files"
    mocap-cat -W -u mm -f $((61440 * 65536)): in >out
    near "$(values out 1 time unnamed1.px)" '40265318.39 7'
}

@test "over 65,535 frames are counted by LONG_FRAMES, a float FRAMES, or the size" {
    for name in LONG_FRAMES FRAMES OTHER; do
        { c3d_group 1 POINT && c3d_param 1 $name float - 70000; } | one_point 1 65535 >in
        { long_data && zeros 256; } >>in
        mocap-cat -W -u mm -f 69999: in >out
        near "$(column out unnamed1.px)" '0 7'
    done
}

@test "flags of 65535 and -32768 and NaN are missing, and a huge flag is not" {
    one_point 1 5 </dev/null >in
    le_float 1 2 3 1.7e38 0 0 0 65535 1 2 3 -32768 nan 2 3 0 1 2 3 0 >>in
    mocap-cat -W -u m in >out
    near "$(column out unnamed1.py)" '3 nan nan nan 3'
}

@test "-O ignore-flags reads points that are all flagged" {
    { one_point 1 2 </dev/null && le_float 1 2 3 -1 0 0 0 -1; } >in
    warns ignore-flags mocap-cat in
    mocap-cat -W -u m -O ignore-flags in >out
    near "$(column out unnamed1.px)" '1 nan'
}

@test "samples are unsigned by FORMAT or by their offset" {
    { c3d_param 1 FORMAT char 8 UNSIGNED | one_channel && le16 40000; } | mocap-cat -W >out
    equal "$(column out unnamed1.s)" 40000
    { c3d_param 1 OFFSET int16 1 32768 | one_channel && le16 40000; } | mocap-cat -W >out
    equal "$(column out unnamed1.s)" 7232
    { c3d_param 1 OFFSET float 1 -10 | one_channel && le16 40000; } | mocap-cat -W >out
    equal "$(column out unnamed1.s)" -25526
}

@test "the header wins over the parameters, which may come before their group, in any case" {
    {
        c3d_param 9 Scale float - 0.5
        c3d_param 9 Units char 1 m
        c3d_param 9 Y_Screen char 2 +Y
        c3d_group 9 Point
    } | one_point 0 0 >in
    le_float 1 2 3 0 >>in
    warns 'POINT:SCALE is 0.5, but' mocap-cat in
    near "$(values out 1 time unnamed1.p{x,y,z})" '-0.01 1 2 3'
}

@test "a swapped link and a missing description are survived" {
    c3d_as mips
    {
        pack u8: 5 -1 text: POINT le16: 3 u8: 0
        pack u8: 5 1 text: UNITS be16: 6 u8: -1 1 1 text: m
        c3d_param 1 LABELS char 1,1 A
    } | one_point 1 1 >in
    be_float 1 2 3 0 >>in
    mocap-cat -W in >out
    near "$(column out A.px)" 1
}

@test "a damaged record gets a warning with its place" {
    { c3d_group 1 POINT && pack u8: 3 1 text: BAD le16: 9 u8: 3 0; } | one_point 1 1 >in
    le_float 1 2 3 0 >>in
    warns "byte 531: warning: the parameter 'BAD' is damaged" mocap-cat in
}

@test "a cut inside a frame is an error, and between frames a warning" {
    c3d_samples
    head -c $((1536 + 2 * 64 + 5)) intel.c3d >in
    refuses 'byte 1664: only 2 frames are whole' mocap-cat in
    warns 'is cut' mocap-cat -k -g analog in
    equal "$(rows out)" 4
    head -c $((1536 + 2 * 64)) intel.c3d >in
    warns 'declares 3 frames but has 2' mocap-cat in
    head -c 1200 intel.c3d >in
    refuses 'is cut' mocap-cat in
    head -c 100 intel.c3d >in
    refuses 'is cut' mocap-cat in
}

@test "padding is no frame, and frames past the count are pointed out" {
    { one_point 1 99 </dev/null && pack le_float: 1 2 3 0 zeros: 496; } >in
    warns 'declares 99 frames but has 1' mocap-cat in
    { one_point 1 1 </dev/null && pack zeros: 512 le_float: 1 2 3 0; } >in
    warns all-frames mocap-cat in
    equal "$(rows out)" 1
    equal "$(mocap-cat -W -u mm -O all-frames in | rows)" 33
}

@test "a television rate is a ratio, and a missing rate needs -r" {
    { one_point 2 2 </dev/null && le_float 1 2 3 0; } >in
    le_float 59.94006 | poke in 20
    mocap-cat in >out
    has_line out '#rate 60000/1001'
    le_float 0 | poke in 20
    refuses 'state the true one with -r' mocap-cat in
    mocap-cat -r 4 in >out
    near "$(column out time)" 0.25
}

@test "an unknown group or processor is refused" {
    c3d_samples
    refuses "the file has 'points', 'analog'" mocap-cat -g emg intel.c3d
    u8 87 | poke intel.c3d 515
    refuses 'processor type is 87' mocap-cat intel.c3d
}

@test "a file that names no unit gets a warning" {
    samples c3d
    LC_ALL=C sed 's/UNITS/UNITX/' intel.c3d >in
    warns 'there are no POINT:UNITS' mocap-cat -g points in
    mocap-diff out <(mocap-cat -g points intel.c3d)
}

# layout HEADER_WORD... : a file of one point and two channels of three samples, in four frames.
layout() {
    # shellcheck source=tests/helpers/bytes.sh
    source "$TESTS/helpers/bytes.sh"
    # shellcheck source=tests/helpers/c3d-bytes.sh
    source "$TESTS/helpers/c3d-bytes.sh"
    c3d_header "$@"
    {
        c3d_group 1 POINT
        c3d_param 1 USED int16 - 1
        c3d_param 1 UNITS char 1 m
        c3d_param 1 LABELS char 1,1 A
        c3d_param 1 RATE float - 100
        c3d_param 1 SCALE float - -1
        c3d_param 1 DATA_START int16 - 3
        c3d_param 1 FRAMES int16 - 4
        c3d_group 2 ANALOG
        c3d_param 2 USED int16 - 2
        c3d_param 2 RATE float - 300
    } | c3d_section 1
    for x in 1 1.01 1.02 1.03; do le_float $x 2 3 0 50 -50 50 -50 50 -50; done
}

@test "where the header and the parameters disagree, the file's size decides" {
    for header in '1 2 1 4 -1 3 3 100' '1 6 1 4 1 3 3 100' '2 6 1 4 -1 3 3 100' '1 6 1 4 -1 4 3 100' \
        '1 6 1 3 -1 3 3 100'; do
        read -ra words <<<"$header"
        layout "${words[@]}" >take.c3d
        warns 'not its header, which is overruled' mocap-cat take.c3d
        near "$(column out A.px)" '1 1.01 1.02 1.03'
    done
    layout 2 6 1 4 -1 3 3 100 >take.c3d
    refuses 'fits neither' mocap-cat <(head -c 1100 take.c3d)
}

@test "zeros before the first block are passed over" {
    layout 1 6 1 4 -1 3 3 100 >take.c3d
    { head -c 512 /dev/zero && cat take.c3d; } | mocap-cat -W >out
    near "$(column out A.px)" '1 1.01 1.02 1.03'
}

@test "a unit that its field has cut short is known, and every up axis that we write comes back" {
    stream '#rate 1' '#time a.px a.py a.pz' '0 1 2 3' >in
    for axis in x y z -x -y -z; do
        mocap-to-c3d -a $axis in | mocap-cat -W | mocap-diff - in
    done
    mocap-to-c3d -u 0.25 -q in | LC_ALL=C sed 's/0\.25/mete/' | mocap-cat -W >out
    near "$(values out 1 a.px)" 4
}
