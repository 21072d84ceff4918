# The tables that capture software exports. With Z up, (x, y, z) becomes (x, z, -y), and a rotation
# is followed by the quarter turn (0.7071, -0.7071, 0, 0).
load ../helpers/common

setup() {
    enter_scratch
    for format in nexus motive qtm mvnx k4abt mot; do samples $format; done
}

@test "the pages' examples work" {
    examples_of mocap-tables.5
    examples_of mocap-mot.5
}

@test "the corpus's files" {
    corpus_cases tables/ tables
}

@test "Nexus: trajectories come first, on the clock of their frame numbers, with the events" {
    warns "not read: 'Devices' (200 Hz)" mocap-cat <trial.nexus
    has_line out '#rate 100'
    has out 'Foot%20Strike context=Left subject=Ann'
    near "$(values out 1 time Ann:Heel.{px,py,pz})" '0.1 0.1005 0.03 -0.2'
    near "$(column out Ann:Toe.px)" '0.3 nan 0.32'
}

@test "Nexus: -g takes a section, whose sub frames are rows" {
    mocap-cat -W -g Devices trial.nexus >out
    near "$(column out time)" '0.1 0.105 0.11 0.115'
    near "$(values out 2 Plate%20-%20Force.Fz.s EMG.VL.s)" '-710 0.5'
    refuses "-g takes 'Devices', 'Trajectories'" mocap-cat -g Joints trial.nexus
}

@test "Tracker: RX RY RZ is an axis times an angle" {
    mocap-cat -W cart.nexus >out
    near "$(values out 1 cart:cart.{qw,qx,qy,qz})" '0.707107 0 0.707107 0'
    near "$(values out 2 cart:cart.{py,qw,qy})" '0.94 0.5 0.5'
}

@test "Motive: the export's rate and unit, and w last" {
    mocap-cat -W <take.motive >out
    has_line out '#rate 120'
    near "$(values out 1 Wand.{px,py,pz,qw,qx}) $(column out Tip.py)" '0.1 1.5 -0.2 0.8 0.6 1.6 nan'
    refuses Local mocap-cat <(sed 's/Global/Local/; s/Rigid Body/Bone/g' take.motive)
}

@test "Qualisys: zeros are gaps, and a matrix is stored by columns" {
    mocap-cat -W <markers.qtm >out
    near "$(column out time) $(column out Left%20Knee.px) $(column out Ankle.py)" \
        '0 0.008333 0.1005 0.1015 0.09 nan'
    has out Start
    mocap-cat -W <body.qtm >out
    near "$(values out 1 Head.{py,qw,qy}) $(values out 2 Head.{py,qw})" '1.5 0.5 0.5 nan nan'
    refuses Angle mocap-cat <(sed s/3D/Angle/ markers.qtm)
}

@test "MVNX: only normal frames are rows, and their milliseconds are put on the grid" {
    mocap-cat -W <suit.mvnx >out
    has out '#joint L5 parent=Pelvis'
    near "$(column out time) $(values out 2 Pelvis.{px,py,pz,qw,qy})" \
        '0 0.016667 1.5 0.9 -2 0.565685 0.424264'
    refuses '5 numbers where 6 belong' mocap-cat <(sed 's/1.5 2 1</1.5 2</' suit.mvnx)
}

@test "Azure Kinect JSON: a body is followed by its id" {
    mocap-cat -q -O body=2 <two.k4abt >out
    near "$(column out time) $(column out PELVIS.py)" '0 0.033333 0.1 -0.2 -0.2 nan'
    near "$(column out PELVIS.px | tr -d -)" '0.2 0.2 nan'
    refuses 'no body has the id 7' mocap-cat -O body=7 two.k4abt
}

@test ".mot: a force finds its point and torque, and comes back as it was" {
    mocap-cat -W <forces.mot >out
    near "$(values out 1 time R_ground_force.{px,fy,my} knee.s)" '0.5 0.25 700 2.5 45.5'
    mocap-to-mot -W out >again
    has_line again inDegrees=yes
    equal "$(grep ^time again)" "$(grep ^time forces.mot)"
    near "$(tail -n 1 again)" "$(tail -n 1 forces.mot)"
    mocap-cat -W sensor.mot >out
    near "$(values out 2 pelvis_imu.{qw,qy})" '0.8 0.6'
}

@test "triples are positions when that is said, and else scalars with a warning" {
    printf '%s\n' frame,nose_x,nose_y,nose_z,acc_x,acc_y,acc_z 1,10,20,30,1,2,3 3,11,21,31,1,2,3 >plain
    mocap-cat -W -r 50 -u mm -a z plain >out
    near "$(values out 2 time nose.{px,py,pz} acc_y.s)" '0.04 0.011 0.031 -0.021 2'
    warns '-O points' mocap-cat -r 50 plain
    near "$(column out nose_x.s)" '10 11'
    printf '%s\n' 'timestamp_ms;a (x);a (y);a (z)' '7000;1;2;3' '7020;2;2;3' | mocap-cat -W -O points >out
    near "$(column out time) $(column out a.px)" '0 0.02 1 2'
}

@test "layouts that are not known are refused by name" {
    refuses 'long table' mocap-cat -r 30 -O points <(printf '%s\n' frame,id,x,y,z 0,1,1,2,3 0,2,1,2,3)
    refuses 'second row of names' mocap-cat -r 30 <(printf '%s\n' ,a,,,b,, Frame,X,Y,Z,X,Y,Z 1,1,2,3,4,5,6)
}

@test "a spreadsheet's padding, semicolons and decimal commas change nothing" {
    for file in trial.nexus take.motive; do
        mocap-cat -q <$file >wanted
        sed 's/,/;/g; s/\([0-9]\)\.\([0-9]\)/\1,\2/g; s/$/;;;\r/' $file | mocap-cat -q | diff wanted -
    done
}

@test "a cut is an error, and -k keeps the whole rows" {
    head -c "$(($(wc -c <markers.qtm) - 15))" markers.qtm >short
    refuses cut mocap-cat short
    warns cut mocap-cat -k short
    near "$(column out Ankle.px)" 0.11
}

@test "Nexus: a section that cannot be read is named" {
    warns "skipped the section 'Events'" mocap-cat -g Devices <(sed '3s/^/A note,,\n/' trial.nexus)
}
