# Laws that hold for any take, tried on seeded ones.
load ../helpers/common

SEEDS='1 2 3'

# take SEED: take.bvh, the sample's skeleton with Euler orders, offsets and a motion by chance.
take() {
    awk -v seed="$1" '
        function chance() { state = state * 16807 % 2147483647; return state / 2147483647 }
        BEGIN { state = seed * 7919; split("XYZ XZY YXZ YZX ZXY ZYX", orders, " ") }
        $1 == "CHANNELS" {
            order = orders[1 + int(6 * chance())]
            for (i = 1; i <= 3; i++) $(NF - 3 + i) = substr(order, i, 1) "rotation"
            count += $2
        }
        $1 == "OFFSET" { for (i = 2; i <= 4; i++) $i *= 0.9 + 0.2 * chance() }
        $1 == "MOTION" { exit }
        { print }
        END {
            print "MOTION\nFrames: 24\nFrame Time: 0.02"
            for (i = 1; i <= count; i++) { start[i] = 60 * chance() - 30; speed[i] = 4 * chance() - 2 }
            start[2] += 90
            for (row = 0; row < 24; row++)
                for (i = 1; i <= count; i++)
                    printf "%.4f%s", start[i] + speed[i] * row + chance(), i < count ? " " : "\n"
        }' "$WALK" >take.bvh
    mocap-cat -q -p 9 -o take.mcs take.bvh
}

plain() {
    mocap-space -t world | mocap-rot -t quat
}

@test "a filter does the same in either space and in any rotation form" {
    local forms=(quat aa euler 6d matrix) turn=0
    for seed in $SEEDS; do
        take "$seed"
        for filter in 'select -j Hips,Left*,*Spine' 'transform -S 2 -R 10,20,30 -T 1,2,3' align 'align -R' \
            mirror 'resample -r 33' 'fill -g 1' 'window -n 9 -s 7' 'edit -t 1 -A S:' \
            'retarget -s smpl' 'retarget -T' contact; do
            read -ra words <<<"mocap-$filter"
            "${words[@]}" -q take.mcs | plain >wanted
            # The arc between two rotations in the world is not quite that in a turning parent.
            if [[ $filter == resample* ]]; then within=(-P 0.002 -R 0.2); else within=(-P 1e-5 -R 0.001); fi
            for space in local world; do
                mocap-space -t $space take.mcs | mocap-rot -t "${forms[turn++ % 5]}" | "${words[@]}" -q |
                    plain | mocap-diff "${within[@]}" - wanted || fail "$filter, $space, seed $seed"
            done
        done
    done
}

@test "reading a file and reading its stream give the same" {
    take 1
    for writer in bvh c3d v trc csv; do
        "mocap-to-$writer" -q -o "file.$writer" take.mcs
        mocap-cat -q -p 9 -o whole "file.$writer"
        for options in -e '-f 3:9' '-c pos' '-r 25' '-1 -f 2:' '-e -c pos -f 20:'; do
            read -ra words <<<"$options"
            mocap-cat -q "${words[@]}" "file.$writer" | mocap-diff - <(mocap-cat -q "${words[@]}" whole) ||
                fail "$writer with $options"
        done
    done
}

@test "cutting, choosing and moving commute with writing and reading back" {
    for seed in $SEEDS; do
        take "$seed"
        mocap-edit -e 0.1:early -e 0.3:late -o marked take.mcs
        for writer in bvh c3d v trc csv; do
            for filter in "select -f $((seed + 7)):20" 'select -x *Foot,*Toe*' 'transform -R 0,70,0 -T 1,0,2' \
                'transform -S 1.1'; do
                read -ra words <<<"mocap-$filter"
                "${words[@]}" marked | "mocap-to-$writer" -q | mocap-cat -q -c pos >before
                "mocap-to-$writer" -q marked | mocap-cat -q | "${words[@]}" | mocap-select -c pos >after
                # BVH has no clock, and starts at 0.
                [ $writer != bvh ] || mocap-edit -z -o after after
                mocap-diff -P 5e-5 before after || fail "$filter, $writer, seed $seed"
                equal "$(grep '^#event' before)" "$(grep '^#event' after)"
            done
        done
    done
}
