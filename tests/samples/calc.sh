#!/bin/sh
# Exports of 21 and of 59 bones. Bone B of row R is at (B, R, -1) / 10, with Z down.

# calc_rows BONES ROWS
calc_rows() {
    awk -v bones="$1" -v rows="$2" 'BEGIN {
        for (row = 1; row <= rows; row++) {
            for (bone = 0; bone < bones; bone++) {
                printf "%.1f\t%.1f\t-0.1\t0\t0.5\t0\t0.6\t0\t0\t0.8\t0\t0\t1\t2\t0\t0\t", bone / 10, row / 10
                if (bone == 20)
                    printf "1\t0\t"
            }
            printf "\r\n"
        }
    }'
}

calc_rows 21 3 >body.calc
calc_rows 59 2 >fingers.calc
echo '-r 120' >body.calc.options
echo '-r 120' >fingers.calc.options
