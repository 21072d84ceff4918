#!/bin/sh
# Joint j (from 1) of frame T is at (10 j + T, 500.5, 2000) mm, turned about X by a quaternion that
# is half of (w 0.8, x 0.6). Frame 3 is skipped, and HEAD is not tracked in frame 2.
awk 'BEGIN {
    split("HEAD LEFT_ELBOW LEFT_FOOT LEFT_HAND LEFT_HIP LEFT_KNEE LEFT_SHOULDER NECK RIGHT_ELBOW " \
          "RIGHT_FOOT RIGHT_HAND RIGHT_HIP RIGHT_KNEE RIGHT_SHOULDER TORSO", name, " ")
    print "3\nA Jumping\nS Ann Other\nD 2013-04-01\n\nF 3\n"
    for (t = 1; t <= 4; t *= 2) {
        print "T", t
        for (j = 1; j <= 15; j++)
            if (j == 1 && t == 2)
                print name[j], "X 0 Y 0 Z 0 w 0 x 0 y 0 z 0"
            else
                print name[j], "X", 10 * j + t, "Y 500.5 Z 2000 w .4 x .3 y 0 z 0 "
        print ""
    }
    print "END"
}' >jump.nite
