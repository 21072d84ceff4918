load ../helpers/temporal

# foot X Y: eight rows at 10 Hz.
foot() {
    motion 10 8 'LeftFoot.px LeftFoot.py LeftFoot.pz' "$1, $2, 0"
}

@test "the page's examples work" {
    examples_of mocap-contact.1
}

@test "a foot is in contact while it is both low and slow" {
    foot 'i < 4 ? 0 : 0.2 * (i - 3)' 0.05 | mocap-contact >out
    equal "$(column out LeftFoot.contact)" '1 1 1 0 0 0 0 0'
    foot 0 '0.04 * i' | mocap-contact >out
    equal "$(column out LeftFoot.contact)" '1 1 1 1 0 0 0 0'
}

@test "-H, -S and -y move the thresholds" {
    foot '0.8 * t' '0.01 * i - 1' >in
    mocap-contact -W -y -1 -S 0.9 -H 0.025 in >out
    equal "$(column out LeftFoot.contact)" '1 1 1 0 0 0 0 0'
    mocap-contact -y -1 -S 0.7 in >out
    holds out 'v("LeftFoot.contact")'
}

@test "feet that never come near the floor, or sink through it, are told" {
    foot 0 1 >in
    warns '1.00 m above the floor' mocap-contact in
    foot 0 -1 >in
    warns '1.00 m below the floor' mocap-contact in
}

@test "what cannot be known is nan, and each clip starts afresh" {
    { foot 0 'i == 1 || i == 3 || i == 5 ? none : i == 4' && foot 9 0 | without 2 7 &&
        foot 0 0 | without 0 7; } | mocap-contact >out
    equal "$(column out LeftFoot.contact)" 'nan nan nan nan 0 nan 1 1 1 1'
}

@test "feet are found by the usual names, or named with -j" {
    local names='Hips Footballer:Head Ann:RightToeBase ANKLE_LEFT foot_l R.Heel LHEE RANK Crank' name
    stream "#time $(for name in $names; do printf '%s ' "$name".p{x,y,z}; done)" >in
    mocap-contact -x foot_l in >out
    equal "$(grep -o '[^[:space:]]*\.contact' out | xargs)" \
        "$(echo {Ann:RightToeBase,ANKLE_LEFT,R.Heel,LHEE,RANK}.contact)"
    mocap-contact -j Crank in >out
    has out $'Crank.pz\tCrank.contact'
    mocap-select -j Hips in >hips
    refuses 'name the feet with -j' mocap-contact hips
    mocap-cat -c rot "$WALK" >in
    refuses 'has no position' mocap-contact -j LeftFoot in
}

@test "a walk's feet take turns, alike in either space and any rotation form" {
    mocap-cat "$WALK" >in
    mocap-contact -W in >world
    has <(column world LeftFoot.contact) '1 1 0 0'
    has <(column world RightFoot.contact) '0 0 1 1'
    mocap-space -t local in | mocap-rot -t 6d | mocap-contact >out
    has_line out '#space local'
    equal "$(column out LeftFoot.contact)" "$(column world LeftFoot.contact)"
}

@test "in local space a foot without a position is at its offset" {
    motion 10 3 'a.px a.py a.pz a.ax a.ay a.az' '0, 1, 0, 0, 0, i == 2 ? pi : 0' '#space local' \
        '#joint a' '#joint Foot parent=a offset=0,-1,0' | mocap-contact >out
    equal "$(column out Foot.contact)" '1 0 0'
}

@test "flags that are there are replaced" {
    foot '0.3 * t' 0 | mocap-contact >in
    warns replaced mocap-contact -S 0.1 in
    holds out 'v("LeftFoot.contact")'
}

@test "live, -b holds no row back" {
    foot 0 0 >in
    answers_live 4 4 mocap-contact -b
}

@test "poses that are relative to the root's path get a warning" {
    warns 'before mocap-align -R' mocap-contact <(mocap-cat -f 1:20 "$WALK" | mocap-align -R)
}
