load ../helpers/common

@test "the arctangent is within a few ulps of libm's" {
    rotations arctangent
}

@test "products, matrices and slerp agree with matrix arithmetic" {
    rotations algebra
}

@test "angle-axis vectors keep their relative accuracy near 0 and pi, and unwind" {
    rotations angle-axis
}

@test "Euler angles agree with three matrices in all six orders, on either kind of loop" {
    rotations euler
    MOCAP_PORTABLE=1 rotations euler
}

@test "at and near gimbal lock the rotation is kept, and the angles do not jump" {
    rotations gimbal-lock
}

@test "stretched matrices and 6D columns give their rotation" {
    rotations repair
}

@test "rows of mixed forms hold their poses, in either space" {
    rotations rows
}

@test "a fit of two point sets finds a known map, and no other leaves less" {
    rotations fits
}
