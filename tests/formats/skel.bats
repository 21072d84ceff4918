load ../helpers/common

setup() {
    enter_scratch
    samples skel
    mocap-cat -W <step.skel >clean
}

@test "the page's examples work" {
    examples_of mocap-skel.5
}

@test "the corpus's SKEL file gives its expected values" {
    corpus_cases '\.skel$'
}

@test "positions, absolute rotations and both confidences are read" {
    near "$(values clean 2 LEFT_SHOULDER.{px,py,pz,qw,qx,qy,qz,c,rc})" '0.16 0.5 2 0.8 0.6 0 0 1 0.5'
    near "$(values clean 1 RIGHT_FOOT.px)" 0.24
}

@test "the inactive joints are left out, and WAIST is the root" {
    equal "$(grep -c '^#joint' clean)" 20
    has_line clean '#joint WAIST free'
    has_line clean '#joint RIGHT_SHOULDER parent=NECK free'
    has_line clean '#joint LEFT_HIP parent=WAIST free'
}

@test "time is the Kinect stamp, and the other two numbers are scalars" {
    lacks clean '#rate'
    equal "$(values clean 2 time frame_id.s system_time.s)" '0.067000 702 1350000000077'
}

@test "zeros are not tracked" {
    near "$(values clean 2 HEAD.{px,qw,c})" 'nan nan 0'
}

@test "millimetres and X Y Z W are recognised, with warnings" {
    warns 'taken to be mm' mocap-cat <millimetres-xyzw.skel
    has err 'X Y Z W'
    cmp out clean
    mocap-cat -q -u cm millimetres-xyzw.skel >out
    near "$(values out 1 HEAD.pz)" 20
}

@test "the unit waits for the first tracked joint" {
    sed '2,25s/.*/0 0 0 0/' millimetres-xyzw.skel | mocap-cat -q >out
    near "$(column out NECK.pz)" 'nan 2'
}

@test "matrices of zeros or with the axes as columns pass, and wrong ones get a warning" {
    awk 'NF == 20 { for (i = 5; i <= 20; i++) $i = 0 } 1' step.skel | mocap-cat -W | cmp - clean
    awk 'NF == 20 { $11 *= -1; $14 *= -1 } 1' step.skel | mocap-cat -W | cmp - clean
    awk 'NF == 20 && $1 { $10 = $15 = 1; $11 = $14 = 0 } 1' step.skel >wrong
    warns 'do not agree' mocap-cat <wrong
    cmp out clean
}

@test "locales, tabs, blank lines and a title change nothing" {
    tr . , <step.skel | mocap-cat -W | cmp - clean
    tr ' .' ';,' <step.skel | mocap-cat -W | cmp - clean
    tr ' ' '\t' <step.skel | sed 's/$/\t\r\n/' | mocap-cat -W | cmp - clean
    { echo 'Device 2' && cat step.skel; } | mocap-cat -q | cmp - clean
}

@test "a lost line is an error that says what was due" {
    refuses 'line 25 of a SKEL v2 frame is a position' mocap-cat <(sed 80d step.skel)
    refuses 'line 74 of a SKEL v2 frame is a rotation' mocap-cat <(sed 60d step.skel)
}

@test "a cut is an error, and -k keeps the whole frames" {
    head -n 147 step.skel >short
    refuses '73 of its 74 lines' mocap-cat short
    warns cut mocap-cat -k short
    equal "$(rows out)" 1
}

@test "commas between the numbers and a date above them are recognised on a pipe" {
    sed 's/  */,/g' step.skel | mocap-cat -W | cmp - clean
    warns 'skipped the heading' mocap-cat < <(echo 'Session 12 03 2020' && cat step.skel)
    cmp out clean
}

@test "confidences of 0, 1 and 2 are levels, and a setting moves rotations to their joints" {
    samples skel
    awk 'NR % 74 == 2 { $4 = 2 } NR % 74 == 3 { $4 = 1 } 1' step.skel | mocap-cat -W >out
    near "$(values out 1 HEAD.c NECK.c)" '1 0.5'
    mocap-cat "$WALK" | mocap-retarget -s skel | mocap-to-kinect -q -o walk.skel
    mocap-cat walk.skel >ends
    mocap-cat -O joint-rotations walk.skel >joints
    equal "$(column joints LEFT_ELBOW.qx)" "$(column ends LEFT_WRIST.qx)"
    equal "$(column joints WAIST.qx)" "$(column ends WAIST.qx)"
}
