# Devices that are simulated from a true take.
load ../helpers/common

# noisy SEED [SHARE]: adds 1 cm of noise to each coordinate, and slips 5% of the joints by 35 cm.
noisy() {
    awk -v seed="$1" -v share="${2-0.05}" -v OFS='\t' '
        function uniform() { return (seed = seed * 16807 % 2147483647) / 2147483647 }
        /^#time/ { for (i = 2; i <= NF; i++) if ($i ~ /\.px$/) places[++count] = i }
        !/^#/ {
            if (row++ % 4 == 0)
                for (k = 1; k <= count; k++) slip[k] = uniform() < share ? 0.2 : 0
            for (k = 1; k <= count; k++)
                for (i = places[k]; i < places[k] + 3; i++)
                    $i = sprintf("%.6f", $i + slip[k] + 0.01 * sqrt(-2 * log(uniform())) * cos(6.2831853 * uniform()))
        }
        { print }'
}

# The sample walk, slowing down so that it does not repeat itself.
slowing_walk() {
    mocap-cat "$WALK" | awk -v OFS='\t' '/^#rate/ { next } !/^#/ { $1 = sprintf("%.6f", $1 + 0.15 * $1 * $1) } 1' |
        mocap-resample -r 120
}

# figure NAME FIRST SECOND
figure() {
    mocap-compare "${@:2}" | awk -v name="$1" '$1 == name { print $2 }'
}

# calibration FILE: the offset, three angles and three shifts in a report.
calibration() {
    tr , ' ' <"$1" | awk '{ print $3, $7, $8, $9, $11, $12, $13 }'
}
