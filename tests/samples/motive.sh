#!/bin/sh
# A rigid body, and a marker that is lost in the second frame.
cat >take.motive <<'END'
Format Version,1.23,Take Name,take,Capture Frame Rate,240.0,Export Frame Rate,120.0,Total Exported Frames,2,Rotation Type,Quaternion,Length Units,Centimeters,Coordinate Space,Global

,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker
,Name,Wand,Wand,Wand,Wand,Wand,Wand,Wand,Tip,Tip,Tip
,ID,1,1,1,1,1,1,1,2,2,2
,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position,Position,Position,Position
Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,X,Y,Z
0,0.000000,0.6,0,0,0.8,10,150,-20,11,160,-20
1,0.008333,0,0.6,0,0.8,12,150,-20,,,
END
