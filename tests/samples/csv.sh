#!/bin/sh
cat >plain.csv <<'END'
time,Hips.px,Hips.py,Hips.pz,Hips.qw,Hips.qx,Hips.qy,Hips.qz,%3DEMG.s
0.000000,0.000000,1.000000,0.250000,1.000000,0.000000,0.000000,0.000000,1.5e-05
0.033333,0.105000,1.000000,0.250000,0.800000,0.600000,0.000000,0.000000,nan
0.100000,0.210000,1.000000,-0.025000,0.600000,0.800000,0.000000,0.000000,-2
END

# Two clips, from R's write.csv2.
cat >clips.csv <<'END'
"";"clip";"time";"Left Leg.px";"Left Leg.py";"Left Leg.pz";"label"
"1";1;0;0,5;1;NA;"walk"
"2";1;0,5;0,75;1;2;"walk"
"3";2;0;1,5;1;;"run"
END

printf 'Session 4\nHips.px\tHips.py\tHips.pz\tcontact\n1\t2\t3\tTrue\n4\t5\t\t\n' >timeless.csv
echo '-r 60' >timeless.csv.options

printf '#mocap 1\n#rate 10\n#joint A\n#time\tA.px\tA.py\tA.pz\n#end\n' >header.mcs
printf '0.0,1.5,2.5,3.5\n0.1,4.5,5.5,6.5\n' >nameless.csv
echo '-F csv -s header.mcs' >nameless.csv.options
