# shellcheck disable=SC2016 # on_limbs takes awk programs
# shellcheck shell=bash
# Measuring figures, for the tests of mocap-retarget.

load ../helpers/temporal

# on_limbs PROGRAM FILE [AWK-OPTION...]: awk, with the functions of limbs.awk.
on_limbs() {
    awk "${@:3}" "$(<"$TESTS/helpers/limbs.awk") $1" "$2"
}

# directions FILE: unit vectors along the thighs, shins, upper arms and forearms in every fifth row.
directions() {
    ROLES=$(mocap-roles -q "$1") on_limbs '
        BEGIN {
            for (n = split(ENVIRON["ROLES"], word, /[\t\n]/); n > 0; n -= 2) joint[word[n - 1]] = word[n]
            split("hip knee knee ankle shoulder elbow elbow wrist", end, " ")
        }
        !/^#/ && row++ % 5 == 0 && row < 100 {
            for (k = 1; k < 8; k += 2)
                print unit_bone(joint["left_" end[k]], joint["left_" end[k + 1]]),
                    unit_bone(joint["right_" end[k]], joint["right_" end[k + 1]])
        }' "$1"
}

# points_alike FILE FILE: within a tenth of a degree.
points_alike() {
    near "$(directions "$1")" "$(directions "$2")" 0.001
}

# bends_about_hinges FILE: the knees and elbows of humanik do, within 10 degrees.
bends_about_hinges() {
    on_limbs '!/^#/ && (off_hinge("LeftUpLeg", "LeftLeg", "LeftFoot", 1, 0, 0) > 10 ||
        off_hinge("RightUpLeg", "RightLeg", "RightFoot", 1, 0, 0) > 10 ||
        off_hinge("LeftArm", "LeftForeArm", "LeftHand", 0, -1, 0) > 10 ||
        off_hinge("RightArm", "RightForeArm", "RightHand", 0, 1, 0) > 10) { print $1; exit 1 }' "$1"
}

# with_random_axes FILE: the same motion, with other axes for each joint and so another zero pose.
with_random_axes() {
    on_limbs '
        function turned(vector, joint,    v) {
            split(vector, v, ","); X = v[1]; Y = v[2]; Z = v[3]
            rotate(-w[joint], x[joint], y[joint], z[joint])
            return sprintf("%.9f,%.9f,%.9f", X, Y, Z)
        }
        BEGIN { srand(7); OFS = "\t"; CONVFMT = OFMT = "%.9f" }
        /^#joint/ {
            n = split($0, word, " "); j = word[2]; parent = ""; $0 = "#joint " j
            a = rand() - 0.5; b = rand() - 0.5; c = rand() - 0.5; d = rand() - 0.5
            size = sqrt(a * a + b * b + c * c + d * d)
            w[j] = a / size; x[j] = b / size; y[j] = c / size; z[j] = d / size
            for (k = 3; k <= n; k++) {
                if (word[k] ~ /^parent=/) parent = substr(word[k], 8)
                if (word[k] ~ /^offset=/ && parent != "") word[k] = "offset=" turned(substr(word[k], 8), parent)
                if (word[k] ~ /^tip=/) word[k] = "tip=" turned(substr(word[k], 5), j)
                $0 = $0 " " word[k]
            }
        }
        !/^#/ {
            for (j in w) {
                k = at[j ".qw"]; a = $k; b = $(k + 1); c = $(k + 2); d = $(k + 3)
                $k = a * w[j] - b * x[j] - c * y[j] - d * z[j]
                $(k + 1) = a * x[j] + b * w[j] + c * z[j] - d * y[j]
                $(k + 2) = a * y[j] + c * w[j] + d * x[j] - b * z[j]
                $(k + 3) = a * z[j] + d * w[j] + b * y[j] - c * x[j]
            }
        }
        1' "$1"
}

# greatest_turn FILE JOINT: from one row to the next, in degrees.
greatest_turn() {
    on_limbs '!/^#/ {
            for (dot = k = 0; k < 4; k++) { dot += q[k] * $(at[joint ".qw"] + k); q[k] = $(at[joint ".qw"] + k) }
            if (row++ && dot * dot < least) least = dot * dot
        }
        END { print atan2(sqrt(1 - least), sqrt(least)) * 90 / atan2(1, 1) }' "$1" -v joint="$2" -v least=1
}

# stands_in_t_pose FILE: in the zero pose of this BVH file, limbs and trunk lie along the axes.
stands_in_t_pose() {
    awk 'in_rows { gsub(/[^ ]+/, 0); print; exit } /^Frames/ { $2 = 1 } /^Frame Time/ { in_rows = 1 } 1' "$1" |
        mocap-cat -q >zero
    near "$(directions zero)" '0 -1 0 0 -1 0 0 -1 0 0 -1 0 1 0 0 -1 0 0 1 0 0 -1 0 0' "${2:-0.001}"
}
