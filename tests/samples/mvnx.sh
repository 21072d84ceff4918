#!/bin/sh
# Two segments in a calibration pose, which is no row, and in two frames.
cat >suit.mvnx <<'END'
<?xml version="1.0" encoding="UTF-8"?>
<mvnx version="4">
<subject label="Ann" frameRate="60" segmentCount="2">
<segments><segment label="Pelvis" id="1"></segment><segment label="L5" id="2"></segment></segments>
<joints><joint label="jL5S1">
<connector1>Pelvis/jL5S1</connector1><connector2>L5/jL5S1</connector2>
</joint></joints>
<frames segmentCount="2">
<frame time="0" type="identity">
<orientation>1 0 0 0 1 0 0 0</orientation><position>0 0 0.9 0 0 1</position>
</frame>
<frame time="0" index="0" type="normal">
<orientation>0.8 0 0 0.6 1 0 0 0</orientation><position>1 2 0.9 1 2 1</position>
</frame>
<frame time="17" index="1" type="normal">
<orientation>0.8 0 0 0.6 1 0 0 0</orientation><position>1.5 2 0.9 1.5 2 1</position>
</frame>
</frames>
</subject>
</mvnx>
END
