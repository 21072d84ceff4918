load ../helpers/common
# shellcheck source=tests/helpers/bytes.sh
. "$TESTS/helpers/bytes.sh"
# shellcheck source=tests/helpers/v-bytes.sh
. "$TESTS/helpers/v-bytes.sh"

setup_file() {
    cd "$BATS_FILE_TMPDIR" && samples v
}

setup() {
    enter_scratch
    cp "$BATS_FILE_TMPDIR"/*.v* .
}

# counters 'ID:FRAME...' [GROUPS]: groups a, b and c at 10, 10 and 30 Hz, or the first GROUPS of
# them, with these records. Each holds one short, its frame number.
counters() {
    local words
    {
        v_group 0 a 3 2 10 'x:a S'
        [ "${2:-3}" -lt 2 ] || v_group 1 b 3 2 10 'x:b S'
        [ "${2:-3}" -lt 3 ] || v_group 2 c 3 2 30 'x:c S'
    } | v_start
    read -ra words < <(awk -F: -v RS=' ' '
        NF == 2 { printf "le16: 8 %d le32: %d le16: %d ", $1, $2, $2 } END { print "" }' <<<"$1")
    pack "${words[@]}"
}

# spoil FILE RECORDS: gives the record that is so many from the end a wrong length.
spoil() {
    u8 9 | dd of="$1" bs=1 seek=$(($(wc -c <"$1") - 10 * $2)) conv=notrunc 2>/dev/null
}

@test "the page's examples work" {
    examples_of mocap-v.5
}

@test "the corpus's V-file gives its expected values" {
    corpus_cases '(^| )v/[^ ]*$'
}

@test "the corpus's VSK gives offsets at which the recorded bodies stand" {
    need_corpus
    mocap-cat -s "$MOCAP_CORPUS/v/gesture.vsk" -f 1000:1000 "$MOCAP_CORPUS/v/gesture.v" >all
    sed 's/NeffGesture2_07-07://g' all | mocap-space -t local >out
    equal "$(grep -c '^#joint' out)" 22
    has_line out '#joint rfemur parent=pelvis offset=0,-0.104741,0'
    near "$(values out 1 rfemur.p{x,y,z} ltibia.p{x,y,z})" '0 -0.104741 0 0 0 -0.41727' 1e-5
}

@test "bodies and markers of two subjects become metres with Y up" {
    mocap-cat -q lab.v >out
    has_line out '#rate 100'
    near "$(values out 1 Ann:Hips.p{x,y,z} Ann:Hips.q{w,x,y,z})" '1 3 -2 0.707107 -0.707107 0 0'
    near "$(values out 2 Ann:Hips.q{w,x,y,z})" '0.5 -0.5 0.5 0.5'
    near "$(values out 1 Bob:Left%20Toe.p{x,y,z})" '0.01 0.03 -0.02'
    mocap-cat -q -u cm -a y lab.v >out
    near "$(values out 1 Ann:Hips.p{x,y,z} Ann:Hips.qw)" '10 20 30 1'
}

@test "occluded and omitted are nan, and a frame that all groups omit is absent" {
    mocap-cat -q lab.v >out
    near "$(column out time)" '0 0.01 0.03'
    near "$(column out Bob:Left%20Toe.px)" '0.01 nan nan'
    equal "$(column out Bob:Left%20Toe.E)" '0.1 -1 nan'
}

@test "angle-axis vectors are right near 0, past pi, and when missing" {
    {
        v_group 0 '' 6 8 1 'x:a A-' | v_start
        v_record 0 1 le_double: 2e-9 0 0
        v_record 0 2 le_double: 0 4 0
        v_record 0 3 le_double: nan nan nan
        v_record 0 4 le_double: inf 0 0
    } | mocap-cat -a y -p 12 >out
    near "$(values out 1 x:a.q{w,x})" '1 1e-9' 1e-12
    near "$(values out 2 x:a.q{w,y})" '0.416146836547 -0.909297426826' 2e-12
    equal "$(values out 3 x:a.q{w,z}) $(values out 4 x:a.qw)" 'nan nan nan'
}

@test "every storage type is read" {
    {
        {
            v_group 1 '' 1 1 1 'x:byte S'
            v_group 2 '' 2 1 1 'x:text S'
            v_group 3 '' 3 2 1 'x:short S'
            v_group 4 '' 4 4 1 'x:long S'
            v_group 5 '' 5 4 1 'x:float S'
            v_group 6 '' 6 8 1 'x:double S'
            v_group 7 '' 7 1 1 'x:bool S'
        } | v_start
        v_record 7 1 u8: 9
        v_record 6 1 le_double: 1584031234.567891
        v_record 5 1 le_float: 1.5e-7
        v_record 4 1 le32: -2147483648
        v_record 3 1 le16: -300
        v_record 2 1 text: A
        v_record 1 1 u8: 255
    } | mocap-cat -W >out
    near "$(values out 1 x:{byte,text,short,long,float,double,bool}.s)" \
        '255 65 -300 -2147483648 1.5e-7 1584031234.567891 1' 0
}

@test "forces, moments and the Blade rate" {
    mocap-cat -W blade.v >out
    has_line out '#rate 59.94'
    has_line out '#meta subject Ann'
    near "$(values out 1 Ann:Hand.{f,m}{x,y,z})" '1 3 -2 1 3 -2'
    near "$(column out Ann:Hand.px)" '0.001 0.002 nan'
}

@test "a suffix without a field of its own keeps its value, in and out" {
    {
        v_group 0 '' 3 2 1 'x:m C-1 E E- e- f- m- p- F-Z' 'x:n Q.1 px' | v_start
        v_record 0 1 le16: $(seq 20)
    } | mocap-cat -W >first
    mocap-to-v first | tee again.v | mocap-cat >second
    for file in first second; do
        equal "$(values $file 1 x:m.{C-1,E,{E,e,f,m,p}-{X,Y,Z},F-Z} x:n.{Q_1,px_})" "$(seq 20 | xargs)"
    done
    has again.v 'x:m <e-Y>'
}

@test "model outputs do not pass for positions" {
    {
        v_param Point:Angles 2 '8 1' padded8: Knee
        v_param Point:Reactions 2 '8 1' padded8: x:LANK
    } >params
    {
        v_group 0 '' 3 2 1 'x:Knee P-' 'x:LANK.F P-' 'x:LANK.P P-' | v_start params
        v_record 0 1 le16: 10 20 30 1 2 3 1000 0 0
    } | mocap-cat >out
    near "$(values out 1 x:Knee.{px,P-Y} x:LANK.F.P-Z x:LANK.P.px)" 'absent 20 3 1'
}

@test "a repeated label is another entity, with its own flag" {
    {
        v_group 0 '' 3 2 1 'x:m P- O' 'x:m P- O' | v_start
        v_record 0 1 le16: 1000 0 0 0 0 0 0 1
    } | mocap-cat >out
    near "$(values out 1 x:m.px x:m_2.px)" '1 nan'
}

@test "binary samples are scaled by label, by order, or not at all" {
    mocap-cat -q -g Plate lab.v >out
    equal "$(column out Lab:Fz.s) $(column out Lab:EMG.s)" '1 -4 0.1 -0.1'
    v_group 0 '' 3 2 1 'x:a B' 'x:b B' >groups
    v_record 0 1 le16: 10 10 >records
    v_param Analogue:Recs:Scale 5 2 le_float: 2 3 >params
    v_start params <groups | cat - records | mocap-cat -W >out
    equal "$(values out 1 x:a.s x:b.s)" '20 30'
    v_start <groups | cat - records >raw.v
    warns unscaled mocap-cat raw.v
    equal "$(values out 1 x:a.s)" 10
}

@test "-g takes a name, a part of one, numbers or a rate" {
    warns "not read: 'Plate' (200 Hz)" mocap-cat lab.v
    for group in plate 7 200Hz pla; do
        mocap-cat -q -g $group lab.v >out
        has_line out '#rate 200'
        near "$(column out time)" '0 0.005'
    done
    mocap-cat -q -g markers lab.v >out
    near "$(values out 1 Ann:Hips.px Bob:Left%20Toe.px)" 'absent 0.01'
    mocap-cat -q -g 0,1 lab.v >out
    near "$(values out 1 Ann:Hips.px Bob:Left%20Toe.px)" '1 0.01'
    refuses "7 'Plate' (200 Hz), 0 'Global Bodies'" mocap-cat -g 3 lab.v
    refuses 'differ in rate' mocap-cat -g 0,7 lab.v
}

@test "-g still heeds the flags in another group, which add no rows" {
    {
        { v_group 0 a 3 2 1 'x:a T-' && v_group 1 flags 1 1 1 'x:a O' 'x:b O'; } | v_start
        for frame in 1 2 3; do v_record 1 $frame u8: $((frame / 3)) 0; done
        for frame in 2 3; do v_record 0 $frame le16: 1000 0 0; done
    } >in.v
    mocap-cat -g a in.v >out
    near "$(column out x:a.px)" '1 nan'
    lacks out x:b
    mocap-cat -g a -f 2: in.v >out
    near "$(column out time)" 2
}

@test "groups join by frame number in any order, from a file or a pipe" {
    for order in '0:1 0:2 0:3 0:6 1:2 1:3 1:4 2:1' '1:2 2:1 1:3 1:4 0:1 0:2 0:3 0:6' \
        '0:1 1:2 0:2 0:3 1:3 2:1 2:2 0:6 1:4'; do
        counters "$order" >in.v
        mocap-cat -q in.v >file
        mocap-cat -q < <(cat in.v) >pipe
        for out in file pipe; do
            equal "$(column $out x:a.s), $(column $out x:b.s)" '1 2 3 nan 6, nan 2 3 4 nan'
        done
    done
}

@test "groups nearly in step need no temporary file on a pipe" {
    counters '0:1 1:1 2:1 1:2 0:2 0:3 0:4 1:4' | TMPDIR=/nonexistent mocap-cat -q >out
    equal "$(column out x:b.s)" '1 2 nan 4'
}

@test "groups far out of step on a pipe join through a temporary file" {
    {
        counters '0:1 0:2' 3
        pack le16: 32766 9 zeros: 32764 >stray
        for _ in {1..20}; do cat stray; done
        pack le16: 8 1 le32: 1 le16: 7 8 1 le32: 2 le16: 8
    } >in.v
    mocap-cat -q < <(cat in.v) >out
    equal "$(column out x:a.s), $(column out x:b.s)" '1 2, 7 8'
    TMPDIR=/nonexistent refuses 'temporary file' mocap-cat < <(cat in.v)
}

@test "-f jumps over what comes before, in each regular layout" {
    counters "$(echo 0:{1..40} 0:{101..160})" 1 >one.v
    counters "$(awk 'BEGIN { for (i = 1; i <= 100; i++)
        printf "0:%d 2:%d 2:%d 1:%d 2:%d ", i, 3 * i - 2, 3 * i - 1, i, 3 * i }')" >mixed.v
    counters "$(echo 2:{1..50} 1:{11..100} 0:{1..100})" >apart.v
    spoil one.v 50
    spoil mixed.v 250
    spoil apart.v 50
    for file in one mixed apart; do refuses 'is damaged' mocap-cat $file.v; done
    mocap-cat -f 90:92 one.v >out
    equal "$(column out x:a.s)" '150 151 152'
    for file in mixed apart; do
        mocap-cat -q -f 99: $file.v >out
        near "$(column out time) $(column out x:a.s) $(column out x:b.s)" '9.8 9.9 99 100 99 100'
    done
    mocap-cat -g c -f 290:291 mixed.v >out
    equal "$(column out x:c.s)" '290 291'
}

@test "-f counts rows in irregular layouts too, and past the end" {
    for order in '0:1 1:1 0:2 1:2 0:5 1:5 0:6 1:6 0:7 1:7' '0:1 0:2 1:5 1:6 1:7' \
        '0:1 1:1 0:2 1:5 0:6 1:6 0:7 1:7'; do
        counters "$order" 2 >in.v
        mocap-cat -f 4:5 in.v >out
        equal "$(column out x:b.s)" '6 7'
        mocap-cat -f 4:4 < <(cat in.v) >out
        equal "$(column out x:b.s)" 6
        warns 'none of the 5 rows' mocap-cat -f 9: in.v
    done
}

@test "every parameter type is carried, and goes back as the same bytes" {
    {
        v_param MATRIX 4 '3 2' le32: 0 1 2 3 4 -5
        v_param Human 0 '' le16: 2
        v_param Human:Name 2 '6 2' padded6: 'A "b"' ''
        v_param Bytes 1 '2 1 2' u8: 0 1 128 255
        v_param Short 3 '' le16: -32768
        v_param Float 5 5 le_float: 0.1 -3.4028234e38 1e-40 inf 16777216
        v_param Double 6 '' le_double: 0.30000000000000004
        v_param 'Is On' 7 2 u8: 1 0
        v_param Latin 2 4 hex: 61e90a00
        v_param Empty 5 '3 0'
    } >params
    { v_group 0 '' 1 1 1 'x:a S' | v_start params && v_record 0 1 u8: 1; } | mocap-cat -W >out
    grep '^#param' out | diff - <(
        cat <<'END'
#param MATRIX int32 3,2 0 1 2 3 4 -5
#param Human struct - 2
#param Human:Name char 6,2 A%20%22b%22 ""
#param Bytes byte 2,1,2 0 1 128 255
#param Short int16 - -32768
#param Float float 5 0.1 -3.4028235e+38 9.99995e-41 inf 16777216
#param Double double - 0.30000000000000004
#param Is%20On bool 2 1 0
#param Latin char 4 a%E9%0A
#param Empty float 3,0
END
    )
    mocap-resample -r 2 out | mocap-to-v | od -An -v -tx1 | tr -d ' \n' >written
    has written "$(od -An -v -tx1 params | tr -d ' \n')"
}

@test "the hierarchy and events are understood, and mocap-info lists all" {
    mocap-cat -q lab.v >out
    has_line out '#joint Ann:Hips offset=0,0.9,0'
    has_line out '#joint Ann:Knee parent=Ann:Hips offset=0,0,-0.4'
    has_line out '#event 0.01 Foot%20Strike context=Left subject=Ann description=a%3Db%2C%20c icon=2 generic=1'
    has_line out '#event 123.5 Late'
    mocap-info -q lab.v >out
    has out 'Plate (200 Hz, 2 channels; not read'
    has out 'Global Bodies (100 Hz, 6 channels)'
    has out 'ForcePlatform:Zero int16 2 1 10'
    has out '0.010000 Foot Strike context=Left'
}

@test "the standard groups survive V to V" {
    mocap-cat -q lab.v >poses
    mocap-cat -q -g Plate lab.v >plate
    mocap-to-v -W -o again.v poses plate
    mocap-cat -q again.v >again
    diff <(grep -E '^#(param|event|joint)' poses | sort) \
        <(grep -E '^#(param|event|joint)' again | grep -v DatagroupID | sort)
    mocap-diff poses again
    mocap-cat -g analogue again.v | mocap-diff plate -
}

@test "-s places local bodies: free, hinged, two-axis and rigid" {
    mocap-cat -W -a y -s arm.vsk arm.v >out
    has_line out '#joint Ann:wrist parent=Ann:elbow offset=0.2,0,0'
    near "$(values out 1 'Ann:R&D'.{px,py,pz,qw,qx})" '0.6 0 1 0.707107 0.707107'
    near "$(values out 2 Ann:{elbow,wrist,'R&D'}.p{x,y,z})" '0 0.3 1  0 0.3 0.8  -0.1 0.3 0.8'
    near "$(values out 2 Ann:elbow.q{w,x,y,z})" '0.5 -0.5 0.5 0.5'
    warns '-s FILE.vsk places them' mocap-cat arm.v
    near "$(values out 2 Ann:elbow.a-H Ann:shoulder.t-Z)" '1.570796 1000'
}

@test "Segment:Recs places local bodies, under a global one too" {
    {
        v_param Segment:Recs:Name 2 '4 3' padded4: x:x x:b x:c
        v_param Segment:Recs:ParentID 2 '4 3' padded4: x x:x x:b
        v_param Segment:Recs:Position 5 '3 3' le_float: 0 0 0 1000 0 0 500 0 0
        v_param Segment:Recs:Orientation 5 '3 3' le_float: 0 0 0 0 0 1.5707964 0 0 0
    } >params
    {
        v_group 0 '' 6 8 1 'x:x A- T-' 'x:b a- O' 'x:c t-' | v_start params
        v_record 0 1 le_double: 0 0 0 0 0 2000 1.5707963 0 0 0 0 0 100
        v_record 0 2 le_double: 0 0 0 0 0 2000 0 0 0 1 0 0 100
    } >in.v
    mocap-cat -W -a y in.v >out
    near "$(values out 1 x:b.p{x,y,z} x:b.q{w,x,y,z} x:c.p{x,y,z})" '1 0 2 0.5 0.5 0.5 0.5 1.1 0 2'
    near "$(values out 2 x:b.qw x:c.px)" 'nan nan'
    mocap-cat -A -a y in.v >out
    near "$(values out 1 x:c.p{x,y,z})" '1.1 0.5 2'
}

@test "a VSK goes to the subject that it is named after, or else to all that fit" {
    { v_group 0 '' 1 1 1 'Ann:elbow T-' 'Bob:elbow T-' | v_start && v_record 0 1 zeros: 6; } >in.v
    mocap-cat -s arm.vsk in.v >out
    has out '#joint Ann:elbow parent=Ann:shoulder'
    has out '#joint Bob:elbow parent=Bob:shoulder'
    awk '{ printf "%s\r\n", $0 }' arm.vsk | iconv -f UTF-8 -t UTF-16 >Bob.vsk
    mocap-cat -s Bob.vsk in.v >out
    has out '#joint Bob:elbow parent=Bob:shoulder offset=0.3,0,0'
    lacks out '#joint Ann'
}

@test "a bad VSK is refused" {
    refuses 'none of the segments' mocap-cat -s arm.vsk blade.v
    refuses 'no Segment element' mocap-cat -s "$WALK" arm.v
    head -n 12 arm.vsk >bad.vsk
    refuses "bad.vsk:12: the file is cut inside the segment 'elbow'" mocap-cat -s bad.vsk arm.v
    sed 's/"-Back/"-Front/' arm.vsk >bad.vsk
    refuses "'-Front' in the segment 'wrist'" mocap-cat -s bad.vsk arm.v
}

@test "what is unknown is skipped with a warning" {
    {
        v_magic
        pack le32: 3 padded28: CAMERAS hex: 010203
        { v_param New 9 '' hex: 0102030405 && v_param Old 1 '' u8: 4; } | v_section parameter
        { v_group 0 odd 12 3 1 'x:a S' && v_group 1 '' 1 1 1 'x:b S'; } >groups
        pack le32: "$(wc -c <groups)" text: DATAGROUP hex: 00ffee zeros: 16
        cat groups
        v_terminator
        v_record 0 1 zeros: 3
        v_record 9 1 zeros: 5
        v_record 1 1 u8: 42
    } >in.v
    warns "section 'CAMERAS'" mocap-cat in.v
    has err "parameter 'New'"
    has err "data group 0 'odd'"
    has err 'no declared data group'
    has_line out '#param Old byte - 4'
    equal "$(column out x:b.s)" 42
}

@test "a cut file is refused, and -k keeps the whole frames" {
    counters '0:1 1:1 0:2 1:2' 2 >whole.v
    size=$(wc -c <whole.v)
    for missing in 1 9 11 19; do
        head -c $((size - missing)) whole.v >cut.v
        refuses 'the file is cut' mocap-cat cut.v
        warns 'the file is cut' mocap-cat -k cut.v
        equal "$(column out x:a.s)" 1
    done
    head -c 50 whole.v >cut.v
    refuses 'cut in its static area' mocap-cat -k cut.v
}

@test "damage is refused with its place" {
    counters '0:2 0:2' 1 >in.v
    refuses "byte $(($(wc -c <in.v) - 10)): frame 2 of data group 0 comes after frame 2" mocap-cat in.v
    { v_group 0 '' 1 1 1 'x:a S' && v_group 0 '' 1 1 1 'x:b S'; } | v_start >in.v
    refuses 'two data groups have the ID 0' mocap-cat in.v
    v_param Big 6 '32767 32767 32767' zeros: 8 >params
    v_start params </dev/null >in.v
    refuses "'Big' needs more bytes" mocap-cat in.v
    { v_magic && v_terminator && v_record 0 1 u8: 1; } >in.v
    refuses 'no DATAGROUP' mocap-cat in.v
    { v_group 0 '' 1 1 0 'x:a S' | v_start && v_record 0 3 u8: 1; } >in.v
    refuses 'state the true rate with -r' mocap-cat in.v
    mocap-cat -r 4 in.v >out
    near "$(column out time)" 0.5
}

@test "analogue channels that share a label each have their own scale" {
    {
        v_param Analogue:Recs:Label 2 '4 3' padded4: Fz Fz Fz
        v_param Analogue:Recs:Scale 5 3 le_float: 2 10 100
    } >params
    {
        v_group 0 '' 3 2 1 'P1:Fz B' 'P2:Fz B' 'P2:Fz B' | v_start params
        v_record 0 1 le16: 5 5 5
    } | mocap-cat -W >out
    equal "$(values out 1 P1:Fz.s P2:Fz.s P2:Fz_2.s)" '10 50 500'
}

@test "a VSK may have its rest pose in the joints, as from Nexus" {
    cat >nexus.vsk <<'END'
<KinematicModel><Skeleton><Segment NAME="hip">
  <JointFree PRE-POSITION="0 0 0" POST-POSITION="0 0 0 "/>
  <Segment NAME="knee">
    <JointBall PRE-POSITION="100 0 0" PRE-ORIENTATION="1.5707963 0 0">
      <JointTemplate PRE-POSITION="Length/2 0 0"/>
    </JointBall>
</Segment></Segment></Skeleton></KinematicModel>
END
    {
        v_group 0 '' 3 2 1 'x:hip A- T-' 'x:knee a-' | v_start
        v_record 0 1 le16: 0 0 0 0 0 0 0 0 0
    } >nexus.v
    mocap-cat -W -a y -s nexus.vsk nexus.v >out
    near "$(values out 1 x:knee.{px,py,pz,qw,qx})" '0.1 0 0 0.707107 0.707107'
    sed 's/POST-POSITION="0/POST-POSITION="5/' nexus.vsk >post.vsk
    warns 'POST-POSITION' mocap-cat -s post.vsk nexus.v
}

@test "translations that Point:Angles lists are angles, and local markers are placed by their segment" {
    {
        v_param Point:Angles 2 '7 1' padded7: S:Knee
        v_param Marker:Recs:Name 2 '5 1' padded5: S:lm
        v_param Marker:Recs:ParentID 2 '4 1' padded4: S:b
    } >parameters
    {
        v_group 0 All 6 8 100 'S:b A- T-' 'S:lm p-' 'S:Knee T-' | v_start parameters
        v_record 0 1 le_double: 0 0 1.5707963267948966 1000 2000 3000 100 0 0 60 5 10
    } | mocap-cat -W >out
    near "$(values out 1 S:lm.p{x,y,z} S:Knee.angle_{x,y,z})" '1 3 -2.1 60 5 10'
}

@test "the specification's own labels are positions, and a group's record may go on after them" {
    {
        pack sized16: le16: 1 counted: L-frame u8: 5 4 le_float: 60 le16: 3 counted: A-TX A-TY A-TZ \
            u8: 1 2 3 | v_start
        v_record 1 1 le_float: 100 200 300
    } | mocap-cat -W >out
    near "$(values out 1 A.p{x,y,z})" '0.1 0.3 -0.2'
}
