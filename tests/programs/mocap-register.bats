load ../helpers/devices

setup() {
    enter_scratch
    slowing_walk >truth
}

# finds_camera TRUTH RATE RATE: of a second device that is tilted, moved and 0.7371 s late.
finds_camera() {
    mocap-resample -r "$2" "$1" | noisy 1 >first
    mocap-resample -r "$3" "$1" | mocap-select -t 0.5: | mocap-edit -t -0.7371 |
        mocap-transform -i -R 12,-40,5 -T 1,0.5,-2 | noisy 2 >second
    mocap-register -W -n first second >report
    read -r offset a b c x y z < <(calibration report)
    near "$offset" 0.7371 0.005
    near "$a $b $c" '12 -40 5' 0.15
    near "$x $y $z" '1 0.5 -2' 0.003
}

@test "the page's examples work" {
    examples_of mocap-register.1
}

@test "it finds the offset and the camera through noise and slips, at equal and other rates" {
    finds_camera truth 30 30
    finds_camera truth 120 25
}

@test "the same for a real take" {
    need_corpus
    mocap-cat -q -u auto -f 2: "$MOCAP_CORPUS/bvh/cmu_01_01.bvh" >real
    finds_camera real 30 30
    finds_camera real 15 50
}

@test "the take comes back to its place with its events, as the reported commands bring it" {
    mocap-edit -e 2:clap truth | mocap-edit -t 3.25 | mocap-transform -R 10,170,0 -T 1,2,3 >moved
    mocap-register -W truth moved >out 2>err
    mocap-diff -P 1e-4 -R 1e-4 truth out
    has out '#event 2 clap'
    sh <(sed 's/^mocap-register: //' err) <moved | mocap-diff -P 2e-6 out -
}

@test "-t and -s find one alone" {
    mocap-edit -t 0.31 truth | mocap-transform -T 0,0,2 | mocap-register -q -t truth >out
    near "$(figure mpjpe truth out)" 2 1e-4
    mocap-transform -T 0,0,2 truth | mocap-register -n -s truth >report
    has report 'mocap-transform -R 0.00000,0.00000,0.00000 -T 0.00000,0.00000,-2.00000'
    lacks report mocap-edit
    misused 'does not go with' mocap-register -s -t truth truth
}

@test "another rig is matched by role, and other names by the map" {
    mocap-retarget -s azure truth | mocap-resample -r 30 | mocap-edit -t 1.5 | mocap-register -n truth >report
    near "$(calibration report | cut -d ' ' -f 1)" -1.5 0.016
    mocap-select -j Head,LeftHand,RightFoot truth | grep -v '^#joint' |
        mocap-edit -R Head=a -R LeftHand=b -R RightFoot=c -t 1 >markers
    refuses 'pair them with -m' mocap-register truth markers
    printf '%s\n' 'a Head' 'LeftHand b' 'c RightFoot' >map
    mocap-register -n -m map truth markers >report
    has report 'mocap-edit -t -1.000000'
    has report 'over 3 joints'
}

@test "joints without confidence do not count" {
    stream '#time a.px a.py a.pz b.px b.py b.pz c.px c.py c.pz d.px d.py d.pz d.c' \
        '0 0 0 0 1 0 0 0 1 0 0 0 1 1' >first
    sed 's/0 0 1 1$/0 0.02 1 0/' first | mocap-register -n -s first >report
    has report '-T 0.00000,0.00000,0.00000 # residual 0.0000'
}

@test "a periodic motion, another motion and no motion are not passed off" {
    mocap-cat "$WALK" >walk
    noisy 1 <walk >again
    refuses ambiguous mocap-register walk again
    warns ambiguous mocap-register -f walk again
    mocap-register -W -n -w 0.3 walk again >report
    near "$(calibration report | cut -d ' ' -f 1)" 0 0.005
    mocap-transform -S 2 truth >giant
    refuses 'the fit is poor' mocap-register truth giant
    awk '!/^#/ { time = $1; if (!pose) pose = $0; $0 = pose; $1 = time } 1' walk >still
    refuses 'too little motion' mocap-register <(noisy 1 <still) <(noisy 2 <still)
    refuses 'too little motion' mocap-register walk still
}

@test "recorded clocks line takes up, and mocap-paste says when it ignores them" {
    stream '#rate 10' '#meta start 2020-01-01T00:00:10Z' '#time a.s' '0 1' '0.1 2' '0.2 3' >first
    stream '#rate 10' '#meta start 2020-01-01T00:00:10.2Z' '#time b.s' '0 7' '0.1 8' >second
    warns 'is 0.200 s after' mocap-paste first second
    mocap-register -q -ct first second | mocap-paste -W first - >out
    near "$(column out b.s)" 'nan nan 7 8'
    stream '#time system_time.s' '0 5000' >first
    stream '#time system_time.s' '1 4500' | mocap-register -nct first >report
    has_line report 'mocap-edit -t -1.500000'
    refuses 'no recorded clock' mocap-register -ct first truth
}

@test "two like jumps of a real take are not passed off as one" {
    need_corpus
    mocap-cat -q -u auto -f 2: "$MOCAP_CORPUS/bvh/cmu_01_01.bvh" >real
    refuses 'the fit is poor' mocap-register <(mocap-select -t :5 real) <(mocap-select -t 6.2: real)
}
