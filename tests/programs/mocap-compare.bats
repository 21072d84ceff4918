load ../helpers/devices

setup() {
    enter_scratch
    mocap-cat "$WALK" >walk
}

@test "the page's examples work" {
    examples_of mocap-compare.1
}

# path TIMES X [HEADER]: a point that follows the awk expression of t.
path() {
    echo '#mocap 1' && echo "${3-#meta kind path}" && echo '#time a.px a.py a.pz'
    xargs -n 1 <<<"$1" | awk "{ t = \$1; printf \"%s %.9f 0 0\\n\", t, $2 }"
    echo '#end'
}

@test "derivatives are differences times powers of the rate" {
    path '0 0.1 0.2 0.3 0.4' 0 '#rate 10' >first
    path '0 0.1 0.2 0.3 0.4' 't ^ 3' '#rate 10' >second
    mocap-compare -W first second >out
    equal "$(cut -f 1 out | xargs)" \
        "$(echo {,pa-,pelvis-}mpjpe {velocity,acceleration,rotation}-error {jitter,skating}-{first,second})"
    # The cubes sum to 0.1, their differences to 0.064, and the second differences to 0.036.
    near "$(cut -f 2 out)" '0.02 nan nan 0.16 1.2 nan 0 6 nan nan'
}

@test "irregular time has divided differences, and the second take is interpolated" {
    path '0 0.07 0.2 0.25 0.4' 't ^ 3' >first
    near "$(figure jitter-first first first)" 6 1e-4
    path '0.05 0.15' '2 * t' >first
    path '0 0.1 0.2' '2 * t + 0.5' >second
    near "$(figure mpjpe first second) $(figure velocity-error first second)" '0.5 0'
    refuses 'at the same time' mocap-compare first <(path '5 6' 0)
}

@test "a turned and scaled take has no pa-mpjpe, but its angle; a mirror image is not fitted" {
    mocap-transform -S 1.2 -R 0,30,0 walk >turned
    near "$(figure pa-mpjpe walk turned) $(figure rotation-error walk turned)" '0 0.523599' 1e-5
    columns='#time a.px a.py a.pz b.px b.py b.pz c.px c.py c.pz d.px d.py d.pz'
    stream "$columns" '0 1 1 1 1 -1 -1 -1 1 -1 -1 -1 1' >first
    stream "$columns" '0 -1 1 1 -1 -1 -1 1 1 -1 1 -1 1' >second
    [[ $(figure pa-mpjpe first second) == 1.[0-9]* ]]
}

@test "skating counts the steps in which a low toe slides, also in the mean of five" {
    # 11 steps of 0.1 s. The left toe slides at 1 m/s for four, and the right for one.
    mocap-select -j '@*_toe,@*_ankle,@*_knee,@*_hip,Hips' -c pos -f 1:12 walk | awk -v OFS='\t' '
        /^#rate/ { $2 = 10 }
        /^#time/ { for (i = 2; i <= NF; i++) column[$i] = i }
        !/^#/ {
            $1 = row / 10
            for (name in column) if (name ~ /ToeBase/) $column[name] = 0
            $column["LeftToeBase.px"] = row < 4 ? row / 10 : 0.4
            $column["RightToeBase.pz"] = row++ < 9 ? 0 : 0.1
        } 1' >sliding
    mocap-transform -T 0,0.06,0 sliding >lifted
    near "$(figure skating-first sliding lifted) $(figure skating-second sliding lifted)" '0.363636 0'
}

@test "-J lists the joints, which match by role where a name means another joint" {
    mocap-edit -R LeftUpLeg=LeftLeg -R LeftLeg=LeftShin -R RightUpLeg=RightLeg -R RightLeg=RightShin walk |
        mocap-transform -T 0,0.1,0 | mocap-compare -J -j LeftLeg,Hips walk - >out
    equal "$(cut -f 1-3 out | xargs)" 'first second mpjpe LeftLeg LeftShin 0.100000 Hips Hips 0.100000'
    mocap-edit -A @ walk >formulas
    mocap-compare -J formulas formulas >out
    has out %40Hips
}
