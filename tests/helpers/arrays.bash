# shellcheck shell=bash
# For the tests of NumPy arrays and of the formats that are made of them.

load ../helpers/common
# shellcheck source=tests/helpers/bytes.sh
. "$TESTS/helpers/bytes.sh"
# shellcheck source=tests/helpers/npy.sh
. "$TESTS/helpers/npy.sh"

# elements FILE TYPE: the values of an array with a preamble of 128 bytes, a line each. The type is
# od's, so the machine is taken to be little-endian.
elements() {
    [ "$(printf '\1\0' | od -An -tu2 | xargs)" = 1 ] || skip "od would swap the bytes"
    od -An -v -j 128 -t "$2" "$1" | awk '{ for (i = 1; i <= NF; i++) print $i }'
}

# same_elements FILE FILE TYPE TOLERANCE
same_elements() {
    paste <(elements "$1" "$3") <(elements "$2" "$3") | awk -v tolerance="$4" '
        NF != 2 || /nan/ || ($1 - $2) ^ 2 > tolerance ^ 2 { print "element " NR ": " $0; exit 1 }
        END { if (NR == 0) exit 1 }'
}
