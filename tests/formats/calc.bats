load ../helpers/common

setup() {
    enter_scratch
    samples calc
}

@test "each bone gets its own sixteen values, turned from Z down" {
    mocap-cat -W -r 120 fingers.calc >out
    near "$(values out 2 time Head.p{x,y,z} Head.v{x,y,z})" '0.008333 1.5 0.1 0.2 0 0 0.5'
    near "$(values out 1 {RightUpLeg,LeftFoot,RightShoulder,LeftHand,Neck,Spine3,Spine}.px)" \
        '0.1 0.6 0.7 1.4 1.6 1.7 2'
    near "$(values out 1 {RightHandThumb1,RightHandPinky3,LeftHandThumb1,LeftHandPinky3}.px)" \
        '2.1 3.9 4 5.8'
    near "$(values out 1 LeftFoot.contact RightFoot.contact Hips.acc{x,y,z})" '1 0 0 0 1'
}

# The quaternion turns X to (-0.28, 0.96, 0), and a quarter about X stands the world upright.
@test "rotations and angular velocities are in the world" {
    mocap-cat -r 120 body.calc >out
    near "$(values out 1 Hips.q{w,x,y,z})" '0.424264 0.424264 -0.565685 0.565685'
    near "$(values out 1 Hips.w{x,y,z})" '-0.56 0 1.92'
    lacks out Thumb
    has_line out '#joint Head parent=Neck free'
}

@test "a finger that Axis has not computed is missing, not at the origin" {
    awk '{ for (i = 339; i <= 354; i++) $i = i == 345 } 1' fingers.calc | mocap-cat -r 120 >out
    near "$(values out 1 RightHandThumb1.{px,qw,vx,accx} RightHandThumb2.px)" 'nan nan nan nan 2.2'
}

@test "the rate is assumed aloud" {
    warns '120 Hz is assumed' mocap-cat body.calc
    has_line out '#rate 120'
}

@test "headings, decimal commas and semicolons change nothing" {
    mocap-cat -r 120 <body.calc >clean
    { printf 'bones: 21\n01-X-x\t01-X-y\n' && cat body.calc; } >headed
    warns 'bones: 21' mocap-cat -r 120 - <headed
    cmp out clean
    tr '.\t' ',;' <body.calc | mocap-cat -r 120 | cmp - clean
}

@test "rows of another length are errors" {
    awk 'NR == 2 { $5 = "" } 1' body.calc >in
    refuses 'in:2: the row has 337 values' mocap-cat in
    cut -f 1-63 body.calc >in
    refuses 'every kind of data' mocap-cat -F calc in
    head -c $(($(wc -c <body.calc) - 100)) body.calc >in
    refuses 'the file is cut' mocap-cat in
    warns 'are kept' mocap-cat -k in
    equal "$(rows out)" 2
}

# The feet's sensors lie ahead of the shins', so the way that the dancer faces is known, and with
# Y up the left is then to be found at up × forward.
@test "the corpus's export has the head above the feet, and left and right unswapped" {
    need_corpus
    mocap-cat -q "$MOCAP_CORPUS/neuron/fullbody.calc" |
        mocap-select -c pos -j Head,LeftFoot,RightFoot,Hips,LeftHand,RightHand,LeftUpLeg,RightUpLeg >out
    awk '!/^#/ {
        count++
        upright += $3 > $6 + 1 && $3 > $9 + 1
        ahead_x = $14 + $17 - 2 * $11
        ahead_z = $16 + $19 - 2 * $13
        unswapped += ($20 - $23) * ahead_z - ($22 - $25) * ahead_x > 0
    } END { print count, upright, unswapped }' out >counts
    equal "$(cat counts)" '172 172 172'
}

@test "a first row that starts with a bad cell is no title" {
    sed '/^[-0-9]/s/^[^[:blank:]]*/n\/a/' fingers.calc >in
    refuses "'n/a' is not a finite number" mocap-cat -F calc -r 120 in
}
