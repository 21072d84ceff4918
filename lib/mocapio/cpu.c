#include "mocapio/cpu.h"

#include <stdatomic.h>
#include <stdlib.h>

static bool has_avx2(void)
{
#if MOCAP_MAY_HAVE_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi");
#else
    return false;
#endif
}

bool mocap_uses_avx2(void)
{
    enum { UNKNOWN, NO, YES };
    static _Atomic int known;
    int answer = atomic_load_explicit(&known, memory_order_relaxed);

    if (answer == UNKNOWN) {
        const char *portable = getenv("MOCAP_PORTABLE");
        answer = has_avx2() && !(portable && *portable == '1') ? YES : NO;
        atomic_store_explicit(&known, answer, memory_order_relaxed);
    }
    return answer == YES;
}
