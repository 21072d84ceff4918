#!/bin/sh
# Captures with each kind of message. The hips are 1 m up, and turn a quarter about Y.
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/neuron-frames.sh
. "$(dirname "$0")/../helpers/neuron-frames.sh"

{
    old_frame 354 1=100 6=-10 13=-40
    old_frame 354 1=100 3=90 6=-10 13=-40
} >old.neuron

{
    new_frame 7 186 0=50 7=100
    command_pack 3 0 0 60
    command_pack 0 1 0 0
    pack padded60: Hips le_float: 10
    new_frame 8 186 0=50 7=100 9=90
    new_frame 0 180 1=100
} >new.neuron

{
    NAME='Actor 2' string_frame 180 1=100
    printf '\r\n'
    NAME='Actor 2' string_frame 180 1=100 3=90.5
} >string.neuron

{
    calc_frame 1 338 2=-1 6=1 336=1
    calc_frame 2 338 2=-1 6=0.707107 9=-0.707107 337=1
} >sensors.neuron

for index in 1 2; do
    new_frame $index 180 1=100
    AVATAR=1 NAME=Ann new_frame $index 180 0=200 1=100
done >pair.neuron

for sample in old new string sensors; do
    echo '-r 60' >$sample.neuron.options
done
echo '-r 60 -O avatars=2' >pair.neuron.options
