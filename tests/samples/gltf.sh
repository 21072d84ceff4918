#!/bin/sh
# An arm of 0.3 m below a node that doubles it, which turns a quarter about Z in a second; with
# its buffer in a data URI, in a file beside it, and in a .glb.
# shellcheck source=tests/helpers/bytes.sh
. "$(dirname "$0")/../helpers/bytes.sh"

# json URI_MEMBER
json() {
    cat <<END
{"accessors": [{"bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR"},
  {"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 40, "componentType": 5126, "count": 6, "type": "VEC3"},
  {"bufferView": 0, "byteOffset": 112, "componentType": 5122, "count": 2, "type": "VEC4"}],
 "animations": [
  {"name": "wave", "samplers": [{"input": 0, "output": 1, "interpolation": "LINEAR"}],
   "channels": [{"sampler": 0, "target": {"node": 1, "path": "rotation"}}]},
  {"name": "rise", "samplers": [{"input": 0, "output": 2, "interpolation": "CUBICSPLINE"}],
   "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}]}],
 "asset": {"version": "2.0"},
 "bufferViews": [{"buffer": 0, "byteLength": 128}], "buffers": [{$1"byteLength": 128}],
 "nodes": [{"translation": [0.3, 0, 0]}, {"name": "Arm", "translation": [0, 0.5, 0], "children": [0]},
  {"matrix": [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1], "children": [1]}],
 "skins": [{"joints": [1, 0]}]}
END
}

pack le_float: 2 3 0 0 0 1 0 0 0.70710678 0.70710678 0 0 0 0 0 0 0 2 0 0 0 0 0 1 0 0 0 0 \
    le16: 0 0 0 32767 0 0 23170 23170 >'arm keys.bin'
json '"uri": "arm%20keys.bin", ' >beside.gltf
data=$(od -An -v -tu1 'arm keys.bin' | awk '
    BEGIN { digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/" }
    {
        for (i = 1; i <= NF; i++) {
            held = held * 256 + $i
            for (bits += 8; bits >= 6; held %= 2 ^ bits) printf "%s", substr(digits, int(held / 2 ^ (bits -= 6)) + 1, 1)
        }
    }
    END { print substr(digits, held * 2 ^ (6 - bits) + 1, 1) "=" }')
json "\"uri\": \"data:application/octet-stream;base64,$data\", " >inline.gltf
size=$((($(json '' | wc -c) + 3) / 4 * 4))
{
    pack text: glTF le32: 2 $((size + 156)) $size text: JSON
    printf "%-${size}s" "$(json '')"
    pack le32: 128 padded4: BIN
    cat 'arm keys.bin'
} >binary.gltf
