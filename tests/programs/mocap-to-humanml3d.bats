load ../helpers/arrays

# figure ROWS [NAME=VALUE...]: each bone has twice its standard length, along its rest direction.
# In each row the figure goes `step` along +X, which it faces at first, and turns by `turn`. Its
# hips are turned by `twist` more.
figure() {
    awk -v rows="$1" 'END {
        split("pelvis left_hip right_hip spine1 left_knee right_knee spine2 left_ankle " \
            "right_ankle spine3 left_foot right_foot neck left_collar right_collar head " \
            "left_shoulder right_shoulder left_elbow right_elbow left_wrist right_wrist", name)
        split("0 1 1 1 2 3 4 5 6 7 8 9 10 10 10 13 14 15 17 18 19 20", parent)
        split("y x x y y y y y y y z z y x x z y y y y y y", axis)
        split("2 .103074 -.109883 .131568 -.393623 -.390188 .143190 -.432433 -.425643 .057365 " \
            ".143382 .149419 .219360 .137487 -.143383 .103039 -.131614 -.122984 -.256840 " \
            "-.263092 -.266012 -.269876", size)
        printf "#mocap 1\n#rate 20\n#time"
        for (j = 1; j <= 22; j++) printf "\t%s.px\t%s.py\t%s.pz", name[j], name[j], name[j]
        for (t = 0; t < rows; t++) {
            printf "\n%.2f", t / 20
            x[0] = 5 + step * t
            for (j = 1; j <= 22; j++) {
                a = atan2(1, 0) * (1 + (axis[j] == "x")) + turn * t + twist * (j <= 3)
                level = 2 * size[j] * (axis[j] != "y")
                x[j] = x[parent[j]] + level * sin(a)
                y[j] = y[parent[j]] + 2 * size[j] - level
                z[j] = z[parent[j]] + level * cos(a)
                printf "\t%.8f\t%.8f\t%.8f", x[j], y[j], z[j]
            }
        }
        print "\n#end"
    }' "${@:2}" /dev/null
}

# features ROW COLUMN...: of the file x.npy, counted from 0.
features() {
    seq -f 'f%g.s' 0 262 >columns
    mocap-cat -r 20 -s columns -f $(($1 + 1)):$(($1 + 1)) x.npy |
        awk -v wanted="${*:2}" '!/^#/ { for (i = 1; i <= split(wanted, at); i++) print $(at[i] + 2) }'
}

@test "the page's examples work" {
    examples_of mocap-to-humanml3d.1
}

@test "the corpus's joints give what the authors' code makes of them" {
    need_corpus
    for take in "$MOCAP_CORPUS"/arrays/{walk,jump}; do
        mocap-cat -W -s smpl -r 20 "${take}_joints.npy" | mocap-to-humanml3d -W -o x.npy
        cmp <(head -c 128 x.npy) <(head -c 128 "${take}_humanml3d.npy")
        same_elements x.npy "${take}_humanml3d.npy" f4 1e-4
    done
}

@test "the figure gets the standard size, stands on the floor and faces +Z" {
    figure 3 step=0.1 | mocap-to-humanml3d -W -o x.npy
    has x.npy "'<f4', 'fortran_order': False, 'shape': (2, 263)"
    near "$(features 1 {0..6} 31 32 33)" '0 0 0.05 0.826056 0.103074 0.826056 0 0.103074 0 0.143382'
    near "$(features 1 {67..72} {187..195} {256..262})" '1 0 0 0 1 0 1 0 0 0 1 0 0 0 0.05 0 0 0.05 0 0 0 0'
    figure 3 step=0.088 | mocap-to-humanml3d -W -o x.npy
    near "$(features 0 {259..262})" '1 1 1 1'
}

@test "a steady turn is halved, with the wrong sign at pi, and the collars start from the root" {
    figure 200 turn=0.0313 | mocap-to-humanml3d -W -o x.npy
    near "$(features 99 0) $(features 100 0) $(features 101 0)" '-0.01565 0.01565 -0.01565'
    # The collar is turned by 90 times 0.0313, and the root the other way: cos and -sin of twice that.
    near "$(features 90 139 141)" '0.796577 0.604537' 1e-5
}

@test "the heading has the hips the wrong way round, and starts at 0" {
    figure 3 twist=0.3 | mocap-to-humanml3d -W -o x.npy
    near "$(features 0 0) $(features 1 0)" "$(awk 'BEGIN {
        hips = 0.103074 + 0.109883; shoulders = 0.137487 + 0.143383
        right = atan2(hips * sin(0.3), shoulders + hips * cos(0.3))
        wrong = atan2(-hips * sin(0.3), shoulders - hips * cos(0.3))
        print (right - wrong) / 2, 0 }')" 1e-5
}

@test "reading undoes it" {
    figure 30 step=0.05 turn=0.04 twist=0.2 | mocap-to-humanml3d | mocap-cat -W -F humanml3d >back
    figure 29 step=0.05 turn=0.04 twist=0.2 | mocap-transform -S 0.5 >half
    reach() { values "$1" "$2" pelvis.p{x,z} && values "$1" 29 "$3".p{x,z}; }
    span() { reach "$@" | xargs | awk '{ print sqrt(($1 - $3) ^ 2 + ($2 - $4) ^ 2) }'; }
    near "$(span back 1 left_foot) $(span back 15 head)" "$(span half 1 left_foot) $(span half 15 head)" 1e-5
}

@test "equal clips are a batch, and what does not fit names its remedy" {
    figure 3 >take
    mocap-to-humanml3d take take >x.npy
    has x.npy '(2, 2, 263)'
    refuses 'equal clips' mocap-to-humanml3d take <(figure 4)
    refuses 'two rows or more' mocap-to-humanml3d <(figure 1)
    refuses 'mocap-resample -r 20' mocap-to-humanml3d <(sed 's/^#rate 20/#rate 30/' take)
    refuses 'mocap-retarget -s smpl' mocap-to-humanml3d <(mocap-cat -f 1:2 "$WALK")
    refuses 'mocap-fill' mocap-to-humanml3d <(sed 's/^0.05\t[^\t]*/0.05\tnan/' take)
    refuses '#end' mocap-to-humanml3d -o none.npy <(sed '$d' take)
    [ ! -e none.npy ]
    damage 20 take mocap-to-humanml3d 2>messages || fail "$(tail -n 30 messages)"
}
