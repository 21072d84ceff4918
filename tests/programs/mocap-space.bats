load ../helpers/spatial

ARM=('#joint A' '#joint B parent=A offset=1,0,0' '#joint C parent=B offset=2,0,0')

# A and B each turn a quarter about Z.
bent_arm() {
    stream '#space local' "${ARM[@]}" '#time A.ax A.ay A.az B.ax B.ay B.az C.ax C.ay C.az' \
        '0 0 0 1.5707963 0 0 1.5707963 0 0 0'
}

@test "the page's examples work" {
    examples_of mocap-space.1
}

@test "local rotations without positions use the offsets" {
    bent_arm | mocap-space -t world >out
    lacks out '#space'
    near "$(values out 1 A.px B.px B.py C.px C.py C.pz)" '0 0 1 -2 1 0'
    near "$(values out 1 C.ax C.ay C.az)" '0 0 3.141593'
    mocap-space -t local out >back
    near "$(values back 1 C.px C.py B.az C.az)" '2 0 1.570796 0'
}

@test "a swinging bone is still in its parent's frame" {
    swing 10 30 '2 * t' | mocap-space -t local >out
    has_line out '#space local'
    holds out 'abs(v("b.px") - 1) + abs(v("b.py")) + abs(v("a.px") - t)'
}

@test "velocities change space as a rigid body's do" {
    # A moves along X and spins at 3 rad/s; B slides outward along A's X, which points up.
    stream '#space local' "${ARM[@]}" \
        "#time $(echo {A,B}.{p,a,v,w}{x,y,z})" \
        '0 0 0 0 0 0 1.5707963 5 0 0 0 0 3 2 0 0 0 0 0 1 0 0 7 0 0' | mocap-space >out
    near "$(values out 1 B.vx B.vy B.vz B.wx B.wy B.wz)" '-1 1 0 0 7 3'
    mocap-select -c pos,rot,vel out | cut -f 1-10,14- >in
    refuses 'before mocap-derive' mocap-space -t local in
}

there_and_back() {
    local here=world there=local
    if grep -q '^#space local' in; then here=local there=world; fi
    mocap-space -t "$there" in | mocap-space -t "$here" | mocap-diff -e 1e-7 - in
    mocap-space -t "$here" in | cmp - in
}

@test "there and back cancels, and the same space is a copy" {
    in_every_guise there_and_back
}

@test "a child may be listed before its parent" {
    stream '#space local' '#joint C parent=B' '#joint B parent=A' '#joint A' \
        "#time $(echo {C,B,A}.{p,a}{x,y,z})" '0 1 0 0 0 0 0 2 0 0 0 0 0 4 0 0 0 0 0' |
        mocap-space >out
    near "$(values out 1 C.px)" 7
}

@test "roots and markers keep their text" {
    stream '#time m.px m.py m.pz' '0 1.123456789 2 3' | mocap-space -t local >out
    has_line out $'0\t1.123456789\t2\t3'
    takes_short_clips mocap-space -t local
}

@test "a position that a missing parent takes with it gets a warning" {
    swing 1 3 t | awk -v OFS='\t' '$1 == 1 { $5 = "nan" } 1' >in
    warns "'b' is lost" mocap-space -t local in
    near "$(column out b.px)" '1 nan 1'
}

@test "a parent without a rotation is refused" {
    mocap-cat -c pos "$WALK" >in
    refuses "rotation of 'Hips'" mocap-space -t local in
    misused 'local|world' mocap-space -t global
}

@test "real takes go to rotations alone and back" {
    need_corpus
    mocap-cat -q -p 8 -f 1:200 "$MOCAP_CORPUS/bvh/rokoko_jesse_dance.bvh" >in
    rotations=$(awk 'BEGIN { for (i = 12; i < 500; i += 7) printf ",%d-%d", i, i + 3 }')
    mocap-space -t local in | cut -f "1-8$rotations" | mocap-space | mocap-diff - in
}
