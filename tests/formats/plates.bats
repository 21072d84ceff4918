load ../helpers/common
load ../helpers/lab

# plate TYPE 'VALUE...' [LINE...]: plate.c3d, with one sample of a plate 400 by 600 mm whose axes
# are the file's, and whose centre is at its origin.
plate() {
    local count
    count=$(wc -w <<<"$2")
    stream '#rate 100' '#param FORCE_PLATFORM:USED int16 - 1' "#param FORCE_PLATFORM:TYPE int16 1 $1" \
        "#param ANALOG:USED int16 - $count" "#param ANALOG:LABELS char 2,$count $(seq -s ' ' -f c%g "$count")" \
        "#param FORCE_PLATFORM:CHANNEL int16 $count,1 $(seq -s ' ' "$count")" \
        '#param FORCE_PLATFORM:CORNERS float 3,4,1 200 300 0 -200 300 0 -200 -300 0 200 -300 0' \
        '#param FORCE_PLATFORM:ORIGIN float 3,1 0 0 -40' "${@:3}" \
        "#time $(seq -s ' ' -f c%g.s "$count")" "0 $2" >plate.mcs
    mocap-to-c3d -o plate.c3d plate.mcs
}

# The force and the moment, in the file's axes; which a change of unit must not change.
# shellcheck disable=SC2120 # its options are optional
wrench() {
    mocap-cat -W -a y -g plates "$@" plate.c3d >out
    mocap-to-c3d -u m plate.mcs | mocap-cat -q -a y -g plates "$@" | mocap-diff -S 1e-4 - out
    values out 1 Plate1.{f,m}{x,y,z}
}

@test "the page's examples work" {
    examples_of mocap-plates.5
}

@test "the corpus's plates, and their centres of pressure" {
    local name arguments count rate words
    corpus_cases . plates
    while IFS=$'\t' read -r name _ arguments count rate; do
        [ -e "$MOCAP_CORPUS/expected/$name.cop.tsv" ] || continue
        read -ra words <<<"$arguments"
        (cd "$MOCAP_CORPUS" && mocap-cat -q "${words[@]}") | mocap-cop | corpus_expects "$name.cop" "$count" "$rate"
    done <"$MOCAP_CORPUS/plates/cases.tsv"
}

@test "a plate has its centre, its axes, and the force on the subject in the world" {
    c3d_samples
    mocap-cat -W -g plates gait.c3d >out
    has_line out '#rate 100'
    near "$(values out 16 Plate1.p{x,y,z} Plate1.{f,m}{x,y,z})" '0.2 0 -0.3 0 700 0 7 0 -14'
    mocap-info gait.c3d | grep -q plates
}

@test "type 1 has the centre of pressure and the free torque" {
    plate 1 '10 20 500 30 -40 1000'
    near "$(wrench)" '10 20 500 -20 -15 2'
}

@test "type 2 has moments about its sensor, whichever way its origin points" {
    plate 2 '10 20 500 1000 2000 3000'
    near "$(wrench)" '10 20 500 0.2 2.4 3'
    plate 2 '10 20 500 1000 2000 3000' '#param FORCE_PLATFORM:ORIGIN float 3,1 0 0 40'
    near "$(wrench)" '10 20 500 0.2 2.4 3'
}

@test "type 3 has four sensors" {
    plate 3 '1 2 3 5 100 110 130 170' '#param FORCE_PLATFORM:ORIGIN float 3,1 100 200 -50'
    near "$(wrench)" '3 8 510 -18.4 -2.85 0'
}

@test "type 4 has a matrix, without which its channels are no newtons" {
    plate 4 '10 20 500 1000 2000 3000' '#param ANALOG:UNITS char 3,6 N N N Nmm Nmm Nmm' \
        "#param FORCE_PLATFORM:CAL_MATRIX float 6,6,1 $(echo 2 1 0 0 0 0 \
            0 1 0 0 0 0 0 0 1 0 0 0 0 0 0 1 0 0 0 0 0 0 1 0 0 0 0 0 0 3 | xargs)"
    near "$(wrench)" '20 30 500 -0.2 2.8 9'
    mocap-cat -g analog plate.c3d >out
    has_line out '#param ANALOG:UNITS char 3,6 raw raw raw raw raw raw'
}

@test "other types are refused by number, and a file without plates says so" {
    plate 7 '1 2 3 4 5 6 7 8'
    refuses 'force plate 1 is of type 7' mocap-cat -g plates plate.c3d
    c3d_samples
    refuses 'no force plates' mocap-cat -g plates rotations.c3d
}

@test "the baseline is subtracted on request, from the file's range or from given rows" {
    c3d_samples
    mocap-to-v -o gait.v <(mocap-cat gait.c3d) <(mocap-cat -g analog gait.c3d)
    for file in gait.c3d gait.v; do
        mocap-cat -W -g plates -O baseline $file >out
        near "$(values out 1 Plate1.fy) $(values out 16 Plate1.fy)" '0 697'
        mocap-cat -W -g plates -O baseline=8:9 $file >out
        near "$(values out 16 Plate1.fy)" 348.5
    done
    misused FROM:TO mocap-cat -g plates -O baseline=x gait.c3d
}

@test "a load that points into the floor gets a warning, and a setting turns it" {
    plate 2 '0 0 -500 0 0 0'
    warns '-O flip-forces' mocap-cat -g plates plate.c3d
    mocap-cat -W -g plates -O flip-forces plate.c3d >out
    near "$(values out 1 Plate1.fy)" 500
}
