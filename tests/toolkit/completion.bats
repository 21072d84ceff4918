load ../helpers/common

# offers PROGRAM PREVIOUS WORD: what completion offers there.
offers() {
    bash -c '. "$0"; _mocap_tools "$1" "$3" "$2"; echo "${COMPREPLY[*]}"' \
        "$SOURCE/lib/tool/completion.bash" "$@"
}

@test "options" {
    equal "$(offers mocap-select x -)" '-j -x -c -f -t -o -q -W --help --version'
}

@test "the words that an option takes" {
    equal "$(offers mocap-cat -F c)" 'c3d csv calc'
    equal "$(offers mocap-cat -u m)" 'm mm'
    equal "$(offers mocap-cat -c pos,r)" 'pos,rot'
    equal "$(offers mocap-rot -t 6)" 6d
    equal "$(offers mocap-space -t l)" local
}

@test "files are left to the shell" {
    equal "$(offers mocap-cat -o '')" ''
}
