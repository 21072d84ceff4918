# Checks a stream (the second file) against a corpus case's rows of ROW ENTITY KIND VALUES.
# The variables are name, rows and rate, and has_floats for keys of single precision.

function abs(x) {
    return x < 0 ? -x : x
}

function complain(text) {
    if (faults++ < 10)
        print name ": " text
}

function tolerance(kind, value) {
    if (kind == "time")
        return 2e-6
    if (kind == "q" || (kind == "p" && has_floats))
        return has_floats ? 1e-4 + 1e-6 * abs(value) : 1e-5
    return (kind == "p" ? 1e-5 : kind ~ /^[fm]$/ ? 1e-3 : 1e-9) + 1e-6 * abs(value)
}

function agrees(entity, kind, text, sign,    wanted, fields, count, i, at) {
    split(text, wanted, " ")
    count = split(kind ~ /^[pfm]$/ ? kind "x " kind "y " kind "z" : kind == "q" ? "qw qx qy qz" : kind, fields, " ")
    got = ""
    for (i = 1; i <= count; i++) {
        at = kind == "time" ? 1 : place[entity "." fields[i]]
        got = got " " (at ? $at : "absent")
    }
    split(got, fields, " ")
    for (i = 1; i <= count; i++) {
        if (fields[i] ~ /^[a-z]/ || wanted[i] ~ /^[a-z]/) {
            if (fields[i] "" != wanted[i] "")
                return 0
        } else if (abs(fields[i] - sign * wanted[i]) > tolerance(kind, wanted[i] + 0)) {
            return 0
        }
    }
    return 1
}

BEGIN { FS = "\t" }
NR == FNR { expected[$1, ++in_row[$1]] = $0; total++; next }
/^#rate / { split(substr($0, 7) "/1", ratio, "/"); hertz = ratio[1] / ratio[2] }
/^#time/ { for (c = 2; c <= NF; c++) place[$c] = c }
/^#/ { last = $0; next }
{
    row++
    for (e = 1; row in in_row && e <= in_row[row]; e++) {
        split(expected[row, e], part, "\t")
        checked++
        if (!(part[3] == "q" && agrees(part[2], "q", part[4], -1)) &&
            !agrees(part[2], part[3], part[4], 1))
            complain("row " row ", " part[2] " " part[3] ": got" got ", but wanted " part[4])
    }
}
END {
    if (row != rows || checked != total || last != "#end")
        complain(row " of " rows " rows, " checked " of " total " values, and last " last)
    if (rate == "-" ? hertz > 0 : abs(hertz - rate) > 1e-6 * rate)
        complain("the rate is " hertz ", not " rate)
    exit faults > 0
}
