load ../helpers/common

# shellcheck source=tests/helpers/bytes.sh
. "$TESTS/helpers/bytes.sh"

# deflate LEVEL: gzip without its header of ten bytes. Inflating stops before the trailer.
deflate() {
    gzip -n "-$1" | tail -c +11
}

@test "inflate undoes gzip on seeded data: fixed, dynamic and stored blocks, long codes and matches" {
    local count spread level
    need gzip
    while read -r count spread level; do
        scan seeded "$count" "$spread" >plain
        deflate "$level" <plain | scan inflate >back
        cmp back plain
    done <<'END'
0 1 6
40 3 6
5000 1 9
400000 2 1
400000 20 9
1000000 60 6
300000 100000 6
END
}

@test "a zlib stream has its header and its checksum checked" {
    need gzip
    scan seeded 250003 30 >plain
    od -An -v -tu1 plain | awk 'BEGIN { a = 1 }
        { for (i = 1; i <= NF; i++) { a = (a + $i) % 65521; b = (b + a) % 65521 } }
        END { print b, a }' >sums
    read -r high low <sums
    deflate 6 <plain >raw
    head -c "$(($(wc -c <raw) - 8))" raw >body
    { hex 789c && cat body && be16 "$high" "$low"; } | scan zlib | cmp - plain
    { hex 789c && cat body && be16 "$high" $((low + 1)); } | exits 1 'checksum is wrong' scan zlib
    { hex 789c && cat body; } | exits 1 'stops early' scan zlib
    { hex 789d && cat body; } | exits 1 'no zlib header' scan zlib
}

@test "damaged deflate is refused with its cause" {
    hex 07 | exits 1 'unknown type' scan inflate
    hex 01 0100 0000 41 | exits 1 'two different lengths' scan inflate
    hex 01 0200 fdff 41 | exits 1 'stops early' scan inflate
    hex 030200 | exits 1 'a match lies outside' scan inflate
    hex 05 00 92 04 00 | exits 1 'more codes than' scan inflate
}

@test "JSON has every type, escape and way of being saved" {
    printf '\357\273\277 {"a" :[1,-2.5e3 ,null,NaN,true,false,[],{}],\r\n' >in
    printf '"\\u0062":"\\"\\\\\\/\\t\\u00e9\\ud83d\\ude00\\ud83d"}\n\032' >>in
    equal "$(scan json <in)" "$(printf '{a:[1,-2500,nan,nan,yes,no,[],{}],b:<"\\/\té😀\357\277\275>}')"
    equal "$(hex fffe 5b00 3700 5d00 | scan json)" '[7]'
}

@test "faults in JSON name the line, the column and the key" {
    printf '{\r\n "a": [1 2]}' |
        exits 1 "input:2: column 10: expected ',' or ']' after \"a\", but found '2]}'" scan json
    printf '[1,]' | exits 1 'column 4: expected a value' scan json
    printf '[1x]' | exits 1 "expected a number, but found '1x]'" scan json
    printf '["\\q123456"]' | exits 1 'no escape' scan json
    printf '["a\n"]' | exits 1 'no closing quote' scan json
    printf '[12' | exits 1 'the file is cut' scan json
    printf '{} {}' | exits 1 'expected the end' scan json
    printf '%0201d' 0 | tr 0 '[' | exits 1 'deeper than the limit of 200' scan json
}
