/*
 * A loop over a whole row has a portable form and an AVX2 form that give the same bytes. The choice
 * is made at run time, and MOCAP_PORTABLE=1 forces the first.
 */
#ifndef MOCAPIO_CPU_H
#define MOCAPIO_CPU_H

#include "mocapio/base.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define MOCAP_MAY_HAVE_AVX2 1
#define AVX2 __attribute__((target("avx2,bmi,popcnt")))
#else
#define MOCAP_MAY_HAVE_AVX2 0
#define AVX2
#endif

bool mocap_uses_avx2(void);

#endif
