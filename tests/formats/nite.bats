load ../helpers/common

setup() {
    enter_scratch
    samples nite
    mocap-cat -W <jump.nite >clean
}

@test "the page's examples work" {
    examples_of mocap-nite.5
}

@test "the corpus's NiTE file gives its expected values" {
    corpus_cases 'nite[^ ]*$'
}

@test "millimetres become metres, quaternions get unit length, and zeros are not tracked" {
    near "$(values clean 1 NECK.{px,py,pz,qw,qx,qy,qz})" '0.081 0.5005 2 0.8 0.6 0 0'
    near "$(values clean 2 HEAD.{px,qw})" 'nan nan'
}

@test "time follows T at 30 Hz, or at the rate of -r" {
    has_line clean '#rate 30'
    near "$(column clean time)" '0 0.033333 0.1'
    mocap-cat -r 10 jump.nite >out
    near "$(column out time)" '0 0.1 0.3'
}

@test "TORSO is the root" {
    has_line clean '#joint TORSO free'
    has_line clean '#joint LEFT_SHOULDER parent=NECK free'
    has_line clean '#joint RIGHT_FOOT parent=RIGHT_KNEE free'
}

@test "all metadata is kept, even under the keys F and T" {
    has_line clean '#meta action Jumping'
    has_line clean '#meta subject Ann Other'
    has_line clean '#meta D 2013-04-01'
    sed 's/^A .*/T 12/; s/^D .*/F 7/; s/^S .*/S Zo\xeb \x1b[2J/' jump.nite | mocap-cat -q >out
    has_line out '#meta T 12'
    has_line out '#meta F 7'
    has_line out '#meta subject Zoë %1B[2J'
    equal "$(rows out)" 3
}

@test "wrong counts get a warning, and the data decides" {
    warns 'declares 5 lines of metadata' mocap-cat < <(sed '1s/3/5/' jump.nite)
    cmp out clean
    warns 'declares 9 frames' mocap-cat < <(sed 's/^F 3/F 9/' jump.nite)
    cmp out clean
}

@test "joints and keys may come in any order" {
    awk '/^HEAD/ { head = $0; next } 1; /^TORSO/ { print head }' jump.nite | mocap-cat -W | cmp - clean
    sed -E 's/ (X.*) (w [^ ]*) (x.*)/ \3 \2 \1/' jump.nite | mocap-cat -W | cmp - clean
}

@test "locales, spreadsheets, a title and a change of case change nothing" {
    tr . , <jump.nite | mocap-cat -W | cmp - clean
    sed '/^S/!y/ ./;,/; s/^S /S;/; s/$/;;\r/' jump.nite | mocap-cat -W | cmp - clean
    sed '/^S/!y/ /,/; s/^S \(.*\)/"S","\1"/' jump.nite | mocap-cat -W | cmp - clean
    sed 's/..*/"&"/' jump.nite | mocap-cat -W | cmp - clean
    awk 'NR > 4 { $0 = tolower($0) } 1' jump.nite | mocap-cat -W | cmp - clean
    awk 'NR > 4 { $0 = toupper($0) } 1' jump.nite | mocap-cat -W | cmp - clean
    { echo 'Recorded in the lab' && cat jump.nite; } | mocap-cat -q | cmp - clean
}

@test "absent joints are missing and unknown ones left out, with warnings" {
    warns 'lacks some joints' mocap-cat <(sed '/^NECK X 82/d' jump.nite)
    near "$(column out NECK.px)" '0.081 nan 0.084'
    warns "'WAIST' is not one" mocap-cat < <(sed '/^NECK/{p;s/NECK/WAIST/;}' jump.nite)
    cmp out clean
    warns "the key 'C'" mocap-cat < <(sed '/^NECK/s/$/ C 1/' jump.nite)
    cmp out clean
}

@test "damage is an error" {
    refuses 'has HEAD twice' mocap-cat <(sed '/^T 2/d' jump.nite)
    refuses 'lacks some of the keys' mocap-cat <(sed '/^NECK/s/Y 500.5//' jump.nite)
    refuses "'5oo.5' is not" mocap-cat <(sed '/^NECK/s/500.5/5oo.5/' jump.nite)
    refuses 'second NiTE file' mocap-cat <(cat jump.nite jump.nite)
}

@test "without END, the count tells a cut from a whole file" {
    warns 'no END' mocap-cat < <(sed '$d' jump.nite)
    cmp out clean
    sed '/^T 4/,$d' jump.nite >between
    sed '/^NECK X 84/,$d' jump.nite >inside
    head -c $(($(wc -c <jump.nite) - 9)) jump.nite >in-line
    for file in between inside in-line; do
        refuses 'the file is cut' mocap-cat $file
        warns cut mocap-cat -k $file
        equal "$(rows out)" 2
    done
}
