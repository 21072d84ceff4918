load ../helpers/common

# attribute FILE PATTERN NAME: its values in the lines that match, on one line.
attribute() {
    sed -n "/$2/s/.* $3=\"\([^\"]*\)\".*/\1/p" "$1" | xargs
}

# A cross, 2 m high and 1 m wide, that faces +Z and goes 3 m that way.
cross() {
    stream '#rate 1' '#joint Hips' '#joint Head parent=Hips' '#joint LeftHip parent=Hips' \
        '#joint RightHip parent=Hips' \
        "#time $(echo {Hips,Head,LeftHip,RightHip}.p{x,y,z})" \
        '0 0 0 0 0 2 0 0.5 1 0 -0.5 1 0' '1 0 0 3 0 2 3 0.5 1 3 -0.5 1 3'
}

@test "the page's examples work" {
    examples_of mocap-to-svg.1
}

@test "the strip has poses evenly spread in time, the root's path and a scale" {
    mocap-cat -f 1:85 "$WALK" | mocap-to-svg >walk.svg
    equal "$(grep -c 'class="pose"' walk.svg)" 8
    for text in '>1: 0.000 s<' '>2: 0.100 s<' '>8: 0.700 s<' 'class="root"' 'class="scale"'; do
        has walk.svg "$text"
    done
    equal "$(mocap-cat "$WALK" | mocap-to-svg -n 23 | grep -c 'class="pose"')" 23
    equal "$(cross | mocap-to-svg | grep -c 'class="pose"')" 2
}

@test "from the front, the left is blue and on the right of the page, and up is up" {
    cross | mocap-to-svg -n 1 -V front >front.svg
    # 250 pixels for 2 m, around the middle at 504.
    near "$(attribute front.svg '<line.*#1f6fd0' x2) $(attribute front.svg '<line.*#e8710a' x2)" \
        '566.5 441.5'
    near "$(attribute front.svg '<line.*#333a42' y1) $(attribute front.svg '<line.*#333a42' y2)" \
        '290 40'
    cross | mocap-to-svg -n 1 -V back >back.svg
    near "$(attribute back.svg '<line.*#1f6fd0' x2)" 441.5
}

@test "the scale bar measures the path" {
    cross | mocap-to-svg >cross.svg
    near "$({
        attribute cross.svg 'class="root"' d
        attribute cross.svg 'class="scale"' d
        sed -n 's/.*>\([0-9.]*\) m<.*/\1/p' cross.svg
    } | tr 'MLHv\n' ' ' | awk '{ print ($3 - $1) / ($8 - $5) * $10 }')" 3 0.01
}

@test "any space and rotation form gives the same picture, and rotations alone give the poses" {
    mocap-cat -f 1:20 -p 12 "$WALK" >walk.mcs
    mocap-to-svg walk.mcs >world.svg
    mocap-space -t local walk.mcs | mocap-rot -t euler | mocap-to-svg >local.svg
    near "$(attribute local.svg '<line' y2)" "$(attribute world.svg '<line' y2)" 0.11
    equal "$(mocap-select -c rot walk.mcs | mocap-to-svg | grep -c '<line')" \
        "$(grep -c '<line' world.svg)"
}

@test "markers are dots, and what is missing is not drawn" {
    stream '#time A.px A.py A.pz B.px B.py B.pz' '0 nan nan nan nan nan nan' \
        '1 0 1 0 nan nan nan' '2 0 1 0 1 0 0' | mocap-to-svg -n 2 >dots.svg
    equal "$(grep -c 'r="2.4"' dots.svg)" 3
    has dots.svg '>1: 1.000 s<'
    lacks dots.svg nan
}

@test "a plot has units and events, and breaks at missing values and absent rows" {
    stream '#rate 1' '#event 2 Foot%20Off context=Left' '#event 99 Late' '#time A.py A.fx' \
        '0 0 5' '1 1 5' '2 nan 5' '3 1 5' '4 0 5' '7 0 5' '8 1 5' >in.mcs
    mocap-to-svg -P A.py in.mcs >plot.svg
    for text in '>A position (m)<' '>time (s)<' '>Left Foot Off<'; do has plot.svg "$text"; done
    lacks plot.svg Late
    lacks plot.svg force
    # A second is 108 pixels, from 72.
    equal "$(attribute plot.svg 'class="curve"' d | grep -o 'M[0-9]*' | xargs)" 'M72 M396 M828'
    equal "$(attribute plot.svg 'class="gap"' x), $(attribute plot.svg 'class="gap"' width)" \
        '180 504, 216 324'
    equal "$(attribute plot.svg 'class="event"' d)" 'M288 26L288 146'
    mocap-to-svg -c force in.mcs >force.svg
    has force.svg '>A force (N)<'
}

@test "a clip without positions is plotted, in its channels' units" {
    stream '#param ANALOG:LABELS char 4,2 F EMG' '#param ANALOG:UNITS char 4,2 N mV' \
        '#time EMG.s' '0 1' '0.1 2' | mocap-to-svg >emg.svg
    has emg.svg '>EMG.s (mV)<'
}

@test "a long take gives a small picture that keeps a peak of one row" {
    awk 'BEGIN {
        print "#mocap 1\n#rate 100\n#time\tA.px\tA.py\tA.pz"
        for (i = 0; i < 50000; i++) print i / 100 "\t" sin(i) "\t" (i == 31234) * 1000 "\t" i / 100
        print "#end"
    }' >long.mcs
    mocap-to-svg long.mcs >strip.svg
    mocap-to-svg -P A.py long.mcs >plot.svg
    [ "$(cat strip.svg plot.svg | wc -c)" -lt 60000 ]
    has plot.svg '>1000<'
    has plot.svg ' 32.4L'
}

@test "names cannot inject markup, and extreme values leave no nan or inf" {
    local name='<script>&"%01%EF%BF%BF]]>'
    stream "#meta source $name" "#event 0 $name" "#time $name.s B.s C.s" \
        '0 1e308 nan 1e-320' '1 -1.7e308 nan 0' | mocap-to-svg >odd.svg
    lacks odd.svg '<script'
    has odd.svg '&#60;script&#62;&#38;&#34;%01&#xfffd;'
    stream '#time A.px A.py A.pz' '0 0 0 0' | mocap-to-svg >point.svg
    stream '#time A.s' '0 0' | mocap-to-svg >single.svg
    run ! grep -E 'nan|inf' odd.svg point.svg single.svg
    need xmllint
    xmllint --noout odd.svg point.svg single.svg
}

@test "clips are drawn below one another, even empty ones" {
    (cross && stream '#time A.px A.py A.pz' && cross) >clips.mcs
    warns 'no rows' mocap-to-svg clips.mcs
    has out '>Clip 3<'
    equal "$(grep -c 'class="root"' out)" 2
}

@test "what cannot be drawn is refused, with nothing written" {
    cross >cross.mcs
    refuses 'the nearest names are Hips' mocap-to-svg -P Hisp.py cross.mcs
    refuses 'such as Head.px' mocap-to-svg -P Head.y cross.mcs
    refuses 'leaves no column' mocap-to-svg -c force cross.mcs
    refuses 'mocap-cat first' mocap-to-svg "$WALK"
    refuses 'limit of 1e+09 m' mocap-to-svg <(stream '#time A.px A.py A.pz' '0 1e300 0 0')
    refuses '#end' mocap-to-svg <(cross && cross | sed '$d')
    [ ! -s out ]
    misused 'front, back' mocap-to-svg -V below cross.mcs
    misused 'strip' mocap-to-svg -n 3 -P Hips cross.mcs
}

@test "takes of the corpus give well-formed pictures" {
    need_corpus
    need xmllint
    for file in bvh/xsens_test2.bvh kinect/azure_400.rec c3d/eb015_intel_int.c3d; do
        mocap-cat -q "$MOCAP_CORPUS/$file" | mocap-to-svg >take.svg
        xmllint --noout take.svg
        equal "$(grep -c 'class="pose"' take.svg)" 8
    done
}

@test "a force is an arrow from its point, a metre long for 1000 N" {
    stream '#time top.px top.py top.pz P.px P.py P.pz P.fx P.fy P.fz' \
        '0 1 0.5 0 0 0 0 0 500 0' '1 1 0.5 0 0 0 0 0 5 0' | mocap-to-svg -W -V front >out
    equal "$(grep -c 'class="force"' out)" 1
    # It ends as high as the marker that is 0.5 m up.
    near "$(sed -n 's/.*class="force".* d="M[^L]*L[0-9.]* \([0-9.]*\).*/\1/p' out)" \
        "$(sed -n 's/<circle.* cy="\([0-9.]*\)" r="2.4".*/\1/p' out | sort -n | head -n 1)"
}
