#!/bin/sh
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/npy.sh
. "$(dirname "$0")/../helpers/npy.sh"

# The figure stands upright in a world with Z up. In row 2 the left hip is turned about Z, and the
# last joint, right_thumb3, about Y.
right=1.5707963
npy poses.npy '<f4' '2, 156' le_float: $right zeros: 620 le_float: $right 0 0 0 0 $right \
    zeros: 588 le_float: 0 $right 0
npy trans.npy '<f8' '2, 3' le_double: 0 0 1 1 2 3
npy mocap_framerate.npy '<f8' '' le_double: 120.00004577636719
npy gender.npy '<U4' '' le32: 109 97 108 101
npy betas.npy '<f8' 2, le_double: 0.5 -1.25
npz 0 poses.npy trans.npy mocap_framerate.npy gender.npy betas.npy >stored.smpl

# Two clips of two rows in SMPL-X's parts. In the last row the jaw is open by a radian.
npy root_orient.npy '|i1' '2, 2, 3' zeros: 12
npy pose_body.npy '|i1' '2, 2, 21, 3' zeros: 252
npy pose_jaw.npy '|i1' '2, 2, 1, 3' zeros: 9 u8: 1 0 0
npy transl.npy '|i1' '2, 2, 3' u8: 1 0 0 2 0 0 3 0 0 4 0 0
npy fps.npy '<i4' 1, le32: 30
npz 8 root_orient.npy pose_body.npy pose_jaw.npy transl.npy fps.npy >parts.smpl
