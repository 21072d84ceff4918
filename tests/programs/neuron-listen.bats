load ../helpers/common
load ../helpers/neuron.bash

# same_rows STREAM STREAM: all but where they came from.
same_rows() {
    cmp <(grep -v '^#meta source' "$1") <(grep -v '^#meta source' "$2")
}

# each_case FUNCTION: calls it with the capture and options of each case of the corpus, and checks
# the stream that it leaves in out.
each_case() {
    local name arguments count rate words
    need_corpus
    ln -s "$MOCAP_CORPUS/bvh" "$MOCAP_CORPUS/neuron" .
    grep 'neuron/.*\.raw' "$MOCAP_CORPUS/cases.tsv" >cases
    while IFS=$'\t' read -r -u 5 name _ arguments count rate; do
        read -ra words <<<"$arguments"
        "$1" "${words[-1]}" "${words[@]:0:${#words[@]}-1}"
        corpus_expects "$name" "$count" "$rate" <out
    done 5<cases
}

# many_frames POWER: two to that power, without an index, in the file in.
many_frames() {
    old_frame 354 0=100 >in
    for ((i = 0; i < $1; i++)); do cat in in >twice && mv twice in; done
}

over_tcp() {
    tcp_peer piece 0 send "$1"
    neuron-listen -W -T "$AT" "${@:2}" >out
}

over_udp() {
    udp_listener -W -n 60 "${@:2}"
    udp_peer piece 1024 send "$1"
    wait "$PID"
}

@test "the page's examples work" {
    live_examples_of neuron-listen.1
}

@test "the corpus's captures over TCP, in growing pieces" {
    each_case over_tcp
}

@test "the corpus's captures over UDP, split as a Mac does" {
    each_case over_udp
}

@test "every kind of frame, in pieces of every size, gives what the file gives" {
    samples neuron
    cat {old,new,string,sensors}.neuron >once
    for _ in {1..160}; do cat once; done >in
    tcp_peer piece 1 send once piece 0 send in
    neuron-listen -q -T "$AT" -r 60 -w raw >out
    cat once in | cmp - raw
    mocap-cat -q -r 60 raw >wanted
    equal "$(rows out)" $((9 * 161))
    same_rows out wanted
}

@test "IPv6, by TCP and by UDP" {
    need_ipv6
    indexed 1 2 >in
    HOST=::1 tcp_peer send in
    neuron-listen -T "[::1]:$PORT" >out
    near "$(column out Hips.px)" '1 2'
    BIND='[::1]:0' udp_listener -n 2
    HOST=::1 udp_peer send in
    wait "$PID"
    near "$(column out Hips.px)" '1 2'
}

@test "a bare port is loopback only, and says how to open it" {
    BIND=0 udp_listener
    has err "loopback only; -U 0.0.0.0:$PORT"
    [ -r /proc/net/udp ] || skip "there is no /proc/net/udp"
    grep -qE "^ *[0-9]+: (0100007F|7F000001):$(printf %04X "$PORT") " /proc/net/udp
    refuses 'in use' neuron-listen -U "$PORT"
}

@test "UDP keeps to the first valid sender" {
    echo 'hello there, port' >noise
    indexed 1 >first
    indexed 50 >other
    indexed 2 >second
    udp_listener -r 60 -n 2 -w raw
    start udp_peer send noise again send first mark begun await interrupted send second
    eventually test -e begun
    udp_peer piece 2000 send other
    touch interrupted
    eventually has_line out '#end'
    near "$(column out Hips.px)" '1 2'
    has err '1 datagrams from other senders'
    cat first second | cmp - raw
}

@test "with -r time is the index, and losses are reported; without, it is the arrival" {
    indexed 10 11 14 >in
    tcp_peer piece 9000 send in again send in again send in
    warns '3 frames received, 2 lost' neuron-listen -T "$AT" -r 10
    near "$(column out time)" '0 0.1 0.4'
    warns '2 of 5 frames were lost' neuron-listen -T "$AT"
    lacks out '#rate'
    mocap-cat out | has_line - '#end'
    refuses 'were lost' neuron-listen -W -T "$AT"
}

@test "arrival times follow the sender" {
    indexed 1 >first
    indexed 2 >second
    tcp_peer send first await go send second
    start neuron-listen -T "$AT" >out
    eventually has_rows out 1
    sleep 0.3
    touch go
    wait "$PID"
    awk -v time="$(values out 2 time)" 'BEGIN { exit time < 0.3 }'
}

@test "the options for order, skeleton, avatars and axes are mocap-cat's" {
    samples neuron
    tcp_peer send pair.neuron again send pair.neuron
    neuron-listen -T "$AT" -r 60 -N 2 -S -E ZXY -u mm -a z >out
    mocap-cat -r 60 -O avatars=2 -O studio -O order=ZXY -u mm -a z pair.neuron >wanted
    same_rows out wanted
    near "$(values out 2 Ann:Hips.p{x,y,z})" '0.2 0 -0.1'
    warns "avatar 0 'Char00'" neuron-listen -T "$AT" -A Ann
    near "$(column out Hips.px)" '2 2'
}

@test "-n, -d and -g end it while the server stays" {
    indexed 1 2 3 >in
    tcp_peer piece 9000 send in hold again send in hold again send in hold
    neuron-listen -T "$AT" -n 2 -w raw >out
    equal "$(rows out) $(tail -n 1 out)" '2 #end'
    indexed 1 2 | cmp - raw
    neuron-listen -T "$AT" -d 0.5 >out
    has_line out '#end'
    neuron-listen -T "$AT" -g 1.5 >out
    equal "$(rows out) $(tail -n 1 out)" '3 #end'
}

@test "SIGINT and SIGTERM end it whole, even inside a frame" {
    indexed 1 2 3 | head -c 4000 >in
    for signal in INT TERM; do
        tcp_peer piece 9000 send in hold
        rm -f out
        start neuron-listen -W -T "$AT" -w raw >out
        eventually has_rows out 2
        kill -$signal "$PID"
        wait "$PID"
        equal "$(rows out) $(tail -n 1 out)" '2 #end'
        indexed 1 2 | cmp - raw
    done
}

# More rows than a pipe holds show that the last stage has started to read.
@test "Ctrl-C on the whole pipeline leaves a whole file" {
    many_frames 6
    tcp_peer piece 9000 send in hold
    set -m
    start bash -c "trap : INT; set -o pipefail; neuron-listen -T $AT -r 60 | mocap-quat2aa |
        (trap '' INT; tee seen) | mocap-to-v -o take.v"
    set +m
    eventually has_rows seen 64
    kill -INT -- "-$PID"
    wait "$PID"
    mocap-cat take.v >out
    near "$(rows out) $(values out 64 Char00:Hips.px)" '64 1'
}

@test "a server that closes inside a frame is an error, unless -k; the raw bytes are kept" {
    indexed 1 2 | head -c 2000 >in
    tcp_peer send in again send in
    refuses 'ended inside a frame' neuron-listen -T "$AT" -w raw
    indexed 1 | cmp - raw
    warns '520 bytes in all were skipped' neuron-listen -k -T "$AT"
    has_line out '#end'
}

@test "the raw bytes outlive a consumer that fails" {
    many_frames 8
    tcp_peer piece 60000 send in hold
    { neuron-listen -T "$AT" -w raw 2>err || true; } | head -c 1 >/dev/null
    has err 'cannot write'
    mocap-cat -q raw >out
    near "$(values out 1 Hips.px)" 1
}

@test "a reset between frames ends it with a warning" {
    indexed 1 >in
    tcp_peer send in await go abort
    start neuron-listen -T "$AT" >out 2>err
    eventually has_rows out 1
    touch go
    wait "$PID"
    has err 'reset'
    has_line out '#end'
}

@test "-R reconnects, and a count of frames does not hide the gap" {
    indexed 1 2 | head -c 2000 >first
    indexed 5 >second
    old_frame 354 >old
    tcp_peer send first again send second send old again send old hold
    warns 'trying again' neuron-listen -R -T "$AT" -r 10 -n 4 -w raw
    near "$(column out time)" '0 0.4 0 0'
    { indexed 1 5 && cat old old; } | cmp - raw
}

@test "with -R another UDP sender may follow a silent one" {
    indexed 1 >first
    indexed 2 >second
    udp_listener -R -g 0.05 -n 2
    start udp_peer piece 2000 send first await go again send second
    eventually has_rows out 1
    sleep 0.1
    touch go
    eventually has_line out '#end'
    near "$(column out Hips.px)" '1 2'
}

@test "no server, or one that sends no frames, is an error" {
    closed_port
    refuses 'time-out of 0.3 s' neuron-listen -T "$AT" -t 0.3
    refuses 'could not connect' neuron-listen -R -T "$AT" -d 0.3
    echo 'HTTP/1.1 400 Bad Request' >in
    tcp_peer send in again
    refuses 'no Axis Neuron frame in 25 bytes' neuron-listen -T "$AT"
    refuses 'no frame came' neuron-listen -T "$AT"
}

@test "a stop before any frame gives an empty clip and a warning" {
    warns 'no frame came' neuron-listen -U 0 -d 0.1
    equal "$(mocap-cat out | rows) $(tail -n 1 out)" '0 #end'
}

# slow_listener OPTION...: its output is not read until there is a file called go.
slow_listener() {
    mkfifo pipe
    start bash -c 'exec <pipe; until [ -e go ]; do sleep 0.02; done; exec cat >out'
    start neuron-listen -r 60 "$@" >pipe 2>err
}

@test "a slow consumer loses nothing by TCP, even at a stop" {
    many_frames 5
    tcp_peer piece 60000 send in mark sent hold
    slow_listener -T "$AT"
    eventually test -e sent
    kill -TERM "$PID"
    touch go
    wait "$PID"
    eventually has_line out '#end'
    equal "$(rows out)" 32
}

@test "a backlog that a stop leaves at a TCP server is reported" {
    many_frames 13
    tcp_peer piece 60000 send in hold
    slow_listener -T "$AT"
    # Nothing shows when the buffers are full, and a stop before that leaves less behind.
    sleep 2
    kill -TERM "$PID"
    touch go
    wait "$PID"
    eventually has_line out '#end'
    [ "$(rows out)" -eq 8192 ] || has err 'still waited at the server'
}

@test "what a slow consumer loses by UDP is reported, even without an index" {
    many_frames 13
    slow_listener -U 127.0.0.1:0
    port_from err
    udp_peer piece 1480 send in
    kill -TERM "$PID"
    touch go
    wait "$PID"
    eventually has_line out '#end'
    if grep -q 'was blocked' err; then skip "this system does not count what it drops"; fi
    has err "$((8192 - $(rows out))) datagrams were lost"
}

@test "a terminal shows the status" {
    script -qec true /dev/null >/dev/null 2>&1 || skip "there is no script(1) of util-linux"
    indexed 1 3 >in
    tcp_peer send in await go
    start script -qfec "neuron-listen -T $AT -o out" screen >/dev/null
    eventually grep -qsE 'frames/s, 2 frames, 1 lost' screen
    touch go
    wait "$PID"
}

@test "bad usage" {
    misused '-T HOST:PORT' neuron-listen
    misused 'one address' neuron-listen -T 1 -U 2
    misused 65535 neuron-listen -T localhost:70000
    misused 'one of the two' neuron-listen -U 0 -A 1 -N 2
    misused 'limit of 16' neuron-listen -U 0 -N 17
    misused 'also where' neuron-listen -U 0 -w x -o x
}

@test "a rate far from -r is reported, and -W keeps the take" {
    server -r 50 -n 150 "$WALK"
    exits 0 'not the 1000 of -r' neuron-listen -W -T "$AT" -r 1000 -o take.mcs
    equal "$(rows take.mcs)" 150
}
