load ../helpers/common

setup() {
    enter_scratch
    samples amc
}

place() {
    values "$1" "$2" "$3.px" "$3.py" "$3.pz"
}

# same_as_leg ASF AMC: they give the sample's stream, without a warning.
same_as_leg() {
    equal "$(mocap-cat -W -s "$1" <"$2")" "$(mocap-cat -s leg.asf <leg.amc)"
}

@test "the page's examples work" {
    examples_of mocap-amc.5
}

@test "the corpus's cases" {
    corpus_cases '\.amc'
}

@test "a bone is a joint at its parent's tip, in the skeleton's unit, at 120 Hz" {
    mocap-cat -W -s leg.asf leg.amc >out
    has_line out '#rate 120'
    has_line out '#joint hip parent=root offset=0,0,0'
    has_line out '#joint thigh parent=hip offset=0.1,0,0'
    has_line out '#joint foot parent=shin offset=0,-0.4,0 tip=0,0,0.15'
    near "$(place out 1 foot)" '0.1 0.1 0'
    near "$(column out time)" '0 0.008333 0.016667'
}

@test "a bone turns about its own axes, and is found by name" {
    mocap-cat -s leg.asf leg.amc >out
    near "$(place out 2 foot)" '-0.05 0.5 0'
    near "$(values out 2 shin.qw shin.qx shin.qy shin.qz)" '0.707107 0 0 -0.707107'
}

@test "the first rotation listed acts first" {
    # Down goes to -Z by rx, stays by rz, and goes to -X by the root's ry.
    mocap-cat -s leg.asf leg.amc >out
    near "$(place out 3 shin)" '0 1 -0.25'
}

@test "-r, -u and -a overrule the files" {
    mocap-cat -s leg.asf -r 60 -u cm -a z leg.amc >out
    has_line out '#rate 60'
    near "$(values out 2 time root.px root.py root.pz)" '0.016667 0.025 0 -0.1'
}

@test "radians, other orders, sliding and stretching" {
    # The boom's own X is the world's Z, and its Y the world's -X.
    warns "'boom' slides or stretches" mocap-cat -s boom.asf boom.amc
    has_line out '#joint hook parent=boom offset=2,0,0 tip=0,-0.5,0 free'
    near "$(place out 1 hook)" '2.5 1 0.25'
    near "$(values out 3 boom.qw boom.qx boom.qy boom.qz)" '-0.707107 0.707107 0 0'
}

@test "frame numbers give the times, and a sparse frame keeps the last values" {
    warns "frame 12, above, has no 'boom'" mocap-cat -s boom.asf boom.amc
    near "$(column out time)" '0 0.02 0.08'
    near "$(place out 2 hook)" '0 0.75 2.5'
}

@test "CRLF, case, comments, commas and decimal commas change nothing" {
    sed 's/$/\r/; s/begin/BEGIN/; s/dof rx/DOF RX/; s/:units/:UNITS/; s/length 4.0/& # knee/' leg.asf >a.asf
    sed 's/$/\r/; s/root/ROOT/; s/DEGREES/degrees/' leg.amc >a.amc
    same_as_leg a.asf a.amc
    tr . , <leg.asf >b.asf
    tr . , <leg.amc >b.amc
    same_as_leg b.asf b.amc
    tr ' ' , <leg.amc >c.amc
    same_as_leg leg.asf c.amc
    printf %s "$(tr ' .' ';,' <leg.amc)" >d.amc
    same_as_leg leg.asf d.amc
}

@test "the skeleton is asked for, and must fit" {
    refuses '-s FILE.asf' mocap-cat leg.amc
    refuses 'ASF skeleton' mocap-cat leg.asf
    refuses 'not a whole ASF' mocap-cat -s leg.amc leg.amc
    refuses "leg.amc:6: 'thigh' is neither" mocap-cat -q -s boom.asf leg.amc
    sed 's/dof rx rz/dof rx/' leg.asf >a.asf
    refuses "'foot' has 2 values, but 1" mocap-cat -s a.asf leg.amc
}

@test "a faulty skeleton is refused with the cause" {
    while IFS='|' read -r edit cause; do
        sed "$edit" leg.asf >a.asf
        refuses "$cause" mocap-cat -s a.asf leg.amc
    done <<'END'
/shin foot/d|'foot' has no parent
s/root hip/foot hip/|its own ancestor
s/root hip/root hip shin/|a second parent
s/shin foot/shin toe/|'toe', which is not in
s/name foot/name shin/|two bones
/length 4.0/d|needs a direction and a length
s/direction 0 0 1/direction 0 1/|three numbers
s/dof rx rz/dof rx rx/|at most once
s/016 XYZ/016 XYX/|order of axes
s/length 0.254/length 0/|unit of length
s/angle deg/angle grad/|deg or rad
$d|it is cut
END
}

@test "a preset root gets a warning, and the motion replaces it" {
    sed 's/position 0 0 0/position 1 2 3/' leg.asf >a.asf
    warns 'programs disagree' mocap-cat -s a.asf leg.amc
    near "$(place out 1 root)" '0 1 0'
}

@test "a cut file is an error, and -k keeps its whole frames" {
    for end in '3' '3\n' '3\nro' '3\nroot 5.0 10' '3\nroot 0 0 0 0 0 0\n'; do
        { head -n 13 leg.amc && printf %b "$end"; } >cut.amc
        refuses 'is cut' mocap-cat -s leg.asf cut.amc
        warns 'is cut' mocap-cat -k -s leg.asf cut.amc
        equal "$(rows out)" 2
    done
}

@test "a lost line is an error, and with -k a gap" {
    sed '/shin 90/d' leg.amc >a.amc
    refuses "frame 2, above, has no 'shin'" mocap-cat -s leg.asf a.amc
    warns 'are missing' mocap-cat -k -s leg.asf a.amc
    near "$(column out foot.py)" '0.1 nan 1'
    sed '/^2$/d' leg.amc >a.amc
    refuses 'twice in one frame' mocap-cat -s leg.asf a.amc
    cat leg.amc leg.amc >a.amc
    refuses 'second AMC file' mocap-cat -s leg.asf a.amc
}

@test "a bone that the motion never names stays at rest" {
    sed '/^shin/d' leg.amc >a.amc
    warns 'stay at rest' mocap-cat -s leg.asf a.amc
    near "$(place out 2 foot)" '0.35 0.1 0'
}

@test "bones that are forced to turn every way list the added turns last" {
    # The foot has rx and rz. A quarter about Y and then about Z takes its tip from Z to Y.
    printf '%s\n' :FORCE-ALL-JOINTS-BE-3DOF :DEGREES 1 'root 0 10 0 0 0 0' 'thigh 0 0 0' \
        'shin 0 0 0' 'foot 0 90 90' >forced.amc
    mocap-cat -W -e -s leg.asf forced.amc >out
    near "$(place out 1 foot_End)" '0.1 0.25 0'
}

@test "-O find-skeleton takes the take's or its subject's beside it" {
    mkdir subject_1
    cp leg.amc subject_1/07_01.amc
    refuses 'needs its ASF' mocap-cat -O find-skeleton subject_1/07_01.amc
    mocap-cat -s leg.asf leg.amc >given
    cp leg.asf subject_1/07.ASF
    mocap-cat -W -O find-skeleton subject_1/07_01.amc | mocap-diff - given
    cp boom.asf subject_1/07_01.asf
    refuses 'subject_1/07_01.asf' mocap-cat -O find-skeleton subject_1/07_01.amc
}
