load ../helpers/common
load ../helpers/neuron.bash

read_capture() {
    mocap-cat -r 60 "$@"
}

# xs FILE: where the hips are along X, in whole metres.
xs() {
    column "$1" "${2:-Hips}.px" | sed 's/\.000000//g'
}

@test "the page's examples work" {
    examples_of mocap-neuron.5
}

@test "the corpus's captures" {
    corpus_cases 'neuron/.*\.raw'
}

@test "both headers and strings give the same poses, with displacements in place of offsets" {
    local pose=('1=100' '3=90' '6=-10' '13=-40') encoding
    old_frame 354 "${pose[@]}" >old
    new_frame 5 354 "${pose[@]}" >new
    string_frame 354 "${pose[@]}" >string
    for encoding in old new string; do
        read_capture -W $encoding >out
        near "$(values out 1 time RightLeg.p{x,y,z} RightLeg.q{w,x,y,z})" '0 0 0.6 0.1 0.707107 0 0.707107 0'
        has_line out '#meta subject Char00'
        has_line out '#joint RightLeg parent=RightUpLeg offset=0,-0.48,0 order=YXZ free'
    done
}

@test "without displacements the template gives the lengths, and says so" {
    old_frame 180 1=100 7=90 >in
    warns "bone lengths are a template's" read_capture in
    near "$(values out 1 RightLeg.p{x,y,z} LeftHand.p{x,y})" '-0.115 1 -0.48 0.78 1.5634'
    lacks out free
}

@test "a reference moves the whole figure" {
    new_frame 0 360 0=50 3=90 6=100 7=100 >displaced
    new_frame 0 186 0=50 3=90 6=100 7=100 >plain
    for file in displaced plain; do
        read_capture $file >out
        near "$(values out 1 Hips.p{x,y,z} Hips.q{w,y})" '0.5 1 -1 0.707107 0.707107'
    done
}

@test "-O order names the three angles" {
    new_frame 0 354 3=90 4=90 >in
    read_capture in >out
    near "$(values out 1 Hips.q{w,x,y,z})" '0.5 0.5 0.5 -0.5'
    read_capture -O order=xzy in >out
    near "$(values out 1 Hips.q{w,x,y,z})" '0.5 0.5 -0.5 0.5'
    misused XZY read_capture -O order=XXY in
}

@test "Axis Studio's shoulders hang from Spine2, and its neck is noticed" {
    new_frame 0 354 61=19 79=13 >in
    warns '-O studio' read_capture in
    near "$(values out 1 RightShoulder.py)" 0.32
    read_capture -W -O studio in >out
    near "$(values out 1 RightShoulder.py Neck.py Neck1.py Spine3.py)" '0.13 0.19 0.19 absent'
}

@test "-s gives the lengths and names, and must be an Axis skeleton" {
    old_frame 180 >in
    mocap-cat -q in | mocap-to-bvh -q | sed -E 's/-48(\.0*)?/-41/; s/(ROOT|JOINT) /&Ann_/' >actor.bvh
    read_capture -W -s actor.bvh in >out
    near "$(values out 1 Ann_RightFoot.py)" -0.82
    refuses 'there is no joint Spine1' read_capture -s "$WALK" in
    refuses 'not those of Axis Studio' read_capture -O studio -s actor.bvh in
}

@test "calculation frames are recognised" {
    samples neuron
    read_capture -W sensors.neuron >out
    near "$(values out 1 Hips.p{x,y,z} LeftFoot.contact RightFoot.contact)" '0 1 0 1 0'
    near "$(values out 2 time Head.qw RightFoot.contact)" '0.016667 nan 1'
}

@test "a rate that is not stated is assumed aloud" {
    indexed 0 1 >in
    warns '60 Hz is assumed' mocap-cat in
    has_line out '#rate 60'
}

@test "lost frames are absent rows, also where the index wraps around" {
    indexed 4294967294 4294967295 2 >in
    warns '2 of 5 frames were lost' mocap-cat -r 10 in
    near "$(column out time)" '0 0.1 0.4'
}

@test "an index that goes back, or another layout, starts a clip" {
    { indexed 5 6 1 2 && new_frame 3 360 && old_frame 360; } | mocap-cat -r 10 >out
    near "$(column out time)" '0 0.1 0 0.1 0 0'
    equal "$(grep -c '^#more' out)" 3
}

@test "a repeated frame is dropped, but an index that stands still is counted" {
    indexed 1 1 2 >in
    warns 'repeated frames were dropped: 1' read_capture in
    equal "$(xs out)" '1 2'
    { new_frame 0 354 0=100 && new_frame 0 354 0=200; } >in
    warns 'stands still' mocap-cat -r 10 in
    near "$(column out time)" '0 0.1'
    { indexed 1 2 && new_frame 2 354 0=300 && indexed 4 6; } >in
    warns '1 of 6 frames were lost' mocap-cat -r 10 in
    near "$(column out time)" '0 0.1 0.2 0.3 0.5'
}

@test "one avatar is taken, by default the first, and the others get one warning" {
    { indexed 1 && AVATAR=4 NAME='Ann B' indexed 7 && AVATAR=5 indexed 9 && indexed 2; } >in
    warns "avatar 4 'Ann B'" read_capture in
    equal "$(xs out) $(wc -l <err | tr -d ' ')" '1 2 1'
    for choice in 4 'Ann B' Ann%20B; do
        read_capture -q -O avatar="$choice" in >out
        equal "$(xs out)" 7
    done
    refuses "avatar 'Bob' did not turn up" read_capture -O avatar=Bob in
    refuses 'only 3 of the 4 avatars' read_capture -O avatars=4 in
}

@test "avatars side by side are matched by index, however they arrive" {
    { AVATAR=1 NAME=B indexed 1 && indexed 2 3 && AVATAR=1 NAME=B indexed 2 4 && indexed 4 5; } >in
    read_capture -q -O avatars=2 in >out
    equal "$(xs out Char00:Hips)" 'nan 2 3 4 5'
    equal "$(xs out B:Hips)" '1 2 nan 4 nan'
    { indexed 1 && AVATAR=1 indexed 501 && indexed 2 && AVATAR=1 indexed 502; } >in
    read_capture -W -O avatars=2 in >out
    equal "$(xs out Char00:Hips), $(xs out Char00_1:Hips)" '1 2, 501 502'
}

@test "without an index they are matched by turn, and one that leaves holds up nothing" {
    string_frame 354 0=100 >a
    AVATAR=1 NAME=B string_frame 354 0=200 >b
    cat b a b a a b | read_capture -W -O avatars=2 >out
    equal "$(xs out Char00:Hips), $(xs out B:Hips)" 'nan 1 1 1, 2 2 nan 2'
    { cat a b && for _ in {1..50}; do cat a; done && cat a b a b; } | read_capture -q -O avatars=2 >out
    equal "$(rows out) $(values out 53 B:Hips.px)" '53 2.000000'
}

@test "string names may have blanks and numbers, or be empty" {
    for name in 'Actor 2' 'A B C' 7 Nan; do
        NAME=$name string_frame 354 0=300 | read_capture -W >out
        has_line out "#meta subject $name"
        equal "$(xs out)" 3
    done
    NAME='' string_frame 354 0=300 | read_capture -W >out
    equal "$(xs out)" 3
}

@test "a string frame with a wrong count, or without its start, is never read as a shorter one" {
    string_frame 354 0=100 >whole
    { tail -c 366 whole && tail -c 500 whole && string_frame 183 && string_frame 300 && cat whole; } >in
    warns skipped read_capture in
    equal "$(xs out)" 1
}

@test "names cannot break a line" {
    NAME=$'a\nb\e[2J' indexed 1 | read_capture -O avatars=1 >out
    has out '#joint a%0Ab%1B[2J:Hips'
}

@test "garbage, absurd counts and frames that have lost their end are skipped" {
    indexed 9 >nine
    {
        tail -c 700 nine && indexed 1
        printf 'junk || \377\335 more' && indexed 2
        old_header 4000000000 1 0 && indexed 3
        head -c 1024 nine && indexed 4
        head -c 1479 nine && indexed 5
        command_pack 4 60000 0 0 && indexed 6
        command_pack 0 4000000000 0 0 && indexed 7
        head -c 1000 nine && printf '%480s' '' | tr ' ' z && indexed 8
    } >in
    warns 'byte 0: warning: skipped' read_capture in
    equal "$(xs out)" '1 2 3 4 5 6 7 8'
    has err "$((700 + 15 + 64 + 1024 + 1479 + 64 + 64 + 1480)) bytes in all"
}

@test "pieces of every size give the same messages" {
    samples neuron
    { printf 'junk|' && cat string.neuron && head -c 800 old.neuron && cat new.neuron; } >in
    equal "$(neuron-pieces in)" '5 2'
}

@test "endless garbage takes no memory" {
    need_plain_build
    { head -c 40000000 /dev/zero | tr '\0' 7 && indexed 1; } |
        (ulimit -v 32768 && read_capture -q -F neuron) >out
    equal "$(xs out)" 1
}

@test "what is not finite is missing" {
    new_frame 0 354 0=100 6=inf 27=nan | read_capture >out
    near "$(values out 1 Hips.px RightLeg.px LeftLeg.qw)" '1 nan nan'
}

@test "a cut capture is an error, which -k turns into a warning" {
    indexed 1 2 >binary
    { string_frame 354 0=100 && string_frame 354; } >string
    for file in binary string; do
        head -c $(($(wc -c <$file) - 100)) $file >short
        refuses 'the file is cut' read_capture short
        warns 'are kept' read_capture -k short
        equal "$(xs out)" 1
    done
}

@test "compressed frames and unknown versions are named" {
    { old_header 354 1 0 1 && floats 354; } >in
    refuses compressed read_capture in
    { hex ffdd00000201 && indexed 1 | tail -c +7; } >in
    refuses 'not version 1.0 or 1.1' read_capture in
}

@test "a string capture that starts late in a frame is recognised" {
    { string_frame 354 | tail -c 100 && string_frame 354 0=100; } | read_capture -q >out
    equal "$(xs out)" 1
}
