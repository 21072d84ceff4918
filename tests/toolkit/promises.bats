# What a release wrote still opens, and what worked with it still works. Each folder of
# tests/promises holds files that one release made from the sample walk, a script, and what that
# release printed for it. They are never made anew.
load ../helpers/common

@test "the files of each release open whole, and agree with the take that they were made from" {
    mocap-cat -f 1:5 "$WALK" >walk.mcs
    for release in "$TESTS"/promises/*/; do
        for file in "$release"*.mcs; do
            mocap-cat -W "$file" | cmp - "$file"
        done
        for file in world.mcs local.mcs world.v markers.v; do
            mocap-cat -W "$release$file" | mocap-edit -q -R Subject:LeftLeg=LeftLeg | mocap-space -t world >old
            equal "$(rows old)" 5
            near "$(values old 5 LeftLeg.p{x,y,z})" \
                "$(values walk.mcs 5 LeftLeg.p{x,y,z})" 1e-5
        done
    done
}

@test "the script of each release prints what it did then" {
    for release in "$TESTS"/promises/*/; do
        cp "$release"*.{mcs,v} "$WALK" .
        sh "$release/commands.sh" >printed 2>messages
        diff "$release/results" printed
        chmod u+w ./*
    done
}
