# shellcheck shell=sh
# A user's script against release 0.1.0. It shows the last row of each result, and each status.

show() {
    echo "\$ $1"
    sh -c "$1" >result
    echo "status $?"
    grep -v '^#' result | tail -n 1
}

hips='mocap-select -j Hips'
show "mocap-cat -c pos -f 2:3 walk.bvh | $hips"
show "mocap-cat -u mm -a z -r 60 -p 3 -f 2:2 -q walk.bvh | $hips"
show "mocap-cat -W world.v | $hips"
show "mocap-cat -1 clips.mcs | $hips -c pos"
show "mocap-info -l world.v | cut -f 2-7"
show "mocap-resample -W -r 50 world.mcs | mocap-quat2aa | $hips"
show "mocap-rot -t euler -E ZYX local.mcs | mocap-select -j LeftLeg -c rot"
show "mocap-space -t world local.mcs | mocap-select -j LeftLeg -c pos"
show "mocap-transform -S 2 -R 0,90,0 -T 1,0,0 world.mcs | $hips"
show "mocap-cat -f 1:30 walk.bvh | mocap-align -f -z | $hips"
show "mocap-cat -f 1:30 walk.bvh | mocap-mirror | mocap-select -j LeftFoot"
show "mocap-cat -f 1:60 walk.bvh | mocap-contact | mocap-select -c scalar"
show "mocap-smooth -M 3 world.mcs | mocap-derive | $hips -c vel"
show "mocap-fill -g 1 gaps.mcs | mocap-select -f 2:2"
show "mocap-edit -t 1 world.mcs | mocap-window -n 2 -s 2 | $hips -c pos"
show "mocap-paste -l a,b gaps.mcs gaps.mcs"
show "mocap-stat -o table world.mcs && mocap-normalize -s table world.mcs | $hips -c scalar"
show "$hips -c pos world.mcs | mocap-to-csv"
show "$hips -c pos world.mcs | mocap-to-trc"
show "mocap-to-bvh world.mcs"
show "mocap-to-c3d -q world.mcs | mocap-cat | $hips -c pos"
show "mocap-to-npy -l columns -o take.npy world.mcs && mocap-cat -s columns take.npy | $hips"
show "mocap-diff -e 1e-5 world.mcs local.mcs >differences"
show "mocap-transform -T 1,0,0 world.mcs | mocap-diff - world.mcs >differences"
show "mocap-check walk.bvh >report"
show "mocap-select -j Nothing world.mcs"
show "mocap-select walk.bvh"
show "sed '\$d' world.mcs | mocap-to-csv -o cut.csv"
show "mocap-resample -r none world.mcs"
