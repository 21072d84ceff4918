# shellcheck shell=bash
# Streams made by formula, for the filters that work along time.

load ../helpers/common

# motion RATE ROWS COLUMNS EXPRESSIONS [HEADER-LINE...]: a clip whose row i (from 0) at the time t
# has the values of these awk expressions. A rate of ~R is irregular, and about R.
motion() {
    local rate=${1#\~} lines=("${@:5}")
    [ "$rate" != "$1" ] || lines+=("#rate $rate")
    printf '%s\n' '#mocap 1' "${lines[@]}" "#time $3" | sed '/^#time/y/ /\t/'
    awk -v OFS='\t' -v OFMT=%.9f -v seed="${SEED-1}" -v is_regular="$([ "$rate" != "$1" ] || echo 1)" "
        BEGIN {
            srand(seed); pi = atan2(0, -1); none = \"nan\"
            for (i = 0; i < $2; i++) {
                t = (i + (is_regular || !i ? 0 : 0.6 * rand() - 0.3)) / ($rate)
                time = sprintf(\"%.6f\", t)
                if (!is_regular) t = time + 0
                print(time, $4)
            }
            print \"#end\"
        }"
}

# without FIRST LAST: drops those rows (from 0) of the stream on standard input.
without() {
    awk -v first="$1" -v last="$2" '/^#/ || ++row <= first || row > last + 1'
}

# holds FILE EXPRESSION [TOLERANCE [CONDITION]]: the awk expression is zero in each row that meets
# the condition, and there is such a row. Both may use t, i and v("NAME.FIELD"), which fails on nan.
holds() {
    awk -F '\t' -v tolerance="${3:-2e-6}" "
        function v(name) { if (!(name in at) || \$at[name] == \"nan\") bad = 1; return \$at[name] + 0 }
        function gap(a, b, axis) { return v(a \".p\" axis) - v(b \".p\" axis) }
        function apart(a, b) { return sqrt(gap(a, b, \"x\")^2 + gap(a, b, \"y\")^2 + gap(a, b, \"z\")^2) }
        function abs(x) { return x < 0 ? -x : x }
        BEGIN { pi = atan2(0, -1) }
        /^#time/ { for (k = 2; k <= NF; k++) at[\$k] = k }
        /^#/ { next }
        { t = \$1; i = row++ }
        ${4:-1} {
            count++
            if (abs(error = ($2)) > tolerance + 0 || bad) { print \"off by \" error \" in: \" \$0; exit bad = 1 }
        }
        END { exit bad || !count }" "$1" || fail "$2 does not hold in $1"
}

# spin FORM RATE ROWS SPEED: a joint a that turns about Z at SPEED radians a second. Quaternions
# change their sign at random, and angles wrap.
spin() {
    local c="cos($4 * t)" s="sin($4 * t)" six='a.r11 a.r21 a.r31 a.r12 a.r22 a.r32'
    case $1 in
    quat) motion "$2" "$3" 'a.qw a.qx a.qy a.qz' \
        "(k = rand() < 0.5 ? -1 : 1) * cos($4 * t / 2), 0, 0, k * sin($4 * t / 2)" ;;
    aa) motion "$2" "$3" 'a.ax a.ay a.az' "0, 0, atan2($s, $c)" ;;
    euler) motion "$2" "$3" 'a.ex a.ey a.ez' "0, 0, atan2($s, $c)" '#joint a order=ZXY' ;;
    6d) motion "$2" "$3" "$six" "$c, $s, 0, -$s, $c, 0" ;;
    matrix) motion "$2" "$3" "$six a.r13 a.r23 a.r33" "$c, $s, 0, -$s, $c, 0, 0, 0, 1" ;;
    esac
}

# spins FILE SPEED [TOLERANCE [CONDITION]]: the joint a turns so, in whatever form.
spins() {
    mocap-quat2aa -o spin.aa "$1"
    holds spin.aa "abs(v(\"a.ax\")) + abs(v(\"a.ay\")) + abs(2 * sin((v(\"a.az\") - $2 * t) / 2))" \
        "${3:-1e-5}" "${4:-1}"
}

# swing RATE ROWS ANGLE: in world space, b at the end of a bone of 1 m that a turns about Z.
swing() {
    motion "$1" "$2" 'a.px a.py a.pz a.qw a.qx a.qy a.qz b.px b.py b.pz' \
        "t, 0, 0, cos((k = $3) / 2), 0, 0, sin(k / 2), t + cos(k), sin(k), 0" \
        '#joint a' '#joint b parent=a offset=1,0,0'
}

# answers_live ROWS WANTED COMMAND...: given the first ROWS rows of the file "in" and no more for
# now, it writes WANTED rows.
answers_live() {
    local line count=0 to from
    mkfifo live.in live.out
    "${@:3}" <live.in >live.out 2>live.err 3>&- &
    exec {to}>live.in {from}<live.out
    awk -v rows="$1" '!/^#/ && ++row > rows { exit } 1' in >&"$to"
    while [ "$count" -lt "$2" ] && read -r -t 20 -u "$from" line; do
        [[ $line == '#'* ]] || count=$((count + 1))
    done
    echo '#end' >&"$to"
    exec {to}>&-
    cat <&"$from" >/dev/null
    exec {from}<&-
    wait $!
    rm live.in live.out
    equal "$count" "$2"
}

# long_clip: 400000 rows of 13 columns, which as doubles are more than the cap of in_little_memory.
# The marker m is only seen in the first and last rows.
long_clip() {
    awk 'BEGIN {
        print "#mocap 1\n#rate 1\n#time m.s LeftFoot.px LeftFoot.py LeftFoot.pz" \
            " b.px b.py b.pz c.px c.py c.pz d.px d.py d.pz"
        for (i = 0; i < 400000; i++)
            print i "\t" (i % 399999 ? "nan" : i) "\t" i "\t0\t0\t1\t2\t3\t4\t5\t6\t7\t8\t9"
        print "#end"
    }'
}

# in_little_memory COMMAND...
in_little_memory() {
    (ulimit -v 32768 && exec "$@")
}
