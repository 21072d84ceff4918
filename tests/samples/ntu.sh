#!/bin/sh
# Joint j (from 1) of body b in frame t is at (j b / 10, t, 3), so the second body is the more
# active. Frame 1 is empty, and in frame 3 the bodies change places. Their ids are the same double.
# The head has no rotation, and is inferred.
awk 'function body(b,    j) {
    print "7205759403794473" (b == 1 ? 2 : 6), "0 1 1 1 1 0 0.0275 -0.0957 2\n25"
    for (j = 1; j <= 25; j++)
        print j * b / 10, t, "3 209.9 221.5 826.25 566.5", j == 4 ? "0 0 0 0 1" : "0.8 0.6 0 0 2"
}
BEGIN {
    print "3\n0"
    t = 2; print 1; body(1)
    t = 3; print 2; body(2); body(1)
}' >two.ntu
