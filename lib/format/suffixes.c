/* Apart from table.c, so that a filter can know the suffixes without linking any format. */
#include "tool/emit.h"

#define READS(name)
#define WRITES(suffix, program) {suffix, program},

const struct foreign_suffix foreign_suffixes[] = {
#include "format/table.def"
    {NULL, NULL}};
