#!/bin/sh
# A leg in CMU's layout, in units of 10 cm. The shin's own axes are turned a quarter about Y, so
# that its rx is a turn about the world's -Z.
cat >leg.asf <<'END'
# A comment
:version 1.10
:name leg
:units
  mass 1.0
  length 0.254
  angle deg
:documentation
  Free text, such as: length 5
:root
  order TX TY TZ RX RY RZ
  axis XYZ
  position 0 0 0
  orientation 0 0 0
:bonedata
  begin
    id 1
    name hip
    direction 1 0 0
    length 1.0
    axis 0 0 0 XYZ
  end
  begin
    id 2
    name thigh
    direction 0 -1 0
    length 5.0
    axis 0 0 0 XYZ
    dof rx ry rz
    limits (-160.0 20.0)
           (-inf inf)
           (-60.0, 70.0)
  end
  begin
    id 3
    name shin
    direction 0 -1 0
    length 4.0
    axis 0 90.0 7.6e-016 XYZ
    dof rx
    limits (-10.0 170.0)
  end
  begin
    id 4
    name foot
    direction 0 0 1
    length 1.5
    axis 0 0 0 XYZ
    dof rx rz
    bodymass 1.0
    cofmass 0.5
  end
:hierarchy
  begin
    root hip
    hip thigh
    thigh shin
    shin foot
  end
END
cat >leg.amc <<'END'
#!OML:ASF F:\leg.ASF
:FULLY-SPECIFIED
:DEGREES
1
root 0.0 10.0 0.0 0.0 0.0 0.0
thigh 0.0 0.0 0.0
shin 0.0
foot 0.0 0.0
2
root 2.5 10.0 0.0 0.0 0.0 0.0
foot 0.0 0.0
shin 90.0
thigh 0.0 0.0 0.0
3
root 5.0 10.0 -1.5 0.0 90.0 0.0
thigh 90.0 0.0 90.0
shin 0.0
foot -30.25 1.5e-014
END
echo '-s leg.asf' >leg.amc.options

# What CMU does not use: radians, other orders, sliding, stretching, a rate and sparse frames.
cat >boom.asf <<'END'
:units
  length 0.0254
  angle rad
:root
  order RZ RY RX TX TY TZ
:bonedata
  begin
    name hook
    direction 0 -1 0
    length 0.5
  end
  begin
    name boom
    direction 1 0 0
    length 2
    axis 1.5707963268 0 1.5707963268 ZYX
    dof tx ry l
  end
:skin boom.obj
:hierarchy
  begin
    boom hook
    root boom
  end
END
cat >boom.amc <<'END'
:RADIANS
:SAMPLES-PER-SECOND 50
11
root 0 0 0 0 1 0
boom 0.25 0 0.5
12
root 1.5707963268 0 1.5707963268 0 1 0
15
root 0 0 0 0 1 0
boom 0 1.5707963268 0
END
echo '-s boom.asf' >boom.amc.options
