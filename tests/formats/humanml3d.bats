load ../helpers/arrays

setup() {
    enter_scratch
    samples humanml3d
}

@test "the page's examples work" {
    examples_of mocap-humanml3d.5
}

@test "the corpus's features" {
    corpus_cases humanml3d arrays
}

@test "column 0 is half the turn, and the step is in the turned frame" {
    mocap-cat -q -F humanml3d <turn.humanml3d >out
    has_line out '#rate 20'
    has_line out '#joint left_knee parent=left_hip free'
    near "$(values out 1 {pelvis,left_hip}.p{x,y,z})" '0 1 0 0.1 1 0'
    near "$(values out 2 time {pelvis,left_hip}.p{x,y,z})" '0.05 -2 1 0 -2 1 0.1'
    mocap-cat -q -F humanml3d -f 2: turn.humanml3d >out
    near "$(values out 1 pelvis.px)" -2
}

@test "a batch with time last needs its setting" {
    refuses 'give -O time-last' mocap-cat -F humanml3d batch.humanml3d
    mocap-cat -q -F humanml3d -O time-last batch.humanml3d >out
    near "$(column out time) $(column out pelvis.py)" '0 0.05 0 0.05 1 2 3 4'
}

@test "normalised features get a warning, and are restored with the mean and the deviation" {
    warns 'mean=Mean.npy' mocap-cat -F humanml3d turn.humanml3d
    npy Mean.npy '|i1' 263, u8: 0 0 1 5 zeros: 259
    npy Std.npy '|i1' 263, u8: 0 0 2 3 zeros: 259
    mocap-cat -q -F humanml3d -O mean=Mean.npy -O std=Std.npy turn.humanml3d >out
    near "$(values out 2 pelvis.p{x,y,z})" '0 8 5'
    misused 'go together' mocap-cat -F humanml3d -O mean=Mean.npy turn.humanml3d
    refuses '263 numbers' mocap-cat -F humanml3d -O mean=Mean.npy -O std=turn.humanml3d turn.humanml3d
}

@test "features and positions are not taken for each other, and a cut is an error" {
    refuses 'give -F humanml3d' mocap-cat turn.humanml3d
    refuses 'give -s smpl' mocap-cat -F humanml3d <(npy_preamble '<f4' False '0, 22, 3')
    refuses '1 of its 2 rows' mocap-cat -F humanml3d <(head -c 2000 turn.humanml3d)
}
