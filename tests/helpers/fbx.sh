# shellcheck shell=sh
# Functions that print FBX files. Source bytes.sh first.

# fbx_scene [SETTINGS]: an ASCII file of version 7.4 at 10 Hz, with one take of a second. Standard
# input has the objects, a line "--", and the connections.
fbx_scene() {
    printf '%s\n' '; FBX 7.4.0 project file' 'FBXHeaderExtension: {' 'FBXVersion: 7400' '}' \
        'GlobalSettings: { Properties70: {' 'P: "TimeMode", "enum", "", "",14' \
        'P: "CustomFrameRate", "double", "Number", "",10' "${1-}" '} }' 'Objects: {' \
        'AnimationStack: 900, "AnimStack::wave", "" { Properties70: {' \
        'P: "LocalStop", "KTime", "Time", "",46186158000 } }' 'AnimationLayer: 901, "AnimLayer::base", "" { }' \
        'Geometry: 902, "Geometry::skin {", "Mesh" { Vertices: *3 { a: 1,2,3 } }'
    sed 's/^--$/} Connections: { C: "OO",901,900/'
    echo '}'
}

# fbx_property NAME VALUES
fbx_property() {
    printf 'P: "%s", "", "", "",%s\n' "$@"
}

# fbx_model ID NAME SUBCLASS [PROPERTY VALUES]...
fbx_model() {
    echo "Model: $1, \"Model::$2\", \"$3\" { Properties70: {"
    shift 3
    [ $# -eq 0 ] || fbx_property "$@"
    echo '} }'
}

# fbx_curve ID FLAGS 'D0,D1,D2' SECONDS:VALUE...: with a curve node of the next ID.
fbx_curve() {
    echo "$@" | awk '{
        for (i = 4; i <= NF; i++) {
            split($i, key, ":")
            times = times (i > 4 ? "," : "") sprintf("%.0f", key[1] * 46186158000)
            values = values (i > 4 ? "\n," : "") key[2]
        }
        printf "AnimationCurve: %d, \"AnimCurve::\", \"\" {\nKeyTime: *%d { a: %s }\n", $1, NF - 3, times
        printf "KeyValueFloat: *%d { a: %s }\nKeyAttrFlags: *1 { a: %d }\n", NF - 3, values, $2
        printf "KeyAttrDataFloat: *4 { a: %s,0 }\nKeyAttrRefCount: *1 { a: %d }\n}\n", $3, NF - 3
        printf "AnimationCurveNode: %d, \"AnimCurveNode::\", \"\" { }\n", $1 + 1
    }'
}

# fbx_drives CURVE MODEL Translation|Rotation|Scaling AXIS [LAYER]
fbx_drives() {
    echo "C: \"OP\",$1,$(($1 + 1)),\"d|$4\" C: \"OP\",$(($1 + 1)),$2,\"Lcl $3\" C: \"OO\",$(($1 + 1)),${5-901}"
}

# fbx_binary VERSION [zlib]: the ASCII file on standard input as a binary one. With zlib, arrays are
# in stored blocks of deflate.
fbx_binary() {
    # shellcheck disable=SC2046 # each is a word for pack
    pack $(LC_ALL=C awk -v version="$1" -v packs="${2-}" '
        function count(n) { return version >= 7500 ? " le32: " n " 0" : " le32: " n }
        function hex(s,    i, out) {
            for (i = 1; i <= length(s); i++) out = out sprintf("%02x", code[substr(s, i, 1)])
            return out
        }
        function long(x,    high) {
            high = int(x / 4294967296); if (high * 4294967296 > x) high--
            return sprintf(" le32: %.0f %.0f", x - high * 4294967296, high)
        }
        function text(s,    cut, bytes) {
            cut = index(s, "::")
            bytes = cut ? hex(substr(s, cut + 2)) "0001" hex(substr(s, 1, cut - 1)) : hex(s)
            size += 5 + length(bytes) / 2
            return " text: S le32: " length(bytes) / 2 (bytes == "" ? "" : " hex: " bytes)
        }
        function array(name,    type, n, data, width, i, x, k, a, b) {
            type = name == "KeyTime" ? "l" : name ~ /Flags|RefCount/ ? "i" : "d"
            width = type == "i" ? 4 : 8
            a = 1
            for (at += 3; token[at] != "}"; at++) {
                data = data (type == "l" ? long(token[at]) : (type == "i" ? " le32: " : " le_double: ") token[at])
                n++
                x = token[at]
                for (k = 0; k < width; k++) { a = (a + x % 256) % 65521; b = (b + a) % 65521; x = int(x / 256) }
            }
            at++
            if (packs == "" || type == "d") {
                size += 13 + n * width
                return " text: " type " le32: " n " 0 " n * width data
            }
            size += 24 + n * width
            return " text: " type " le32: " n " 1 " n * width + 11 " hex: 780101 le16: " n * width " " \
                65535 - n * width data " be16: " b " " a
        }
        function record(offset,    name, values, n, own, children, head) {
            name = substr(token[at], 1, length(token[at]) - 1)
            for (at++; token[at] !~ /^([A-Za-z][^"]*:|[{}]|)$/; n++) {
                size = 0
                if (token[at] ~ /^\*/) values = values array(name)
                else if (token[at] ~ /^"/) values = values text(substr(token[at], 2, length(token[at++]) - 2))
                else if (token[at] ~ /^[A-Za-z]$/) { values = values " text: C" token[at++]; size = 2 }
                else { values = values (token[at] ~ /\./ ? " text: D le_double: " token[at] : " text: L" long(token[at])); size = 9; at++ }
                own += size
            }
            head = version >= 7500 ? 25 : 13
            end = offset + head + length(name) + own
            if (token[at] == "{") {
                for (at++; token[at] != "}";) children = children record(end)
                at++
                children = children " zeros: " head
                end += head
            }
            return count(end) count(n + 0) count(own + 0) " u8: " length(name) " text: " name values children
        }
        BEGIN { for (i = 1; i < 256; i++) code[sprintf("%c", i)] = i }
        !/^;/ {
            while (match($0, /"[^"]*"|[^ ,{}"]+|[{}]/)) { token[++tokens] = substr($0, RSTART, RLENGTH); $0 = substr($0, RSTART + RLENGTH) }
        }
        END {
            printf "hex: %s001a00 le32: %d", hex("Kaydara FBX Binary  "), version
            end = 27
            for (at = 1; at <= tokens;) printf "%s", record(end)
            print " zeros: 25"
        }')
}
