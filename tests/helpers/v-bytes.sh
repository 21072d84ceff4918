# shellcheck shell=sh
# The parts of a V-file, as its specification lays them out. Source bytes.sh, then this file.

v_magic() {
    pack text: 'V#' le16: 1
}

# v_section NAME [BUFFER]: standard input as the records, their terminator, and a buffer of zeros.
v_section() {
    cat >".section$$"
    pack le32: $(($(wc -c <".section$$") + 2 + ${2:-0})) padded28: "$1"
    cat ".section$$"
    zeros $((2 + ${2:-0}))
    rm ".section$$"
}

v_terminator() {
    zeros 32
}

# v_param NAME TYPE 'DIM...' DATA...: the data as for pack.
v_param() {
    v_name=$1 v_type=$2 v_dims=$3 v_count=0
    shift 3
    for _ in $v_dims; do v_count=$((v_count + 1)); done
    # shellcheck disable=SC2086 # a word for each dimension
    pack sized16: counted: "$v_name" u8: "$v_type" "$v_count" le16: $v_dims "$@"
}

# v_group ID DESCRIPTION TYPE WIDTH RATE 'NAME SUFFIX...'...: a suffix such as T- stands for T-X,
# T-Y and T-Z, and ~ in a name for a blank. V_RATE=le_double: stores the rate as Vicon Blade does.
v_group() {
    v_id=$1 v_name=$2 v_type=$3 v_width=$4 v_rate=$5
    shift 5
    v_labels=$(printf '%s\n' "$@" | awk '{
        gsub(/~/, " ", $1)
        for (i = 2; i <= NF; i++)
            if ($i ~ /-$/) printf "%s <%sX>\n%s <%sY>\n%s <%sZ>\n", $1, $i, $1, $i, $1, $i
            else print $1 " <" $i ">"
    }')
    (
        IFS='
'
        # shellcheck disable=SC2086 # a word for each line
        set -- $v_labels
        set -- u8: "$v_type" "$v_width" "${V_RATE:-le_float:}" "$v_rate" le16: $# counted: "$@"
        if [ -n "$v_name" ]; then set -- counted: "$v_name" "$@"; else set -- u8: 0 "$@"; fi
        pack sized16: le16: "$v_id" "$@"
    )
}

# v_record ID FRAME DATA...
v_record() {
    v_id=$1 v_frame=$2
    shift 2
    pack sized16: le16: "$v_id" le32: "$v_frame" "$@"
}

# v_start [PARAMETERS]: the static area, with the groups on standard input and the parameters in
# that file.
v_start() {
    cat >".groups$$"
    v_magic
    [ $# -eq 0 ] || v_section PARAMETER <"$1"
    v_section DATAGROUP <".groups$$"
    v_terminator
    rm ".groups$$"
}
