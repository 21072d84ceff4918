load ../helpers/common

teardown() {
    [ -z "${has_server-}" ] || terminal kill-server
}

# cross SECONDS: a row a second of a figure 2 m high, whose left arm is raised.
cross() {
    local rows=()
    for ((i = 0; i < $1; i++)); do rows+=("$i 0 0 0 0 1 0 0.8 2 0 -0.8 1 0"); done
    stream '#rate 1' '#joint Hips' '#joint Neck parent=Hips' '#joint LeftShoulder parent=Neck' \
        '#joint RightShoulder parent=Neck' \
        "#time $(echo {Hips,Neck,LeftShoulder,RightShoulder}.p{x,y,z})" "${rows[@]}"
}

terminal() {
    TMUX_TMPDIR=$BATS_TEST_TMPDIR tmux -u -L view -f /dev/null "$@" 3>&-
}

on_screen() {
    terminal capture-pane -p >screen && grep -qE -- "$1" screen
}

shows() {
    eventually on_screen "$1" || fail "$(cat screen)"
}

press() {
    terminal send-keys "$@"
}

enter() {
    press -l "$1" && press Enter
}

# A shell without line editing, which would hide modes that were left wrong.
open_terminal() {
    need tmux
    has_server=true
    terminal new-session -d -x 80 -y 24 \
        env -u NO_COLOR PATH="$PATH" PS1='ready> ' HISTFILE= "$(command -v dash || echo sh)" -i
    shows 'ready>'
    enter 'stty -g >modes'
}

# is_restored STATUS: the shell has its screen, cursor and modes back, after that exit status.
is_restored() {
    shows 'ready>'
    rm -f status
    # shellcheck disable=SC2016 # it is for the shell in the terminal
    enter 'echo $? "$(stty -g)" >status'
    eventually test -s status
    equal "$(cat status)" "$1 $(cat modes)"
    equal "$(terminal display -p '#{alternate_on} #{cursor_flag} #{wrap_flag}')" '0 1 1'
}

@test "the page's examples work" {
    examples_of mocap-view.1
}

@test "without a terminal it prints a picture a second, of the size asked for" {
    mocap-cat -f 1:241 "$WALK" | COLUMNS=50 LINES=12 mocap-view >out
    equal "$(wc -l <out)" 36
    equal "$(grep -o 'row [0-9]*' out | xargs)" 'row 1 row 121 row 241'
    equal "$(awk 'length > 50 || /[^ -~]/' out)" ''
    equal "$(mocap-cat "$WALK" | mocap-view -r 10 -t 1:1.25 | grep -o 'row [0-9]*' | xargs)" \
        'row 121 row 133 row 145'
}

@test "from the front, the left is on the right, and the floor is below" {
    cross 1 | mocap-view -V front >front.txt
    grep -qE '^ +R +-{8,}' front.txt
    grep -qE '/ +L$' front.txt
    grep -qE '^[ .]*\.[ .]*\|[ .]*$' front.txt
    has front.txt 'height 2 m  grid 0.5 m'
    cross 1 | mocap-view -V back >back.txt
    grep -qE ' L +[\]' back.txt
}

@test "markers are dots, and a floor that is not at 0 says so" {
    stream '#time A.px A.py A.pz B.px B.py B.pz C.px C.py C.pz' '0 0 -1 0 1 0.5 0 nan nan nan' \
        '1 nan nan nan nan nan nan nan nan nan' | mocap-view >out
    equal "$(head -n 23 out | tr -cd o)" oo
    has out 'height 1.5 m  grid 0.5 m at y=-1'
    has out 'row 2  nothing is seen'
}

@test "Braille goes with a UTF-8 locale, unless an option says otherwise" {
    cross 1 >cross.mcs
    mocap-view -B cross.mcs >braille
    has braille $'\xe2\xa0'
    env LC_ALL= LC_CTYPE= LANG=xx_XX.UTF-8 TERM=xterm mocap-view cross.mcs | cmp - braille
    env LC_ALL=xx_XX.UTF-8 mocap-view -A cross.mcs | cmp - <(mocap-view cross.mcs)
}

@test "a name sends no escape to the terminal" {
    cross 1 | sed '2i #meta source a%1B]0;b%07%C2%9B' | mocap-view -B >out
    has out 'a%1B]0;b%07%C2%9B'
}

@test "bad input and bad usage" {
    refuses 'not a frame stream; put mocap-cat first' mocap-view "$WALK"
    refuses 'no positions' mocap-view <(stream '#time EMG.s' '0 1')
    refuses '#end' mocap-view <(cross 2 | sed '$d')
    refuses empty mocap-view /dev/null
    misused exclude mocap-view -e -l /dev/null
}

@test "keys step both ways and orbit, at the end of a pipe" {
    cross 900 >cross.mcs
    open_terminal
    enter 'cat cross.mcs | mocap-view -B -V front'
    shows '^playing'
    press Space g . . .
    shows '^paused  3.000 s  row 4 '
    press ,
    shows '^paused  2.000 s  row 3 '
    shows '^ +[^ ]+x( |$)'
    press Left Left Left Left Left Left
    shows '^ +[^ ]+z( |$)'
    press End
    shows '^end  899.000 s  row 900 '
    press '<'
    shows 'row 899 '
    terminal capture-pane -ep >coloured
    has coloured '38;5;33m'
    has coloured '38;5;208m'
    press q
    is_restored 0
}

@test "NO_COLOR, and a resize" {
    cross 1 >cross.mcs
    open_terminal
    enter 'NO_COLOR=1 mocap-view cross.mcs'
    shows '^end'
    terminal capture-pane -ep >plain
    lacks plain $'\033'
    terminal resize-window -x 100 -y 40
    is_low() { on_screen '^end' && sed -n 39p screen | grep -q '^end'; }
    eventually is_low
}

@test "a fast pipe takes its true time, and clips play in turn" {
    cross 2 >cross.mcs
    open_terminal
    SECONDS=0
    enter 'mocap-cat cross.mcs cross.mcs | mocap-view -e; echo "ended $?"'
    shows 'ended 0'
    [ "$SECONDS" -ge 2 ]
    is_restored 0
}

@test "a live source's backlog is dropped" {
    cat >source.sh <<'END'
printf '#mocap 1\n#time\tA.px\tA.py\tA.pz\n0\t0\t1\t0\n'
i=1000000
while printf '%se-3\t0\t1\t0\n' $((i += 20)); do sleep 0.02; done
END
    open_terminal
    enter 'sh source.sh | mocap-view'
    shows '^live  10[0-9][0-9]\.'
    press Space
    shows '^paused'
    press Space
    shows '^live'
    press q
    is_restored 0
}

@test "Ctrl-Z, Ctrl-C and SIGTERM hand the terminal back" {
    cross 900 >cross.mcs
    open_terminal
    enter 'cat cross.mcs | mocap-view'
    shows '^playing'
    press C-z
    is_restored $((128 + $(kill -l TSTP)))
    enter fg
    shows '^playing'
    press Space
    shows '^paused'
    press C-c
    is_restored 130
    enter "sh -c 'echo \$\$ >pid; exec mocap-view cross.mcs'"
    shows '^playing'
    kill "$(cat pid)"
    is_restored 143
}

@test "an error during play can be read afterwards" {
    cross 900 | sed '$d' >cut.mcs
    mkfifo gate
    open_terminal
    enter 'cat cut.mcs gate | mocap-view'
    shows '^playing'
    : >gate
    is_restored 1
    shows 'mocap-view: standard input:[0-9]+: the stream stops without #end'
}

@test "-S plays faster, and -l starts again" {
    cross 3000 >cross.mcs
    open_terminal
    enter 'mocap-view -l -S 1000 cross.mcs'
    shows '^playing.* 2[0-9]{3}\.[0-9]* s'
    shows '^playing.* [0-9]{1,3}\.[0-9]* s'
    press q
    is_restored 0
}

@test "-L shows the newest frame at once" {
    cross 3000 | sed '$d' >long.mcs
    mkfifo gate
    open_terminal
    enter 'cat long.mcs gate | mocap-view -L'
    shows '^live  2999\.'
    echo '#end' >gate
    press q
    is_restored 0
}
