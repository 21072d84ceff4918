load ../helpers/common

# Runs a command in 300 MB of address space, where the build allows that.
capped() {
    if (ulimit -v 300000 && mocap-cat --version) >/dev/null 2>&1; then
        (ulimit -v 300000 && "$@")
    else
        "$@"
    fi
}

letters() {
    head -c "$1" /dev/zero | tr '\0' a
}

columns() {
    awk -v count="$1" 'BEGIN {
        printf "#mocap 1\n#time"
        for (i = 1; i <= count; i++) printf "\tc%d.s", i
        printf "\n0"
        for (i = 1; i <= count; i++) printf "\t%d", i
        print "\n#end"
    }'
}

chain() {
    awk -v depth="$1" 'BEGIN {
        print "HIERARCHY"
        for (i = 1; i <= depth; i++) print (i == 1 ? "ROOT" : "JOINT") " j" i "\n{\nOFFSET 0 0.1 0"
        print "CHANNELS 1 Xrotation"
        for (i = 1; i <= depth; i++) print "}"
        print "MOTION\nFrames: 1\nFrame Time: 1\n0"
    }'
}

@test "100,000 columns" {
    columns 100000 | capped mocap-select -x c1 | capped mocap-cat >out
    near "$(values out 1 c100000.s)" 100000
    columns 100001 >in
    refuses 'limit of 100000' capped mocap-select in
}

@test "names of 1,024 bytes" {
    stream "#time $(letters 1024).s" '0 1' | mocap-select >out
    stream "#time $(letters 1025).s" '0 1' >in
    refuses 'limit of 1024' capped mocap-select in
}

@test "joints nested 1,000 deep" {
    chain 1000 | mocap-cat | mocap-select -j j1000 >out
    near "$(values out 1 j1000.py)" 1
    chain 1001 >in
    refuses 'limit of 1000' capped mocap-cat in
    seq 1001 | awk 'BEGIN { print "#mocap 1\n#joint j0" }
        { print "#joint j" $1 " parent=j" $1 - 1 } END { print "#time\n#end" }' >in
    refuses 'limit of 1000' capped mocap-cat in
}

@test "a line without an end stops at 16 MB" {
    for start in $'#mocap 1\n#meta x ' $'HIERARCHY\nROOT '; do
        refuses 'limit of 16777216' capped mocap-cat <(printf %s "$start" && tr '\0' a </dev/zero)
    done
}

@test "a header without an end stops at 32 MB or 500,000 lines" {
    refuses 'limit of 33554432' capped mocap-cat <(echo '#mocap 1' && yes "#meta x $(letters 999)")
    refuses 'limit of 500000' capped mocap-cat <(echo '#mocap 1' && yes '#x')
    refuses 'limit of 500000' capped mocap-cat <(echo '#mocap 1' && yes '#event 1 x')
}

@test "resampling does not bridge years" {
    stream '#time a.s' '0 1' '1e9 2' >in
    refuses 'limit of 1000000' capped mocap-resample -r 30 in
}

@test "a declared count allocates nothing" {
    samples bvh
    sed 's/^Frames: 3/Frames: 99999999999999/' leg.bvh >in
    warns declares capped mocap-cat in
}

@test "the main pipeline runs in 32 MB of address space on a take that is larger" {
    need_plain_build
    awk '{ print } /^[-0-9]/ { for (i = 0; i < 199; i++) print }' "$WALK" | (
        ulimit -v 32768
        mocap-cat -q | mocap-select -x '*Finger*' | mocap-resample -r 30 | mocap-quat2aa |
            mocap-to-v | mocap-info -l >out
    )
    equal "$(cut -f 4 out)" 24000
}
