/* Which axes of an array are the columns of -s. */
#ifndef FORMAT_NPY_SHAPE_H
#define FORMAT_NPY_SHAPE_H

#include "format/npy/npy-rows.h"
#include "format/reference.h"

struct npy_shape {
    struct npy_columns columns;
    bool has_time; /* as a first column */
};

/* Ends the program if no reading fits, or if there are two and no setting chooses. */
struct npy_shape match_npy_shape(const struct reader *reader, const struct npy_array *array,
                                 const struct reference *reference);

#endif
