load ../helpers/common

setup() {
    enter_scratch
    samples rec && samples skel && samples nite
    mocap-cat <wave.rec >rec.mcs
    mocap-cat <step.skel >skel.mcs
    mocap-cat <jump.nite >nite.mcs
}

@test "the page's examples work" {
    examples_of mocap-to-kinect.1
}

@test "a .rec file has its stamps, confidences, Y down and W last" {
    mocap-to-kinect -W -F rec rec.mcs >out
    # Confidence 3 is written as 2, and the sign no longer flips.
    sed 's/,3,/,2,/g; s/-0.6,0,0,-0.8/0.6,0,0,0.8/g' wave.rec | cmp - out
}

@test "a SKEL file has its matrices, hierarchical rotations and inactive joints" {
    mocap-to-kinect -W -F skel skel.mcs >out
    cmp step.skel out
}

@test "a NiTE file has its metadata, count, frame numbers and END" {
    mocap-to-kinect -W -F nite nite.mcs | cat >out
    sed 's/w .4 x .3/w 0.8 x 0.6/; s/ $//' jump.nite | cmp - out
}

@test "the corpus's recordings come back within 0.05 mm" {
    need_corpus
    for pair in rec:azure_400.rec rec:spec_line.rec skel:kinect1_60.skel nite:walk_nite.txt; do
        mocap-cat -p 9 -o first "$MOCAP_CORPUS/kinect/${pair#*:}"
        mocap-cat "$MOCAP_CORPUS/kinect/${pair#*:}" | mocap-to-kinect -W -F "${pair%:*}" |
            mocap-cat -W | mocap-diff first -
    done
}

@test "the hierarchical rotations agree with the corpus's" {
    need_corpus
    mocap-cat "$MOCAP_CORPUS/kinect/kinect1_60.skel" | mocap-to-kinect >out
    matrices() { tr -d '\r' <"$1" | sed -n 27,74p | cut -d ' ' -f 5- | tr '\n' ' '; }
    near "$(matrices out)" "$(matrices "$MOCAP_CORPUS/kinect/kinect1_60.skel")" 1e-5
}

@test "without -F, the suffix of -o or else the joints decide" {
    for format in rec skel nite; do
        mocap-to-kinect $format.mcs | cmp - <(mocap-to-kinect -F $format $format.mcs)
    done
    refuses 'a SKEL file needs' mocap-to-kinect -o new.skel nite.mcs
    misused 'rec|skel|nite' mocap-to-kinect -F bvh rec.mcs
}

@test "any rotation form, space, case and subject is taken" {
    sed 's/[A-Z_]*EAR_LEFT/Ann:ear_left/g' rec.mcs | mocap-space -t local | mocap-rot -t 6d |
        mocap-to-kinect -W | mocap-cat | mocap-diff rec.mcs -
}

@test "-u and -a change the file's unit and axes" {
    mocap-to-kinect -u mm -a y rec.mcs >out
    equal "$(sed -n 2p out | cut -d , -f 3-5)" '-100,500,2000'
}

@test "the stamps start at #meta start, in any zone" {
    sed 's/^#meta start .*/#meta start 2024-03-01T01:30:00.5+01:30/' rec.mcs | mocap-to-kinect >out
    equal "$(head -c 17 out)" 1709251200500000,
    warns 'stamps start at 0' mocap-to-kinect <(sed 's/^#meta start .*/#meta start noon/' rec.mcs)
    equal "$(head -c 2 out)" 0,
}

@test "what a format cannot hold is named, with the filter that fixes it" {
    refuses mocap-fill mocap-to-kinect <(sed 's/-0.130000/nan/' rec.mcs)
    refuses 'mocap-resample -r 30' mocap-to-kinect -F nite skel.mcs
    refuses 'mocap-resample -r 30' mocap-to-kinect <(sed 's/^0.067000/0.0001/' skel.mcs)
    refuses 'lacks: HEAD NECK; mocap-edit' mocap-to-kinect -F nite <(mocap-select -x HEAD,NECK nite.mcs)
    refuses 'one body' mocap-to-kinect -F nite <(sed 's/TORSO/Bob:HEAD/g' nite.mcs)
    refuses 'second clip' mocap-to-kinect nite.mcs nite.mcs
    refuses 'no rows' mocap-to-kinect <(grep '^#' rec.mcs)
    warns 'cannot hold 77 of the columns' mocap-to-kinect -F nite <(mocap-resample -r 30 skel.mcs)
    warns 'quaternion of zeros' mocap-to-kinect <(mocap-select -c pos nite.mcs)
}

@test "a joint at the origin does not become untracked" {
    sed 's/^0.000000\t0.011000\t0.500500\t2.000000/0\t0\t0\t0/' nite.mcs | mocap-to-kinect | mocap-cat >out
    near "$(values out 1 HEAD.p{x,y,z})" '0 0 0'
}

@test "metadata cannot break a NiTE file" {
    sed 's/^#meta subject.*/#meta subject a%0AEND\n#meta END\n#meta HEAD X 1/' nite.mcs |
        mocap-to-kinect >written
    has_line written 'S a%0AEND'
    mocap-cat -W written | mocap-diff nite.mcs -
}

@test "a take that is cut keeps its clock, also when its time is shifted" {
    for format in rec skel nite; do samples $format; done
    mocap-cat -f 2: wave.rec | mocap-edit -z | mocap-to-kinect -F rec >out
    equal "$(cut -d , -f 1 out)" "$(cut -d , -f 1 wave.rec | sed 1d)"
    mocap-cat -f 2: step.skel | mocap-edit -t 9 | mocap-to-kinect -F skel >out
    equal "$(awk 'NR == 1 { print $2, $3, $4 }' out)" "$(awk 'NR == 75 { print $2, $3, $4 }' step.skel)"
    mocap-cat "$WALK" | mocap-resample -r 30 | mocap-retarget -s nite | mocap-select -f 5:6 |
        mocap-to-kinect -q -F nite >out
    equal "$(grep '^T ' out | xargs)" 'T 5 T 6'
}
