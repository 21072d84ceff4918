#!/bin/sh
# live.sh [FRAMES]: the live part of make bench, run in the build directory.
set -eu

PATH=$PWD/cmd:$PWD/tests/bench:$PATH
take=$PWD/examples/walk.bvh
frames=${1:-1000000}
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM
cd "$scratch"

# flat_out FRAMES
flat_out() {
    : >served
    neuron-serve -T 127.0.0.1:0 -b -l -n "$1" "$take" 2>served &
    server=$!
    until grep -q waiting served; do
        kill -0 "$server"
        sleep 0.1
    done
    address=$(sed -n 's/.*client at //p' served)
    measure 1 "neuron-listen -T $address -r 120 2>report >/dev/null" >figures
    wait "$server"
    server=
    awk -v sent="$1" '
        FILENAME == "report" && /received/ { received = $2 }
        FILENAME == "figures" {
            printf "  %7d frames, %d lost %10.3f s  %6.0f times real time  %5.1f MB\n", sent,
                sent - received, $1, sent / 120 / $1, $3
            exit received != sent
        }' report figures
}

echo "neuron-serve to neuron-listen over TCP, 59 bones at 120 Hz, flat out:"
flat_out $((frames / 100))
flat_out "$frames"

echo "From the socket through neuron-listen | mocap-select | mocap-quat2aa, at 120 Hz:"
# shellcheck disable=SC2016 # the measured shell expands it
delay 600 'neuron-listen -q -T 127.0.0.1:$PORT -r 120 | mocap-select -x "*Pinky*" | mocap-quat2aa' \
    >figures
awk '{ printf "  %.3f ms at the median, %.3f ms at the 99th percentile\n", $1, $2 }' figures
