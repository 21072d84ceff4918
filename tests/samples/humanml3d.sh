#!/bin/sh
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/npy.sh
. "$(dirname "$0")/../helpers/npy.sh"

# The pelvis is 1 m high, with the left hip 0.1 m beside it. It steps 2 m forward as it turns by a
# right angle.
npy turn.humanml3d '<f4' '2, 263' le_float: 0.7853982 0 2 1 0.1 1 0 zeros: 1024 \
    le_float: 0 0 0 1 0.1 1 0 zeros: 1024

# Two clips of two rows, with time last. The pelvis is 1, 2, 3 and 4 m high.
npy batch.humanml3d '|i1' '2, 263, 1, 2' zeros: 6 u8: 1 2 zeros: 524 u8: 3 4 zeros: 518
echo '-O time-last' >batch.humanml3d.options
