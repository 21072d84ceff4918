load ../helpers/arrays

setup() {
    enter_scratch
    printf '%s\n' A.px A.py A.pz '#rate 10' >point.txt
}

# numbers FILE [OPTION...]: all values of an array of points, row by row.
numbers() {
    mocap-cat -W -s point.txt "$@" | grep -v '^#' | cut -f 2- | xargs
}

@test "the page's examples work" {
    examples_of mocap-npy.5
}

@test "rows get the rate and names of -s, from a file or a pipe" {
    samples npy
    mocap-cat -W -s point.txt <(cat rows.npy) >out
    has_line out '#joint A'
    near "$(values out 2 time A.p{x,y,z})" '0.1 4 nan 6.5'
    mocap-cat -W -r 50 -s <(stream '#time a.s b.s c.s') rows.npy >out
    near "$(values out 2 time c.s)" '0.02 6.5'
}

@test "three axes are clips, each from time 0, and -f chooses in each" {
    samples npy
    mocap-cat -W -s point.txt clips.npy >out
    equal "$(grep -c '^#mocap' out)" 2
    near "$(column out time) $(column out A.pz)" '0 0.1 0 0.1 3 6 9 -12'
    near "$(numbers clips.npy -f 2:2)" '4 5 6 10 11 -12'
}

@test "every plain type and byte order is read" {
    for type in '<f4 le_float' '>f4 be_float' '<f8 le_double' '>f8 be_double' '<i4 le32' '|i1 u8'; do
        { npy_preamble "${type% *}" False 3, && "${type#* }" 1 -2 3; } >in
        near "$(numbers in)" '1 -2 3'
    done
    { npy_preamble '|u1' False 3, && u8 0 128 255; } >in
    near "$(numbers in)" '0 128 255'
    { npy_preamble '<f2' False 3, && hex 003e 00c1 0002; } >in
    near "$(numbers in -p 12)" '1.5 -2.5 0.000030517578' 1e-12
}

@test "Fortran order is read, with any number of axes" {
    { npy_preamble '|u1' True '2, 3' && u8 1 4 2 5 3 6; } >in
    near "$(numbers in)" '1 2 3 4 5 6'
    { npy_preamble '|u1' True '2, 2, 3' && u8 1 7 4 10 2 8 5 11 3 9 6 12; } >in
    near "$(numbers in)" "$(seq 12 | xargs)"
    printf '%s\n' B.px B.py B.pz >>point.txt
    near "$(numbers in)" "$(seq 12 | xargs)"
}

@test "the columns may be spread over the last axes, as [rows, joints, 3]" {
    printf '%s\n' B.px B.py B.pz >>point.txt
    { npy_preamble '|u1' False '1, 2, 2, 3' && u8 $(seq 12); } >in
    mocap-cat -W -s point.txt in >out
    near "$(column out B.px)" '4 10'
}

@test "version 2 and Python 2's spelling are read" {
    dictionary='{"shape": (1L, 3L), "fortran_order": False, "descr": "|u1"}'
    pack hex: 93 text: NUMPY u8: 2 0 le32: ${#dictionary} text: "$dictionary" u8: 1 2 3 >in
    near "$(numbers in)" '1 2 3'
}

@test "a time column gives the times and the rate, and quaternions get unit length" {
    samples npy
    mocap-cat -W -s turn.txt timed.npy >out
    has_line out '#rate 2'
    near "$(column out time) $(column out A.qw)" '0 0.5 1.5 1 0.8 nan'
    { npy_preamble '|u1' False '2, 4' && u8 5 1 2 3 4 1 2 3; } >in
    refuses 'does not rise' mocap-cat -s <(stream '#time a.s b.s c.s') in
}

@test "empty arrays and infinite values are read" {
    npy_preamble '<f4' False '1000000000000, 0, 3' >in
    warns 'no frames' mocap-cat -s point.txt in
    equal "$(grep -c '^#mocap' out)" 1
    { npy_preamble '<f4' False 3, && le_float 1 inf 3; } >in
    warns infinite mocap-cat -s point.txt in
    near "$(values out 1 A.py)" nan
}

@test "what cannot be read says why" {
    samples npy
    refuses 'shape (2, 3) has no column names' mocap-cat rows.npy
    refuses 'shape (2, 3), but turn.txt has 5 columns' mocap-cat -s turn.txt rows.npy
    refuses 'state the rate with -r' mocap-cat -s <(stream '#time a.s b.s c.s') rows.npy
    refuses pickled mocap-cat -s point.txt <(npy_preamble '|O' False 3,)
    refuses complex mocap-cat -s point.txt <(npy_preamble '<c8' False 3,)
    refuses limit mocap-cat -s point.txt <(npy_preamble '<f4' False '4000000000, 4000000000, 3')
    refuses 'inside its NPY header' mocap-cat -s point.txt <(head -c 50 rows.npy)
}

@test "a cut is an error, and -k keeps the whole rows" {
    samples npy
    head -c 150 clips.npy >short
    refuses '3 of its 4 rows' mocap-cat -s point.txt short
    warns cut mocap-cat -k -s point.txt short
    near "$(column out A.px)" '1 4 7'
    warns 'bytes after the array' mocap-cat -s point.txt <(cat rows.npy rows.npy)
}

@test "a header that disagrees with the size is mended with a warning, or refused" {
    npy in '|u1' '1, 3' u8: $(seq 9)
    warns 'the values of (3, 3)' mocap-cat -s point.txt in
    near "$(column out A.px)" '1 4 7'
    npy in '<f4' '2, 3' le_double: $(seq 6)
    refuses 'its header is wrong' mocap-cat -s point.txt in
}

@test "-O time-last reads [clips, joints, values, rows], in either order" {
    printf '%s\n' B.px B.py B.pz >>point.txt
    npy in '|u1' '2, 2, 3, 4' u8: $(seq 0 47)
    refuses 'give -O time-last' mocap-cat -s point.txt in
    mocap-cat -W -O time-last -s point.txt in >out
    near "$(values out 1 {A,B}.p{x,y,z}) $(column out A.px)" '0 4 8 12 16 20 0 1 2 3 24 25 26 27'
    { npy_preamble '|u1' True '6, 2' && u8 $(seq 12); } >in
    near "$(numbers in -O time-last)" "$(seq 12 | xargs)"
}

@test "a shape that could be either is not guessed" {
    npy in '|u1' '1, 22, 3, 66' u8: $(seq 70) zeros: 4286
    refuses 'choose with -O time-last or -O time-first' mocap-cat -s smpl -r 20 in
    mocap-cat -q -s smpl -r 20 -O time-last in >out
    near "$(rows out) $(values out 1 pelvis.py)" '66 67'
    mocap-cat -q -s smpl -r 20 -O time-first in >out
    near "$(rows out) $(values out 1 pelvis.py)" '66 2'
}

@test "a built-in skeleton names positions in its own order" {
    mkdir smpl
    while read -r skeleton count index joint; do
        npy in '|u1' "2, 1, $count, 3" u8: $(seq $((3 * count))) zeros: $((3 * count))
        warns proportions mocap-cat -s "$skeleton" -r 20 in
        near "$(column out "$joint.px")" "$((3 * index + 1)) 0"
    done <<'END'
smpl 22 4 left_knee
smpl 24 23 right_hand
azure 32 26 HEAD
nite 15 14 TORSO
END
    refuses 'state it with -r' mocap-cat -s nite in
    refuses 'for 22, 24, 52 or 55 joints' mocap-cat -s smpl -r 20 in
}

@test "positions in another unit get a warning" {
    samples smpl
    mocap-cat -c pos stored.smpl | mocap-to-npy -u mm -o mm.npy
    warns 'state the unit with -u' mocap-cat -s smpl -r 20 mm.npy
    mocap-cat -W -s smpl -r 20 -u mm mm.npy >out
    near "$(values out 2 left_knee.p{x,y,z})" '1.45 2.98 -1.8'
}

@test "the corpus's positions" {
    corpus_cases _joints arrays
}
