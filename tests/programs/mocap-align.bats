load ../helpers/spatial

# A root that walks a circle of 2 m to its left at 0.5 rad/s, from (3, 4) and facing +X. Its foot
# is lowest, at 0.25 m, after a second.
circle() {
    motion 10 "${1:-150}" "$(echo a.p{x,y,z} a.a{x,y,z} foot.p{x,y,z})" \
        'x = 3 + 2 * sin(t / 2), 1, z = 2 + 2 * cos(t / 2), 0, pi / 2 + t / 2, 0,
         x, 0.25 + (t - 1)^2 / 1000, z' '#joint a' '#joint foot parent=a free'
}

# Hip markers of a figure at (5, 7) that faces -X, and a head.
markers() {
    stream "#time $(echo {LASI,RASI,TOP}.p{x,y,z})" "$@" '1 5 1 7.1 5 1 6.9 4 2 7'
}

@test "the page's examples work" {
    examples_of mocap-align.1
}

@test "-f puts the lowest point of each clip on the floor, and does nothing else" {
    { circle && circle 5; } | mocap-align -f >out
    near "$(values out 11 foot.py a.py) $(values out 1 a.px a.pz a.ay)" '0 0.75 3 4 1.570796'
    near "$(values out 155 foot.py)" 0
}

@test "-x and force plates do not count for the floor" {
    stream "#time $(echo {a,b,plate}.p{x,y,z}) plate.fy" '0 0 1 0 0 2 0 0 -5 0 700' |
        mocap-align -f -x a >out
    near "$(values out 1 a.py b.py plate.fy)" '-1 0 700'
}

@test "-z starts above the origin, and keeps height and heading" {
    circle | mocap-align -z >out
    holds out 'abs(v("a.px") - 2 * sin(t / 2)) + abs(v("a.py") - 1) + abs(v("a.pz") + 2 - 2 * cos(t / 2))'
}

@test "-H turns about the root, to face +Z" {
    circle | mocap-align -H >out
    holds out 'abs(v("a.px") - 5 + 2 * cos(t / 2)) + abs(v("a.pz") - 4 - 2 * sin(t / 2))'
    holds out 'v("a.ay") - t / 2'
}

@test "markers are aligned by the hips, from the first row that has them" {
    markers '0 nan nan nan 9 9 9 5 2 8' | mocap-align >out
    near "$(values out 2 LASI.px LASI.py LASI.pz TOP.px TOP.pz)" '0.1 0 0 0 1'
    near "$(values out 1 LASI.px TOP.px TOP.pz)" 'nan 1 0'
}

@test "hips that are never seen give way to the shoulders" {
    stream "#time $(echo {LASI,RASI,LSHO,RSHO}.p{x,y,z})" '0 nan nan nan 9 9 9 5 1 7.2 5 1 6.8' |
        mocap-align -W >out
    near "$(values out 1 LSHO.px LSHO.py LSHO.pz)" '0.2 0 0'
}

@test "-j names the root" {
    markers | mocap-align -z -j TOP >out
    near "$(values out 1 TOP.px TOP.pz LASI.px)" '0 0 1'
    markers >in
    refuses LASI mocap-align -j LASIS in
}

@test "the hips show the heading, whatever the root's own axes" {
    stream '#joint PELVIS' '#joint HIP_LEFT parent=PELVIS' '#joint HIP_RIGHT parent=PELVIS' \
        "#time $(echo {PELVIS,HIP_LEFT,HIP_RIGHT}.p{x,y,z} PELVIS.a{x,y,z})" \
        '0 0 1 0 -0.1 1 0 0.1 1 0 0 0 1.570796' | mocap-align -H >out
    near "$(values out 1 HIP_LEFT.px HIP_LEFT.pz)" '0.1 0'
}

@test "a fixed node above the pelvis is neither root nor floor" {
    stream '#joint scene' '#joint Hips parent=scene free' "#time $(echo {scene,Hips}.p{x,y,z})" \
        '0 0 0 0 4 1 5' | mocap-align -f -z >out
    near "$(values out 1 Hips.px Hips.py Hips.pz)" '0 0 0'
}

@test "-R holds the root still, and keeps its path and its motion" {
    circle | mocap-align -R -f -z -H >out
    holds out 'abs(v("a.px")) + abs(v("a.py") - 0.75) + abs(v("a.pz")) + abs(v("a.ay"))'
    holds out 'abs(v("RootPath.px") - 2 + 2 * cos(t / 2)) + abs(v("RootPath.py"))'
    holds out 'abs(v("RootPath.pz") - 2 * sin(t / 2)) + abs(v("RootPath.ay") - t / 2)'
    # Each step is a chord of the circle, seen from its end.
    holds out 'abs(v("RootMotion.vz") - 20 * sin(0.05)) + abs(v("RootMotion.wy") - 0.5)'
    holds out 'v("RootMotion.vx") + 20 * (1 - cos(0.05))'
    mv out in
    refuses 'mocap-align -i' mocap-align -f in
}

@test "-R keeps the last stance where the root is missing" {
    circle | awk -v OFS='\t' '$1 == 0 || $1 == 3 { $2 = "nan" } 1' >in
    warns 'root is missing' mocap-align -R in
    near "$(values out 31 RootPath.px RootMotion.wy)" "$(values out 30 RootPath.px) nan"
    near "$(values out 2 RootMotion.wy) $(values out 32 RootMotion.wy)" '0.5 0.5'
    mocap-align -i out | mocap-select -j foot | mocap-diff -i - in
}

cancels() {
    mocap-align -R in >out
    mocap-align -i out | mocap-diff -e 1e-7 - in
    mocap-align -z -H in >aligned
    mocap-select -x RootPath out | mocap-align -i | mocap-diff -e 1e-6 - aligned
    mocap-transform -R 0,123,0 -T 4,5,6 in | mocap-align | mocap-diff -e 1e-6 - <(mocap-align in)
}

@test "-i cancels -R by the path or the motion, and the place of the input does not matter" {
    in_every_guise cancels
}

@test "local rotations alone are put on the floor by their offsets" {
    mocap-cat -f 1:20 "$WALK" | mocap-space -t local | mocap-select -c rot >in
    mocap-align in | mocap-space | mocap-diff - <(mocap-space in | mocap-align)
}

@test "what cannot be aligned is named" {
    mocap-cat -c rot "$WALK" >in
    refuses 'no position' mocap-align -f in
    refuses 'no position' mocap-align -z in
    refuses RootPath mocap-align -i in
    misused -R mocap-align -i -f
    stream '#time m.px m.py m.pz' '0 nan nan nan' >in
    warns 'missing in every row' mocap-align in
    stream '#time m.px m.py m.pz' '0 1 2 3' >in
    warns 'shows the heading' mocap-align in
}

@test "short clips and unknown lines come through" {
    takes_short_clips mocap-align -W
    takes_short_clips mocap-align -WR
    near "$(values short 1 RootPath.pz RootMotion.vz)" '3 nan'
}

@test "without -f rows do not wait" {
    circle >in
    answers_live 3 3 mocap-align -z -H -R
}

@test "a long clip takes little memory" {
    need_plain_build
    long_clip | in_little_memory mocap-align -f -x LeftFoot | tail -n 2 | cut -f 4 >out
    has_line out -2.000000
}

@test "real figures face +Z, with their toes before their ankles" {
    need_corpus
    while read -r file up row ankle toe; do
        mocap-cat -q -a "$up" -f "$row:$row" "$MOCAP_CORPUS/$file" |
            grep -v "^#param" | mocap-align -W >out
        holds out "gap(\"$toe\", \"$ankle\", \"z\") < 0.5 * apart(\"$toe\", \"$ankle\")" 0
    done <<'END'
bvh/rokoko_jesse_dance.bvh y 1 LeftFoot LeftToeBase
bvh/vicon_daito.bvh y 1 LeftFoot LeftToeBase
kinect/azure_400.rec -y 1 ANKLE_LEFT FOOT_LEFT
trc/btk_gait_ragged.trc z 250 L.Heel L.Toe
c3d/kyowa_used_mismatch.c3d z 1 LANK LMT5
END
}

@test "the root's path is known under a subject, and only undone for that subject" {
    mocap-cat -f 1:20 "$WALK" | tee plain | mocap-align -R | mocap-edit -A Ann: >relative
    mocap-align -i relative | mocap-diff -b - plain
    refuses 'relative to RootPath already' mocap-transform -R 0,90,0 relative
    refuses "'Ann:RootPath' is not the path of 'Hips'" mocap-align -i <(mocap-paste relative plain)
    warns 'before mocap-align -R' mocap-resample -r 30 relative
}

# staged: hips with a prefix, under a dummy root, that walk along +X at 1 m/s from (2, 1).
staged() {
    awk '/^ROOT/ { print "ROOT Stage\n{\nOFFSET 0 0 0\nCHANNELS 3 Zrotation Xrotation Yrotation"; $1 = "JOINT" }
        $1 == "JOINT" { $2 = "Actor1_" $2 }
        /^MOTION/ {
            print "}\nMOTION\nFrames: 21\nFrame Time: 0.1"
            for (row = 0; row <= 20; row++) {
                printf "0 0 0 %d 98 100 0 0 90", 200 + 10 * row
                for (i = 7; i <= 66; i++) printf " 0"
                print ""
            }
            exit
        } 1' "$WALK" | mocap-cat -W
}

@test "the pelvis is found under any prefix, and starts above the origin in either space" {
    staged >in
    for before in world local; do
        for after in world local; do
            mocap-space -t $before in | mocap-align -z -H | mocap-space -t $after >out
            near "$(values out 1 Actor1_Hips.{px,py,pz,qw}) $(values out 21 Actor1_Hips.p{x,z})" '0 0.98 0 1 0 2' 1e-5
        done
        mocap-space -t $before in | mocap-align -R >out
        near "$(values out 5 RootMotion.v{x,z})" '0 1' 1e-4
        mocap-align -i out | mocap-space -t world | mocap-diff -P 1e-5 - in
    done
}

@test "-M takes the place from the mean, and -n the heading from a row" {
    staged | mocap-align -M >out
    near "$(values out 11 Actor1_Hips.p{x,z}) $(values out 1 Actor1_Hips.p{x,z})" '0 0 -1 0' 1e-5
    { mocap-cat -f 1:9 "$WALK" && mocap-cat -f 10:20 "$WALK" | mocap-transform -R 0,70,0; } | mocap-cat -1 -q >turned
    mocap-align -M -n 10 turned >out
    near "$(values out 10 LeftUpLeg.pz)" "$(values out 10 RightUpLeg.pz)"
    near "$(column out Hips.pz | awk '{ for (i = 1; i <= NF; i++) sum += $i; print sum / NF }')" 0
    warns 'shorter than the row of -n' mocap-align -n 21 turned
}
