load ../helpers/common

setup() {
    enter_scratch
    samples gltf
}

changed() {
    sed "$1" inline.gltf >changed.gltf
    mocap-cat "${@:2}" changed.gltf
}

@test "the page's examples work" {
    examples_of mocap-gltf.5
}

@test "the corpus's files give their expected values" {
    HAS_FLOATS=1 corpus_cases . gltf
}

@test "each form gives the same arm, with a row for each key from time 0" {
    for file in *.gltf; do
        mocap-cat -W -g wave "$file" >out
        has_line out '#rate 1'
        has_line out '#joint node0 parent=Arm offset=0.6,0,0'
        near "$(column out time) $(values out 2 node0.p{x,y} Arm.q{w,z})" '0 1 0 1.6 0.707107 0.707107'
    done
    mocap-cat <binary.gltf | cmp - <(mocap-cat < <(cat inline.gltf))
}

@test "-O rate samples linear, stepped, cubic and packed curves" {
    mocap-cat -g wave -O rate=4 inline.gltf >out
    near "$(values out 2 Arm.qz)" 0.19509
    changed s/LINEAR/STEP/ -g wave -O rate=4 >out
    near "$(column out Arm.qz)" '0 0 0 0 0.707107'
    changed 's/"output": 1/"output": 3/' -g wave -O rate=4 >out
    near "$(values out 2 Arm.qz)" 0.19509
    # From 0 to 1 with slopes of 2 and 0 is 2t - t², and the node above doubles it.
    mocap-cat -g rise -O rate=2 inline.gltf >out
    near "$(column out Arm.py)" '0 1.5 2'
}

@test "each animation is a clip, and a file without one gives its rest pose" {
    equal "$(mocap-cat inline.gltf | sed -n 's/^#meta action //p' | xargs)" 'wave rise'
    equal "$(mocap-info inline.gltf | awk '$1 == "group:" { print $2 }' | xargs)" 'wave rise'
    refuses "the file has 'wave', 'rise'" mocap-cat -g run inline.gltf
    changed 's/"animations"/"extras"/' -W >out
    near "$(rows out) $(values out 1 node0.p{x,y})" '1 0.6 1'
}

@test "without a skin the joints are VRMA's human bones, or else all nodes" {
    changed 's/"skins".*/"extensions": {"VRMC_vrm_animation": {"humanoid": {"humanBones": {"hips": {"node": 1}}}}}}/' -g 1 >out
    equal "$(grep -c '^#joint' out)" 1
    changed 's/"skins"/"extras"/' -g 1 >out
    equal "$(grep -c '^#joint' out)" 3
}

@test "what mocap-to-gltf writes reads back the same" {
    mocap-cat -o walk "$WALK"
    mocap-resample -r 30000/1001 -o ntsc walk
    stream "#time $(echo {a,b}.p{x,y,z})" '0 1 2 3 4 5 6' '0.1 nan nan nan 4 5 7' '0.35 1 2 4 4 5 8' >markers
    mocap-cat -g wave -o arm inline.gltf
    for take in walk ntsc markers arm; do
        mocap-to-gltf $take | mocap-cat -W >back
        mocap-diff -P 1e-5 back $take
        equal "$(grep '^#rate' back)" "$(grep '^#rate' $take)"
    done
    cat walk markers | mocap-to-gltf -q | mocap-cat | mocap-diff -P 1e-5 - <(cat walk markers)
}

@test "a buffer is never read from a URL or another folder" {
    mkdir inner && cp 'arm keys.bin' inner
    for uri in ../arm%20keys.bin %2E%2E%2Farm%20keys.bin "$PWD/arm%20keys.bin" http://127.0.0.1/a.bin; do
        sed "s|arm%20keys.bin|$uri|" beside.gltf >inner/take.gltf
        refuses 'a URL or in another folder' mocap-cat inner/take.gltf
    done
    refuses 'name this one as an operand' mocap-cat <beside.gltf
    rm 'arm keys.bin'
    refuses "'arm keys.bin' is not a file beside" mocap-cat beside.gltf
}

@test "what is rare is refused by name, and damage and huge claims at once" {
    refuses 'version 1' changed 's/"2.0"/"1.0"/'
    refuses sparse changed 's/"type": "SCALAR"/&, "sparse": {}/'
    refuses meshopt changed 's/"buffer": 0/&, "extensions": {"EXT_meshopt_compression": {}}/'
    refuses cycle changed 's/"translation": \[0.3, 0, 0\]/"children": [2]/'
    refuses 'nodes is absent or past the 3' changed 's/"node": 1/"node": 7/'
    refuses cut mocap-cat <(head -c 1100 binary.gltf)
    need_plain_build
    limited() { (ulimit -v 32768 && "$@"); }
    refuses 'shorter than the curves' limited changed 's/"count": 2,/"count": 900000000,/; s/128/99000000000/g'
}
