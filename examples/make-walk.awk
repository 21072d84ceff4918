# Writes the sample take as BVH: four seconds of a 1.75 m figure that walks along +Z, in
# centimetres at 120 Hz. The leg angles are the first harmonics of a textbook gait cycle.

function put(text,    i) {
    for (i = 0; i < depth; i++)
        text = "  " text
    print text
}

function open_joint(name, x, y, z) {
    put((depth ? "JOINT " : "ROOT ") name)
    put("{")
    depth++
    put("OFFSET " x " " y " " z)
    put("CHANNELS " (depth == 1 ? "6 Xposition Yposition Zposition" : "3") \
        " Zrotation Xrotation Yrotation")
}

function close_joints(count) {
    while (count-- > 0) {
        depth--
        put("}")
    }
}

function end_limb(y, z, joints) {
    put("End Site")
    put("{")
    depth++
    put("OFFSET 0 " y " " z)
    close_joints(joints + 1)
}

function write_hierarchy(    sign, side) {
    print "HIERARCHY"
    open_joint("Hips", 0, 0, 0)
    for (sign = 1; sign >= -1; sign -= 2) {
        side = sign > 0 ? "Left" : "Right"
        open_joint(side "UpLeg", 9 * sign, -HIP_DROP, 0)
        open_joint(side "Leg", 0, -THIGH, 0)
        open_joint(side "Foot", 0, -SHIN, 0)
        open_joint(side "ToeBase", 0, -ANKLE_HEIGHT, FOOT)
        end_limb(0, 5, 4)
    }
    open_joint("Spine", 0, 10, 0)
    open_joint("Chest", 0, 20, 0)
    open_joint("Neck", 0, 20, 0)
    open_joint("Head", 0, 9, 0)
    end_limb(18, 0, 2)
    for (sign = 1; sign >= -1; sign -= 2) {
        side = sign > 0 ? "Left" : "Right"
        open_joint(side "Arm", 19 * sign, 15, 0)
        open_joint(side "ForeArm", 0, -29, 0)
        open_joint(side "Hand", 0, -26, 0)
        open_joint(side "Finger", 0, -9, 0)
        end_limb(-8, 0, 4)
    }
    close_joints(3)
}

# Sets hip, knee and ankle: degrees about X, where a positive angle swings a limb backwards. The
# phase is 0 at heel strike.
function bend_leg(phase) {
    hip = -8 - 21 * cos(phase + 0.25) + 3 * cos(2 * phase)
    knee = 25 - 4 * cos(phase) - 20 * sin(phase) - 15 * cos(2 * phase) + 7 * sin(2 * phase)
    ankle = -1 - 5 * sin(phase) + 7 * sin(2 * phase)
}

# Sets sole_y and sole_z: where a point of the sole, `ahead` of the ankle, is from the hips.
function place_sole(phase, ahead,    thigh, shin, foot) {
    bend_leg(phase)
    thigh = hip * PI / 180
    shin = thigh + knee * PI / 180
    foot = shin + ankle * PI / 180
    sole_y = -HIP_DROP - THIGH * cos(thigh) - SHIN * cos(shin) - ANKLE_HEIGHT * cos(foot) - \
        ahead * sin(foot)
    sole_z = -THIGH * sin(thigh) - SHIN * sin(shin) - ANKLE_HEIGHT * sin(foot) + ahead * cos(foot)
}

# The lowest heel or toe is on the floor, and the foot that goes back drives the hips forward.
function carry_hips(phase,    advance, point, leg_phase, ahead, z_before) {
    height = advance = 0
    for (point = 0; point < 4; point++) {
        leg_phase = phase + (point < 2 ? 0 : PI)
        ahead = point % 2 ? FOOT : 0
        place_sole(leg_phase - STEP, ahead)
        z_before = sole_z
        place_sole(leg_phase, ahead)
        if (-sole_y > height)
            height = -sole_y
        if (z_before - sole_z > advance)
            advance = z_before - sole_z
    }
    distance += advance
}

function write_frame(phase,    side, swing) {
    printf "%.3f %.3f %.3f 0 0 0", 1.5 * sin(phase), height, distance
    for (side = 0; side < 2; side++) {
        bend_leg(phase + side * PI)
        printf " 0 %.3f 0 0 %.3f 0 0 %.3f 0 0 0 0", hip, knee, ankle
    }
    printf " %.3f 3 %.3f 0 0 %.3f 0 0 %.3f 0 -3 0", sin(phase), 3 * cos(phase), 3 * cos(phase),
        -5 * cos(phase)
    for (side = 0; side < 2; side++) {
        swing = cos(phase + side * PI)
        printf " %d %.3f 0 0 %.3f 0 0 -5 0 %d 0 0", side ? -5 : 5, 18 * swing, -22 + 10 * swing,
            side ? 20 : -20
    }
    print ""
}

BEGIN {
    PI = atan2(0, -1)
    RATE = 120; FRAMES = 480; STRIDE_SECONDS = 1.1
    THIGH = 43; SHIN = 42; ANKLE_HEIGHT = 8; FOOT = 15; HIP_DROP = 5
    STEP = 2 * PI / STRIDE_SECONDS / RATE

    write_hierarchy()
    printf "MOTION\nFrames: %d\nFrame Time: %.7f\n", FRAMES, 1 / RATE
    for (frame = 0; frame < FRAMES; frame++) {
        carry_hips(frame * STEP)
        write_frame(frame * STEP)
    }
}
