load ../helpers/common
load ../helpers/neuron.bash

@test "the page's examples work" {
    live_examples_of neuron-query.1
}

@test "each reply is printed, from among frames and in any pieces" {
    {
        indexed 1
        command_pack 0 2 0 0 && pack padded60: Hips le_float: 0.25 padded60: 'Left Leg' le_float: 48
        command_pack 1 0 0 1098411008 && command_pack 2 0 1 255
        string_frame 180
        command_pack 3 0 0 120
        command_pack 4 23 0 0 && printf 'HIERARCHY\r\nROOT \033Hips\n\0'
        command_pack 5 0 2 0 && command_pack 9 0 0 0 && command_pack 6 0 0 1
    } >replies
    tcp_peer save 448 requests piece 7 send replies hold
    warns 'the frequency of avatar 0, not of 2' neuron-query -t 60 -A 2 -T "$AT"
    local rest
    rest=$(printf '%064d' 0)
    printf '%s\n' 'bone Hips 0.25' 'bone Left%20Leg 48' "name 00000000006c7841$rest" \
        "face 01000000ff000000$rest" 'frequency 120' HIERARCHY 'ROOT %1BHips' 'count 2' \
        "command-9 0000000000000000$rest" 'mode upper-body' | diff - out
    for id in 0 1 2 3 4 5 6; do command_pack $id 0 2 0; done | cmp - requests
}

@test "no reply is a clear time-out, even while frames flow" {
    indexed 1 2 >frames
    tcp_peer send frames hold again save 64 request
    refuses 'no reply to frequency, count within the time-out of 0.5 s' \
        neuron-query -t 0.5 -T "$AT" count Cmd_DataFrequency
    refuses 'before the server closed' neuron-query -t 60 -T "$AT" count
}

@test "-w registers, prints each report, and unregisters" {
    { command_pack 3 0 0 60 && command_pack 3 0 0 120; } >reports
    tcp_peer save 64 first send reports save 64 last
    neuron-query -w -n 2 -T "$AT" frequency >out
    wait "$PID"
    equal "$(xargs <out)" 'frequency 60 frequency 120'
    command_pack 7 0 3 0 | cmp - first
    command_pack 8 0 3 0 | cmp - last
}

@test "neuron-serve answers every command, and its hierarchy is a skeleton for -s" {
    server -l "$WALK"
    neuron-query -t 60 -T "$AT" >out
    equal "$(grep -c '^bone ' out)" 59
    has_line out 'bone LeftHandPinky3 1.68'
    has_line out 'frequency 120'
    has_line out 'count 1'
    has_line out 'mode full-body'
    has out 'name 00000000436861723030'
    neuron-query -t 60 -T "$AT" -o actor.bvh hierarchy
    old_frame 180 | mocap-cat -W -r 60 -s actor.bvh >out
    near "$(values out 1 LeftHandPinky3.qw)" 1
}

@test "a watcher hears of a new clip's rate" {
    for rate in 2 50; do
        stream "#rate $rate" '#time Hips.px Hips.py Hips.pz Hips.ax Hips.ay Hips.az' '0 0 1 0 0 0 0' \
            >$rate.mcs
    done
    mkfifo later
    server -l 2.mcs later
    start neuron-query -w -T "$AT" frequency >out
    start cp 50.mcs later
    eventually has_line out 'frequency 50'
}

@test "the first client of a capture hears of all its avatars" {
    { indexed 1 && AVATAR=1 NAME=Ann indexed 1; } >two
    server -l -r 10 two
    equal "$(neuron-query -t 60 -T "$AT" count)" 'count 2'
}

@test "bad usage, and no server" {
    misused 'expected bones' neuron-query sizes
    misused '-w' neuron-query -n 1
    closed_port
    refuses 'cannot connect' neuron-query -t 0.2 -T "$AT"
}
