# Every text format, as people really save it, gives the same stream as the clean file.
load helpers

TEXT_FORMATS='mocap bvh rec skel nite trc amc csv calc'

# read_as FILE SAMPLE: with the sample's options, and without the line that names the file.
read_as() {
    local options=()
    [ ! -f "$2.options" ] || read -ra options <"$2.options" || true
    mocap-cat -q "${options[@]}" "$1" | grep -av '^#meta source'
}

# alike_after COMMAND...: each sample is read the same after going through the command.
alike_after() {
    local format sample
    for format in $TEXT_FORMATS; do
        samples "$format"
        for sample in *."$format"; do
            # Some samples are in an odd encoding already.
            if grep -qa $'[\r\200-\377]' "$sample"; then continue; fi
            read_as "$sample" "$sample" >clean
            "$@" <"$sample" >saved
            read_as saved "$sample" | cmp - clean || fail "$sample differs"
        done
    done
}

marked() {
    printf '\357\273\277' && cat
}

# in_utf16 BE|LE
in_utf16() {
    marked | sed 's/$/\r/' | iconv -f UTF-8 -t "UTF-16$1"
}

with_end_mark() {
    sed 's/$/\r/' && printf '\032'
}

@test "a byte-order mark" {
    alike_after marked
}

@test "UTF-16 in either byte order, with or without its mark" {
    need iconv
    alike_after in_utf16 LE
    alike_after in_utf16 BE
    alike_after iconv -f UTF-8 -t UTF-16LE
}

@test "CR, CRLF and mixed line ends" {
    alike_after tr '\n' '\r'
    alike_after sed 's/$/\r/'
    alike_after awk '{ printf "%s%s", $0, NR % 3 == 0 ? "\n" : NR % 3 == 1 ? "\r\n" : "\r" }'
}

@test "blank lines and trailing blanks" {
    alike_after awk 'NR == 1 { print "" } { print $0 "  \n" }'
}

@test "a DOS end mark" {
    alike_after with_end_mark
}

@test "no final newline" {
    alike_after awk '{ printf "%s%s", (NR > 1 ? "\n" : ""), $0 }'
}

@test "a title above the data" {
    alike_after sed '1i Recorded in the small studio'
}

@test "a legacy code page in names" {
    samples bvh
    sed $'s/Knee/H\374fte\200/' leg.bvh >saved
    warns Windows-1252 mocap-cat saved
    has out $'#joint H\303\274fte\342\202\254 '
}

@test "BVH in any case, with decimal commas, or out of a spreadsheet" {
    samples bvh
    read_as leg.bvh leg.bvh >clean
    for change in 's/[A-Z]\{4,\}\|[XYZ]rotation\|End Site\|Frame.*:/\L&/g' 's/\./,/g' \
        's/[\t ]/;/g; s/\./,/g; s/$/;;/' '/^[0-9]/s/ /,/g' '/^[0-9]/s/[^ ]*/"&"/g' \
        '/^[0-9]/{s/[^ ]*/"&"/g; s/ /,/g; s/\./,/g}'; do
        sed "$change" leg.bvh >saved
        read_as saved leg.bvh | cmp - clean || fail "$change"
    done
}

@test "a stream out of a spreadsheet" {
    samples mocap
    mocap-select -o clean lab.mocap
    for change in '/^#/!s/\./,/g; s/\t/;/g; /^#/s/$/;;;/' 's/$/\t\t/' '/^#/!s/[^\t]*/"&"/g' \
        's/^#[a-z]*/\U&/'; do
        sed "$change" lab.mocap | mocap-select | grep -iv '^#future' |
            cmp - <(grep -v '^#future' clean) || fail "$change"
    done
}

@test "Windows spellings of NaN are missing" {
    stream '#time a.s b.s c.s d.s e.s' '0 1.#QNAN -nan(ind) -1.#IND00 NaN 1.#QNAN0' |
        mocap-select >out
    has_line out $'0\tnan\tnan\tnan\tnan\tnan'
}

@test "thousands separators are named as the cause" {
    samples bvh
    sed 's/^10.5 /1.050.000 /' leg.bvh >saved
    refuses 'thousands separators' mocap-cat saved
}
