# shellcheck shell=sh
# Functions that print the parts of a C3D file. Source bytes.sh first.

# c3d_as intel|dec|mips: sets the encoding, and WORD and REAL for pack.
c3d_as() {
    case $1 in
    intel) c3d_processor=84 WORD=le16: REAL=le_float: ;;
    dec) c3d_processor=85 WORD=le16: REAL=vax_float: ;;
    mips) c3d_processor=86 WORD=be16: REAL=be_float: ;;
    esac
}
c3d_as intel

# c3d_header POINTS ANALOG_VALUES FIRST LAST SCALE DATA_BLOCK SAMPLES RATE [EVENT_TIME LABEL]
c3d_header() {
    pack u8: 2 80 "$WORD" "$1" "$2" "$3" "$4" 0 "$REAL" "$5" "$WORD" "$6" "$7" "$REAL" "$8" zeros: 274 \
        "$WORD" 12345 $(($# > 8)) 0 "$REAL" "${9-0}" zeros: 88 padded4: "${10-}" zeros: 112
}

# c3d_section BLOCKS: the records on standard input as a parameter section of that size.
c3d_section() {
    pack u8: 1 80 "$1" "$c3d_processor"
    { cat && zeros $(($1 * 512)); } >c3d-records.tmp
    dd if=c3d-records.tmp bs=$(($1 * 512 - 4)) count=1 2>/dev/null
    rm c3d-records.tmp
}

# c3d_group ID NAME
c3d_group() {
    pack u8: ${#2} "-$1" text: "$2" "$WORD" 8 u8: 5 text: about
}

# c3d_param ID NAME char|byte|int16|float DIMS VALUE...: DIMS is - or sizes such as 4,2.
c3d_param() (
    id=$1 name=$2 dims=${4#-} rank=0
    case $3 in
    char) code=-1 size=1 type=blank_padded${dims%%,*}: ;;
    byte) code=1 size=1 type=u8: ;;
    int16) code=2 size=2 type=$WORD ;;
    float) code=4 size=4 type=$REAL ;;
    esac
    shift 4
    IFS=,
    for dim in $dims; do
        size=$((size * dim)) rank=$((rank + 1))
    done
    # shellcheck disable=SC2086 # the sizes are to be split
    pack u8: ${#name} "$id" text: "$name" "$WORD" $((5 + rank + size)) u8: $code $rank $dims \
        "$type" "$@" u8: 0
)
