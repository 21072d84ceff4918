load ../helpers/common

setup() {
    enter_scratch
    # shellcheck source=tests/helpers/bytes.sh
    . "$TESTS/helpers/bytes.sh"
    # shellcheck source=tests/helpers/npy.sh
    . "$TESTS/helpers/npy.sh"
    stream '#rate 2' '#time a.px a.py a.pz' '0 1 2 3' '0.5 0.1 -5 6' >two
    stream '#rate 2' '#time a.px a.py a.pz' '0 7 8 9' >one
}

# is_array FILE TYPE SHAPE VALUE...
is_array() {
    if [ "$2" = f4 ]; then le_float "${@:4}"; else le_double "${@:4}"; fi >numbers
    npy_preamble "<$2" False "$3" | cat - numbers | cmp - "$1"
}

@test "the page's examples work" {
    examples_of mocap-to-npy.1
}

@test "one clip is [rows, columns] of float32, in a file, a pipe or after other bytes" {
    mocap-to-npy -W -o file two
    is_array file f4 '2, 3' 1 2 3 0.1 -5 6
    mocap-to-npy two | cmp - file
    { printf x && mocap-to-npy two; } >after
    mocap-to-npy two >>after
    printf x | cat - file file | cmp - after
}

@test "equal clips are [clips, rows, columns], and -3 makes one clip so" {
    mocap-to-npy one one >out
    is_array out f4 '2, 1, 3' 7 8 9 7 8 9
    mocap-to-npy -3 one >out
    is_array out f4 '1, 1, 3' 7 8 9
}

@test "unequal clips are refused unless -2 stacks them" {
    refuses mocap-window mocap-to-npy -o array -l list two one
    [ ! -e array ] && [ ! -e list ]
    mocap-to-npy -2 two one >out
    is_array out f4 '3, 3' 1 2 3 0.1 -5 6 7 8 9
    refuses 'same columns' mocap-to-npy one <(sed 's/a\./b./g' one)
}

@test "-P pads to the longest clip, and -n to a length" {
    mocap-to-npy -W -P zero one two >out
    is_array out f4 '2, 2, 3' 7 8 9 0 0 0 1 2 3 0.1 -5 6
    mocap-to-npy -W -n 3 -P last two one >out
    is_array out f4 '2, 3, 3' 1 2 3 0.1 -5 6 0.1 -5 6 7 8 9 7 8 9 7 8 9
    mocap-to-npy -W -T -n 3 -P loop two >out
    is_array out f4 '3, 4' 0 1 2 3 0.5 0.1 -5 6 1 1 2 3
    sed 's/8/nan/' one | mocap-to-npy -z -n 2 >out
    is_array out f4 '2, 3' 7 0 9 0 0 0
    mocap-to-npy -P nan one two | mocap-cat -s one >out
    near "$(column out a.px)" '7 nan 1 0.1'
    grep '^#' one | mocap-to-npy -P loop - one | mocap-cat -s one >out
    near "$(column out a.px)" 'nan 7'
    refuses 'mocap-select -f 1:1' mocap-to-npy -n 1 two
}

@test "-I has a line for each clip, with the keys of all, and text stays text" {
    {
        stream '#meta source a,b.bvh' '#meta start noon' '#time a.s' '-1.5 1' '0 2'
        stream '#meta mirrored 1' '#meta action =1+1' '#meta height -2' '#time a.s' '3 1'
    } >in
    mocap-to-npy -2T -I index.csv -o array in
    printf '%s\n' source,start,length,mirrored,meta_start,action,height \
        '"a,b.bvh",-1.500000,2,0,noon,,' ,3.000000,1,1,,%3D1+1,-2 | diff - index.csv
    mocap-mirror two | mocap-window -n 1 | mocap-to-npy -I index -l list -o array
    printf '%s\t%s\t%s\t%s\n' source start length mirrored '' 0.000000 1 1 '' 0.500000 1 1 | diff - index
    lacks list mirrored
    refuses 'equal clips' mocap-to-npy -I never two one
    [ ! -e never ]
    misused 'a file each' mocap-to-npy -I same -l same in
}

@test "a name that ends in .npz is refused" {
    misused mocap-to-smpl mocap-to-npy -o array.NPZ one
    [ ! -e array.NPZ ]
}

@test "-d, -T, -u and -a" {
    mocap-to-npy -dT two >out
    is_array out f8 '2, 4' 0 1 2 3 0.5 0.1 -5 6
    mocap-to-npy -u cm -a z one >out
    is_array out f4 '1, 3' 700 -900 800
}

@test "a clip without rows is an empty array, and nan stays nan" {
    grep '^#' one | mocap-to-npy >out
    npy_preamble '<f4' False '0, 3' | cmp - out
    sed 's/8/nan/' one | mocap-to-npy | mocap-cat -s one >out
    near "$(values out 1 a.p{x,y,z})" '7 nan 9'
}

@test "-l lists a name on each line, and then what they mean" {
    stream '#rate 2' '#space local' '#meta normalized 1f' '#joint a#1 order=ZXY' '#own line' \
        '#time a#1.ex -b%20c.s' '0 1 2' >in
    mocap-to-npy -T -l list -o array in
    equal "$(grep -v '^#' list | xargs)" 'time a%231.ex %2Db%20c.s'
    mocap-cat -W -s list <array >out
    equal "$(grep '^#' out)" "$(grep '^#' in)"
    misused 'a file each' mocap-to-npy -l same -o same in
}

@test "windows of local 6D rotations come back by the list or by a stream" {
    mocap-cat <"$WALK" | mocap-resample -r 30 >walk.mcs
    mocap-space -t local walk.mcs | mocap-rot -t 6d | mocap-window -n 10 -s 10 >windows.mcs
    mocap-to-npy -W -l list -o train.npy windows.mcs
    for reference in list windows.mcs; do
        mocap-cat -W -1 -s $reference train.npy | mocap-space -t world | mocap-select -f 1:30 >out
        mocap-select -f 1:30 walk.mcs | mocap-diff - out
    done
}

@test "what the array cannot hold gets a warning" {
    warns irregular mocap-to-npy <(sed /rate/d two)
    warns absent mocap-to-npy <(sed 's/^0.5/1/' two)
    warns 'different rates' mocap-to-npy one <(sed 's/rate 2/rate 3/' one)
    warns 'use -d' mocap-to-npy <(sed 's/8/1350000000077/' one)
    refuses 'limit of float32' mocap-to-npy <(sed 's/8/1e39/' one)
}

@test "a cut stream leaves nothing that passes for an array" {
    refuses 'stream stops' mocap-to-npy <(sed '$d' two)
    lacks out NUMPY
}
