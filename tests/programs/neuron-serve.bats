load ../helpers/common
load ../helpers/neuron.bash

# Hips 1 m up and turned a quarter about X, in two rows a tenth of a second apart.
hips() {
    stream '#rate 20' '#time Hips.px Hips.py Hips.pz Hips.qw Hips.qx Hips.qy Hips.qz' \
        '0 0.5 1 0 1 0 0 0' '0.1 0.5 1 0 0.965925826 0.258819045 0 0'
}

# fetch: all that the server sends.
fetch() {
    cat <"/dev/tcp/127.0.0.1/$PORT"
}

# same_poses STREAM: its joints are where walk.bvh has them.
same_poses() {
    local joints=Hips,LeftFoot,Head,RightHand
    mocap-cat "$WALK" | mocap-select -j $joints | grep -v '^#' >wanted
    near "$(mocap-select -j $joints "$1" | grep -v '^#' | tail -n 20)" "$(tail -n 20 wanted)" 2e-5
}

@test "the page's examples work" {
    examples_of neuron-serve.1
}

@test "the bytes are those of the published layouts" {
    hips >in
    server -D in
    fetch | cmp - <(new_frame 0 180 0=50 1=100 && new_frame 2 180 0=50 1=100 4=30)
    neuron-serve -D -R -F 1.0 -A Ann -n 1 in -o out
    NAME=Ann old_frame 186 6=50 7=100 | cmp - out
    neuron-serve -D -F string -E XYZ in -o out
    { string_frame 180 0=50 1=100 && string_frame 180 0=50 1=100 3=30; } | cmp - out
}

@test "with displacements, each format brings the joints back where they were" {
    for format in 1.0 1.1 string; do
        server -b -F $format "$WALK"
        neuron-listen -W -T "$AT" -r 120 >out
        wait "$PID"
        same_poses out
    done
    has served "such as 'LeftToeBase', are no bones of Axis"
}

@test "local space and other rotation forms are taken" {
    mocap-cat "$WALK" | mocap-select -j '*' | mocap-quat2aa | neuron-serve -q -o raw
    mocap-cat -r 120 raw >out
    same_poses out
}

@test "subjects become avatars, and Axis Studio's skeleton is recognised" {
    samples neuron
    mocap-cat -q -O studio -O avatars=2 pair.neuron >in
    neuron-serve -W in -o raw
    mocap-cat -q -O studio -O avatars=2 raw >out
    near "$(tail -n 2 out | head -n 1)" "$(tail -n 2 in | head -n 1)" 1e-5
    has out Ann:Neck1.px
}

@test "a capture is sent as it is, or in another format" {
    samples neuron
    cat {old,new,string,sensors}.neuron >in
    server -b in
    fetch | cmp - in
    neuron-serve -F new old.neuron -o out
    { new_frame 0 354 1=100 6=-10 13=-40 && new_frame 1 354 1=100 3=90 6=-10 13=-40; } | cmp - out
    misused 'put mocap-cat first' neuron-serve -D old.neuron -o out
}

@test "UDP goes to the listener, and to nobody without failing" {
    hips >in
    udp_listener -n 2 -r 20
    neuron-serve -U "$PORT" in
    wait "$PID"
    near "$(column out time) $(column out Hips.qx)" '0 0.1 0 0.258819'
    neuron-serve -b -l -n 20 -U "$PORT" in
}

@test "frames keep their pace" {
    hips >in
    server -l -n 15 in
    local begun=$SECONDS
    neuron-listen -T "$AT" >out
    [ "$SECONDS" -gt "$begun" ]
    equal "$(rows out)" 15
}

@test "a loop's index runs on, and clips restart it" {
    hips >in
    neuron-serve -l -n 5 in -o raw
    mocap-cat -q -r 1 raw >out
    near "$(column out time)" '0 2 3 5 6'
    neuron-serve in in -o raw
    mocap-cat -q -r 1 raw >out
    near "$(column out time)" '0 2 0 2'
}

@test "several clients are served, one after another or at once, until a signal" {
    server -l "$WALK"
    local server=$PID
    neuron-listen -T "$AT" -n 2 >first
    start neuron-listen -T "$AT" >second
    eventually has_rows second 1
    neuron-listen -T "$AT" -n 2 >third
    kill -TERM "$server"
    wait "$server"
    wait "$PID"
    has_line second '#end'
}

@test "a command gets the published reply" {
    hips >in
    server -l -r 0.01 in
    exec 5<>"/dev/tcp/127.0.0.1/$PORT"
    head -c 1480 <&5 >/dev/null
    command_pack 5 0 0 0 >&5
    head -c 64 <&5 | cmp - <(command_pack 5 0 1 0)
    { command_pack 99 0 0 0 && command_pack 3 0 7 0 && command_pack 6 0 0 0; } >&5
    head -c 64 <&5 | cmp - <(command_pack 6 0 0 2)
}

@test "a bare port is loopback only" {
    start neuron-serve -T 0 "$WALK" 2>served
    port_from served
    has served "loopback only; -T 0.0.0.0:$PORT"
    refuses 'in use' neuron-serve -T "$PORT" "$WALK"
}

@test "what has no pose, no frame or no end is refused" {
    stream '#time a.px a.py a.pz' '0 1 2 3' >in
    refuses 'no avatar to send' neuron-serve in -o raw
    hips | grep '^#' >in
    refuses 'no frame to send' neuron-serve in -o raw
    indexed 1 2 | head -c 2000 >in
    refuses 'stops inside a frame' neuron-serve in -o raw
    [ ! -e raw ]
    misused '-l needs -n' neuron-serve -l in -o raw
}
