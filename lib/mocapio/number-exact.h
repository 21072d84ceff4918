/* Where arithmetic on doubles is exact, which the fast paths of parsing and printing rest on. */
#ifndef MOCAPIO_NUMBER_EXACT_H
#define MOCAPIO_NUMBER_EXACT_H

#include "mocapio/number.h"

#include <float.h>
#include <math.h>

/* The x87 rounds twice. */
#define ROUNDS_ONCE (FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 1)

#define LARGEST_EXACT_INTEGER (UINT64_C(1) << 53)

enum { LARGEST_EXACT_POWER = 22 };

#endif
