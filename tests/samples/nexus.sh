#!/bin/sh
# Devices at twice the markers' rate, from frame 11 on. The toe has a gap in its second frame.
cat >trial.nexus <<'END'
Events
100
Subject,Context,Name,Time (s),Description
Ann,Left,Foot Strike,0.11,

Devices
200
,,Plate - Force,,EMG
Frame,Sub Frame,Fx,Fz,VL
,,N,N,V
11,0,1.5,-700,0.25
11,1,2.5,-710,0.5
12,0,3.5,-720,0.75
12,1,4.5,-730,1

Trajectories
100
,,Ann:Heel,,,Ann:Toe,,
Frame,Sub Frame,X,Y,Z,X,Y,Z
,,mm,mm,mm,mm,mm,mm
11,0,100.5,200,30,300,200,20
12,0,110.5,200,35,,,
13,0,120.5,200,40,320,200,25
END
# A third of a turn about (1, 1, 1), and then a quarter turn about Z.
cat >cart.nexus <<'END'
Objects
100
,,Global Angle cart:cart,,,,,
Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ
,,rad,rad,rad,mm,mm,mm
1,0,1.2091996,1.2091996,1.2091996,300,500,940
2,0,0,0,1.5707963,308,496,940
END
