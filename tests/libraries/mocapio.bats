load ../helpers/common

moving() {
    stream '#joint a colour=red' '#time a.px a.py a.pz' '0 0 0 0' '0.5 3 4 0'
}

@test "the public functions keep their promises" {
    public >out
    stream '#rate 25/2' '#meta subject Ann%0A' '#time Left%20Leg.px emg.s' '1.000000 0.250000 nan' |
        cmp - out
}

@test "the example filter adds a speed to each clip, and keeps the header" {
    { moving && moving; } | "$MOCAP_BUILD/examples/speed" a | mocap-cat >out
    near "$(column out a.speed)" 'nan 10 nan 10'
    has_line out '#joint a colour=red'
}

@test "the example filter hands a failure on" {
    moving | sed '$d' >in
    refuses 'without #end' "$MOCAP_BUILD/examples/speed" a <in
}

@test "the library defines only mocap_ names, and never exits or prints" {
    need nm
    nm -g "$MOCAP_BUILD/lib/libmocapio.a" >symbols
    equal "$(awk 'NF == 3 && $3 !~ /^(_?mocap_|__)/' symbols)" ''
    equal "$(awk '$NF ~ /^(exit|abort|stderr|stdout|printf)$/' symbols)" ''
    has symbols mocap_read_row
}

# exports LIBRARY HEADER PATTERN: the shared library has just the header's functions.
exports() {
    need nm
    [ -f "$MOCAP_BUILD/lib/$1.so.0" ] || skip "this build has no shared libraries"
    equal "$(nm -D --defined-only "$MOCAP_BUILD/lib/$1.so.0" | awk '$3 !~ /^_/ { print $3 }' | sort)" \
        "$(grep -oE "$3[A-Za-z_]*\(" "$SOURCE/lib/$2" | tr -d '(' | sort -u)"
}

@test "the shared libraries export their public functions and nothing else" {
    exports libmocapio mocapio/mocapio.h mocap_
    exports libNeuronDataReader neuron/NeuronDataReader.h BR
}
