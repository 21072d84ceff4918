# shellcheck shell=bash
# For tests over loopback sockets. The system chooses the ports, and waits are for events, not times.

# shellcheck source=tests/helpers/bytes.sh
. "$TESTS/helpers/bytes.sh"
# shellcheck source=tests/helpers/neuron-frames.sh
. "$TESTS/helpers/neuron-frames.sh"

teardown() {
    local pid
    for pid in $(jobs -p); do
        [[ " ${started-} " != *" $pid "* ]] || { kill -KILL "$pid" && wait "$pid"; } 2>/dev/null || true
    done
}

# start COMMAND...: in the background, until the test ends at the latest. Sets PID.
start() {
    "$@" 3>&- &
    PID=$!
    started+=" $PID"
}

has_rows() {
    [ -e "$1" ] && [ "$(rows "$1")" -ge "$2" ]
}

# port_from FILE: waits for a port to be announced there, and sets PORT and AT.
port_from() {
    eventually grep -qsE '^[0-9]+$|waiting for' "$1"
    PORT=$(sed -nE -e '/^[0-9]+$/p' -e 's/.*waiting for.* at [^ ]*:([0-9]+)( .*)?$/\1/p' "$1")
    AT=127.0.0.1:$PORT
    export PORT AT
}

# tcp_peer STEP...: a server, as in tests/unit/peer.c. HOST in the environment is its address.
tcp_peer() {
    rm -f port
    start peer tcp "${HOST:-127.0.0.1}" 0 "$@" >port
    port_from port
}

udp_peer() {
    peer udp "${HOST:-127.0.0.1}" "$PORT" "$@"
}

# closed_port: one that refuses, and that only a server which asks for it can get.
closed_port() {
    rm -f port
    start peer closed 127.0.0.1 0 >port
    port_from port
}

# live_examples_of PAGE: as examples_of, with such a port in the place of the page's 17001.
live_examples_of() {
    closed_port
    mkdir man
    sed "s/17001/$PORT/" "$SOURCE/man/$1" >"man/$1"
    SOURCE=. examples_of "$1"
}

# udp_listener OPTION...: neuron-listen, writing to out and err.
udp_listener() {
    rm -f err
    start neuron-listen -U "${BIND:-127.0.0.1:0}" "$@" >out 2>err
    port_from err
}

# server OPTION...: neuron-serve, with its messages in served.
server() {
    rm -f served
    start neuron-serve -T 127.0.0.1:0 "$@" 2>served
    port_from served
}

need_ipv6() {
    grep -qs '^0\{31\}1 ' /proc/net/if_inet6 || skip "there is no IPv6 loopback"
}
