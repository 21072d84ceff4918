# The README's rules for the source.
load ../helpers/common

@test "includes point down the README's list of folders" {
    cd "$SOURCE/lib"
    order=$(sed -n 's|^    lib/\([a-z]*\)/ .*|\1|p' ../README | xargs)
    equal "$(xargs -n 1 <<<"$order" | sort)" "$(for folder in */; do echo "${folder%/}"; done)"
    equal "$(grep -r --include='*.[ch]' '^#include "' . | awk -F '["/]' -v order="$order" '
        BEGIN { for (i = split(order, folder, " "); i > 0; i--) rank[folder[i]] = i }
        { split($0, quoted, "\""); split(quoted[2], included, "/") }
        rank[included[1]] < rank[$2]')" ''
}

@test "no two files of the toolkit's archive have the same name" {
    need ar
    equal "$(ar t "$MOCAP_BUILD/lib/libtoolkit.a" | sort | uniq -d)" ''
}
