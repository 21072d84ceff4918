# shellcheck shell=sh
# npy_preamble TYPE FORTRAN SHAPE: the start of an NPY 1.0 file, as NumPy lays it out.
npy_preamble() {
    printf '\223NUMPY\001\000\166\000%-117s\n' "{'descr': '$1', 'fortran_order': $2, 'shape': ($3), }"
}
