#!/bin/sh
# Two markers at 60 Hz, with rounded times and each kind of gap; and a terse file in metres.
tr '|' '\t' >gait.trc <<'END'
PathFileType|4|(X/Y/Z)|gait.trc
DataRate|CameraRate|NumFrames|NumMarkers|Units|OrigDataRate|OrigDataStartFrame|OrigNumFrames
60.00|60.00|5|2|mm|60.00|1|5
Frame#|Time|R.ASIS|||Left Toe||
||X1|Y1|Z1|X2|Y2|Z2

1|0.000|617.25|1055.5|170.75|639.5|44.25|-88.5
2|0.017||||640.5|45.25|-89.5
3|0.033|619.25|1053.5|168.75|NaN|NaN|NaN
4|0.050|620.25|1052.5|167.75
5|0.067|621.25|1051.5|1.6675e2|643.5|48.25|-92.5
END
tr '|' '\t' >terse.trc <<'END'
PathFileType|4|(X/Y/Z)|terse.trc
DataRate|CameraRate|NumFrames|NumMarkers|Units|OrigDataRate|OrigDataStartFrame|OrigNumFrames
100|100|2|0|m|100|1|2
Frame#|Time||A||B
|||X1|Y1|Z1|X2|Y2|Z2
0|-0.5|1|2|3|4|5|6|
1|-0.49|1.5|2|3|4.5|5|6|
END
