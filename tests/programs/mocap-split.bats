load ../helpers/common

# clip SOURCE VALUE
clip() {
    stream "#meta source $1" '#time a.s' "0 $2"
}

strides() {
    stream '#rate 10' '#meta source gait.c3d' '#event 0.3 Foot%20Strike context=Right' \
        '#event 0.15 Foot%20Strike context=Left' '#event 0.05 Foot%20Off' '#time a.s' \
        '0 1' '0.1 2' '0.2 3' '0.3 4' '0.4 5'
}

files_in() {
    (cd "$1" && find . ! -type d | cut -c 3- | sort | xargs)
}

@test "the page's examples work" {
    examples_of mocap-split.1
}

@test "each clip gets its own file, whatever its name, and cat undoes it" {
    { clip a/z.bvh 1 && clip b/z.bvh 2 && stream '#time a.s' && stream '#time a.s' '0 3' '#note' '1 4'; } | mocap-cat >in
    mocap-split -d new/folder in >list
    equal "$(files_in new/folder)" '000001-z.mcs 000002-z.mcs 000003-in.mcs 000004-in.mcs'
    xargs mocap-cat <list | cmp - in
    has_line new/folder/000004-in.mcs '#note'
}

@test "the current folder is the default, and -o may name one" {
    clip a.bvh 1 | mocap-split
    clip a.bvh 1 | mocap-split -o folder/
    cmp 000001-a.mcs folder/000001-a.mcs
}

@test "no name leads out of the folder or into a terminal" {
    { clip ../../up 1 && clip .. 2 && clip 'C:\x\-rf%0A%1B[2J;.bvh' 3 && clip Tänzer.bvh 4 &&
        stream "#meta source $(printf '%0300d' 7)" '#time a.s'; } >in
    mkdir -p box
    mocap-split -d box/in in
    stream '#event 0 /../../x' '#time a.s' '0 1' | mocap-split -d box/in -e '*'
    equal "$(files_in box)" "in/000001-clip-_______x.mcs in/000001-up.mcs in/000002-_.mcs \
in/000003--rf___2J_.mcs in/000004-Tänzer.mcs in/000005-$(printf '%080d' 0).mcs"
}

@test "another clip's file is only replaced with -R, but a second run is no error" {
    clip a 1 >first
    clip a 2 >second
    mocap-split -d box first
    mocap-split -d box first
    exits 1 'there already' mocap-split -d box second
    cmp box/000001-a.mcs first
    equal "$(files_in box)" 000001-a.mcs
    mocap-split -R -d box second
    cmp box/000001-a.mcs second
}

@test "a link in the folder is not followed" {
    mkdir box
    ln -s ../outside box/000001-a.mcs
    clip a 1 >in
    exits 1 'there already' mocap-split -d box in
    mocap-split -R -d box in
    [ ! -e outside ]
    cmp box/000001-a.mcs in
}

@test "a cut stream or a full disk leaves no partial file" {
    { clip a 1 && clip b 2 | grep -v '#end'; } >in
    exits 1 'without #end' mocap-split -d box in
    equal "$(files_in box)" 000001-a.mcs
    mocap-cat -o walk "$WALK"
    exits 1 'cannot write' sh -c 'ulimit -f 8 && mocap-split -d full walk'
    equal "$(files_in full)" ''
}

@test "-e cuts at events, and each piece has its own" {
    strides | mocap-split -d box -e 'Foot Strike'
    equal "$(files_in box)" '000001-gait.mcs 000002-gait-Foot_Strike.mcs 000003-gait-Foot_Strike.mcs'
    equal "$(grep -v '^#[mrt]' box/000001* | xargs)" '#event 0.05 Foot%20Off 0 1 0.1 2 #end'
    equal "$(grep -v '^#[mrt]' box/000002* | xargs)" '#event 0.15 Foot%20Strike context=Left 0.2 3 #end'
    near "$(column box/000003* a.s)" '4 5'
}

@test "-e can ask for an attribute" {
    strides | mocap-split -d box -e '*Strike context=Left'
    near "$(column box/000002* a.s)" '3 4 5'
}

@test "-e says when it cannot cut" {
    strides >in
    exits 1 "the first is 'Foot Off'" mocap-split -d box -e strike in
    clip a 1 >in
    warns 'no events' mocap-split -d box -e strike in
    stream '#event 9 end' '#time a.s' '0 1' >in
    warns 'left out' mocap-split -d box -e end in
}
