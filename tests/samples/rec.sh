#!/bin/sh
# Joint j (from 0) of frame f is at (j/100 + f/10, -0.5, 2), with a confidence of j mod 4. It is
# turned about X by the quaternion (w 0.8, x 0.6), whose sign flips in the second frame.
awk 'BEGIN {
    for (f = 0; f < 3; f++) {
        printf "15840335319%05d", 1000 + 33300 * f
        for (j = 0; j < 32; j++)
            printf ",%d,%g,-0.5,2,%s", j % 4, j / 100 + f / 10, f == 1 ? "-0.6,0,0,-0.8" : "0.6,0,0,0.8"
        print ""
    }
}' >wave.rec

# The same from a European spreadsheet, which has rounded the stamps.
{
    echo 'Recording'
    sed 's/^[0-9]*/1.58403E+15/' wave.rec | tr ',.' ';,'
} >rounded.rec
echo '-r 30' >rounded.rec.options
