load ../helpers/common

setup() {
    enter_scratch
    samples ntu
}

@test "the page's examples work" {
    examples_of mocap-ntu.5
}

@test "the corpus's files" {
    corpus_cases ntu/ ntu
}

@test "bodies go by their ids, in order of first appearance" {
    mocap-cat -W <two.ntu >out
    has_line out '#rate 30'
    has_line out '#joint Body2:Neck parent=Body2:SpineShoulder free'
    near "$(column out Body1:Head.px) $(column out Body2:Head.px)" 'nan 0.4 0.4 nan nan 0.8'
    near "$(values out 3 time Body2:Neck.{py,pz,qw,qx,c} Body2:Head.{qw,c})" '0.066667 3 3 0.8 0.6 1 nan 0.5'
}

@test "-O bodies keeps the most active, and always gives the same columns" {
    mocap-cat -W -O bodies=1 two.ntu >out
    near "$(column out Head.px)" 'nan nan 0.8'
    mocap-cat -W -O bodies=3 two.ntu >out
    near "$(values out 3 Body{1,2,3}:Head.px)" '0.8 0.4 nan'
    sed '1s/3/2/; 30q' two.ntu | mocap-cat -W >out
    near "$(column out Head.px)" 'nan 0.4'
    printf '2\n0\n0\n' >empty.skeleton
    warns 'no frame has a body' mocap-cat -O bodies=2 empty.skeleton
    near "$(column out Body2:Head.px)" 'nan nan'
    misused 'a count from 1' mocap-cat -O bodies=0 two.ntu
}

@test "the name gives the labels of an array" {
    cp two.ntu S001C002P003R002A013.skeleton
    mocap-cat -O bodies=2 -c pos S*.skeleton | mocap-to-npy -W -3z -n 5 -I labels.csv -o x.npy
    printf '%s\n' source,start,length,mirrored,setup,camera,performer,repetition,action,label \
        S001C002P003R002A013.skeleton,0.000000,3,0,1,2,3,2,13,12 | diff - labels.csv
    has x.npy '(1, 5, 150)'
}

@test "counts are checked against the lines" {
    warns 'declares 2 frames but has 3' mocap-cat <(sed 1s/3/2/ two.ntu)
    refuses '3 of the 4 frames' mocap-cat <(sed 1s/3/4/ two.ntu)
    refuses ':30: the line has 1 numbers' mocap-cat <(sed 9d two.ntu)
    refuses 'the line has 10 numbers' mocap-cat <(sed 31s/2/1/ two.ntu)
    refuses '20 joints' mocap-cat <(sed 5s/25/20/ two.ntu)
    refuses 'tracking state is 7' mocap-cat <(sed '6s/2$/7/' two.ntu)
    warns 'have the id' mocap-cat <(sed 's/^72057594[0-9]*/7.20576E+16/' two.ntu)
}

@test "a cut is an error, and -k keeps the whole frames" {
    head -n 70 two.ntu >short
    refuses 'frame 3 is not whole' mocap-cat short
    warns cut mocap-cat -k short
    near "$(column out Head.px)" 'nan 0.4'
}
