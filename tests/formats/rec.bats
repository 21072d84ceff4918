load ../helpers/common

setup() {
    enter_scratch
    samples rec
    mocap-cat -W <wave.rec >clean
}

# stamps STAMP...: wave.rec with these stamps.
stamps() {
    awk -F , -v OFS=, -v list="$*" 'BEGIN { split(list, stamp, " ") } { $1 = stamp[NR] } 1' wave.rec
}

@test "the page's examples work" {
    examples_of mocap-rec.5
}

@test "the corpus's .rec files give their expected values" {
    corpus_cases '\.rec$'
}

@test "Y down is turned about Z, and signs are continuous" {
    near "$(values clean 2 NECK.p{x,y,z})" '-0.13 0.5 2'
    # (0, 0, 0, 1)·(0.8, 0.6, 0, 0), although the file's sign flips.
    near "$(values clean 1 NECK.q{w,x,y,z})" '0 0 0.6 0.8'
    near "$(values clean 2 NECK.q{w,x,y,z})" '0 0 0.6 0.8'
}

@test "time starts at 0 and has no rate, and the first stamp is the start" {
    near "$(column clean time)" '0 0.0333 0.0666'
    lacks clean '#rate'
    has_line clean '#meta start 2020-03-12T17:18:51.901000Z'
    stamps 4107542399000001 4107542399040000 4107542399080000 | mocap-cat >out
    has_line out '#meta start 2100-02-28T23:59:59.000001Z'
}

@test "the hierarchy is Microsoft's, and every joint is free" {
    has_line clean '#joint PELVIS free'
    has_line clean '#joint THUMB_RIGHT parent=WRIST_RIGHT free'
    has_line clean '#joint EAR_LEFT parent=HEAD free'
}

@test "confidence 0 to 3 becomes 0, 0.5, 1, 1, and keeps the pose" {
    near "$(values clean 1 {PELVIS,SPINE_NAVEL,SPINE_CHEST,NECK}.c PELVIS.pz)" '0 0.5 1 1 2'
    refuses 'out of place' mocap-cat <(sed '2s/,1,/,0.7,/' wave.rec)
}

@test "only a joint of nothing but zeros is missing" {
    sed '1s/,0,0,-0.5,2,0.6,0,0,0.8,1,0.01,-0.5,2,/,0,0,0,0,0,0,0,0,1,0,0,0,/' wave.rec | mocap-cat >out
    near "$(values out 1 PELVIS.{px,qw} SPINE_NAVEL.px)" 'nan nan 0'
}

@test "locales, spreadsheets, pandas and NumPy change nothing" {
    tr ',.' ';,' <wave.rec | mocap-cat -W | cmp - clean
    tr , '\t' <wave.rec | mocap-cat -W | cmp - clean
    sed 's/[^,]*/"&"/g; s/\./,/g; s/$/,\r/' wave.rec | mocap-cat -W | cmp - clean
    sed -E 's/^1([0-9]*)/1.\1000e+15/' wave.rec | mocap-cat -W | cmp - clean
    { seq -s , 0 256 && cat wave.rec; } | mocap-cat -q | cmp - clean
    { printf , && seq -s , 0 256 && awk '{ print NR - 1 "," $0 }' wave.rec; } | mocap-cat -q | cmp - clean
    { echo '3 takes by Ann' && cat wave.rec; } >titled
    warns 'skipped the heading' mocap-cat <titled
    cmp out clean
}

@test "stamps that a spreadsheet has rounded are named, and -r replaces them" {
    refuses 'a spreadsheet has rounded the stamp to 1.58403E+15' mocap-cat rounded.rec
    refuses spreadsheet mocap-cat <(stamps 1,58403E+15{,,} | sed 's/,/;/2g')
    refuses "'########' is not" mocap-cat <(stamps 1 '########' 90000)
    refuses spreadsheet mocap-cat <(stamps 1584030000000000{,,})
    mocap-cat -q -r 30 rounded.rec >out
    near "$(column out time)" '0 0.033333 0.066667'
    lacks out '#meta start'
}

@test "decimal commas among commas are named" {
    refuses 'decimal commas' mocap-cat <(tr . , <wave.rec)
}

@test "repeated and backward stamps get the shared rule and a warning" {
    warns 'is repeated' mocap-cat <(stamps 50000 50000 90000)
    near "$(column out time)" '0 0.04'
    warns 'goes back by' mocap-cat <(stamps 9000000 9040000 10)
    near "$(column out time)" '0 0.04 0.08'
}

@test "stamps and depths in another unit get a warning" {
    warns 'not in microseconds' mocap-cat <(stamps 1584033531901 1584033531934 1584033531967)
    sed 's/,-0.5,2,/,-500,2000,/g' wave.rec >mm
    warns '-u mm' mocap-cat mm
    mocap-cat -W -u mm mm >out
    near "$(values out 1 PELVIS.p{y,z})" '0.5 2'
}

@test "a cut is an error, even inside the last number, and -k keeps the whole frames" {
    size=$(wc -c <wave.rec)
    head -c $((size - 1)) wave.rec | mocap-cat -W | cmp - clean
    for lost in 2 3 200; do
        head -c $((size - lost)) wave.rec >short
        refuses 'short:3: the last line' mocap-cat short
        warns cut mocap-cat -k short
        equal "$(rows out)" 2
    done
    refuses 'has 256 fields' mocap-cat <(sed '2s/,[^,]*$//' wave.rec)
}

@test ".rec.bin is named" {
    printf '\1\2\3\0\5\6\7\10\11' >take.rec.bin
    refuses 'use the .rec file beside it' mocap-cat take.rec.bin
}

@test "stamps that are rounded to a few values are refused, unless -r or -k says what to do" {
    nine() {
        cat wave.rec{,,} | awk -F , -v OFS=, -v step="$1" '{ $1 = int((NR - 1) / 3) * step } 1'
    }
    refuses '6 of 9 frames have no stamp of their own' mocap-cat <(nine 1000000)
    mocap-cat -W -r 10 <(nine 1000000) >out
    equal "$(rows out)" 9
    refuses '6 of 9 frames' mocap-cat <(nine 30000)
    warns '6 frames in all were dropped' mocap-cat -k <(nine 30000)
    near "$(column out time)" '0 0.03 0.06'
}

@test "stamps that are too far apart get a warning at their own line" {
    warns ':2: warning: the first two stamps are 33 s apart' mocap-cat <(stamps 0 33000000 66000000)
    warns ':3: warning: the stamp jumps ahead by 4000 s' mocap-cat <(stamps 0 40000 4000040000)
    mocap-cat -W <(stamps 0 40000 60000000) >out
    near "$(column out time)" '0 0.04 60'
}

@test "a date above the frames is a title, and a heading with dots is no table's" {
    warns 'skipped the heading' mocap-cat < <(echo '12 March 2020' && cat wave.rec)
    cmp out clean
    { echo time,j{0..31}.{c,x,y,z,qx,qy,qz,qw} | sed 's/ time//g' && cat wave.rec; } >named.rec
    warns 'skipped the heading' mocap-cat named.rec
    mocap-diff -e 0 out clean
}
