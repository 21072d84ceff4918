#!/bin/sh
# shellcheck disable=SC2119 # v_start needs no operand
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"
# shellcheck source=tests/helpers/v-bytes.sh
. "$(dirname "$0")/../helpers/v-bytes.sh"

quarter=1.5707963267948966

# Two subjects: a body and a marker at 100 Hz, and a plate's binary samples at 200 Hz. The body
# turns a quarter about Z in frame 2, where the marker is occluded. There are all standard groups.
{
    v_magic
    pack le32: 5 padded28: SKELETON text: hello
    {
        v_param Analogue:Rate 5 '' le_float: 200
        v_param Analogue:Recs 0 '' le16: 2
        v_param Analogue:Recs:Label 2 '4 2' padded4: Fz EMG
        v_param Analogue:Recs:Scale 5 2 le_float: 0.5 0.001
        v_param Analogue:Recs:Offset 4 2 le32: 2048 -10
        v_param Analysis:Recs 0 '' le16: 1
        v_param Analysis:Recs:Values 5 1 le_float: 1.25
        v_param Event:Recs 0 '' le16: 2
        v_param Event:Recs:Context 2 '8 2' padded8: Left ''
        v_param Event:Recs:Label 2 '12 2' padded12: 'Foot Strike' Late
        v_param Event:Recs:Description 2 '8 2' padded8: 'a=b, c' ''
        v_param Event:Recs:Subject 2 '4 2' padded4: Ann ''
        v_param Event:Recs:IconId 3 2 le16: 2 0
        v_param Event:Recs:GenericFlag 7 2 u8: 1 0
        v_param Event:Recs:Time 5 '2 2' le_float: 0 0.01 2 3.5
        v_param EventContext:Recs 0 '' le16: 1
        v_param EventContext:Recs:Label 2 '8 1' padded8: Left
        v_param EventContext:Recs:Colour 3 '3 1' le16: 255 0 64
        v_param ForcePlatform:Zero 3 2 le16: 1 10
        v_param Marker:recs 0 '' le16: 1
        v_param Marker:Recs:Name 2 '16 1' padded16: 'Bob:Left Toe'
        v_param Point:MovieDelay 5 '' le_float: 0.1
        v_param Timecode:DropFrames 7 '' u8: 1
        v_param Segment:Recs 0 '' le16: 2
        v_param Segment:Recs:Name 2 '12 2' padded12: Ann:Knee Ann:Hips
        v_param Segment:Recs:ParentID 2 '12 2' padded12: Ann:Hips Ann
        v_param Segment:Recs:Description 2 '8 2' padded8: shank pelvis
        v_param Segment:Recs:DOFs 1 2 u8: 1 63
        v_param Segment:Recs:Position 5 '3 2' le_float: 0 0 -400 0 0 900
        v_param Segment:Recs:Orientation 5 '3 2' le_float: 0.5 0 0 0 0 0
        v_param Subject:Recs 0 '' le16: 3
        v_param Subject:Recs:Name 2 '4 3' padded4: Ann Bob Lab
        v_param Subject:Recs:Description 2 '8 3' padded8: dancer '' ''
        v_param Lab:Precise 6 '' le_double: 0.1234567890123
    } | v_section Parameter 16
    {
        v_group 7 Plate 3 2 200 'Lab:EMG B' 'Lab:Fz B'
        v_group 0 'Global Bodies' 6 8 100 'Ann:Hips A- T-'
        v_group 1 Markers 5 4 100 'Bob:Left~Toe P- O E'
    } | v_section DataGroup 7
    v_terminator
    v_record 0 1 le_double: 0 0 0 1000 2000 3000
    v_record 7 1 le16: 90 2050
    v_record 1 1 le_float: 10 20 30 0 0.1
    v_record 7 2 le16: -110 2040
    v_record 1 2 le_float: 0 0 0 1 -1
    v_record 0 2 le_double: 0 0 $quarter 1100 2000 3000
    v_record 0 4 le_double: 0 0 0 1300 2000 3000
} >lab.v

# As Vicon Blade writes the rate, with forces, and one group after the other.
{
    {
        V_RATE=le_double: v_group 0 Bodies 6 8 59.94 'Ann:Hand T- F- M-'
        V_RATE=le_double: v_group 1 '' 7 1 59.94 'Ann:Hand O'
    } | v_start
    for frame in 1 2 3; do v_record 0 $frame le_double: $frame 0 0 1 2 3 1000 2000 3000; done
    for frame in 1 2 3; do v_record 1 $frame u8: $((frame == 3 ? 255 : 0)); done
} >blade.v

# Local bodies: an arm along X, 1 m up, whose joints each turn a quarter in frame 2.
cat >arm.vsk <<'END'
<?xml version="1.0" standalone="yes"?>
<KinematicModel>
  <Parameters>
    <Parameter NAME="Upper-Arm" VALUE="300"/>
    <Parameter VALUE='-200' NAME='Back'/>
  </Parameters>
  <!-- <Segment NAME="unused"> isn't one -->
  <Skeleton>
    <Segment NAME="shoulder" POSITION="0 0 0">
      <JointFree/>
      <Segment NAME="elbow" POSITION="Upper-Arm 0 0">
        <JointHinge AXIS="0 1 0"/>
        <Segment NAME="wrist"
                 POSITION="-Back 0 0">
          <JointHardySpicer AXIS-PAIR="0 1 0 0 0 1"/>
          <Segment NAME="R&amp;D" POSITION="100 0 0" ORIENTATION="1.5707963 0 0"><JointDummy/></Segment>
        </Segment>
      </Segment>
    </Segment>
  </Skeleton>
</KinematicModel>
END
{
    v_group 0 'Local Bodies' 6 8 30 'Ann:shoulder a- t-' 'Ann:elbow a-H' 'Ann:wrist a-A a-B' | v_start
    v_record 0 1 le_double: 0 0 0 0 0 1000 0 0 0
    v_record 0 2 le_double: 0 0 $quarter 0 0 1000 $quarter $quarter $quarter
} >arm.v
echo '-s arm.vsk' >arm.v.options
