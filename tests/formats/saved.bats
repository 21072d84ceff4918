# Every text format, as people really save it, gives the same stream as the clean file.
# shellcheck disable=SC2016 # awk programs are passed through a function
load ../helpers/common

TEXT_FORMATS='mocap bvh rec skel nite ntu trc amc csv calc'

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

# trc ROW...: one marker at 10 Hz.
trc() {
    printf '%s\n' 'PathFileType 4' 'DataRate Units' '10 mm' 'Frame# Time M' "$@" | tr ' ' '\t'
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

@test "a row with both marks is refused if one of them may part thousands" {
    samples bvh
    sed 's/^10.5 /1,055 /' leg.bvh >saved
    refuses "saved:25: the row has both points and commas in its numbers, so '1,055'" mocap-cat saved
    printf 'time;a.px;a.py\n0;1.055;2,5\n' >saved
    refuses 'thousands separators' mocap-cat saved
    trc '1 0.000 617 1,055 171' >saved
    refuses 'thousands separators' mocap-cat saved
    printf 'time;a.px;a.py\n0;1.05;2,5\n' | mocap-cat -q >out
    near "$(values out 1 a.px a.py)" '1.05 2.5'
}

@test "a decimal comma needs no zero before it" {
    samples bvh
    sed 's/^\t\tOFFSET 0 /\t\tOFFSET .5 /; s/0.0333333/.0333333/; s/^10.5 100.0/.25 .5/' leg.bvh >a.bvh
    read_as a.bvh a.bvh >clean
    for change in '' 's/[\t ]/;/g' 's/[^\t ]*,[^ ]*/"&"/g; s/[\t ]/,/g'; do
        sed "s/\./,/g; $change" a.bvh >saved
        read_as saved a.bvh | cmp - clean || fail "$change"
    done
    short_decimals() { sed 's/\([ -]\)0\.\([0-9]\)/\1.\2/g; /^#/!s/\([ 0-9-]\)\.\([0-9]\)/\1,\2/g'; }
    TEXT_FORMATS='amc nite skel' alike_after short_decimals
}

@test "rows that a spreadsheet took for one cell each" {
    printf '"time,""a b.px"",c.s"\n"0,1.5,2.5"\n' >saved.csv
    mocap-cat -q saved.csv >out
    near "$(values out 1 a%20b.px c.s)" '1.5 2.5'
}

@test "quoted empty cells, a stray quote and a German #NV in a TRC file" {
    trc '1 0 #NV #NV #NV ""' | sed 's/\tM$/\t"M/; $s/#NV/" "/2' | mocap-cat -W >out
    equal "$(values out 1 '"M.px' '"M.py')" 'nan nan'
}

@test "a repeated row of a TRC file is dropped, and the next is on time" {
    trc '1 0 1 1 1' '2 0.1 2 2 2' '2 0.1 2 2 2' '3 0.2 3 3 3' >saved
    warns repeated mocap-cat saved
    near "$(column out time) $(column out M.px)" '0 0.1 0.2 0.001 0.002 0.003'
}

@test "a title may start with the keyword" {
    samples bvh
    equal "$(sed '1i Hierarchy of Ann' leg.bvh | mocap-cat | rows)" 3
}

@test "a skeleton that cannot be read is named as what it is" {
    printf '{\\rtf1 :bonedata}' >skeleton.asf
    printf ':FULLY-SPECIFIED\n1\n' >take.amc
    refuses 'skeleton.asf: this is rich text' mocap-cat -s skeleton.asf take.amc
}

@test "-nan(ind) in an AMC file" {
    printf '%s\n' :root 'order TX TY TZ' 'axis XYZ' :bonedata :hierarchy >skeleton.asf
    printf ':FULLY-SPECIFIED\n1\nroot -nan(ind) 0 0\n' | mocap-cat -q -s skeleton.asf >out
    equal "$(values out 1 root.px)" nan
}
