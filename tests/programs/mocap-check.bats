# shellcheck disable=SC2016 # the programs are awk's
load ../helpers/common

setup() {
    enter_scratch
    mocap-cat -f 1:240 -o walk "$WALK"
}

# spoil PROGRAM: the walk after awk, which has `row` and at[COLUMN], in the file spoiled.
spoil() {
    awk -v OFS='\t' '/^#time/ { for (i = 2; i <= NF; i++) at[$i] = i } /^#/ { print; next }
        { row++ } '"$1"' { print }' walk >spoiled
}

# finds TEXT ARGUMENT...: that fault, and no other.
finds() {
    exits 1 'faults in 1 of' mocap-check "${@:2}"
    has out "$1"
    equal "$(grep -c '' out)" 1
}

@test "-0 reports faults with status 0, and still fails on bad input" {
    stream '#time a.px a.py a.pz' '0 0 0 0' '1 nan nan nan' '2 0 0 0' >in
    exits 0 '' mocap-check -0 in
    has out 'gap: '
    sed '$d' in >short
    exits 1 'without #end' mocap-check -0 short
}

@test "the page's examples work" {
    examples_of mocap-check.1
}

@test "the walk is sound at any rate, in any form and space, and beside another" {
    local form
    for form in quat aa euler 6d matrix; do
        mocap-space -t local walk | mocap-rot -t $form | mocap-check >out
        [ ! -s out ]
    done
    mocap-resample -r 10 walk | mocap-check
    mocap-resample -r 1000 walk | mocap-check
    mocap-select -f 1 walk | mocap-check
    mocap-select -j "Hips,Head,*Foot,*Hand" walk | mocap-check
    cut -f 1-6 walk | mocap-check
    mocap-transform -T 5,0,0 walk | mocap-paste walk - | mocap-check
}

@test "missing values are a gap" {
    spoil 'row > 120 && row <= 132 || row == 240 { $at["Head.py"] = "nan" }'
    finds "gap: 'Head' is missing for 0.100 s from 1.000 s (the worst of 2)" spoiled
    mocap-check -g 0.1 spoiled
    mocap-check -x Head spoiled
    mocap-check -I gap spoiled
}

@test "absent rows are a gap, and no jump" {
    spoil 'row > 120 && row <= 180 { next }'
    finds 'gap: rows are absent for 0.500 s from 1.000 s' spoiled
}

@test "a sudden move is a jump, in the first step too" {
    spoil 'row > 120 { for (i = 2; i <= NF; i += 7) $i += 0.3 }'
    finds ' m in one row at 1.000 s' spoiled
    mocap-check -J 50 spoiled
    spoil 'row == 1 { for (i = 2; i <= NF; i += 7) $i += 0.3 }'
    finds ' m in one row at 0.008 s' spoiled
}

@test "a fast move that builds up is none" {
    stream '#rate 10' '#time a.px a.py a.pz' '0 0 0 0' '0.1 0.5 0 0' '0.2 2 0 0' '0.3 5 0 0' '0.4 5 0 0' | mocap-check
    stream '#rate 10' '#time a.px a.py a.pz' '0 0 0 0' '0.1 2 0 0' '0.2 4 0 0' | mocap-check
}

@test "a sudden turn is a jump, and a quaternion's change of sign is none" {
    stream '#rate 100' '#time a.qw a.qx a.qy a.qz' '0 1 0 0 0' '0.01 -1 0 0 0' '0.02 0.5 0 0.866025 0' >in
    finds "jump: 'a' turns 120 degrees in one row at 0.020 s" in
    lacks out worst
}

@test "a repeated pose is frozen" {
    spoil 'row == 121 { split($0, held) } row > 121 && row <= 151 { for (i = 2; i <= NF; i++) $i = held[i] }'
    finds 'frozen: the same pose is repeated for 0.250 s from 1.000 s' -I jump spoiled
    mocap-check -I jump -z 0.25 spoiled
}

@test "a bone that grows is stretching" {
    stream '#joint a' '#joint b parent=a' '#time a.px a.py a.pz b.px b.py b.pz' \
        '0 0 0 0 0 0.4 0' '0.1 1 0 0 1 0.5 0' >in
    finds "stretch: the bone from 'a' to 'b' is from 0.400 to 0.500 m long" -I jump in
    mocap-check -I jump -b 30 in
    sed 's/parent=a/& free/' in | mocap-check -I jump
}

@test "a wrong unit is an implausible size" {
    finds 'size: ' -u in -I jump "$WALK"
    finds 'size: ' -u mm "$WALK"
    mocap-check -u mm -H 0.1:0.2 "$WALK"
    mocap-transform -S 1000 walk | grep -v '^#joint' >markers
    finds 'not 0.1 to 20' -I jump markers
}

@test "a wrong up axis is named, with markers and strange names too" {
    mocap-transform -R 90,0,0 walk >in
    finds 'lies along Z' in
    mocap-transform -R 180,0,0 walk | grep -v '^#joint' >markers
    finds 'lies along -Y' markers
    sed '/^#/s/Foot\|Toe/X/g' in >strange
    finds 'lies along Z' strange
}

@test "each clip is judged afresh, and named" {
    { cat walk walk && stream '#meta source b%1B.bvh' '#time a.s'; } >in
    exits 1 'faults in 1 of 3 clips' mocap-check -o report in
    equal "$(cat report)" 'b%1B.bvh (clip 3): empty: the clip has no rows'
}

@test "bad options and a cut stream are refused" {
    misused frozen mocap-check -I freeze walk
    misused 3:1 mocap-check -H 3:1 walk
    grep -v '#end' walk >short
    refuses 'without #end' mocap-check short
}

@test "sound recordings pass, and the T-pose that starts a CMU take does not" {
    need_corpus
    (cd "$MOCAP_CORPUS" && mocap-check -q bvh/{rokoko_jesse_dance,optitrack_boxing_toes,vicon_daito}.bvh \
        bvh/{xsens_test2,neuron_nodisp_125hz}.bvh kinect/walk_nite.txt trc/opensim_subject01_walk1.trc)
    exits 1 '' mocap-check -u 0.056444 "$MOCAP_CORPUS/bvh/cmu_01_01.bvh"
    has out 'in one row at 0.008 s'
    mocap-cat -u 0.056444 -f 2: "$MOCAP_CORPUS/bvh/cmu_01_01.bvh" | mocap-check
}

@test "without legs, the line from the pelvis to the head shows the up axis" {
    stream '#time LASI.px LASI.py LASI.pz SACR.px SACR.py SACR.pz LFHD.px LFHD.py LFHD.pz' \
        '0 0.1 1 0 0 1 -0.2 0.05 1.7 0.1' >upper
    mocap-check upper
    mocap-select -x LFHD upper | mocap-check
    finds 'lies along Z' <(mocap-transform -R 90,0,0 upper)
}
