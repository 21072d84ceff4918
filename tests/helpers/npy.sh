# shellcheck shell=sh
# npy_preamble TYPE FORTRAN SHAPE: the start of an NPY 1.0 file, as NumPy lays it out.
npy_preamble() {
    printf '\223NUMPY\001\000\166\000%-117s\n' "{'descr': '$1', 'fortran_order': $2, 'shape': ($3), }"
}

# npy FILE TYPE SHAPE WORD...: an array in C order, whose bytes are those words of pack.
npy() {
    { npy_preamble "$2" False "$3" && (shift 3 && pack "$@"); } >"$1"
}

# npz METHOD FILE...: a zip archive, stored (0) or deflated (8). It needs bytes.sh.
# shellcheck disable=SC2086 # lists of words for pack
npz() (
    method=$1 offset=0 directory='' directory_size=0
    shift
    for name; do
        # Between 10 bytes and a trailer with the checksum and the size, gzip has plain deflate.
        gzip -n <"$name" >.packed
        trailer=$(tail -c 8 .packed | od -An -tx1 | tr -d ' ')
        if [ "$method" = 0 ]; then size=$(wc -c <"$name"); else size=$(($(wc -c <.packed) - 18)); fi
        fields="le16: 20 0 $method 0 33 hex: ${trailer%????????} le32: $size
            hex: ${trailer#????????} le16: ${#name} 0"
        pack text: PK u8: 3 4 $fields text: "$name"
        if [ "$method" = 0 ]; then cat "$name"; else dd if=.packed bs=1 skip=10 count=$size 2>/dev/null; fi
        directory="$directory text: PK u8: 1 2 20 0 $fields zeros: 10 le32: $offset text: $name"
        offset=$((offset + 30 + ${#name} + size))
        directory_size=$((directory_size + 46 + ${#name}))
    done
    pack $directory text: PK u8: 5 6 le16: 0 0 $# $# le32: $directory_size $offset le16: 0
)
