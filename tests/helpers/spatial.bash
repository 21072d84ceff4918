# shellcheck shell=bash
# Streams for the filters that work in space.

load ../helpers/temporal

FORMS='quat aa euler 6d matrix'
export FORMS

# random_take SEED: two clips of a random, uneven skeleton with two sides, in local space and with
# nine digits. Every row is a new pose, and has velocities, a force and a scalar.
random_take() {
    awk -v seed="$1" '
        function numbers(count, size, between,    text) {
            while (count-- > 0)
                text = text sprintf("%.6f", size * (2 * rand() - 1)) (count ? between : "")
            return text
        }
        BEGIN {
            srand(seed)
            joints = split("Hips Spine Head LeftUpLeg LeftFoot RightUpLeg RightFoot", name)
            split("0 1 2 1 4 1 6", parent)
            split("XYZ XZY YXZ YZX ZXY ZYX", order)
            fields = split("px py pz qw qx qy qz vx vy vz wx wy wz", field)
            for (clip = 1; clip <= 2; clip++) {
                print "#mocap 1\n#rate 10\n#space local\n#digits 9\n#custom line"
                line = "#time"
                for (j = 1; j <= joints; j++) {
                    print "#joint " name[j] (j > 1 ? " parent=" name[parent[j]] : "") " offset=" \
                        numbers(3, 0.3, ",") " order=" order[1 + int(6 * rand())] " free"
                    for (f = 1; f <= fields; f++)
                        line = line "\t" name[j] "." field[f]
                }
                print line "\tplate.fx\tplate.fy\tplate.fz\temg.s"
                for (row = 0; row < 25; row++)
                    print row / 10 "\t" numbers(joints * fields + 4, 1, "\t")
                print clip == 1 ? "#more" : "#end"
            }
        }'
}

# in_every_guise FUNCTION: calls it with a random take in the file "in", in each form and space.
in_every_guise() {
    local form space seed=0
    for form in $FORMS; do
        for space in local world; do
            random_take $((++seed)) | mocap-rot -t "$form" | mocap-space -t "$space" >in
            "$1"
        done
    done
}

# takes_short_clips COMMAND...: clips of no rows and of one, and unknown lines, come through.
takes_short_clips() {
    local header=('#rate 1' '#odd line' '#joint a colour=red' '#event 0 start'
        '#time a.px a.py a.pz a.qw a.qx a.qy a.qz a.note')
    { stream "${header[@]}" && stream "${header[@]}" '0 1 2 3 1 0 0 0 1.50'; } | "$@" >short
    equal "$(rows short) $(grep -cE '^#(odd line|event 0 start|joint a .*colour=red)$' short)" '1 6'
    equal "$(values short 1 a.note)" 1.50
}
