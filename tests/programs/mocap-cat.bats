load ../helpers/common

setup() {
    enter_scratch
    samples bvh
}

@test "the page's examples work" {
    examples_of mocap-cat.1
}

@test "each file is a clip" {
    mocap-cat leg.bvh - leg.bvh <"$WALK" >out
    equal "$(grep -E '^#(mocap|more|end)' out | xargs)" \
        '#mocap 1 #more #mocap 1 #more #mocap 1 #end'
    equal "$(rows out)" 486
}

@test "the content decides the format, on a pipe that delivers it byte by byte too" {
    cp leg.bvh leg.c3d
    mocap-cat leg.c3d | grep -v '^#meta source' >named
    dd bs=1 if=leg.bvh 2>/dev/null | mocap-cat | cmp - named
}

@test "-F overrides, and an unknown format says so" {
    refuses "#mocap 1" mocap-cat -F mocap leg.bvh
    echo 'Dear Ann' >letter
    refuses -F mocap-cat letter
    misused bvh mocap-cat -F obj leg.bvh
}

@test "a stream passes unchanged" {
    mocap-cat -o leg.mcs leg.bvh "$WALK"
    mocap-cat leg.mcs | cmp - leg.mcs
}

@test "-r states the rate, and moves events with the rows" {
    mocap-cat -r 10 leg.bvh >out
    has_line out '#rate 10'
    near "$(column out time)" '0 0.1 0.2'
    stream '#rate 10' '#event 0.3 e' '#time a.s' '0 1' '0.3 2' | mocap-cat -r 20 >out
    near "$(column out time)" '0 0.15'
    has_line out '#event 0.15 e'
    stream '#time a.s' '0 1' '0.31 2' | mocap-cat -r 30000/1001 >out
    near "$(column out time)" '0 0.033367'
}

@test "-e makes points of End Sites" {
    mocap-cat -e leg.bvh >out
    has_line out '#joint Ankle_End parent=Ankle offset=0,-0.1,0'
    near "$(values out 2 Ankle_End.px Ankle_End.py Ankle_End.pz)" '0.605 1 -0.5'
    mocap-cat -e -c pos leg.bvh >out
    near "$(values out 2 Ankle_End.pz Ankle.qw)" '-0.5 absent'
}

@test "-p sets the decimals, which later stages keep" {
    mocap-cat -p 9 leg.bvh | mocap-quat2aa >out
    has_line out '#digits 9'
    near "$(values out 2 Hips.az)" 1.570796327 2e-9
    mocap-cat -p 2 leg.bvh >out
    equal "$(values out 2 time Hips.qw)" '0.033333 0.71'
    misused 17 mocap-cat -p 18 leg.bvh
}

@test "-c and -f choose" {
    mocap-cat -c rot -f 2:3 leg.bvh >out
    near "$(values out 1 time Hips.px Hips.qz)" '0.033333 absent 0.707107'
    equal "$(rows out)" 2
    refuses 'no column' mocap-cat -c force leg.bvh
    warns 'none of the 3 rows' mocap-cat -f 7:9 leg.bvh
}

@test "-k salvages the whole rows of a cut stream" {
    mocap-cat leg.bvh | head -c -20 >cut.mcs
    refuses -k mocap-cat cut.mcs
    warns cut mocap-cat -k cut.mcs
    equal "$(rows out) $(tail -n 1 out)" '2 #end'
}

@test "-1 joins clips on one running time line, with their events" {
    mocap-cat -1 leg.bvh leg.bvh >out
    near "$(column out time)" '0 0.033333 0.066667 0.1 0.133333 0.166667'
    lacks out '#more'
    stream '#rate 10' '#event 5.1 e' '#time a.s' '5 1' '5.1 2' >a.mcs
    mocap-cat -1 a.mcs a.mcs >out
    equal "$(grep '^#event' out | xargs)" '#event 5.1 e #event 5.3 e'
    cat a.mcs a.mcs | mocap-cat -1 | cmp - out
}

@test "-1 keeps a later clip's events from a file, and says that a pipe is too late" {
    stream '#rate 10' '#time a.s' '0 1' >two.mcs
    stream '#rate 10' '#event 0 e' '#time a.s' '0 2' >>two.mcs
    mocap-cat -W -1 two.mcs >out
    has_line out '#event 0.1 e'
    warns events mocap-cat -1 <(cat two.mcs)
}

@test "-1 keeps quaternions from changing sign at the seam" {
    columns='#time a.qw a.qx a.qy a.qz'
    { stream "$columns" '0 0.1 0.994987 0 0' && stream "$columns" '0 -0.1 -0.994987 0 0'; } |
        mocap-cat -1 >out
    near "$(column out a.qw)" '0.1 0.1'
}

@test "-1 refuses other columns or another rate" {
    stream '#rate 30' '#time a.s' '0 1' >a.mcs
    refuses a.mcs mocap-cat -1 leg.bvh a.mcs
    refuses mocap-resample mocap-cat -1 leg.bvh "$WALK"
}

@test "what cannot be read is named, with what to do" {
    gzip -c leg.bvh >file
    refuses 'gzip -dc' mocap-cat file
    printf 'PK\3\4 and so on' >file
    refuses unzip mocap-cat file
    printf 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n' >file
    refuses 'git lfs pull' mocap-cat file
    head -c 100 /dev/zero >take.rec.bin
    refuses 'use the .rec file' mocap-cat take.rec.bin
    refuses directory mocap-cat .
    refuses empty mocap-cat /dev/null
}

@test "-r says that velocities are left as they are" {
    mocap-cat leg.bvh | mocap-derive >in
    warns velocities mocap-cat -r 60 in
}

@test "a stream under a foreign suffix gets a warning that names the writer" {
    warns mocap-to-bvh mocap-cat -o copy.BVH leg.bvh
    mocap-cat -W -o copy.bvh.mcs leg.bvh
}

@test "-e places an End Site by the rotation of its own row, in a stream too" {
    stream '#joint A tip=0,1,0' '#time A.px A.py A.pz A.qw A.qx A.qy A.qz' \
        '0 0 0 0 0.70710678 0 0 0.70710678' '1 0 0 0 1 0 0 0' | mocap-cat -e >out
    near "$(values out 1 A_End.p{x,y,z}) $(values out 2 A_End.p{x,y,z})" '-1 0 0 0 1 0'
}

@test "auto finds the unit and the up axis, and without it one warning names them" {
    mocap-cat -f 1:300 -o walk "$WALK"
    for options in '-u m' '-u mm -a z' '-u in' '-a z' '-u 0.056444 -a -y' '-u dm -a x'; do
        read -ra words <<<"$options"
        mocap-to-bvh "${words[@]}" -o take.bvh walk
        warns "with $options" mocap-cat take.bvh
        equal "$(wc -l <err)" 1
        mocap-cat -W -u auto -a auto <take.bvh | mocap-diff -P 1e-5 - walk
        mocap-cat -W "${words[@]}" take.bvh >out
    done
    mocap-to-c3d -q -a y walk | LC_ALL=C sed 's/Y_SCREEN/Y_SCREAM/' >take.c3d
    mocap-cat -W -a auto -f 3: take.c3d | mocap-diff - <(mocap-select -c pos -f 3: walk)
}

@test "someone who lies down or stands on the head is not turned over, nor a prop rescaled" {
    mocap-cat -f 1 "$WALK" | mocap-align >standing
    for move in '-R 90,0,0 -T 0,0.1,0' '-R -90,40,0 -T 0,0.1,0' '-R 0,0,90 -T 0,0.6,0' '-R 180,0,0 -T 0,1.6,0'; do
        read -ra words <<<"$move"
        mocap-transform "${words[@]}" -o lying standing
        mocap-to-bvh lying | mocap-cat -W -u auto -a auto | mocap-diff -P 1e-5 - lying
    done
    stream '#rate 1' '#time ball.px ball.py ball.pz' '0 0 0 170' >ball
    mocap-to-trc ball | mocap-cat -W -u auto -a auto | mocap-diff - ball
}

@test "the corpus's rigs get their labelled unit and axis, with a warning just where they need one" {
    need_corpus
    local right=0 count=0
    while IFS=$'\t' read -r file arguments kind unit up _; do
        [[ $kind != other && $unit != '?' ]] || continue
        read -ra words <<<"${arguments/%-/} $file"
        read_as() { (cd "$MOCAP_CORPUS" && mocap-cat -c pos "$@" "${words[@]}"); }
        read_as -q -u "$unit" -a "$up" >wanted
        count=$((count + 1))
        read_as -q -u auto -a auto | mocap-diff -q - wanted >/dev/null || continue
        right=$((right + 1))
        read_as >out 2>err
        if cmp -s out wanted; then lacks err 'the figure'; else has err 'the figure'; fi
    done < <(sed 1d "$MOCAP_CORPUS/rigs/labels.tsv")
    [ $((10 * right)) -ge $((9 * count)) ] || fail "only $right of $count"
}

@test "a dummy root far from the hips is no part of the figure's size" {
    awk '/^ROOT/ { print "ROOT Stage\n{\nOFFSET 0 0 0\nCHANNELS 0"; $1 = "JOINT" }
        $1 == "OFFSET" && !seen++ { $4 = -450 } /^MOTION/ { print "}" } 1' "$WALK" | mocap-cat -W >out
    equal "$(rows out)" 480
}
