#!/bin/sh
# A stream with every kind of line and column, and a clip in local space after it.
awk -v OFS='\t' '!/^#/ || /^#time/ { $1 = $1 } 1' >lab.mocap <<'END'
#mocap 1
#rate 10
#meta subject Ann Other
#joint Hips order=ZXY colour=red
#joint LeftFoot parent=Hips offset=0.1,-0.9,0 order=ZYX tip=0,0,0.2
#joint RightFoot parent=Hips offset=-0.1,-0.9,0 order=XYZ free
#event 0.1 Foot%20Strike context=Left
#future line
#time Hips.px Hips.py Hips.pz Hips.qw Hips.qx Hips.qy Hips.qz Hips.c LeftFoot.px LeftFoot.py LeftFoot.pz LeftFoot.ex LeftFoot.ey LeftFoot.ez RightFoot.px RightFoot.py RightFoot.pz RightFoot.ax RightFoot.ay RightFoot.az plate.fx plate.fy plate.fz emg.s
0.0 0 1 0.0 1 0 0 0 1 0.1 0.1 0.0 0.1 0.2 0.3 -0.1 0.1 0.0 0 0 0.1 0 700 1 1.5e-06
0.1 0 1 0.1 1 0 0 0 1 0.1 0.1 0.1 0.2 0.2 0.3 -0.1 0.1 0.1 0 0 0.2 0 710 2 2.5e-06
0.2 0 1 0.2 1 0 0 0 0 nan nan nan nan nan nan -0.1 0.2 0.2 0 0 0.3 0 720 3 -3.5e-06
0.3 0 1 0.3 1 0 0 0 1 0.1 0.1 0.3 0.4 0.2 0.3 -0.1 0.2 0.3 0 0 0.4 0 730 4 4.5e-06
0.5 0 1 0.5 1 0 0 0 1 0.1 0.1 0.5 0.5 0.2 0.3 -0.1 0.1 0.5 0 0 0.5 0 740 5 5.5e-06
#end
END
awk -v OFS='\t' '!/^#/ || /^#time/ { $1 = $1 } 1' >local.mocap <<'END'
#mocap 1
#rate 30000/1001
#space local
#digits 4
#joint Hips offset=0,0,0 order=ZXY
#joint LeftFoot parent=Hips offset=0.1,-0.9,0 tip=0,0,0.2
#joint RightFoot parent=Hips offset=-0.1,-0.9,0
#time Hips.px Hips.py Hips.pz Hips.qw Hips.qx Hips.qy Hips.qz LeftFoot.r11 LeftFoot.r21 LeftFoot.r31 LeftFoot.r12 LeftFoot.r22 LeftFoot.r32 RightFoot.qw RightFoot.qx RightFoot.qy RightFoot.qz
0.000000 0 1 0.0 1.0 0 0.0 0 1 0 0 0 1 0 1.0 0.0 0 0
0.033367 0 1 0.1 0.8 0 0.6 0 0 1 0 -1 0 0 0.8 0.6 0 0
0.066733 0 1 0.2 0.6 0 0.8 0 0 1 0 -1 0 0 0.6 0.8 0 0
0.100100 0 1 0.3 0.6 0 0.8 0 1 0 0 0 1 0 0.6 0.8 0 0
#end
END
