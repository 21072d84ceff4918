#!/bin/sh
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/npy.sh
. "$(dirname "$0")/../helpers/npy.sh"

printf '%s\n' A.px A.py A.pz '#rate 10' '#joint A' >point.txt
printf '%s\n' time A.qw A.qx A.qy A.qz >turn.txt

{ npy_preamble '<f4' False '2, 3' && le_float 1 2 3 4 nan 6.5; } >rows.npy
{ npy_preamble '>i2' False '2, 2, 3' && be16 1 2 3 4 5 6 7 8 9 10 11 -12; } >clips.npy
{ npy_preamble '<f2' True '2, 2, 3' && le16 15360 16384 16896 17408 0 0 0 0 1 47104 32256 0; } >fortran.npy
{ npy_preamble '<f8' False '3, 5' && le_double 0 1 0 0 0 0.5 4 3 0 0 1.5 0 0 0 0; } >timed.npy
for name in rows clips fortran; do
    echo '-s point.txt' >$name.npy.options
done
echo '-s turn.txt' >timed.npy.options
