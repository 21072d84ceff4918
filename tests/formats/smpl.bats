load ../helpers/arrays

setup_file() {
    cd "$BATS_FILE_TMPDIR" && samples smpl
}

setup() {
    enter_scratch
    cp "$BATS_FILE_TMPDIR"/* .
}

@test "the page's examples work" {
    examples_of mocap-smpl.5
}

@test "the corpus's archives" {
    corpus_cases '\.npz' arrays
}

@test "the pelvis is at trans plus its unturned offset, and each joint hangs from its parent" {
    mocap-cat -W <(cat stored.smpl) >out
    has_line out '#rate 120'
    has_line out '#meta gender male'
    has_line out '#meta betas 0.5,-1.25'
    near "$(values out 2 pelvis.{px,py,pz,qw} left_knee.{px,py,pz,qz})" \
        '1 3.03 -1.78 1 1.45 2.98 -1.8 0.707107'
    near "$(values out 2 right_thumb{2,3}.qy)" '0 0.707107'
    mocap-cat -W -f 2: -u cm -a y -r 10 stored.smpl >out
    near "$(values out 1 time pelvis.{px,py,pz,qx})" '0.1 0.01 -0.2 0.06 0.707107'
}

@test "a deflated batch in SMPL-X's parts has a clip for each take" {
    mocap-cat -W -a y parts.smpl >out
    has_line out '#rate 30'
    near "$(column out time) $(column out pelvis.px) $(column out jaw.qx)" \
        '0 0.033333 0 0.033333 1 2 3 4 0 0 0 0.479426'
}

@test "the width of the poses tells the model" {
    npy trans.npy '|i1' '1, 3' zeros: 3
    while read -r count joint name; do
        npy poses.npy '|i1' "1, $count, 3" zeros: $((3 * joint)) u8: 1 zeros: $((3 * (count - joint) - 1))
        npz 0 poses.npy trans.npy fps.npy | mocap-cat -W -a y | mocap-space -t local >out
        near "$(grep -c '^#joint' out) $(values out 1 "$name.qx")" "$count 0.479426"
    done <<'END'
22 21 right_wrist
24 23 right_hand
52 28 left_pinky1
55 24 right_eye
55 40 right_index1
END
}

@test "-s gives a body's own offsets, and they come back" {
    mocap-cat stored.smpl | sed -e 's/offset=0.04,-0.38/offset=0.04,-0.48/' \
        -e 's/offset=0,-0.22,0.03/offset=0,-0.3,0/' -e 's/left_/L_/g' >own.mcs
    mocap-cat -W -s own.mcs stored.smpl >out
    near "$(values out 2 pelvis.{py,pz} left_knee.px)" '3 -1.7 1.55'
    mocap-to-smpl -W out | mocap-cat -s own.mcs | mocap-diff out -
    refuses "has no 'pelvis'" mocap-cat -s "$WALK" stored.smpl
}

@test "what is absent or does not fit is named" {
    refuses 'no SMPL poses, but trans.npy, fps.npy' mocap-cat <(npz 0 trans.npy fps.npy)
    refuses 'state the rate with -r' mocap-cat <(npz 0 poses.npy trans.npy)
    warns 'no trans' mocap-cat -r 30 <(npz 0 poses.npy)
    refuses 'must have the same rows' mocap-cat <(npz 0 poses.npy transl.npy)
    npy poses.npy '|i1' '2, 144' zeros: 288
    refuses 'shape (2, 144)' mocap-cat <(npz 0 poses.npy)
}

@test "pickles are never opened" {
    npy gender.npy '|O' '' text: "cos system"
    warns 'gender.npy is not read' mocap-cat <(npz 0 poses.npy trans.npy fps.npy gender.npy)
    cp gender.npy poses.npy
    refuses 'poses.npy holds pickled' mocap-cat <(npz 0 poses.npy)
}

# changed OFFSET WORD...: stored.smpl with these words of pack there. A negative offset is from the end.
changed() {
    cp stored.smpl changed.npz
    pack "${@:2}" |
        dd of=changed.npz bs=1 conv=notrunc seek=$(($1 < 0 ? $(wc -c <stored.smpl) + $1 : $1)) 2>/dev/null
}

@test "a cut, a changed byte, a false size and the limit are errors" {
    refuses 'the file is cut' mocap-cat <(head -c 2000 stored.smpl)
    changed 500 u8: 1
    refuses 'poses.npy does not have the checksum' mocap-cat changed.npz
    # The directory takes 286 bytes and its end 22. An entry has its size at 24.
    changed -284 le32: 4000000000
    refuses 'cannot have the 4000000000 bytes' mocap-cat changed.npz
    changed -12 le16: 10001
    refuses 'limit of 10000 members' mocap-cat changed.npz
}
