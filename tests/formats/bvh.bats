load ../helpers/common

setup() {
    enter_scratch
    samples bvh
}

# bone CHANNELS ROW [FRAME_TIME]: a root with those channels, and a child 1 m along X.
bone() {
    printf '%s\n' HIERARCHY 'ROOT A {' 'OFFSET 0 100 0' "CHANNELS $(wc -w <<<"$1") $1" 'JOINT B {' \
        'OFFSET 100 0 0' 'CHANNELS 0' '}' '}' MOTION 'Frames: 1' "Frame Time: ${3:-0.01}" "$2"
}

@test "the page's examples work" {
    examples_of mocap-bvh.5
}

@test "the corpus's BVH files give their expected values" {
    corpus_cases 'bvh/[^ ]*$'
}

@test "the hierarchy becomes #joint lines in metres" {
    mocap-cat -W leg.bvh >out
    has_line out '#rate 30'
    has_line out '#meta source leg.bvh'
    has_line out '#joint Knee parent=Hips offset=0,-0.5,0 order=ZXY'
    has_line out '#joint Ankle parent=Knee offset=0,-0.4,0 order=YXZ tip=0,-0.1,0'
}

@test "poses are in the world" {
    mocap-cat leg.bvh >out
    near "$(values out 1 Ankle.px Ankle.py Ankle.pz)" '0 0.1 0'
    near "$(values out 2 time Knee.px Knee.py Knee.pz)" '0.033333 0.605 1 0'
    near "$(values out 2 Ankle.px Ankle.py Ankle.pz)" '0.605 1 -0.4'
    near "$(values out 2 Knee.qw Knee.qx Knee.qy Knee.qz)" '0.5 0.5 0.5 0.5'
}

@test "the walk agrees with a plain converter that uses matrices" {
    "$MOCAP_BUILD/tests/bench/baseline" <"$WALK" >plain.csv
    mocap-cat -c pos "$WALK" | mocap-to-csv >ours.csv
    equal "$(head -n 1 ours.csv)" "$(head -n 1 plain.csv)"
    paste -d , ours.csv plain.csv | awk -F , 'NR > 1 {
        for (i = 2; i <= NF / 2; i++) if (($i - $(i + NF / 2)) ^ 2 > 1.1e-12) exit 1
    } END { if (NR != 481) exit 1 }'
}

@test "rotations multiply in the order listed" {
    bone 'Zrotation Yrotation Xrotation' '90 90 0' | mocap-cat >out
    near "$(values out 1 B.px B.py B.pz)" '0 1 -1'
    bone 'Yrotation Zrotation Xrotation' '90 90 0' | mocap-cat >out
    near "$(values out 1 B.px B.py B.pz)" '0 2 0'
    bone 'Zrotation Xposition Yrotation' '90 50 90' | mocap-cat >out
    near "$(values out 1 B.px B.py B.pz)" '0.5 1 -1'
}

@test "a position channel replaces OFFSET, or with -A adds to it" {
    bone 'Xposition Yposition Zposition' '0 0 0' >zero.bvh
    warns -A mocap-cat zero.bvh
    near "$(values out 1 A.py)" 0
    mocap-cat -W -A zero.bvh >out
    near "$(values out 1 A.py)" 1
}

@test "-u and -a convert, and leave the joints' own axes alone" {
    bone Xposition 0 | mocap-cat -u mm -a z >out
    near "$(values out 1 A.px A.py A.pz A.qw A.qx)" '0 0 -0.1 0.707107 -0.707107'
    has_line out '#joint B parent=A offset=0.1,0,0'
}

@test "an odd size gets a warning that names -u" {
    sed 's/-50/-5000/' leg.bvh >giant.bvh
    warns -u mocap-cat giant.bvh
    mocap-cat -W -u mm giant.bvh >out
}

@test "a rounded Frame Time gives the usual rate" {
    for case in 0.008:125 .0083333:120 0.017:60 0.0333667:30000/1001 0.041667:24 0.4:2.5; do
        bone Xposition 0 "${case%:*}" | mocap-cat >out
        has_line out "#rate ${case#*:}"
    done
    bone Xposition 0 0 >still.bvh
    refuses -r mocap-cat still.bvh
}

@test "the rows decide over Frames" {
    sed 's/^Frames: 3/Frames: 0/' leg.bvh >live.bvh
    warns 'declares 0 frames but has 3' mocap-cat live.bvh
    equal "$(rows out)" 3
}

@test "names may have blanks, dots and marks, be repeated or be empty" {
    sed 's/ROOT Hips/ROOT Bip 01.a:b#c/; s/JOINT Knee/JOINT/; s/JOINT Ankle/JOINT Bip 01.a:b#c/' \
        leg.bvh | mocap-cat >out
    has out '#joint unnamed2 parent=Bip%2001.a:b#c '
    near "$(values out 1 Bip%2001.a:b#c_2.py)" 0.1
}

@test "several roots and named End Sites are read" {
    { sed '/^MOTION/,$d; s/End Site/End Toe/' leg.bvh && bone Xposition \
        '0 100 0 0 0 0 0 0 0 0 0 0 25' | sed 1d; } | mocap-cat >out
    near "$(values out 1 Ankle.py B.px)" '0.1 1.25'
}

@test "odd spellings of numbers and a lost blank are read" {
    bone 'Xposition Yposition Zposition Zrotation' '.5 1e+002-7.5 -0' | mocap-cat >out
    near "$(values out 1 A.px A.py A.pz)" '0.005 1 -0.075'
}

@test "a short row is an error with its line, and missing with -k" {
    sed '/^10.5/s/ 0.0$//' leg.bvh >short.bvh
    refuses 'short.bvh:25: the row has 11 values' mocap-cat short.bvh
    warns missing mocap-cat -k short.bvh
    near "$(column out Hips.px)" '0 nan 0.21'
}

@test "a file cut inside a row is an error, and -k keeps the rows before" {
    head -c -12 leg.bvh >cut.bvh
    refuses cut mocap-cat cut.bvh
    warns cut mocap-cat -k cut.bvh
    equal "$(rows out) $(tail -n 1 out)" '2 #end'
}

@test "faults in the hierarchy are named with their line" {
    sed 's/-50 0/-50/' leg.bvh >bad.bvh
    refuses 'bad.bvh:8: expected three numbers' mocap-cat bad.bvh
    sed '9s/Xrotation/Wrotation/' leg.bvh >bad.bvh
    refuses 'bad.bvh:9: expected a channel' mocap-cat bad.bvh
    head -n 10 leg.bvh >bad.bvh
    refuses cut mocap-cat bad.bvh
}

@test "a missing channel leaves its joint and those below missing" {
    sed '/^10.5/s/90.0 0.0 0.0 0.0 0.0$/nan 0.0 0.0 0.0 0.0/' leg.bvh | mocap-cat >out
    near "$(values out 2 Hips.px Knee.qw Ankle.px)" '0.105 nan nan'
    near "$(values out 3 Knee.px)" 0.21
}

@test "quaternions start with w >= 0 and do not jump in a full turn" {
    bone Yrotation "$(seq 200 40 920)" | mocap-cat -q >out
    near "$(column out A.qw)" "$(seq 200 40 920 |
        awk '{ printf "%.7f ", -cos($1 * atan2(0, -1) / 360) }')"
}

@test "a repeated axis and scale channels are read" {
    bone 'Zrotation Xrotation Zrotation' '90 90 90' | mocap-cat >out
    near "$(values out 1 B.px B.py B.pz)" '0 1 1'
    bone 'Xscale Zrotation' '2 90' >scaled.bvh
    warns 'scale channels' mocap-cat scaled.bvh
    near "$(values out 1 B.px B.py B.pz)" '0 2 0'
}

@test "a row on a pipe goes out before the next has come" {
    mkfifo pipe
    mocap-cat -q <pipe >out 3>&- &
    exec 7>pipe
    sed 's/$/\r/' leg.bvh >&7
    eventually grep -qs '^0.066667' out
    exec 7>&-
    wait $!
}

@test "a cut inside the last number is noticed where the others show it" {
    local six='Xposition Yposition Zposition Zrotation Xrotation Yrotation'
    ending() {
        printf %s "$(bone "$six" "$1")"
    }
    refuses 'stops inside a number' mocap-cat <(ending '1.5 100 3 4.25 5 -7.')
    refuses 'stops inside a number' mocap-cat <(ending '1.500 100.000 3.125 4.250 5.000 -7.2')
    refuses 'stops inside a number' mocap-cat <(ending '1.500 100.000 3.125 4.250 5.000 -7')
    for whole in '0. 100. 0. 0. 0. 90.' '0.000 100.000 0.000 0.000 0.000 90.000' \
        '1.25 100.25 1.25 0.00001 0.00001 90' '0.0 100.0 0.0 0.0 0.0 90'; do
        mocap-cat -W <(ending "$whole") >out
        near "$(values out 1 A.qw A.qy)" '0.707107 0.707107'
    done
}

@test "a count of frames that is empty or negative states none" {
    for count in '' -1; do
        bone Zrotation 90 | sed "s/^Frames: 1/Frames: $count/" | mocap-cat -W >out
        near "$(values out 1 B.py)" 2
    done
}

@test "position channels that are a small part of their offset look additive" {
    warns 'use -A' mocap-cat <(bone 'Xposition Yposition Zposition' '1 2 3')
}

@test "a name may end in a double-byte character whose second byte is a brace" {
    bone Zrotation 90 | sed $'s/^JOINT B {/JOINT \x96{\\\n{/' >in
    warns Windows-1252 mocap-cat in
    near "$(values out 1 '–{.py')" 2
}

@test "a Frame Time that looks like a rate gets a warning" {
    warns 'read as 30 seconds' mocap-cat <(bone Zrotation 90 30)
}

@test "Frames Time is the frame time" {
    sed 's/^Frame Time/Frames Time/' "$WALK" | mocap-cat -W | mocap-diff - <(mocap-cat "$WALK")
}
