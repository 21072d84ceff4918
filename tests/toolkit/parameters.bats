# The parameters of C3D and V-files stay true through every filter, and from one format to the other.
load ../helpers/common
load ../helpers/lab

setup() {
    enter_scratch
    c3d_samples
    mocap-cat -W -o points gait.c3d
    mocap-cat -W -g analog -o analog gait.c3d
}

# param FILE NAME: the values of a parameter of any readable file.
param() {
    mocap-cat -q "$1" | awk -v name="$2" '$1 == "#param" && $2 == name { $1 = $2 = $3 = $4 = ""; print }' | xargs
}

# pressure FILE [OPTION...]: the last centre of pressure, and the vertical force.
pressure() {
    mocap-cat -W -g plates "$@" | mocap-cop >cop
    values cop "$(rows cop)" Plate1.px Plate1.py Plate1.pz Plate1.fy
}

@test "a plate's load stays where it is in any unit and axes, in either format" {
    for options in '' '-u m' '-u in -a y' '-u cm -a -z'; do
        read -ra words <<<"$options"
        mocap-to-c3d -W "${words[@]}" -o out.c3d points analog
        near "$(pressure out.c3d)" '0.18 0 -0.31 700' 1e-4
        mocap-to-v -W "${words[@]}" -o out.v points analog
        near "$(pressure out.v "${words[@]}")" '0.18 0 -0.31 700' 1e-4
    done
    mocap-to-c3d -u m -o out.c3d points analog
    equal "$(param out.c3d ANALOG:UNITS)" 'V N N N Nm Nm Nm'
    mocap-cat -g analog out.c3d >out
    near "$(values out 16 Mx.s My.s Fz.s)" '-7 14 -700'
}

@test "the plates follow a turn, a shift, a scale and an alignment of the points" {
    moved() {
        "$@" -W points | mocap-to-c3d -W -o out.c3d - analog
        "$@" -W points | mocap-to-v -W -o out.v - analog
        near "$(pressure out.v)" "$(pressure out.c3d)" 1e-4
    }
    moved mocap-transform -R 0,90,0
    near "$(param out.c3d FORCE_PLATFORM:CORNERS)" '-600 0 0 -600 400 0 0 400 0 0 0 0'
    near "$(pressure out.c3d)" '-0.31 0 -0.18 700' 1e-4
    moved mocap-transform -S 2 -T 1,0,0
    near "$(pressure out.c3d)" '1.36 0 -0.62 700' 1e-4
    equal "$(param out.c3d POINT:UNITS)" mm
    moved mocap-align -z
    near "$(pressure out.c3d)" '0 0 0 700' 1e-4
}

@test "plates that cannot follow are dropped with a warning, and the channels do not bring them back" {
    for filter in mocap-mirror 'mocap-align -R'; do
        read -ra words <<<"$filter"
        warns 'the force plates do not follow' "${words[@]}" points
        mocap-to-c3d -o out.c3d out analog
        equal "$(param out.c3d FORCE_PLATFORM:USED)" 0
    done
    mocap-select -x My -o fewer analog
    warns 'the force plates lack channels' mocap-to-v -o out.v points fewer
    equal "$(param out.v ForcePlatform:Recs:Channel)" ''
}

@test "channels are missed where they are lost, and not where they are not read" {
    warns 'give all of mocap-cat -g analog' mocap-to-c3d points
    warns 'analog channels are left out' mocap-to-v points
    mocap-cat -g points gait.c3d | mocap-to-v -W >out
    mocap-select -j LHEE points | mocap-to-v -W -o out.v
    equal "$(param out.v Analogue:Recs:Label)$(param out.v ForcePlatform:Recs:Channel)" ''
}

@test "rates, labels and plate channels follow a choice and a new rate" {
    mocap-to-v -o gait.v points analog
    mocap-cat -g Analogue gait.v | mocap-select -x EMG | mocap-resample -r 50 | mocap-to-v -W -o out.v
    equal "$(param out.v Analogue:Rate) $(param out.v Analogue:Recs)" '50 6'
    equal "$(param out.v Analogue:Recs:Label)" 'Fx Fy Fz Mx My Mz'
    equal "$(param out.v Analogue:Recs:Units)" 'N N N Nmm Nmm Nmm'
    equal "$(param out.v ForcePlatform:Recs:Channel)" '1 2 3 4 5 6'
    equal "$(param gait.v ForcePlatform:Zero), $(param out.v ForcePlatform:Zero)" '1 8, 1 4'
    equal "$(param out.v Point:Labels)$(param out.v Point:Angles)$(param out.v POINT:FRAMES)" ''
}

@test "renamed channels and points keep their plates, units and kinds" {
    mocap-edit -R Fz=Up -R Mx=Fz -o renamed analog
    mocap-edit -R Knee=Bend points | mocap-to-c3d -W -o out.c3d - renamed
    equal "$(param out.c3d ANALOG:LABELS)" 'EMG Fx Fy Up Fz My Mz'
    equal "$(param out.c3d ANALOG:UNITS)" 'V N N N Nmm Nmm Nmm'
    equal "$(param out.c3d POINT:ANGLES)" Bend
    near "$(pressure out.c3d)" '0.18 0 -0.31 700' 1e-4
}

@test "the baseline moves with a cut, a shift and a new rate, or becomes 0 0" {
    baseline() {
        eval "($1) <points >p; ($1) <analog >a"
        mocap-to-c3d -W -o out.c3d p a
        param out.c3d FORCE_PLATFORM:ZERO
    }
    equal "$(baseline cat)" '1 4'
    equal "$(baseline 'mocap-select -t 0.04:')" '1 2'
    cp out.c3d cut.c3d
    equal "$(baseline 'mocap-select -t 0.04: | mocap-edit -z')" '1 2'
    equal "$(baseline 'mocap-edit -t 3')" '1 4'
    equal "$(baseline 'mocap-select -t 0.08: | mocap-edit -z')" '0 0'
    equal "$(baseline 'mocap-resample -r 25')" '1 2'
    mocap-cat -o points cut.c3d
    mocap-cat -g analog -o analog cut.c3d
    equal "$(baseline 'mocap-select -t 0.06:')" '1 1'
}

@test "timecodes keep their moments, or go with a warning" {
    stream '#rate 100' '#meta param-rate 100' '#param Timecode:Recs struct - 2' \
        '#param Timecode:Recs:FieldNumber int32 2 1 101' '#param Point:MovieDelay float - 0.25' \
        '#time a.px a.py a.pz' '0 1 2 3' '0.01 1 2 3' '0.02 1 2 3' >in
    mocap-edit -t 2 in | mocap-resample -r 50 | mocap-to-v -W -o out.v
    equal "$(param out.v Timecode:Recs:FieldNumber) $(param out.v Point:MovieDelay)" '101 151 2.25'
    mocap-cat out.v | mocap-edit -z | mocap-to-v -W -o back.v
    equal "$(param back.v Timecode:Recs:FieldNumber)" '1 51'
    mocap-resample -r 12.5 -o slow in
    warns 'timecodes are left out' mocap-to-v -o out.v slow
    equal "$(param out.v Timecode:Recs)" ''
}

@test "events come once, as the first operand has them" {
    for writer in c3d v; do
        mocap-mirror -q points | "mocap-to-$writer" -q - analog | mocap-cat -q >out
        equal "$(grep '^#event' out)" '#event 0.08 Foot%20Strike context=Right'
    done
    mocap-to-c3d -o out.c3d points analog
    equal "$(param out.c3d EVENT_CONTEXT:USED) $(param out.c3d EVENT_CONTEXT:LABELS)" '1 Left'
}

@test "plates, events and model outputs go from C3D to V and back" {
    mocap-to-v -W -o gait.v points analog
    equal "$(param gait.v Point:Angles) $(param gait.v ForcePlatform:Recs:Type)" 'Knee 2'
    equal "$(param gait.v EVENT:TIMES)" ''
    mocap-cat -q -o points2 gait.v
    mocap-cat -g Analogue -o analog2 gait.v
    equal "$(values points2 1 Subject:Knee.angle_x Subject:Knee.angle_z)" '60 -10'
    mocap-to-c3d -W -o back.c3d points2 analog2
    mocap-cat -W back.c3d >back
    mocap-diff back points
    has_line back '#event 0.08 Foot%20Strike context=Left'
    equal "$(param back.c3d FORCE_PLATFORM:ZERO)" '1 4'
    near "$(pressure back.c3d)" '0.18 0 -0.31 700' 1e-4
}

@test "a model's markers and segments follow the world, a renaming and a choice" {
    stream '#rate 10' '#joint S:b offset=0,0,0' '#param Segment:Recs struct - 1' \
        '#param Segment:Recs:Name char 4,1 S:b' '#param Segment:Recs:ParentID char 2,1 S' \
        '#param Segment:Recs:Position float 3,1 0 0 0' '#param Segment:Recs:Orientation float 3,1 0 0 0' \
        '#param Marker:Recs struct - 2' '#param Marker:Recs:Name char 4,2 S:l S:g' \
        '#param Marker:Recs:ParentID char 4,2 S:b S' '#param Marker:Recs:Position float 3,2 100 0 0 100 0 0' \
        "#time $(echo S:{b,l,g}.p{x,y,z})" '0 0 0 0 0 0 0 0 0 0' >in
    mocap-transform -S 2 -R 0,90,0 in | mocap-edit -R b=c | mocap-to-v -W -o out.v
    near "$(param out.v Marker:Recs:Position)" '200 0 0 0 200 0'
    near "$(param out.v Segment:Recs:Orientation)" '0 0 1.570796'
    equal "$(param out.v Marker:Recs:ParentID)" 'S:c S'
    mocap-select -x l in | mocap-to-v -W -o out.v
    equal "$(param out.v Marker:Recs) $(param out.v Marker:Recs:Name)" '1 S:g'
    warns "'Marker:Recs:Position' does not follow a reflection" mocap-mirror in
}

@test "descriptions and rotations are written back, and lost residuals get one warning" {
    mocap-to-c3d -o out.c3d points analog
    equal "$(param out.c3d Mocap:Descriptions | cut -d ' ' -f 1-4)" 'POINT about ANALOG about'
    mocap-cat -q -o bodies rotations.c3d
    mocap-to-c3d -W bodies | mocap-cat -W | mocap-diff - bodies
    mocap-cat -o points intel.c3d
    mocap-cat -g analog -o analog intel.c3d
    warns '-O residuals keeps them' mocap-to-c3d points analog
    equal "$(wc -l <err)" 1
    mocap-cat -O residuals intel.c3d | mocap-to-c3d -W - analog >out
}

@test "of a parameter that is there twice, the last counts" {
    stream '#rate 1' '#param A:B int16 - 1' '#param A:B int16 - 2' '#time a.px a.py a.pz' '0 1 2 3' |
        mocap-to-c3d -o out.c3d
    equal "$(param out.c3d A:B)" 2
}

@test "a V-file's texts end with a NUL, and its rest pose stands upright" {
    mocap-to-v -o out.v points analog
    mocap-cat -q out.v >out
    has_line out '#param POINT:UNITS char 3 mm'
    mocap-cat -f 1 "$WALK" | mocap-to-v | LC_ALL=C sed 's/Mocap:Derived/Mocap:Ignored/' >walk.v
    near "$(param walk.v Segment:Recs:Orientation | cut -d ' ' -f 1-6)" '1.570796 0 0 0 0 0'
}
