load ../helpers/arrays

setup_file() {
    cd "$BATS_FILE_TMPDIR" && samples smpl && mocap-cat -o take.mcs stored.smpl
}

setup() {
    enter_scratch
    cp "$BATS_FILE_TMPDIR"/* .
}

@test "the page's examples work" {
    examples_of mocap-to-smpl.1
}

@test "an archive read and written again has its arrays, as unzip sees them" {
    need unzip
    mocap-to-smpl -W -o again.npz take.mcs
    unzip -q -d again again.npz
    has again/poses.npy "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 156), }"
    near "$(elements again/poses.npy f8)" "$(elements poses.npy f4)" 1e-5
    same_elements {.,again}/trans.npy f8 1e-6
    near "$(elements again/mocap_framerate.npy f8)" 120
    cmp {.,again}/betas.npy
    cmp {.,again}/gender.npy
    mocap-to-smpl <take.mcs | cmp - again.npz
}

@test "the corpus's AMASS file keeps its poses" {
    need_corpus
    need unzip
    unzip -qo "$MOCAP_CORPUS/arrays/smplh_stored.npz"
    mocap-cat -W "$MOCAP_CORPUS/arrays/smplh_stored.npz" | mocap-to-smpl -W -o again.npz
    unzip -q -d again again.npz
    same_elements {.,again}/poses.npy f8 1e-5
    mocap-cat "$MOCAP_CORPUS/arrays/smplh_stored.npz" | mocap-diff - <(mocap-cat again.npz)
}

@test "any space, form, order of joints and up axis gives the same take" {
    mocap-select -j 'right*,*' take.mcs | mocap-space -t local | mocap-rot -t 6d |
        mocap-to-smpl -W -a y | mocap-cat -a y | mocap-diff take.mcs -
}

@test "absent joints are zeros, and those without a place get a warning" {
    mocap-select -x '*thumb*' take.mcs | mocap-to-smpl -W -t smplx -o x.npz
    has x.npz pose_eye.npy
    mocap-cat -W x.npz >out
    near "$(values out 2 left_hip.qz jaw.qw right_thumb3.qw)" '0.707107 1 1'
    warns "no place for 'left_index1'" mocap-to-smpl -t smpl take.mcs
    has out '(2, 72)'
}

@test "another skeleton, or no rotations, are sent to mocap-retarget" {
    refuses 'mocap-retarget -s smpl' mocap-to-smpl <(mocap-cat -f 1:2 "$WALK")
    refuses 'mocap-retarget -s smpl' mocap-to-smpl <(mocap-select -c pos take.mcs)
    refuses "'head' does not hang from" mocap-to-smpl <(sed 's/parent=neck/parent=spine3/' take.mcs)
    refuses "'left_elbow' points another way" mocap-to-smpl <(sed 's/=0.26,-0.01,/=0,-0.26,/' take.mcs)
}

@test "gaps, absent rows, several clips and a cut leave no file" {
    refuses 'mocap-fill' mocap-to-smpl -o x.npz <(sed 's/^0.008333\t[^\t]*/0.008333\tnan/' take.mcs)
    refuses 'mocap-resample' mocap-to-smpl -o x.npz <(sed 's/^0.008333/0.025/' take.mcs)
    refuses 'mocap-split' mocap-to-smpl -o x.npz <(cat take.mcs take.mcs)
    refuses '#end' mocap-to-smpl -o x.npz <(sed '$d' take.mcs)
    [ ! -e x.npz ]
}

@test "a damaged stream gives an archive or a clean error" {
    damage 20 take.mcs mocap-to-smpl 2>messages || fail "$(tail -n 30 messages)"
}
