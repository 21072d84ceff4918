#!/bin/sh
# Joint j (from 1) of frame f is at (j/100 + f/10, 0.5, 2), and its absolute rotation is about X by
# the quaternion (w 0.8, x 0.6). HEAD is not tracked in the second frame, and a frame id is skipped.
skel() {
    awk -v unit="$1" -v turn="$2" 'BEGIN {
        zeros = "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"
        turn = turn " 1 0 0 0 0 0.28 0.96 0 0 -0.96 0.28 0 0 0 0 1"
        for (f = 0; f < 2; f++) {
            print f, 700 + 2 * f, 5000 + 67 * f, "13500000000" (10 + 67 * f)
            for (j = 1; j <= 24; j++) {
                absent[j] = j == 5 || j == 10 || j == 11 || j == 16 || (j == 1 && f == 1)
                print absent[j] ? "0 0 0 0" : (j / 100 + f / 10) * unit " " 0.5 * unit " " 2 * unit " 1"
            }
            for (j = 1; j <= 24; j++)
                printf "%s%s", absent[j] ? 0 : 0.5, j < 24 ? " " : "\n"
            for (j = 1; j <= 24; j++)
                print absent[j] ? zeros : j == 4 ? turn : "1 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"
            for (j = 1; j <= 24; j++)
                print absent[j] ? zeros : turn
        }
    }'
}

skel 1 '0.8 0.6 0 0' >step.skel
skel 1000 '0.6 0 0 0.8' >millimetres-xyzw.skel
