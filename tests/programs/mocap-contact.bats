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

# events FILE: the time, kind and side of each.
events() {
    awk '$1 == "#event" { sub(/.*%20/, "", $3); sub(/.*=/, "", $4); print $2 + 0, $3, $4 }' "$1" | xargs
}

# Two seconds at 100 Hz. The left foot stands from 0.5 to 1.2 on Plate1, and the right from 1.1 on
# Plate2, which is knocked for two rows at 0.2.
lab_walk() {
    awk 'BEGIN {
        print "#mocap 1\n#rate 100"
        print "#time LHEE.px LHEE.py LHEE.pz RHEE.px RHEE.py RHEE.pz",
            "Plate1.px Plate1.py Plate1.pz Plate1.fy Plate2.px Plate2.py Plate2.pz Plate2.fy"
        for (i = 0; i < 200; i++) {
            left = i >= 50 && i < 120; right = i >= 110
            print i / 100, 0.1, left ? 0.05 : 0.2, 0, -0.1, right ? 0.05 : 0.2, 0.6,
                0, 0, 0, 700 * left, 0, 0, 0.6, 700 * (right || i == 20 || i == 21)
        }
        print "#end"
    }'
}

@test "-e makes events of the feet's contacts, and replaces those that are there" {
    lab_walk | mocap-contact -W -e -S 100 >feet
    equal "$(events feet)" '0.5 Strike Left 1.1 Strike Right 1.2 Off Left'
    warns 'events already' mocap-contact -e -S 100 feet
    equal "$(events out)" '0.5 Strike Left 1.1 Strike Right 1.2 Off Left'
}

@test "a plate's events have the side of the foot on it, or that of -s, and flicker makes none" {
    lab_walk | mocap-contact -W -ep >out
    equal "$(events out)" '0.5 Strike Left 1.1 Strike Right 1.2 Off Left'
    near "$(values out 51 Plate{1,2}.contact)" '1 0'
    lab_walk | mocap-select -j 'Plate*' >plates
    mocap-contact -W -e -s RL -d 0 plates >out
    equal "$(events out)" '0.2 Strike Left 0.22 Off Left 0.5 Strike Right 1.1 Strike Left 1.2 Off Right'
    warns 'which foot is on Plate1' mocap-contact -e plates
    has out context=General
    refuses '1 sides for 2 plates' mocap-contact -e -s L plates
    misused 'an L or an R' mocap-contact -s left
}

@test "a strike that is hidden in a gap gets no event" {
    lab_walk | awk '$1 >= 0.45 && $1 <= 0.55 { $11 = "nan" } 1' | mocap-contact -ep >out
    equal "$(events out)" '1.1 Strike Right 1.2 Off Left'
}
