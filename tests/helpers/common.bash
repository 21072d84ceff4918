# shellcheck shell=bash
# What every bats file loads. Each test runs in an empty folder, and a failure anywhere in a
# pipeline fails it.

bats_require_minimum_version 1.5.0

TESTS=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
SOURCE=$(dirname "$TESTS")
WALK=$MOCAP_BUILD/examples/walk.bvh
PATH=$MOCAP_BUILD/cmd:$MOCAP_BUILD/tests/unit:$PATH
export TESTS SOURCE WALK PATH
export LC_ALL=C BATS_TEST_TIMEOUT=${BATS_TEST_TIMEOUT:-600}
# A sanitizer's report must not pass for a clean refusal, which is status 1.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=halt_on_error=1:exitcode=99 TSAN_OPTIONS=exitcode=99

# A file with a setup of its own calls this first.
enter_scratch() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    enter_scratch
}

# fail MESSAGE
fail() {
    echo "$*" >&2
    return 1
}

# need PROGRAM...: skips the test without them.
need() {
    local program
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

need_corpus() {
    [ -n "${MOCAP_CORPUS-}" ] || skip "MOCAP_CORPUS is not set"
}

# Sanitizers and emulators cannot run under a cap on address space.
need_plain_build() {
    (ulimit -v 32768 && mocap-cat --version) >/dev/null 2>&1 || skip "not a plain native build"
}

# stream LINE...: a one-clip stream of these lines. Blanks in #time and in rows become tabs.
stream() {
    printf '%s\n' '#mocap 1' "$@" '#end' | awk -v OFS='\t' '!/^#/ || /^#time/ { $1 = $1 } 1'
}

# samples FORMAT: writes that format's small sample files into the current folder.
samples() {
    sh "$TESTS/samples/$1.sh"
}

# rows [FILE]: the number of rows in a stream.
rows() {
    awk '!/^#/ { count++ } END { print count + 0 }' "$@"
}

# values FILE ROW COLUMN...: the values in that row (from 1, over all clips). "time" is a column.
values() {
    awk -F '\t' -v row="$2" -v names="${*:3}" '
        /^#time/ { split("", at); at["time"] = 1; for (i = 2; i <= NF; i++) at[$i] = i }
        !/^#/ && ++count == row {
            n = split(names, name, " ")
            for (i = 1; i <= n; i++)
                printf "%s%s", name[i] in at ? $(at[name[i]]) : "absent", i < n ? " " : "\n"
        }' "$1"
}

# column FILE COLUMN: that column's values, on one line.
column() {
    awk -F '\t' -v name="$2" '
        /^#time/ { at = name == "time"; for (i = 2; i <= NF; i++) if ($i == name) at = i }
        !/^#/ { printf "%s%s", count++ ? " " : "", at ? $at : "absent" }
        END { print "" }' "$1"
}

# near GOT WANTED [TOLERANCE]: two lists of numbers agree, within 2e-6 by default.
near() {
    GOT=$1 WANTED=$2 awk -v tolerance="${3:-2e-6}" 'BEGIN {
        count = split(ENVIRON["GOT"], got, " ")
        differs = count == 0 || count != split(ENVIRON["WANTED"], wanted, " ")
        for (i = 1; i <= count; i++)
            if (got[i] !~ /^[-+.0-9]/ || wanted[i] !~ /^[-+.0-9]/)
                differs += got[i] "" != wanted[i] ""
            else
                differs += got[i] - wanted[i] > tolerance + 0 || wanted[i] - got[i] > tolerance + 0
        exit differs > 0
    }' || fail "got '$1', but wanted '$2'"
}

# equal GOT WANTED
equal() {
    [ "$1" = "$2" ] || fail "got '$1', but wanted '$2'"
}

# has FILE TEXT, has_line FILE LINE, lacks FILE TEXT
has() {
    grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(head -c 2000 "$1")"
}

has_line() {
    grep -qxF -- "$2" "$1" || fail "no line '$2' in $1: $(head -c 2000 "$1")"
}

lacks() {
    [ -e "$1" ] || fail "there is no $1"
    if grep -qF -- "$2" "$1"; then fail "'$2' is in $1"; fi
}

# exits STATUS TEXT COMMAND...: it ends so and says TEXT. Its output is left in out and err.
exits() {
    local status=0
    "${@:3}" >out 2>err || status=$?
    [ "$status" -eq "$1" ] || fail "status $status, not $1, from ${*:3}: $(head -c 2000 err)"
    [ -z "$2" ] || has err "$2"
}

# refuses TEXT COMMAND...: bad data. No #end may have been written.
refuses() {
    exits 1 "$@"
    if grep -qax '#end' out; then fail "#end after an error, from ${*:2}"; fi
}

# misused TEXT COMMAND...: bad usage.
misused() {
    exits 2 "$@"
}

# warns TEXT COMMAND...: success, with that warning.
warns() {
    exits 0 "$@"
}

# corpus_cases PATTERN [FOLDER]: mocap-cat gives the expected values for the corpus's cases whose
# arguments match the extended regular expression.
corpus_cases() {
    local name arguments count rate words found=0
    need_corpus
    while IFS=$'\t' read -r name _ arguments count rate; do
        [[ $name != case && $arguments =~ $1 ]] || continue
        read -ra words <<<"$arguments"
        (cd "$MOCAP_CORPUS" && mocap-cat -q "${words[@]}") | corpus_expects "$name" "$count" "$rate"
        found=$((found + 1))
    done <"$MOCAP_CORPUS/${2-.}/cases.tsv"
    [ "$found" -gt 0 ] || fail "no case matches $1"
}

# corpus_expects CASE ROWS RATE: the stream on standard input is that case.
corpus_expects() {
    awk -v name="$1" -v rows="$2" -v rate="$3" -v has_floats="${HAS_FLOATS-0}" -f "$TESTS/helpers/expected.awk" \
        "$MOCAP_CORPUS/expected/$1.tsv" -
}

# examples_of PAGE: the examples of man/PAGE work, in a folder that has walk.bvh and walk.mcs.
examples_of() {
    cp "$WALK" walk.bvh
    mocap-cat -o walk.mcs walk.bvh
    bash "$TESTS/helpers/run-examples" "$SOURCE/man/$1"
}

# eventually COMMAND...: only a failure takes long, so a busy machine does no harm.
eventually() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "never so: $*" || return
        sleep 0.02
    done
}
