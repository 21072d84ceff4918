# The rules of mocap(7) that every program keeps.
load ../helpers/common

setup() {
    enter_scratch
    mocap-cat -f 1:6 -o walk.mcs "$WALK"
    mocap-stat -o statistics walk.mcs
}

programs() {
    basename -s .c -a "$SOURCE"/cmd/*.c
}

# each_call FUNCTION: calls it with each line of tests/helpers/calls as its arguments.
each_call() {
    local words
    while read -ra words; do
        echo "${words[*]}"
        "$1" "${words[@]}" </dev/null
    done < <(grep -v '^#' "$TESTS/helpers/calls")
}

@test "each program has a call, but for those that need a peer or special input" {
    equal "$(programs | grep -vxFf <(cut -d ' ' -f 1 "$TESTS/helpers/calls") | xargs)" \
        "$(echo mocap-{cop,diff} mocap-to-{humanml3d,kinect,mot,smpl} neuron-{listen,query,serve})"
}

@test "--help, --version, and an unknown option" {
    for program in $(programs); do
        exits 0 '' "$program" --help
        has out "usage: $program "
        exits 0 '' "$program" --version
        has out "$program (mocap-tools) "
        misused "$program: unknown option -@" "$program" -@
    done
}

@test "each program's page has every option of its usage, and is in the tour and the README" {
    for program in $(programs); do
        for letter in $("$program" --help | sed -n 's/^  -\([0-9A-Za-z]\) .*/\1/p'); do
            grep -qE "Fl [0-9A-Za-z]*$letter" "$SOURCE/man/$program.1" ||
                fail "$program.1 lacks -$letter"
        done
        has "$SOURCE/man/mocap.7" "Xr $program 1"
        has "$SOURCE/README" "$program"
    done
}

@test "the tour's examples work" {
    examples_of mocap.7
}

@test "a file, a pipe and -o give the same bytes" {
    check() {
        "$@" -q <walk.mcs >redirected
        "$@" -q -o named < <(cat walk.mcs)
        cmp named redirected
    }
    each_call check
}

@test "empty input, no #end and a short row are errors that leave -o as it was" {
    : >empty
    sed '$d' walk.mcs >unended
    awk '/^0.025/ { sub(/\t[^\t]*$/, "") } 1' walk.mcs >short
    check() {
        for input in empty unended short; do
            echo old >kept
            refuses "$1: standard input" "$@" -o kept <"$input"
            equal "$(cat kept)" old
        done
        refuses '#end' "$@" <unended
    }
    each_call check
    equal "$(find . -name '.mocap-*')" ''
}

@test "a write error is noticed" {
    [ -w /dev/full ] || skip "there is no /dev/full"
    check() {
        [ "$1" = mocap-check ] || exits 1 'No space' "$@" -o /dev/full <walk.mcs
    }
    each_call check
}

@test "a foreign format is read, or refused with the advice to put mocap-cat first" {
    check() {
        case $1 in
        mocap-cat | mocap-info | mocap-check | mocap-roles) "$@" <"$WALK" >out ;;
        *) refuses 'not a frame stream; put mocap-cat first' "$@" <"$WALK" ;;
        esac
    }
    each_call check
}

@test "a filter starts afresh at each clip, and passes on what it does not know" {
    sed -e '2i #future line' -e 's/^#joint Hips .*/& colour=red/' walk.mcs >known
    mocap-cat -f 200:205 -o other "$WALK"
    check() {
        "$@" -q <known >alone
        if [[ $1 =~ paste|fuse|register ]] || ! grep -qax '#mocap 1' alone; then return; fi
        has_line alone '#future line'
        has alone colour=red
        cat other known | "$@" -q | tail -n "$(wc -l <alone)" | cmp - alone
    }
    each_call check
}

@test "every rotation form and space is taken" {
    for form in aa euler 6d matrix; do
        mocap-rot -t $form -o $form.mcs walk.mcs
    done
    mocap-space -t local -o local.mcs 6d.mcs
    check() {
        [ "$1" != mocap-normalize ] || return 0
        for input in aa euler 6d matrix local; do
            [ "$1 $input" = 'mocap-paste local' ] || "$@" -q <"$input.mcs" >out
        done
    }
    each_call check
}

@test "a damaged stream gives valid output or a clean error" {
    samples mocap
    mocap-fill -g 1 -o filled.mocap lab.mocap
    mocap-stat -o statistics filled.mocap
    check() {
        for input in lab filled local; do
            damage "${MOCAP_DAMAGE:-8}" $input.mocap "$@" 2>messages ||
                fail "$(tail -n 30 messages) $(cat damaged)"
        done
    }
    each_call check
}

@test "on a terminal, no input gives the usage, and binary output is refused" {
    script -qec true /dev/null >/dev/null 2>&1 || skip "there is no script(1) with -c"
    on_terminal() { script -qec "$1" /dev/null </dev/null >&2; }
    exits 2 'usage: mocap-select' on_terminal mocap-select
    for format in v c3d npy gltf smpl humanml3d; do
        exits 2 terminal on_terminal "mocap-to-$format walk.mcs"
    done
}
