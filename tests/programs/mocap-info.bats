load ../helpers/common

setup() {
    enter_scratch
    samples bvh
}

@test "the page's examples work" {
    examples_of mocap-info.1
}

@test "the format, rate, frames, duration, metadata and tree" {
    mocap-info leg.bvh >out
    for line in 'format:   bvh' 'rate:     30 Hz' 'frames:   3' 'duration: 0.100 s' \
        'meta:     source leg.bvh' '  Hips' '    Knee' '      Ankle'; do
        has_line out "$line"
    done
}

@test "the height is the median over the frames, and gaps are counted" {
    stream '#time a.px a.py a.pz b.px b.py b.pz' '0 0 0 0 0 1.5 0' '1 0 1 0 0 2.7 0' \
        '2 0 0 0 0 9 0' '4 0 0 0 nan nan nan' | mocap-info >out
    has_line out 'height:   1.700 m'
    has_line out 'missing:  12.5%'
    has_line out 'rate:     irregular, 0.75 Hz on average'
}

@test "-l gives one line a file" {
    mocap-cat -o two.mcs leg.bvh leg.bvh
    mocap-info -l leg.bvh two.mcs | cut -f 1-8,10 >out
    has_line out $'leg.bvh\tbvh\t1\t3\t30\t0.100000\t3\t21\t0.000000'
    has_line out $'two.mcs\tmocap\t2\t6\t30\t0.200000\t3\t21\t0.000000'
}

@test "a bad file fails the run, but does not hide the next" {
    exits 1 absent.bvh mocap-info -l absent.bvh leg.bvh
    has out leg.bvh
}

@test "names send no escapes to a terminal" {
    stream '#meta note %1B[2J' '#event 0 %1B[2J' '#time %1B[2J%C2%9B.s' '0 1' >$'a\033[2J'
    mocap-info a* >out
    mocap-info -l a* >>out
    lacks out $'\033'
    lacks out $'\302\233'
    has out '%1B[2J'
}

@test "a file's name cannot start a formula" {
    cp leg.bvh '=1+1.bvh'
    equal "$(mocap-info -l '=1+1.bvh' | cut -f 1)" './=1+1.bvh'
}
