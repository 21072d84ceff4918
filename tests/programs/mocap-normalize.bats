load ../helpers/common

setup() {
    enter_scratch
    stream '#time a.px a.py a.pz emg.s' '0 1 5 0.000001 1e-7' '1 5 5 0.000003 3e-7' '2 nan 5 nan nan' >in
    mocap-stat -o table in
}

@test "the page's examples work" {
    examples_of mocap-normalize.1
}

@test "it gives standard scores, and only centres constants and rounding noise" {
    mocap-normalize -s table in >out
    near "$(column out a.px_zscore)" '-1 1 nan'
    near "$(column out a.py_zscore)" '0 0 0'
    near "$(column out a.pz_zscore)" '-0.000001 0.000001 nan' 1e-9
    near "$(column out emg.s_zscore)" '-1 1 nan'
    mocap-normalize table <in | cmp - out
}

@test "scores are no poses to other programs" {
    mocap-cat "$WALK" >walk
    mocap-stat walk | mocap-normalize -s - walk >scores
    refuses 'no column' mocap-select -c pos,rot scores
    refuses '' mocap-to-bvh scores
}

@test "-i gives back the same text, in every rotation form and for wide columns" {
    local form
    for form in quat aa euler 6d matrix; do
        mocap-cat -f 1:60 "$WALK" "$WALK" | mocap-transform -S 700 | mocap-space -t local | mocap-rot -t $form >poses
        mocap-stat -o table poses
        mocap-normalize -s table poses | mocap-normalize -i -s table | cmp - poses
    done
}

@test "columns that are not chosen are copied, both ways" {
    mocap-normalize -s table -c pos in >scores
    has_line scores $'#time\ta.px_zscore\ta.py_zscore\ta.pz_zscore\temg.s'
    equal "$(mocap-normalize -i -s table scores | column - emg.s)" '1e-7 3e-7 nan'
    mocap-normalize -s table -x a in >scores
    has_line scores $'#time\ta.px\ta.py\ta.pz\temg.s_zscore'
}

@test "statistics that do not fit are refused" {
    stream '#time b.px' '0 1' >other
    refuses 'no column b.px' mocap-normalize -s table other
    stream '#space local' '#time a.px' '0 1' >other
    refuses 'local space' mocap-normalize -s table other
    refuses mocap-stat mocap-normalize -s in in
    misused -s mocap-normalize
}

@test "normalising twice and undoing nothing are refused" {
    mocap-normalize -s table -o scores in
    refuses 'no column to normalise' mocap-normalize -s table scores
    refuses 'nothing to undo' mocap-normalize -i -s table in
}

@test "undoing with other statistics gets a warning" {
    mocap-normalize -s table -o scores in
    mocap-select -f 1 in | mocap-stat -o other
    warns 'other statistics' mocap-normalize -i -s other scores
}

@test "a column that the statistics never saw keeps its values" {
    mocap-select -f 3 in | mocap-stat -o other
    warns 'no value of a.px' mocap-normalize -s other in
    near "$(column out a.px_zscore)" '1 5 nan'
}

@test "writers that need poses name -i" {
    stream '#rate 30' '#time a.px_zscore a.py_zscore a.pz_zscore' '0 1 2 3' >scores
    for writer in bvh gltf trc kinect; do
        refuses 'mocap-normalize -i' "mocap-to-$writer" scores
    done
}

@test "programs that would move or drop normalised poses refuse them" {
    mocap-cat -f 1:20 "$WALK" | mocap-space -t local -o local.mcs
    mocap-stat -o local.stat local.mcs
    mocap-normalize -c pos -s local.stat -o scores.mcs local.mcs
    for call in 'select -j Hips,LeftFoot' 'space -t world' 'transform -R 0,90,0' 'transform -S 2' \
        align mirror contact to-bvh to-gltf to-trc to-v; do
        # shellcheck disable=SC2086 # a program and its options
        refuses 'Hips.px_zscore are normalised' mocap-$call scores.mcs
    done
    warns 'only checked for gaps' mocap-check scores.mcs
    mocap-select -j 'Hips,LeftUpLeg' scores.mcs | mocap-normalize -W -i -s local.stat |
        mocap-diff -i - local.mcs
}

@test "-l puts a floor under the deviations, and -P shares their mean within a quantity" {
    # The deviations are 1, 3, 8, 0.001, 2 and 5.
    stream '#time a.px a.py b.px a.vx c.s d.s' '0 1 3 8 0.001 2 5' '1 -1 -3 -8 -0.001 -2 -5' >in
    mocap-stat -o table in
    scores() {
        mocap-normalize -s table "$@" in | tee scores | values - 1 {a.px,a.py,b.px,a.vx,c.s,d.s}_zscore
        mocap-normalize -W -i -s table scores | mocap-diff - in >&2 || echo wrong
        mocap-edit -D normalized scores | mocap-normalize -W -i -s table "$@" |
            mocap-diff - in >&2 || echo wrong
    }
    near "$(scores -l 2.5)" '0.4 1 1 0.0004 0.8 1'
    near "$(scores -P joint)" '0.5 1.5 1 1 1 1'
    near "$(scores -P all -l 0.1)" '0.25 0.75 2 0.01 1 1'
    mocap-to-npy -l list -o scores.npy scores
    mocap-cat -q -r 1 -s list scores.npy | mocap-normalize -W -i -s table | mocap-diff -e 1e-5 - in
    warns 'other statistics' mocap-normalize -i -l 9 -s table scores
}

@test "-e refuses columns that are fewer or in another order" {
    mocap-normalize -e -s table in >out
    mocap-select -j emg,a in >turned
    refuses 'column 1 is emg.s, but a.px in the statistics' mocap-normalize -e -s table turned
    mocap-select -j a in >fewer
    refuses 'column 4 is absent, but emg.s' mocap-normalize -e -s table fewer
}
