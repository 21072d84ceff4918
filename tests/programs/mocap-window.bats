load ../helpers/temporal

counting() {
    motion 10 "$1" a.s i "${@:2}"
}

@test "the page's examples work" {
    examples_of mocap-window.1
}

@test "each whole window is a clip, and rows keep their times and text" {
    stream '#rate 10' '#meta subject Ann' '#odd line' '#time a.s' '0 1.10' '0.1 2' '0.2 3' '0.3 4' \
        '0.4 5' '0.5 6' | mocap-window -n 3 -s 2 >out
    equal "$(column out a.s)" '1.10 2 3 3 4 5'
    equal "$(column out time)" '0 0.1 0.2 0.2 0.3 0.4'
    equal "$(grep -c -e '^#meta subject Ann' -e '^#odd line' out)" 4
    equal "$(grep -e '^#more' -e '^#end' out)" $'#more\n#end'
}

@test "any length and step give the rows that arithmetic says" {
    counting 23 >in
    for n in 1 2 5 23; do
        for s in 1 3 5 7; do
            mocap-window -n $n -s $s in >out
            equal "$(column out a.s)" \
                "$(for ((k = 0; k + n <= 23; k += s)); do seq $k $((k + n - 1)); done | xargs)"
        done
    done
}

@test "by default windows do not overlap, so joining them gives the clip back" {
    motion 10 24 a.px 'rand()' >in
    mocap-window -n 6 in | mocap-cat -1 | mocap-diff in -
}

@test "no window spans two clips, and clips without one are counted" {
    { counting 3 && counting 1 && counting 0 && counting 5; } >in
    warns 'left out 2 clips' mocap-window -n 2 in
    equal "$(column out a.s)" '0 1 0 1 2 3'
    refuses 'no clip has a window of 6 rows' mocap-window -n 6 in
}

@test "no window spans absent rows" {
    counting 10 | without 4 4 >in
    warns 'absent after 0.3 s' mocap-window -n 3 in
    equal "$(column out a.s)" '0 1 2 5 6 7'
    grep -v '^#rate' in | mocap-window -W -n 3 >out
    equal "$(column out a.s)" '0 1 2 3 5 6 7 8 9'
}

@test "a window has the events that fall in it" {
    counting 6 '#event 0.55 last' '#event 0.2 both x=1' '#event 0.35 between' '#event 0.6 after' |
        mocap-window -n 4 -s 2 >out
    equal "$(awk '/^#event/ { print $3 $4 } /^#more/' out | xargs)" \
        'bothx=1 between #more bothx=1 between last'
}

@test "-d drops the windows with a missing value" {
    motion 10 8 a.s 'i == 3 ? none : i' | mocap-window -d -n 2 >out
    equal "$(column out a.s)" '0 1 4 5 6 7'
}

@test "the length is required, and has a limit" {
    misused required mocap-window
    refuses 'limit of 100000' mocap-window -n 100001
    misused "-s '0'" mocap-window -n 2 -s 0
}

@test "a live stream's window is written at once" {
    counting 9 >in
    answers_live 3 3 mocap-window -n 3
}

@test "the longest window fits in little memory" {
    need_plain_build
    long_clip | in_little_memory mocap-window -n 100000 -s 150000 >out
    awk '!/^#/ { bad += $1 != int(n / 100000) * 150000 + n % 100000; n++ } END { exit bad || n != 300000 }' out
}

@test "the warning names the takes that are too short" {
    { stream '#meta source short.bvh' '#time a.s' '0 1' && stream '#time a.s' '0 1' '1 2'; } >in
    warns 'left out 1 clip with no window of 2 rows, from short.bvh' mocap-window -n 2 in
}
