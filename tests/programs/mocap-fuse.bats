load ../helpers/devices

setup() {
    enter_scratch
}

@test "the page's examples work" {
    examples_of mocap-fuse.1
}

# point FILE ROW...: each row is a time, an x and a confidence.
point() {
    local file=$1
    shift
    stream '#rate 10' '#time a.px a.c a.py a.pz' "${@/%/ 0 0}" >"$file"
}

@test "positions are weighed by confidence, and go on while any device has them" {
    point first '0 0 1' '0.1 nan 0' '0.2 0 0'
    point second '0 0.03 0.5' '0.1 0.04 0.5' '0.2 0.02 0' '0.3 0.05 0.25'
    mocap-fuse -W first second >out
    near "$(column out time)" '0 0.1 0.2 0.3'
    near "$(column out a.px) $(column out a.c)" '0.01 0.04 0.01 0.05 1 0.5 0 0.25'
}

@test "two devices outvote a sure one that slips, and between two the row before decides" {
    point first '0 0 1' '0.1 0.5 1' '0.2 0 1'
    point second '0 0 0.5' '0.1 0.02 0.5' '0.2 0 0.5'
    mocap-fuse -W first second second >out
    near "$(column out a.px)" '0 0.02 0'
    point second '0 0 1' '0.1 0.02 1' '0.2 0 1'
    mocap-fuse -W first second >out
    near "$(column out a.px)" '0 0.02 0'
}

@test "a device whose left and right have changed places is outvoted" {
    mocap-cat "$WALK" >walk
    mocap-edit -R LeftHand=RightHand -R RightHand=LeftHand walk | grep -v '^#joint' >swapped
    mocap-fuse -W swapped walk walk >out
    near "$(figure mpjpe walk out) $(figure rotation-error walk out)" '0 0' 1e-5
}

@test "rotations have their mean across a half turn, whatever their signs and forms" {
    # 170 degrees about Y, and -170.
    stream '#time a.qw a.qx a.qy a.qz' '0 0.087156 0 0.996195 0' >first
    stream '#time a.ax a.ay a.az' '0 0 -2.967060 0' >second
    mocap-fuse -W first second >out
    near "$(values out 1 a.qw a.qy | tr -d -)" '0 1'
}

@test "a first device without a rate has its gaps filled from another" {
    stream '#time a.px a.py a.pz' '0 0 0 0' '0.1 0 0 0' '1 0 0 0' >first
    stream '#time a.px a.py a.pz' '0.4 1 0 0' '0.6 2 0 0' >second
    mocap-fuse -W first second >out
    near "$(column out time) $(column out a.px)" '0 0.1 0.4 0.6 1 0 0 1 2 0'
}

@test "three noisy devices give at most 0.7 of the error of one, with slips or without" {
    slowing_walk >truth
    for slips in 0 0.05; do
        for k in 1 2 3; do mocap-resample -r $((20 + 10 * k)) truth | noisy $k $slips >$k.mcs; done
        mocap-fuse -W {1,2,3}.mcs >fused
        near "$(figure mpjpe fused truth)" 0 "$(figure mpjpe 1.mcs truth | awk '{ print 0.7 * $1 }')"
    done
}

@test "a take that is not registered gets a warning, and local space stays" {
    mocap-cat "$WALK" >walk
    mocap-transform -T 1,0,0 walk >far
    warns 'far: warning: it is outvoted' mocap-fuse walk walk far
    mocap-space -t local walk >relative
    mocap-fuse -W relative walk | mocap-diff -P 1e-5 -R 1e-4 relative -
}
