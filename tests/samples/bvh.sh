#!/bin/sh
# A leg, 1 m long, whose hips turn a quarter about Z in the second frame.
cat >leg.bvh <<'END'
HIERARCHY
ROOT Hips
{
	OFFSET 0 0 0
	CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
	JOINT Knee
	{
		OFFSET 0 -50 0
		CHANNELS 3 Zrotation Xrotation Yrotation
		JOINT Ankle
		{
			OFFSET 0 -40 0
			CHANNELS 3 Yrotation Xrotation Zrotation
			End Site
			{
				OFFSET 0 -10 0
			}
		}
	}
}
MOTION
Frames: 3
Frame Time: 0.0333333
0.0 100.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0
10.5 100.0 0.0 90.0 0.0 0.0 0.0 90.0 0.0 0.0 0.0 0.0
21.0 100.0 -2.5 90.0 90.0 0.0 0.0 0.0 0.0 -30.25 10.5 5.75
END
