load ../helpers/common

# need_module NAME: skips the test unless node finds it, as through NODE_PATH.
need_module() {
    need node
    [ -d "$SOURCE/.ci" ] || skip "the glue to node is in .ci, which a release does not have"
    node -e 'require.resolve(process.argv[1])' "$1" 2>/dev/null || skip "$1 is not in NODE_PATH"
}

markers() {
    stream '#rate 10' '#time LA.px LA.py LA.pz RA.px RA.py RA.pz Lost.px Lost.py Lost.pz' \
        '5.0 1 2 3 nan nan nan nan nan nan' '5.1 nan nan nan 4 5 6 nan nan nan' \
        '5.3 1.5 2 3 4 5.5 6 nan nan nan'
}

# A free arm in irregular time, whose elbow is lost for a frame, beside a marker.
tracked_arm() {
    stream '#joint A free' '#joint B parent=A free' '#joint C%22%5C%0A<é parent=B free' \
        '#time A.px A.py A.pz A.qw A.qx A.qy A.qz B.px B.py B.pz C%22%5C%0A<é.px C%22%5C%0A<é.py C%22%5C%0A<é.pz M.px M.py M.pz' \
        '0 0 1 0 1 0 0 0 0.3 1 0 0.6 1 0 2 0 0' '0.04 0 1 0 0.6 0.8 0 0 nan nan nan 0.5 1.2 0 2 0 1' \
        '0.07 1 1 0 -0.6 0 0.8 0 1 1.31 0 1 1.5 0.2 nan nan nan'
}

# Writes NAME.mcs and NAME.glb for each kind of take, and with the corpus for real ones too.
make_takes() {
    local file
    mocap-cat "$WALK" >walk.mcs
    markers >markers.mcs
    tracked_arm >arm.mcs
    mocap-select -f 3:3 walk.mcs >pose.mcs
    if [ -n "${MOCAP_CORPUS-}" ]; then
        for file in bvh/xsens_test2.bvh kinect/azure_400.rec kinect/kinect1_60.skel c3d/eb015_intel_int.c3d; do
            mocap-cat -q -o "${file#*/}.mcs" "$MOCAP_CORPUS/$file"
        done
        has eb015_intel_int.c3d.mcs nan
    fi
    for file in *.mcs; do
        mocap-to-gltf -q -o "${file%.mcs}.glb" "$file"
    done
}

# number_at FILE OFFSET: a little-endian 32-bit one.
number_at() {
    od -An -v -t u1 -j "$2" -N 4 "$1" | awk '{ print $1 + 256 * ($2 + 256 * ($3 + 256 * $4)) }'
}

# occurrences FILE TEXT
occurrences() {
    grep -aoF -- "$2" "$1" | awk 'END { print NR }'
}

@test "the page's examples work" {
    examples_of mocap-to-gltf.1
}

@test "the container's lengths add up" {
    markers | mocap-to-gltf -W >a.glb
    equal "$(head -c 4 a.glb) $(number_at a.glb 4)" 'glTF 2'
    near "$(number_at a.glb 8)" "$(wc -c <a.glb)"
    json=$(number_at a.glb 12)
    equal $((json % 4)) 0
    equal $((28 + json + $(number_at a.glb $((20 + json))))) "$(number_at a.glb 8)"
}

@test "the Khronos validator has no error and no warning" {
    need_module gltf-validator
    make_takes
    stream '#joint A' '#joint B parent=A offset=0,1,0' '#time A.px A.py A.pz' >empty.mcs
    warns 'no animation' mocap-to-gltf -o empty.glb empty.mcs
    mocap-to-gltf -q -R -u mm -a z -o all.glb ./*.mcs
    for file in *.glb; do
        node "$SOURCE/.ci/gltf-validate.js" "$file"
    done
}

@test "assimp loads the bones and the animation" {
    need assimp
    make_takes
    for file in *.glb; do
        assimp info "$file" >report
        grep -Eq '^Animations: +1$' report
        grep -Eq '^Bones: +[1-9]' report
    done
}

@test "three.js poses the nodes and the mesh as the stream does, and hides lost markers" {
    need_module three
    make_takes
    for file in *.mcs; do
        node "$SOURCE/.ci/gltf-play.js" "${file%.mcs}.glb" 0 <"$file"
    done
}

@test "each clip plays on its own bone lengths, from any space and form" {
    need_module three
    mocap-cat "$WALK" >a.mcs
    mocap-cat -u 0.012 "$WALK" >b.mcs
    markers >c.mcs
    mocap-space -t local b.mcs | mocap-quat2aa | mocap-to-gltf -q -o all.glb a.mcs - c.mcs
    node "$SOURCE/.ci/gltf-play.js" all.glb 0 <a.mcs
    node "$SOURCE/.ci/gltf-play.js" all.glb 1 <b.mcs
    node "$SOURCE/.ci/gltf-play.js" all.glb 2 <c.mcs
    exits 1 'is at' node "$SOURCE/.ci/gltf-play.js" all.glb 0 <b.mcs
}

@test "clips of one skeleton share a figure, and another gets its own" {
    mocap-cat "$WALK" "$WALK" >two.mcs
    mocap-to-gltf -W -o a.glb two.mcs
    equal "$(occurrences a.glb '"samplers"') $(occurrences a.glb '"skin"')" '2 1'
    markers >markers.mcs
    warns 'different skeletons' mocap-to-gltf two.mcs markers.mcs two.mcs
    equal "$(occurrences out '"samplers"') $(occurrences out '"skin"')" '5 2'
    has out '"name":"clip_3"'
}

@test "-u and -a change the world" {
    stream '#time M.px M.py M.pz' '0 1 2 3' | mocap-to-gltf -u cm -a z >a.glb
    has a.glb '"translation":[100,-300,200]'
}

@test "names stay inside their strings, and a joint's gap is told" {
    tracked_arm >in
    warns "'B' has gaps" mocap-to-gltf in
    has out '"name":"C\u0022\u005c\u000a\u003cé"'
}

@test "what glTF cannot hold is refused, and leaves no file" {
    stream '#time a.s' '0 1' >in
    refuses 'no positions and no rotations' mocap-to-gltf -o a.glb in
    stream '#time M.px M.py M.pz' '0 1e40 0 0' >in
    refuses limit mocap-to-gltf -o a.glb in
    stream '#time M.px M.py M.pz' '0 0 0 0' '100000 0 0 0' '100000.001 0 0 0' >in
    refuses limit mocap-to-gltf -o a.glb in
    markers | sed '$d' >in
    exits 1 '' mocap-to-gltf -o a.glb in
    [ ! -e a.glb ]
}
