#include "signal/scores.h"

#include <inttypes.h>
#include <string.h>

#define ROUNDING_NOISE 1e-5 /* what six decimals leave of a constant, after a few filters */

/* FNV-1a, over the bits of the number. */
static uint64_t hash_number(uint64_t hash, double number)
{
    uint64_t bits;

    memcpy(&bits, &number, sizeof bits);
    for (int i = 0; i < 64; i += 8)
        hash = (hash ^ (bits >> i & 0xff)) * UINT64_C(0x100000001b3);
    return hash;
}

/* The same text for the columns that share a deviation. */
static const char *pool_of(struct pool *pool, const struct mocap_column *column, int number,
                           enum pooling pooling)
{
    int entity = pooling == POOL_EACH_ENTITY ? column->entity : MOCAP_NONE;

    /* Nothing says that two channels have one unit. */
    if (pooling == POOL_NOTHING || column->field == MOCAP_S)
        return pool_format(pool, "%d", number);
    if (column->kind == MOCAP_SCALAR)
        return pool_format(pool, "%d %s", entity, column->field_name);
    /* The first letter tells v from w, f from m, and the forms of a rotation apart. */
    return pool_format(pool, "%d %u %c", entity, (unsigned)column->kind, *column->field_name);
}

struct scales find_scales(struct pool *pool, const struct statistics *statistics,
                          struct scaling scaling)
{
    const struct mocap_header *header = statistics->header;
    struct scale *scales = POOL_NEW(pool, struct scale, header->column_count);
    struct pool scratch = {0};
    struct mocap_index *index = pool_index(&scratch);
    struct share {
        int leader, count; /* the first column of its pool, which holds the count and the sum */
        double sum;
    } *shares = POOL_NEW(&scratch, struct share, header->column_count);
    uint64_t hash = UINT64_C(0xcbf29ce484222325);

    for (int i = 0; i < header->column_count; i++) {
        int leader =
            index_name(index, pool_of(&scratch, &header->columns[i], i, scaling.pooling), i);
        shares[i].leader = leader;
        if (statistics->moments[i].count > 0) {
            shares[leader].count++;
            shares[leader].sum += deviation_of(&statistics->moments[i]);
        }
    }
    for (int i = 0; i < header->column_count; i++) {
        const struct share *share = &shares[shares[i].leader];
        double noise = header->columns[i].kind == MOCAP_SCALAR ? 0 : ROUNDING_NOISE;
        scales[i] = (struct scale){0, 1};
        if (statistics->moments[i].count > 0) {
            double deviation = fmax(share->sum / share->count, scaling.floor);
            scales[i] =
                (struct scale){mean_of(&statistics->moments[i]), deviation > noise ? deviation : 1};
        }
        hash = hash_number(hash_number(hash, scales[i].mean), scales[i].deviation);
    }
    pool_empty(&scratch);
    return (struct scales){scales, pool_format(pool, "%016" PRIx64, hash)};
}
