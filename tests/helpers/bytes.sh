# shellcheck shell=sh
# Functions that print bytes, for assembling binary files. Source this file.
#
#   u8 N...                          le16, be16, le32, be32 N...   signed or unsigned
#   le_float, be_float, vax_float X...     le_double, be_double X...     also nan, inf, -inf
#   hex 56 23 0100                   zeros COUNT
#   padded WIDTH TEXT...             each filled up with NULs; blank_padded does it with blanks
#   counted TEXT...                  each as a length byte, the text and a NUL that is counted
#
# Each call costs one process. pack does the work of many calls in one:
#
#   pack le16: 1 2 le_float: 59.94 padded8: LASI RASI text: abc zeros: 10
#
# If its first word is sized16:, the count of the bytes comes before them, as le16.

pack() {
    # Not every awk can print a NUL, so it writes escapes for printf.
    # shellcheck disable=SC2059
    printf "$(LC_ALL=C awk '
        function put(value) { out[size_so_far++] = value }
        function fill(count, value) { while (count-- > 0) put(value) }
        function text(s,    i) { for (i = 1; i <= length(s); i++) put(code[substr(s, i, 1)]) }
        function nibble(s, i) { return index("0123456789abcdef", tolower(substr(s, i, 1))) - 1 }

        # These two fill b[], from the least significant byte.
        function integer(value, size,    i) {
            if (value < 0) value += 256 ^ size
            for (i = 0; i < size; i++) { b[i] = value % 256; value = (value - b[i]) / 256 }
        }
        function real(word, size,    bits, top, x, e, m, rest) {
            bits = size == 4 ? 23 : 52
            top = size == 4 ? 255 : 2047
            if (word ~ /nan|inf/) {
                e = top
                m = word ~ /nan/ ? 2 ^ (bits - 1) : 0
            } else {
                x = word < 0 ? -word : word + 0
                for (e = (top - 1) / 2; x >= 2; e++) x /= 2
                for (; x < 1 && e > 1; e--) x *= 2
                rest = x * 2 ^ bits % 1
                m = x * 2 ^ bits - rest
                m += rest > 0.5 || (rest == 0.5 && m % 2)
                e += int(m / 2 ^ bits) - 1
                m %= 2 ^ bits
            }
            integer(m, size)
            e = (e + (word ~ /^-/) * (top + 1)) * 2 ^ (bits % 8)
            b[size - 2] += e % 256
            b[size - 1] = int(e / 256)
        }
        function number(word,    size, i) {
            size = type == "u8" ? 1 : type ~ /16/ ? 2 : type ~ /double/ ? 8 : 4
            if (type ~ /_/) real(type ~ /vax/ ? word * 4 : word, size)
            else integer(word + 0, size)
            for (i = 0; i < size; i++)
                put(b[type ~ /^be/ ? size - 1 - i : type ~ /vax/ ? (i + 2) % 4 : i])
        }
        function item(word,    i) {
            if (type == "zeros") {
                fill(word + 0, 0)
            } else if (type == "hex") {
                for (i = 1; i < length(word); i += 2) put(16 * nibble(word, i) + nibble(word, i + 1))
            } else if (type == "counted") {
                put(length(word) + 1); text(word); put(0)
            } else if (type ~ /text|padded/) {
                text(word)
                if (match(type, /[0-9]+/))
                    fill(substr(type, RSTART) - length(word), type ~ /blank/ ? 32 : 0)
            } else {
                number(word)
            }
        }
        BEGIN {
            for (i = 1; i < 256; i++) code[sprintf("%c", i)] = i
            types = "u8|[lb]e(16|32|_float|_double)|vax_float|hex|zeros|text|counted|sized16"
            for (i = 1; i < ARGC; i++)
                if (ARGV[i] ~ "^(" types "|(blank_)?padded[0-9]+):$")
                    type = substr(ARGV[i], 1, length(ARGV[i]) - 1)
                else
                    item(ARGV[i])
            if (ARGV[1] == "sized16:")
                printf "\\%03o\\%03o", size_so_far % 256, int(size_so_far / 256)
            for (i = 0; i < size_so_far; i++) printf "\\%03o", out[i]
        }' "$@")"
}

u8() { pack u8: "$@"; }
le16() { pack le16: "$@"; }
be16() { pack be16: "$@"; }
le32() { pack le32: "$@"; }
be32() { pack be32: "$@"; }
le_float() { pack le_float: "$@"; }
be_float() { pack be_float: "$@"; }
vax_float() { pack vax_float: "$@"; }
le_double() { pack le_double: "$@"; }
be_double() { pack be_double: "$@"; }
hex() { pack hex: "$@"; }
zeros() { pack zeros: "$@"; }
counted() { pack counted: "$@"; }

padded() {
    bytes_type=padded$1:
    shift
    pack "$bytes_type" "$@"
}

blank_padded() {
    bytes_type=blank_padded$1:
    shift
    pack "$bytes_type" "$@"
}
