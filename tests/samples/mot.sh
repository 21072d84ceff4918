#!/bin/sh
# A force with its point and torque beside an angle, and a sensor's rotation.
tr '|' '\t' >forces.mot <<'END'
forces.mot
nRows=2
inDegrees=yes
endheader
time|R_ground_force_vx|R_ground_force_vy|R_ground_force_vz|R_ground_force_px|R_ground_force_py|R_ground_force_pz|R_ground_torque_x|R_ground_torque_y|R_ground_torque_z|knee
0.5|10.5|700|-5|0.25|0|0.5|0|2.5|0|45.5
0.51|11.5|710|-6|0.26|0|0.5|0|2.6|0|46.5
END
tr '|' '\t' >sensor.mot <<'END'
DataRate=100.000000
DataType=Quaternion
endheader
time|pelvis_imu
0|0.8,0.6,0,0
0.01|0.8,0,0.6,0
END
