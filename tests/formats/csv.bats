load ../helpers/common

setup() {
    enter_scratch
    samples csv
    mocap-cat -W <plain.csv >clean
}

# table LINE...
table() {
    printf '%s\n' "$@"
}

# rate_of FORMAT PERIOD [OPTION...]: the #rate of 200 rows whose times are printed so.
rate_of() {
    awk "BEGIN { print \"time,a.s\"; for (i = 5; i < 205; i++) printf \"$1,1\n\", i * $2 }" |
        mocap-cat -q "${@:3}" | awk '/^#rate/ { rate = $2 } END { print rate ? rate : "none" }'
}

@test "the page's examples work" {
    examples_of mocap-csv.5
}

@test "names are unescaped, values kept, and the rate found across absent rows" {
    has_line clean '#rate 30'
    near "$(column clean time)" '0 0.033333 0.1'
    near "$(values clean 2 Hips.{px,qw,qx})" '0.105 0.8 0.6'
    near "$(column clean %3DEMG.s)" '0.000015 nan -2' 1e-12
}

@test "what mocap-to-csv writes comes back, as CSV and TSV, in any unit" {
    mocap-cat <"$WALK" >walk.mcs
    mocap-to-csv walk.mcs | mocap-cat -W -s walk.mcs | cmp - walk.mcs
    mocap-to-csv -t walk.mcs | mocap-cat -W | mocap-diff walk.mcs -
    mocap-to-csv -u mm -a z walk.mcs | mocap-cat -W -u mm -a z -s walk.mcs >out
    mocap-diff walk.mcs out
    equal "$(grep '^#joint' out)" "$(grep '^#joint' walk.mcs)"
    stream '#time a%2Cb"c.s -x%25.s @y;z.s' '0 1 2 3' | mocap-to-csv | mocap-cat -W >out
    has_line out $'#time\ta%2Cb"c.s\t-x%25.s\t@y;z.s'
}

@test "tables saved again by pandas, R, NumPy and spreadsheets give the same" {
    awk '{ sub(/nan/, ""); print (NR > 1 ? NR - 2 : "") "," $0 }' plain.csv >pandas
    awk '{ print (NR > 1 ? NR - 2 : "Unnamed: 0.1") "," $0 }' pandas >pandas-twice
    awk -F , '{ sub(/nan/, "NA"); $1 = $1; print (NR > 1 ? "\"" NR "\" " : "") $0 }' plain.csv >r-table
    sed '1s/^/# /' plain.csv >numpy
    { echo 'sep=;' && tr ',.' ';,' <plain.csv | sed '1y/,/./; s/$/;;\r/' && echo ';;;'; } >excel
    sed '1!s/[^,]*/"&"/g; 1!s/\./,/g' plain.csv >quoted
    sed 's/nan$//; 1s/time/Time (s)/; 1s/px/PX/' plain.csv | tr , '\t' >tsv
    sed 's/,-/,−/g' plain.csv >minus
    for file in pandas pandas-twice r-table numpy excel quoted tsv minus; do
        mocap-cat -W <$file | cmp - clean
    done
}

@test "titles, units and columns of text are skipped with a warning" {
    warns "skipped 'Time series of walk.bvh'" mocap-cat < <(sed '1s/^/Time series of walk.bvh\n/' plain.csv)
    cmp out clean
    warns 'second heading' mocap-cat < <(sed '1s/$/\ns,m,m,m/' plain.csv)
    cmp out clean
    warns "'label' is left out" mocap-cat clips.csv
}

@test "the clip column and a repeated heading start clips" {
    mocap-cat -q clips.csv >out
    equal "$(grep -E '^#(more|meta clip)' out | xargs)" '#meta clip 1 #more #meta clip 2'
    near "$(column out Left%20Leg.px)" '0.5 0.75 1.5'
    near "$(column out Left%20Leg.pz)" 'nan 2 nan'
    table clip,time,a.s 1,0,1 10,0,2 run.bvh,0,3 time,b.s 0,4 | mocap-cat -W >out
    equal "$(grep -c '^#mocap' out)" 4
    equal "$(values out 4 b.s)" 4
}

@test "the rate is what all the times show" {
    equal "$(rate_of %.6f 1/120)" 120
    equal "$(rate_of %.6f 1001/30000)" 30000/1001
    equal "$(rate_of %.17g 1/12.5)" 12.5
    equal "$(rate_of %g 4)" 0.25
    equal "$(rate_of %.3f 1/30)" none
    equal "$(rate_of %.6f '0.01 + (i == 200) / 1000')" none
}

@test "with -s, rounded times go back on their grid, which need not be the reference's" {
    equal "$(rate_of %.3f 1/30 -s "$WALK")" 30
    table time,A.px 0,1 0.033,1 0.067,1 0.1,1 >rounded
    warns 'put back on a grid of 30 Hz' mocap-cat -s header.mcs rounded
    near "$(column out time)" '0 0.033333 0.066667 0.1'
}

@test "without times the rate comes from -r or -s, and an empty row keeps its place" {
    refuses 'state the rate with -r' mocap-cat timeless.csv
    mocap-cat -q -r 60 timeless.csv >out
    near "$(values out 1 contact.s) $(values out 2 time Hips.p{y,z})" '1 0.016667 5 nan'
    table A.px,A.py,A.pz 1,2,3 ,, 4,5,6 '' 7,8,9 ,, >in
    mocap-cat -W -s header.mcs <in >out
    near "$(column out time) $(column out A.px)" '0 0.1 0.2 0.3 1 nan 4 7'
    tr , '\t' <in | sed 's/$/\r/' | mocap-cat -W -s header.mcs | cmp - out
}

@test "a table without names takes those of -s" {
    warns 'taken for time' mocap-cat -F csv -s header.mcs nameless.csv
    near "$(values out 2 time A.p{x,y,z})" '0.1 4.5 5.5 6.5'
    table ,0,1,2 0,1,2,3 1,4,5,6 | mocap-cat -q -F csv -s header.mcs >out
    near "$(column out A.px)" '1 4'
    table 0,1,2 1,2,3 4,5,6 | mocap-cat -q -F csv -s header.mcs >out
    near "$(column out A.px)" '1 4'
    refuses 'has 3 columns' mocap-cat -F csv -s header.mcs <(table 1,2)
    refuses 'no row of names' mocap-cat -F csv nameless.csv
}

@test "-s gives the skeleton and the events of the rows, and undoes R's respelling" {
    stream '#rate 10' '#joint Ann:Left%20Leg order=ZXY' '#joint 2nd parent=Ann:Left%20Leg' \
        '#event 0.1 in' '#event 5 out' '#time Ann:Left%20Leg.ex 2nd.ex' >reference
    table time,X2nd.ex,Ann.Left.Leg.ex,New.px 0,1,2,3 0.1,1,2,3 >edited
    warns "'New' is not in the file of -s" mocap-cat -s reference edited
    has_line out $'#time\t2nd.ex\tAnn:Left%20Leg.ex\tNew.px'
    has_line out '#joint Ann:Left%20Leg order=ZXY'
    equal "$(grep '^#event' out)" '#event 0.1 in'
}

@test "local values are not taken for the world's" {
    mocap-cat "$WALK" | mocap-space -t local >local.mcs
    mocap-to-csv -o local.csv local.mcs
    warns 'in local space' mocap-cat -s "$WALK" local.csv
    mocap-diff local.mcs out
    mocap-select -c rot local.mcs | mocap-to-csv >rotations.csv
    warns '-O space=local' mocap-cat -s "$WALK" rotations.csv
    mocap-cat -W -O space=local -s "$WALK" rotations.csv >out
    has_line out '#space local'
    refuses 'local or world' mocap-cat -O space=near plain.csv
}

@test "a skeleton of another size gets a warning" {
    mocap-cat "$WALK" | mocap-to-csv -u cm >cm.csv
    warns '100 times as long' mocap-cat -s "$WALK" cm.csv
}

@test "edited quaternions get unit length" {
    table time,a.qw,a.qx,a.qy,a.qz 0,4,3,0,0 1,0,0,0,0 | mocap-cat >out
    near "$(column out a.qw)" '0.8 nan'
}

@test "faults name their line and cause" {
    refuses ":3: 'x' is not a finite number, which a.s must be" mocap-cat <(table time,a.s 0,1 1,x)
    refuses ':2: the row has 2 cells' mocap-cat <(table time,a.s,b.s 0,1 1,2,3)
    refuses 'decimal commas' mocap-cat <(table time,a.s 0,5,1,5)
    refuses 'thousands separators' mocap-cat <(table 'time;a.s' '0;1.008.600')
    refuses 'two columns named' mocap-cat <(table time,a.s,a.s 0,1,2)
    refuses "'#REF!' is not" mocap-cat <(table time,a.s 0,1 '# a comment' '#REF!,2' 2,3)
    refuses 'has no time' mocap-cat <(table time,a.s 0,1 ,2)
    warns ':3: warning: the time stamp is repeated' mocap-cat <(table time,a.s 0,1 0,2 1,3 2,4)
}

@test "a cut is an error, and -k keeps the whole rows" {
    printf 'time,a.s,b.s\n0,1,2\n1,3' >short
    refuses 'the file is cut' mocap-cat short
    warns cut mocap-cat -k short
    equal "$(rows out)" 1
}

@test "memory does not grow with the rows" {
    need_plain_build
    awk 'BEGIN { print "time,a.px,a.py,a.pz"; for (i = 0; i < 900000; i++) print i ",1,2,3" }' >long
    equal "$( (ulimit -v 32768 && mocap-cat long) | rows)" 900000
}

@test "Euler orders from a foreign file are checked against the positions" {
    mocap-cat "$WALK" | mocap-select -t 0.5:0.6 >walk.mcs
    mocap-rot -E XYZ walk.mcs | mocap-to-csv -o other.csv
    warns 'in the order XYZ' mocap-cat -s "$WALK" other.csv
    near "$(mocap-rot -t quat out | values - 1 Hips.qx Hips.qy Hips.qz)" \
        "$(values walk.mcs 1 Hips.qx Hips.qy Hips.qz)" 1e-5
    mocap-rot -t euler walk.mcs | mocap-to-csv -o own.csv
    mocap-cat -W -s "$WALK" own.csv >out
}

@test "Euler angles that nothing confirms, or that look like degrees, get a warning" {
    printf '%s\n' time,Hips.ex,Hips.ey,Hips.ez 0,0.1,0.2,0.3 >radians.csv
    printf '%s\n' time,Hips.ex,Hips.ey,Hips.ez 0,1,90,3 >degrees.csv
    mocap-cat -o walk.mcs "$WALK"
    warns 'does not confirm' mocap-cat -s "$WALK" radians.csv
    mocap-cat -W -s walk.mcs radians.csv >out
    warns 'Hips.ey starts at 90, which looks like degrees' mocap-cat -s walk.mcs degrees.csv
}

@test "a rate from a foreign file is a guess" {
    printf '%s\n' Hips.px,Hips.py,Hips.pz 0,1,0 0,1,1 >in.csv
    mocap-cat -o walk.mcs "$WALK"
    warns '-r states the rate' mocap-cat -s "$WALK" in.csv
    mocap-cat -W -r 30 -s "$WALK" in.csv >out
    mocap-cat -W -s walk.mcs in.csv >out
}

@test "a cut inside the last number is noticed, but a last scalar may be short" {
    local row=0.000,1.500,2.000,3.125,4.250,5.000,6.1
    refuses 'stops inside a number' mocap-cat <(printf 'time,a.px,a.py,a.pz,b.px,b.py,b.pz\n%s' $row)
    printf 'time,a.px,a.py,a.pz,b.px,b.py,b.s\n%s' $row | mocap-cat -W >out
    equal "$(values out 1 b.s)" 6.1
}

@test "a clip whose label starts with # is no comment" {
    printf '%s\n' clip,time,A.s '#1,0,1' '# a note' walk,0,2 '#2,0,3' '#2,0.1,4' | mocap-cat -W -F csv >out
    equal "$(column out A.s)" '1 2 3 4'
    has_line out '#meta clip #2'
}

@test "a quoted cell or name may have line breaks" {
    printf '%s\r\n' 'time,A.px,"two' 'lines.s",note' '0,1,2,"first' '' '1,2,3,4"' '0.1,5,6,5" tall' >in.csv
    warns "'note' is left out" mocap-cat in.csv
    equal "$(column out 'two%0Alines.s')" '2 6'
    refuses 'quote on line 3 is not closed' mocap-cat -F csv <(head -n 3 in.csv)
}

@test "rounded stamps lose no rows without a failure" {
    { echo Time,Fz.s && seq 0 19 | awk '{ printf "%.3f,%d\n", int($1 / 10) / 1000, $1 }'; } >in.csv
    refuses 'state the rate with -r' mocap-cat in.csv
    mocap-cat -W -r 10000 in.csv >out
    equal "$(rows out)" 20
}
