# shellcheck shell=sh
# Functions that print Axis Neuron's messages from the published layouts. Source this file after
# bytes.sh. VALUE is PLACE=NUMBER, from 0, and the other values are 0. AVATAR and NAME in the
# environment replace 0 and Char00.

# numbers COUNT VALUE...
numbers() {
    awk 'BEGIN {
        for (i = 2; i < ARGC; i++) { split(ARGV[i], part, "="); value[part[1]] = part[2] }
        for (i = 0; i < ARGV[1] + 0; i++) printf "%s ", i in value ? value[i] : 0
    }' "$@"
}

# shellcheck disable=SC2046 # each number is a word
floats() {
    le_float $(numbers "$@")
}

# old_header COUNT DISPLACEMENT REFERENCE [COMPRESSED]
old_header() {
    pack hex: ffdd 02000001 le32: "$1" "$2" "$3" "${AVATAR:-0}" padded32: "${NAME-Char00}" \
        le32: "${4:-0}" 0 hex: ffee
}

# old_frame COUNT VALUE...
old_frame() {
    old_header "$1" $(($1 >= 354)) $(($1 == 186 || $1 == 360))
    floats "$@"
}

# new_frame INDEX COUNT VALUE...
new_frame() {
    pack hex: ffdd 00000101 le16: "$2" u8: $(($2 >= 354)) $(($2 == 186 || $2 == 360)) \
        le32: "${AVATAR:-0}" padded32: "${NAME-Char00}" le32: "$1" zeros: 12 hex: ffee
    shift
    floats "$@"
}

# calc_frame INDEX COUNT VALUE...
calc_frame() {
    pack hex: ff88 00000001 le32: "$2" "${AVATAR:-0}" padded32: "${NAME-Char00}" le32: "$1" \
        zeros: 12 hex: ff99
    shift
    floats "$@"
}

# string_frame COUNT VALUE...
string_frame() {
    printf '%s %s %s||' "${AVATAR:-0}" "${NAME-Char00}" "$(numbers "$@")"
}

# command_pack ID COUNT FIRST SECOND [LENGTH]: the last three are two parameters and DataLength.
command_pack() {
    pack hex: ffaa 02000001 le32: "${5:-64}" "$2" "$1" "$3" "$4" zeros: 36 hex: ffbb
}

# indexed INDEX...: frames with displacements whose hips are at x = INDEX metres.
indexed() {
    for frame_index; do
        new_frame "$frame_index" 354 "0=$((frame_index % 1000 * 100))"
    done
}
