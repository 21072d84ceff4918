load ../helpers/common
load ../helpers/neuron.bash

# builds COMPILER OPTION...: the example, with nothing but the header and the library.
builds() {
    need_plain_build
    need "$1"
    mkdir include
    cp "$SOURCE/lib/neuron/NeuronDataReader.h" include
    echo 'int main(void) { return 0; }' >empty.c
    "$1" empty.c -Wl,--whole-archive "$MOCAP_BUILD/lib/libmocapio.a" -Wl,--no-whole-archive -lm \
        2>/dev/null || skip "$1 is not for the machine that the library was built for"
    "$@" -Wall -Wextra -Wpedantic -Werror -Iinclude -o hips "$SOURCE/examples/neuron-hips.c" \
        -L"$MOCAP_BUILD/lib" -lNeuronDataReader -pthread
    { indexed 1 && new_frame 2 186 6=5 7=6 8=7; } >in
    tcp_peer send in
    equal "$(./hips 127.0.0.1 "$PORT" | xargs)" 'Char00 100.0 0.0 0.0 Char00 5.0 6.0 7.0'
}

@test "the example builds as C" {
    builds cc -std=c99
}

@test "the example builds as C++" {
    builds c++ -x c++
}

@test "every kind of BVH frame comes with the manual's header" {
    {
        old_frame 354 0=1.5 353=2
        echo junk junk junk
        AVATAR=3 NAME=Ann new_frame 77 186 0=-4 185=8
        calc_frame 0 338
        NAME='Actor 2' string_frame 180 0=0.25 179=9
    } >in
    tcp_peer piece 0 send in
    neuron-client frames "$PORT" >out
    diff - out <<'END'
status starting
status running
frame 1.0 0 'Char00' count=354 disp=1 ref=0 index=0 first=1.5 last=2
frame 1.1 3 'Ann' count=186 disp=0 ref=1 index=77 first=-4 last=8
frame 1.0 0 'Actor 2' count=180 disp=0 ref=0 index=0 first=0.25 last=9
status off
END
}

@test "the last status says when the connection ended inside a frame" {
    indexed 1 2 | head -c 2000 >in
    tcp_peer send in
    neuron-client frames "$PORT" >out 2>err
    equal "$(grep -c '^frame' out)" 1
    has err 'inside a frame'
}

@test "UDP gives frames, and takes no commands" {
    indexed 1 2 >in
    NEURON_UDP_ADDRESS=127.0.0.1 start neuron-client udp $((20000 + RANDOM % 10000)) 2 >out 2>port
    port_from port
    udp_peer send in
    wait "$PID"
    has out 'index=2 first=200'
}

@test "commands go out, and replies come back" {
    {
        command_pack 0 2 0 0 && pack padded60: Hips le_float: 0.25 padded60: Neck le_float: 9
        command_pack 4 9 0 0 && printf HIERARCHY
        command_pack 3 0 0 60
    } >replies
    tcp_peer save 256 requests piece 5 send replies hold
    neuron-client commands "$PORT" 3 >out
    equal "$(grep reply out | xargs)" 'reply 0 Hips=0.25 Neck=9 reply 4 HIERARCHY reply 3 60'
    { command_pack 0 0 2 0 && command_pack 4 0 0 0 && command_pack 7 0 3 0 && command_pack 8 0 3 0; } |
        cmp - requests
}

@test "failures give NULL or FALSE, and a message" {
    closed_port
    neuron-client errors "$PORT" >out
    has out "cannot connect to 127.0.0.1 port $PORT"
    has_line out 'status off'
}

@test "closing is safe from any thread and from callbacks, all at once" {
    server -l -r 1000 "$WALK"
    neuron-client threads "$PORT"
}

@test "a host may have a BOOL of its own, or none, and the frame's header keeps its size" {
    need cc
    for own in '' 'typedef signed char BOOL;' '#define BOOL char' '#define BVHDATAREADER_EXPORTS'; do
        printf '%s\n' "$own" '#include "NeuronDataReader.h"' 'BOOL is_running = TRUE;' \
            '_Static_assert(sizeof(BvhDataHeader) == 64, "as on the wire");' >host.c
        cc -std=c11 -Wall -Werror -I"$SOURCE/lib/neuron" -c host.c
    done
}
