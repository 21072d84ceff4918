#!/bin/sh
# A small laboratory in each encoding, and bodies with rotations.
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/c3d-bytes.sh
. "$(dirname "$0")/../helpers/c3d-bytes.sh"

lab_parameters() {
    c3d_group 1 POINT
    c3d_param 1 USED int16 - 3
    c3d_param 1 UNITS char 2 mm
    c3d_param 1 LABELS char 8,2 Heel 'Left Toe'
    c3d_param 1 LABELS2 char 9,1 KneeAngle
    c3d_param 1 DESCRIPTIONS char 5,3 back front knee
    c3d_param 1 ANGLES char 9,1 KneeAngle
    c3d_group 2 ANALOG
    c3d_param 2 USED int16 - 2
    c3d_param 2 LABELS char 3,2 EMG Fz
    c3d_param 2 UNITS char 1,2 V N
    c3d_param 2 GEN_SCALE float - 0.5
    c3d_param 2 SCALE float 2 0.002 -4
    c3d_param 2 OFFSET int16 2 0 2048
    c3d_group 5 FORCE_PLATFORM
    c3d_param 5 USED int16 - 1
    c3d_param 5 CHANNEL int16 1,1 2
    c3d_param 5 CORNERS float 3,4,1 400 600 0 0 600 0 0 0 0 400 0 0
    c3d_param 5 ORIGIN float 3,1 0 0 -40
    c3d_group 3 EVENT
    c3d_param 3 USED int16 - 1
    c3d_param 3 TIMES float 2,1 0 0.22
    c3d_param 3 LABELS char 11,1 'Foot Strike'
    c3d_param 3 CONTEXTS char 4,1 Left
    c3d_param 3 ICON_IDS int16 1 1
    c3d_group 4 SUBJECTS
    c3d_param 4 NAMES char 3,1 Ann
    c3d_param 4 FLAGS byte 2 1 200
}

# lab ENCODING int|float: frames 11 to 13 at 50 Hz, with two analog samples in each. The heel is
# at (100, 200, 50) mm and moves 10 mm a frame along X; the toe is missing in the second frame.
lab() {
    c3d_as "$1"
    if [ "$2" = int ]; then scale=0.5 k=2 type=$WORD; else scale=-0.5 k=1 type=$REAL; fi
    c3d_header 3 4 11 13 $scale 4 2 50 0.24 RTO
    lab_parameters | c3d_section 2
    for i in 0 1 2; do
        pack "$type" $((k * (100 + 10 * i))) $((k * 200)) $((k * 50)) 772 \
            $((k * -300)) $((k * 250)) $((k * 20)) $((i == 1 ? -1 : 0)) \
            $((k * 45)) $((k * -5)) $((k * i)) 0 \
            $((2 * i + 1)) $((2048 - 100 * i)) $((-2 * i - 2)) $((2000 - 100 * i))
    done
}

lab intel float >intel.c3d
lab dec float >dec.c3d
lab mips int >mips.c3d
lab intel int >analog.c3d
echo '-g analog' >analog.c3d.options

# A pelvis at (1, 2, 3) m, turned a quarter about Z; then missing.
c3d_as intel
{
    c3d_header 0 0 1 2 -1 3 0 100
    {
        c3d_group 1 ROTATION
        c3d_param 1 USED int16 - 1
        c3d_param 1 RATIO int16 - 1
        c3d_param 1 DATA_START int16 - 3
        c3d_param 1 LABELS char 6,1 pelvis
    } | c3d_section 1
    le_float 0 1 0 0 -1 0 0 0 0 0 1 0 1000 2000 3000 1 1
    le_float nan nan nan nan nan nan nan nan nan nan nan nan nan nan nan nan -1
} >rotations.c3d

gait_parameters() {
    c3d_group 1 POINT
    c3d_param 1 UNITS char 2 mm
    c3d_param 1 RATE float - 50
    c3d_param 1 LABELS char 4,2 LHEE Knee
    c3d_param 1 ANGLES char 4,1 Knee
    c3d_group 2 ANALOG
    c3d_param 2 USED int16 - 7
    c3d_param 2 LABELS char 3,7 EMG Fx Fy Fz Mx My Mz
    c3d_param 2 UNITS char 3,7 V N N N Nmm Nmm Nmm
    c3d_group 3 FORCE_PLATFORM
    c3d_param 3 USED int16 - 1
    c3d_param 3 TYPE int16 1 2
    c3d_param 3 ZERO int16 2 1 4
    c3d_param 3 CHANNEL int16 6,1 2 3 4 5 6 7
    c3d_param 3 CORNERS float 3,4,1 0 600 0 400 600 0 400 0 0 0 0 0
    c3d_param 3 ORIGIN float 3,1 0 0 -40
    c3d_group 4 EVENT
    c3d_param 4 TIMES float 2,1 0 0.08
    c3d_param 4 LABELS char 11,1 'Foot Strike'
    c3d_param 4 CONTEXTS char 4,1 Left
}

# Eight frames at 50 Hz, and a plate whose centre is at (200, 300, 0) mm, with its X along -X and
# its Z down. It reads 3 N while it is unloaded. From frame 5 it carries 700 N at (20, 10) mm.
{
    c3d_header 2 14 1 8 -1 4 2 50
    gait_parameters | c3d_section 2
    for i in 0 1 2 3 4 5 6 7; do
        le_float $((180 + i)) 310 30 0 60 5 -10 0
        for _ in 1 2; do
            if [ $i -lt 4 ]; then le_float $i 0 0 -3 0 0 0; else le_float $i 0 0 -700 -7000 14000 0; fi
        done
    done
} >gait.c3d
cp gait.c3d plates.c3d
echo '-g plates' >plates.c3d.options
