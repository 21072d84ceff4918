# shellcheck shell=bash
# For the tests of C3D and TRC.

# round_trips WRITER: every corpus case with positions and a rate comes back within 0.05 mm.
round_trips() {
    local name arguments rate words count=0
    need_corpus
    while IFS=$'\t' read -r name _ arguments _ rate; do
        [[ $name != case && $rate != - && $name != *.analog ]] || continue
        read -ra words <<<"$arguments"
        (cd "$MOCAP_CORPUS" && mocap-cat -q -c pos "${words[@]}") >before
        "$1" -q before | mocap-cat -q >after
        mocap-diff -P 5e-5 before after || fail "$name changes"
        count=$((count + 1))
    done <"$MOCAP_CORPUS/cases.tsv"
    [ "$count" -gt 0 ]
}

# poke FILE OFFSET: overwrites bytes with those on standard input.
poke() {
    dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

# c3d_samples: as "samples c3d", but made only once for a bats file.
c3d_samples() {
    local made=$BATS_FILE_TMPDIR/c3d
    [ -d "$made" ] || (mkdir "$made" && cd "$made" && samples c3d)
    cp "$made"/* .
}
