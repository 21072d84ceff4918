load ../helpers/common

@test "printing agrees with libc on seeded random values" {
    numbers print
}

@test "parsing agrees with libc on seeded random values" {
    numbers parse
}

@test "the portable row loops agree with libc" {
    numbers portable
}

@test "the AVX2 row loops agree with libc" {
    local status=0
    numbers avx2 || status=$?
    [ "$status" -ne 77 ] || skip "there is no AVX2 here"
    equal "$status" 0
}

@test "sines and cosines agree with libc, and have the same bits with and without AVX2" {
    numbers angles >chosen
    MOCAP_PORTABLE=1 numbers angles | cmp - chosen
}

@test "a pipeline gives the same bytes with and without AVX2" {
    pipeline() {
        mocap-cat "$WALK" | mocap-resample -r 50 | mocap-quat2aa | mocap-to-csv
    }
    pipeline >chosen
    MOCAP_PORTABLE=1 pipeline | cmp - chosen
}

@test "scalars lose nothing, and zero has no sign" {
    stream '#time a.px emg.s clock.s' '0 -0.0000001 1.25e-9 1584030000123456' | mocap-cat -p 3 >out
    equal "$(values out 1 a.px emg.s clock.s)" '0.000 1.25e-09 1584030000123456'
}
