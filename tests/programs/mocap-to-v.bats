load ../helpers/common

# decode [FILE]: by the specification, without our reader.
decode() {
    od -An -v -tu1 "$@" | awk -f "$TESTS/helpers/v-decode.awk"
}

# record FILE GROUP FRAME: its values in decode's output.
record() {
    sed -n "s/^record $2 $3 //p" "$1"
}

# A root at (1, 2, 3) that is turned a quarter about Y, and its child.
two_joints() {
    stream '#rate 50' '#joint B parent=A offset=0.5,0,0' '#joint A offset=0,1,0' "$@" \
        "#time $(echo {B,A}.{px,py,pz,qw,qx,qy,qz})" \
        '0 1 2 2.5 0.70710678 0 0.70710678 0 1 2 3 0.70710678 0 0.70710678 0'
}

pipeline() {
    mocap-select -j 'Hips,Left*' | mocap-resample -r 30 | mocap-quat2aa | mocap-to-v -o take.v
}

# The last stage of that pipeline fails on this input, and leaves the old file.
spares_old_file() {
    echo old >take.v
    (set +o pipefail && exits 1 'mocap-to-v: ' pipeline)
    equal "$(cat take.v) $(find . -name '*take.v*' | wc -l | tr -d ' ')" 'old 1'
}

@test "the page's examples work" {
    examples_of mocap-to-v.1
}

@test "bodies are six doubles each, parents first, in mm with Z up" {
    two_joints | mocap-to-v -W | decode >out
    equal "$(grep ^section out | xargs)" 'section PARAMETER section DATAGROUP'
    has_line out "group 0 'Global Bodies' 6 8 50$(printf '|Subject:%s' {A,B}' <'{A,T}-{X,Y,Z}'>')"
    has_line out "group 1 'Occlusion' 6 8 50|Subject:A <O>|Subject:B <O>"
    # Rx(90) Ry(90) is a third of a turn about (1, 1, 1).
    turn='1.2091996 1.2091996 1.2091996'
    near "$(record out 0 1)" "$turn 1000 -3000 2000 $turn 1000 -2500 2000"
    equal "$(record out 1 1)" '0 0'
    has_line out 'param Segment:Recs 0 [] 2'
    has_line out "param Segment:Recs:Name 2 [10 2] 'Subject:A' 'Subject:B'"
    has_line out "param Segment:Recs:ParentID 2 [10 2] 'Subject' 'Subject:A'"
    has_line out 'param Segment:Recs:Position 5 [3 2] 0 0 1000 500 0 0'
    has_line out "param Subject:Recs:Name 2 [8 1] 'Subject'"
}

@test "-u and -a choose the file's unit and axes" {
    two_joints | mocap-to-v -u cm -a y | decode >out
    near "$(record out 0 1)" '0 1.5707963 0 100 200 300 0 1.5707963 0 100 200 250'
}

@test "every rotation form, and local space, give the same bodies" {
    for form in 'ax ay az:0 1.5707963 0' 'ex ey ez:0 1.5707963 0' 'r11 r21 r31 r12 r22 r32:0 0 -1 0 1 0' \
        'r11 r21 r31 r12 r22 r32 r13 r23 r33:0 0 -1 0 1 0 1 0 0'; do
        read -ra fields <<<"${form%:*}"
        stream '#rate 50' '#space local' '#joint A order=ZXY' '#joint B parent=A offset=0.5,0,0' \
            "#time A.px A.py A.pz ${fields[*]/#/A.} B.ax B.ay B.az" "0 1 2 3 ${form#*:} 0 0 0" |
            mocap-to-v -a y | decode >out
        near "$(record out 0 1)" '0 1.5707963 0 1000 2000 3000 0 1.5707963 0 1000 2000 2500' 1e-4
    done
}

@test "a missing position is zeros and a flag, and a missing rotation NaN" {
    stream '#rate 10' '#meta subject Ann Other' "#time $(echo A.{p,a}{x,y,z} Bob:M.p{x,y,z})" \
        '1 nan nan nan nan nan nan 1 2 3' '1.2 1 0 0 nan nan nan nan 0 0' >in
    mocap-to-v -W -o out.v in
    decode out.v >out
    has_line out "group 2 'Markers' 6 8 10|Bob:M <P-X>|Bob:M <P-Y>|Bob:M <P-Z>|Bob:M <O>"
    has out '|Ann Other:A <O>'
    equal "$(grep ^record out | cut -d ' ' -f 2- | tr '\n' ,)" \
        '0 11 0 0 0 0 0 0,1 11 1,2 11 1000 -3000 2000 0,0 13 nan nan nan 1000 0 0,1 13 0,2 13 0 0 0 1,'
    mocap-cat out.v >back
    near "$(values back 2 time Ann%20Other:A.{px,qw} Bob:M.py)" '1.2 1 nan nan'
    stream '#rate 1' "#time $(echo A.{p,a}{x,y,z})" '0 nan nan nan 1 0 0' >in
    warns "the rotation of 'A' is lost" mocap-to-v in
}

@test "other columns read back as what they were" {
    stream '#rate 30000/1001' '#meta action a walk' '#joint x:A order=YXZ tip=0,0.1,0 free side=left' \
        "#time $(echo x:A.{qw,qx,qy,qz,c,rc} x:A.{v,w,f,m}{x,y,z}) x:A.mine x:EMG.1.s x:A.c.s" \
        '0 1 0 0 0 0.5 0 1 2 3 4 5 6 7 8 9 10 11 12 13 1.5e-9 1584031234567891' >in
    mocap-to-v -W -o out.v in
    decode out.v >out
    has out "'Forces' 6 8 29.97003|x:A <F-X>"
    near "$(record out 1 1)" '7 -9 8 10000 -12000 11000'
    has out '|x:A.c <S>|x:A.rc <S>'
    mocap-cat -W out.v >back
    mocap-diff in back
    has_line back '#rate 30000/1001'
    has_line back '#meta action a walk'
    has_line back '#joint x:A order=YXZ tip=0,0.1,0 free side=left'
    lacks back '#param'
}

@test "events become Event:Recs, with their contexts defined" {
    two_joints '#event 61.25 Foot%20Off context=Left icon=2 force=3' '#event 0.5 Go' >in
    mocap-to-v -o out.v in
    decode out.v >out
    has_line out 'param Event:Recs 0 [] 2'
    has_line out 'param Event:Recs:Time 5 [2 2] 1 1.25 0 0.5'
    has_line out "param Event:Recs:Label 2 [9 2] 'Foot Off' 'Go'"
    has_line out 'param Event:Recs:IconId 3 [2] 2 0'
    has_line out "param EventContext:Recs:Label 2 [5 1] 'Left'"
    diff <(grep '^#event' in) <(mocap-cat out.v | grep '^#event')
}

@test "carried members follow their segments, and a bad #param is refused" {
    two_joints '#param Segment:Recs struct - 2' '#param Segment:Recs:Name char 12,2 Gone Subject:B' \
        '#param Segment:Recs:Mass float 2 7 8' | mocap-to-v | decode >out
    has_line out "param Segment:Recs:Name 2 [12 2] 'Subject:B' 'Subject:A'"
    has_line out 'param Segment:Recs:Mass 5 [2] 8 0'
    for bad in 'int16 2 1:call for 2' 'int16 - 1e9:its type can hold' 'real - 1:one of the types' \
        'char 2 abc:within the width' 'byte 2x3:sizes such as'; do
        two_joints "#param X ${bad%:*}" >in
        refuses "${bad#*:}" mocap-to-v in
    done
}

@test "each operand has its own rate, and the records are in the order of time" {
    stream '#rate 10' '#time a.s' '0 1' '0.1 2' >slow
    mocap-to-v slow <(stream '#rate 20' '#time b.s' '0 3' '0.05 4' '0.1 5' '0.15 6') >out.v
    decode out.v >out
    has_line out "group 1 'Analogue 2' 6 8 20|Subject:b <S>"
    equal "$(grep ^record out | cut -d ' ' -f 2- | tr '\n' ,)" '0 1 1,1 1 3,1 2 4,0 2 2,1 3 5,1 4 6,'
    warns 'end in _2' mocap-to-v -o out.v slow slow
    mocap-cat out.v >out
    equal "$(values out 2 Subject:a.s Subject_2:a.s)" '2 2'
    misused 'only one' mocap-to-v - - <slow
}

@test "sets too large for a record are split, and read back whole" {
    awk 'BEGIN {
        print "#mocap 1\n#rate 1"
        for (i = 1; i <= 400; i++) {
            name[i] = sprintf("x:%090d", i)
            print "#joint " name[i] (i > 1 ? " parent=" name[int(i / 2)] : "") "\n#event " i " " name[i]
        }
        printf "#time"
        for (i = 1; i <= 400; i++) printf "\t%s.px\t%s.py\t%s.pz", name[i], name[i], name[i]
        printf "\n0"
        for (i = 1; i <= 1200; i++) printf "\t%d", i
        print "\n#end"
    }' >in
    mocap-to-v -W -o out.v in
    decode out.v >out
    [ "$(grep -c "^group . 'Markers'" out)" -gt 4 ]
    mocap-cat -g Markers out.v >back
    mocap-diff in back
    diff <(grep -E '^#(joint|event)' in | sort) <(grep -E '^#(joint|event)' back | sort)
}

@test "a start between two frames is moved with a warning, and no frame is lost" {
    stream '#rate 10' '#time a.s' '0.05 1' '0.15 2' '0.25 3' '0.35 4' >in
    warns 'moved to the nearest' mocap-to-v -o out.v in
    equal "$(decode out.v | awk '/^record/ { printf "%s ", $3 }')" '2 3 4 5 '
}

@test "what a V-file cannot hold is refused" {
    stream '#time a.s' '0 1' >in
    refuses mocap-resample mocap-to-v in
    stream '#rate 1' '#time a.s' '0 1' '0.2 1' >in
    refuses 'two rows fall on frame 1' mocap-to-v in
    stream '#rate 30' '#time a.s' '1584031234 1' >in
    refuses 'limit of 2147483647 frames' mocap-to-v in
    stream '#rate 1' "#time $(printf '%0250d' 1).s" >in
    refuses 'limit of 254 bytes' mocap-to-v in
    stream '#rate 1' '#time a.px a.py' >in
    refuses 'keep all three' mocap-to-v in
    mocap-cat "$WALK" "$WALK" >in
    refuses 'mocap-cat -1' mocap-to-v in
    refuses 'put mocap-cat first' mocap-to-v "$WALK"
}

@test "a clip without rows makes a file without frames" {
    stream '#rate 1' '#time a.s' | mocap-to-v >out.v
    warns 'no frames' mocap-cat out.v
}

@test "the corpus's V-file, read and written again, keeps its values" {
    need_corpus
    mocap-cat "$MOCAP_CORPUS/v/gesture.v" >first
    mocap-to-v -W -o again.v first
    mocap-cat again.v | corpus_expects gesture 1867 120
    # The last 40 frames, decoded without our reader. The original has 1064 bytes a frame after 4507.
    mocap-cat -f 1828: "$MOCAP_CORPUS/v/gesture.v" | mocap-to-v | decode | grep -E '^(record|group) 0' >ours
    { head -c 4507 "$MOCAP_CORPUS/v/gesture.v" && tail -c $((40 * 1064)) "$MOCAP_CORPUS/v/gesture.v"; } |
        decode | grep -E '^(record|group) 0' >theirs
    equal "$(head -n 1 ours)" "$(head -n 1 theirs)"
    paste -d ' ' ours theirs | awk '
        function quat(at, q,    angle, i) {
            angle = sqrt($at ^ 2 + $(at + 1) ^ 2 + $(at + 2) ^ 2)
            q[3] = cos(angle / 2)
            for (i = 0; i < 3; i++) q[i] = $(at + i) * sin(angle / 2) / angle
        }
        NR > 1 {
            bad += $3 != $138
            for (at = 4; at < 136; at += 6) {
                quat(at, a); quat(at + 135, b); apart = opposite = 0
                for (i = 0; i < 4; i++) { apart += (a[i] - b[i]) ^ 2; opposite += (a[i] + b[i]) ^ 2 }
                bad += 2 * sqrt(apart < opposite ? apart : opposite) > 1e-5
                for (i = 3; i < 6; i++) bad += ($(at + i) - $(at + 135 + i)) ^ 2 > 0.002 ^ 2
            }
        }
        END { exit bad || NR != 41 }'
}

@test "the main pipeline writes every fourth frame of the chosen joints" {
    mocap-cat "$WALK" | tee walk.mcs | pipeline
    decode take.v >out
    equal "$(grep -c '^record 0' out)" $((($(rows walk.mcs) + 3) / 4))
    near "$(record out 0 3 | awk '{ print $4 / 1000, $6 / 1000, -$5 / 1000 }')" \
        "$(values walk.mcs 9 Hips.p{x,y,z})"
    lacks out Right
}

@test "a killed producer fails the last stage" {
    mocap-cat "$WALK" >walk.mcs
    # shellcheck disable=SC2016 # the inner shell's own ID
    spares_old_file < <(sh -c 'head -n 60 walk.mcs; kill -9 $$')
}

@test "a cut file fails the last stage" {
    head -c $(($(wc -c <"$WALK") - 100)) "$WALK" >cut.bvh
    spares_old_file < <(mocap-cat cut.bvh 2>/dev/null)
}

@test "a missing second file fails the last stage" {
    spares_old_file < <(mocap-cat "$WALK" missing.bvh 2>/dev/null)
}

@test "a full disk fails the last stage" {
    mocap-cat "$WALK" >walk.mcs
    (ulimit -f 4 && spares_old_file <walk.mcs)
    [ -w /dev/full ] || skip 'there is no /dev/full'
    exits 1 'No space left' mocap-to-v -o /dev/full walk.mcs
}

@test "operands of two subjects give a file that is neither's alone" {
    two_joints '#meta subject Ann' >ann
    two_joints '#meta subject Bob' >bob
    mocap-to-v -W ann bob | mocap-cat >out
    has out Bob:A.px
    lacks out '#meta subject'
}

@test "a carried member of events that have been cut is left out" {
    two_joints '#event 0 Go' '#param Event:Recs:Weight float 2 7 8' >in
    warns "'Event:Recs:Weight' is left out" mocap-to-v in
    lacks out Weight
}
