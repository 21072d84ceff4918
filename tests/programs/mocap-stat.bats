load ../helpers/common

# series VALUE...: a stream of the column a.s.
series() {
    printf '%s\n' "$@" | awk 'BEGIN { print "#mocap 1\n#time\ta.s" } { print NR "\t" $0 } END { print "#end" }'
}

# figures FILE COLUMN: its count, mean, deviation, least and greatest value.
figures() {
    awk -v name="$2" '$1 == name { print $2, $3, $4, $5, $6 }' "$1"
}

# wild SEED: 300 rows of both signs, from ordinary sizes to the ends of a double's range.
wild() {
    awk -v seed="$1" 'BEGIN {
        srand(seed)
        print "#mocap 1\n#time\ta.px\tb.s\tc.s"
        for (row = 0; row < 300; row++)
            printf "%d\t%.6f\t%.15fe%d\t%s\n", row, 20 * rand() - 10, 2 * rand() - 1,
                630 * rand() - 323, rand() < 0.3 ? "nan" : sprintf("%.17g", 1e9 + rand())
        print "#end"
    }'
}

@test "the page's examples work" {
    examples_of mocap-stat.1
}

@test "a textbook series, over two clips and without its missing values" {
    { series 2 4 nan 4 && series 4 5 5 7 9; } | mocap-stat >out
    has_line out $'a.s\t8\t5\t2\t2\t9\t0x28p0\t0xe8p0'
}

@test "a small spread around a large mean loses nothing" {
    series 4000000000000001 4000000000000003 | mocap-stat >out
    equal "$(figures out a.s)" '2 4000000000000002 1 4000000000000001 4000000000000003'
    series 1e300 3 -1e300 | mocap-stat >out
    equal "$(figures out a.s | cut -d ' ' -f 2)" 1
}

@test "a constant has itself as its mean, and no deviation" {
    local value
    for value in 0.1 -1.7e+308 4.94065645841247e-324 0.999999; do
        # shellcheck disable=SC2046 # a word for each row
        series $(yes -- "$value" | head -n 999) | mocap-stat >out
        equal "$(figures out a.s)" "999 $value 0 $value $value"
    done
}

@test "a variance beyond the range of a double still has its deviation" {
    series 1e308 -1e308 | mocap-stat >out
    equal "$(figures out a.s)" '2 0 1e+308 -1e+308 1e+308'
    series 0 2e-300 | mocap-stat >out
    equal "$(figures out a.s)" '2 1e-300 1e-300 0 2e-300'
}

@test "it agrees with two passes in awk" {
    wild 1 >in
    mocap-stat in >out
    near "$(figures out a.px | cut -d ' ' -f 2,3)" "$(awk '!/^#/ { sum += value[++n] = $2 }
        END { for (i in value) s += (value[i] - sum / n) ^ 2; printf "%.15f %.15f", sum / n, sqrt(s / n) }' in)" 1e-13
}

@test "any grouping and order of the parts gives the bytes of one pass" {
    local part
    for part in 1 2 3 4; do
        wild $part >$part.mcs
        mocap-stat -o $part.txt $part.mcs
    done
    mocap-stat -o whole ./*.mcs
    mocap-stat 1.txt 2.txt 3.txt 4.txt | cmp - whole
    cat 4.txt 2.txt 3.txt 1.txt | mocap-stat | cmp - whole
    mocap-stat 3.txt 1.mcs | mocap-stat 4.mcs - | mocap-stat - 2.txt | cmp - whole
    mocap-stat whole | cmp - whole
}

@test "columns go by name, and one without values has none" {
    { stream '#time a.s b.s' '0 1 nan' && stream '#time c.s a.s' '0 5 3' && stream '#time d.s'; } | mocap-stat >table
    equal "$(figures table a.s)" '2 2 1 1 3'
    equal "$(figures table b.s)" '0 nan nan nan nan'
    equal "$(figures table c.s)" '1 5 0 5 5'
    mocap-stat table | cmp - table
}

@test "spaces and Euler orders are not mixed, in streams or tables" {
    stream '#space local' '#joint a order=ZXY' '#time a.ex' '0 1' | mocap-stat >table
    stream '#joint a order=ZXY' '#time a.ex' '0 1' >world
    stream '#space local' '#joint a order=XYZ' '#time a.ex' '0 1' | mocap-stat >other
    refuses 'mocap-space -t local' mocap-stat table world
    refuses 'Euler order' mocap-stat table other
}

@test "a name cannot become a comment or a formula" {
    stream '#time #a.s @b.s =c.s' '0 1 2 3' | mocap-stat >table
    equal "$(grep -v '^#' table | cut -f 1 | xargs)" '%23a.s %40b.s %3Dc.s'
    mocap-stat table | cmp - table
}

@test "a table may have a byte-order mark and CRLF" {
    series 1 2 | mocap-stat >table
    { printf '\357\273\277' && sed 's/$/\r/' table; } | mocap-stat | cmp - table
}

@test "a cut or damaged table is refused, and so is other input" {
    series 1 2 | mocap-stat >table
    grep -v '#end' table >short
    refuses 'without #end' mocap-stat short
    cat short table >joined
    refuses 'without #end' mocap-stat joined
    cut -f 1-6 table >narrow
    refuses 'narrow:3: the row' mocap-stat narrow
    sed 's/0x5p0/0x1p0/' table >impossible
    refuses damaged mocap-stat impossible
    sed 's/0x5p0/0x5p2800/' table >huge
    refuses damaged mocap-stat huge
    refuses 'mocap-cat first' mocap-stat "$WALK"
    refuses empty mocap-stat /dev/null
}
