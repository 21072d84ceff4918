load ../helpers/common

# old: puts a file in the way. untouched: it is as it was, and alone.
old() {
    mkdir -p folder
    echo old >folder/take
}

untouched() {
    equal "$(cat folder/take)" old
    equal "$(ls -A folder)" take
}

has_started() {
    compgen -G 'folder/.mocap-*' >/dev/null
}

# start_writer: a mocap-select, with SIGINT at its default, that has read all but #end from fd 7.
start_writer() {
    old
    mkfifo pipe
    set -m
    mocap-select -o folder/take <pipe 3>&- &
    writer=$!
    set +m
    exec 7>pipe
    # More than a pipe holds, so the reader is under way.
    mocap-cat "$WALK" | sed '$d' >&7
    eventually has_started
}

# Whoever started the tests may have left SIGINT ignored, which no shell can undo.
need_interrupts() {
    [ "$(sh -c 'kill -INT $$; echo ignored')" != ignored ] || skip "SIGINT is ignored here"
}

ends_with() {
    local status=0
    wait "$writer" || status=$?
    equal "$status" "$1"
}

@test "a full disk is an error" {
    [ -w /dev/full ] || skip "there is no /dev/full"
    exits 1 'No space' mocap-cat -o /dev/full "$WALK"
    exits 1 'No space' sh -c 'mocap-cat --help >/dev/full'
}

@test "a disk that fills up leaves the old file" {
    old
    limited() { (ulimit -f 100 && "$@"); }
    exits 1 folder/take limited mocap-cat -o folder/take "$WALK"
    untouched
}

@test "a closed pipe ends the writer with a failure, whether or not SIGPIPE is ignored" {
    mocap-cat "$WALK" "$WALK" "$WALK" >long
    closed() { mocap-select long | true; }
    ignored() { (trap '' PIPE && closed); }
    exits 1 'Broken pipe' ignored
    run ! closed
}

@test "a missing or full TMPDIR is an error that names it, and leaves nothing" {
    old
    mkdir spool
    mocap-cat "$WALK" | sed '2i #event 1 e' >in
    TMPDIR=$PWD/absent refuses TMPDIR mocap-select -f 2: -o folder/take in
    limited() { (ulimit -f 100 && "$@"); }
    TMPDIR=$PWD/spool refuses TMPDIR limited mocap-select -f 2: -o folder/take in
    untouched
    equal "$(ls -A spool)" ''
}

@test "SIGTERM and its like leave the old file and nothing else" {
    for signal in TERM USR1 ALRM; do
        start_writer
        kill -$signal "$writer"
        ends_with $((128 + $(kill -l $signal)))
        untouched
        rm pipe
    done
}

@test "SIGKILL leaves the old file" {
    start_writer
    kill -KILL "$writer"
    ends_with 137
    equal "$(cat folder/take)" old
}

@test "a signal at any moment leaves the old file or the whole new one" {
    mocap-cat "$WALK" "$WALK" "$WALK" "$WALK" >whole
    for signal in TERM KILL; do
        for pause in 0 0.001 0.002 0.003 0.004 0.006 0.008 0.012 0.02 0.05; do
            old
            mocap-cat -o folder/take "$WALK" "$WALK" "$WALK" "$WALK" 3>&- &
            sleep $pause
            kill -$signal $! 2>/dev/null || true
            wait $! || true
            cmp -s folder/take whole || equal "$(cat folder/take)" old
        done
    done
}

@test "the first SIGINT passes, and the stream's end finishes the file" {
    need_interrupts
    start_writer
    kill -INT "$writer"
    echo '#end' >&7
    exec 7>&-
    ends_with 0
    equal "$(rows folder/take)" 480
}

@test "an interrupted conversion leaves no file" {
    need_interrupts
    start_writer
    kill -INT "$writer"
    exec 7>&-
    ends_with 1
    untouched
}

@test "the second SIGINT ends it" {
    need_interrupts
    start_writer
    is_gone() { ! kill -INT "$writer" 2>/dev/null; }
    eventually is_gone
    ends_with 130
    untouched
}

@test "-o may name the input" {
    mocap-cat -o take "$WALK"
    mocap-select -f 1:3 -o take take
    equal "$(rows take)" 3
}

@test "-o keeps a file's mode, follows a link, and writes a FIFO directly" {
    old
    chmod 640 folder/take
    ln -s folder/take link
    mocap-cat -o link "$WALK"
    [ -L link ]
    equal "$(find folder -perm 640) $(rows folder/take)" 'folder/take 480'
    mkfifo pipe
    mocap-cat -o pipe "$WALK" 3>&- &
    cmp pipe folder/take
    [ -p pipe ]
}

@test "-o keeps the owner and the group where it may" {
    old
    group=$(id -G | awk '{ print $NF }')
    chown 12345:54321 folder/take 2>/dev/null || chgrp "$group" folder/take
    # shellcheck disable=SC2012 # stat has no portable options
    owner() { ls -n folder/take | awk '{ print $3, $4 }'; }
    before=$(owner)
    [ "$before" != "$(id -u) $(id -g)" ] || skip "this user can give a file no other owner or group"
    mocap-cat -o folder/take "$WALK"
    equal "$(owner)" "$before"
}

@test "-o syncs the new file before it replaces an old one" {
    strace -o calls true 2>/dev/null || skip "strace does not work here"
    need_plain_build
    old
    strace -o calls -e trace=/sync,/rename mocap-cat -f 1 -o folder/take "$WALK"
    equal "$(grep -oE '^(fsync|rename)' calls | xargs)" 'fsync rename'
}

@test "no file takes the place of a closed standard descriptor" {
    mocap-cat -f 1:3 -o walk.mcs "$WALK"
    for writer in c3d trc; do
        warns 'left out' "mocap-to-$writer" -o sound <walk.mcs
        "mocap-to-$writer" -o silenced <walk.mcs 2>&-
        cmp silenced sound
        "mocap-to-$writer" -o blind walk.mcs <&- >&- 2>&-
        cmp blind sound
    done
    exits 1 'standard input' sh -c 'mocap-cat -o take <&-'
    [ ! -e take ]
    exits 1 'standard output: cannot write' sh -c 'mocap-to-trc -q <walk.mcs >&-'
    exits 1 'cannot write' sh -c 'mocap-cat -o /dev/fd/1 walk.mcs >&-'
}

@test "-W makes a warning a failure, and -q silences it" {
    old
    sed 's/^Frames:.*/Frames: 1/' "$WALK" >in
    refuses declares mocap-cat -W -o folder/take in
    untouched
    exits 0 '' mocap-cat -q in
    [ ! -s err ]
}

@test "a live row goes through a pipeline without waiting for the next" {
    mkfifo pipe
    mocap-cat <pipe 3>&- | mocap-select 3>&- | mocap-resample -r 1 3>&- | mocap-to-csv 3>&- |
        cat >out 3>&- &
    exec 7>pipe
    stream '#rate 1' '#time a.s' '0 42' | sed '$d' >&7
    eventually grep -qs ',42$' out
    echo '#end' >&7
    exec 7>&-
    wait $!
}
