/* Reading a curve's keys. */
#include "format/fbx/fbx-curve.h"
#include "format/node-tree.h"

#include <string.h>

#define USUAL_WEIGHT (1.0F / 3)
#define LATEST_TICK (INT64_MAX / 4) /* so that differences fit */

enum { STYLE_NUMBERS = 4, FIRST_BITS_VERSION = 7200, WEIGHT_STEPS = 10000 };

static void check_keys(const struct fbx_curve *curve)
{
    for (size_t i = 0; i < curve->count; i++)
        if (!isfinite(curve->values[i]) || curve->times[i] > LATEST_TICK ||
            curve->times[i] < -LATEST_TICK || (i > 0 && curve->times[i] < curve->times[i - 1]))
            die_here("key %zu of a curve is out of order or no number: the file is damaged", i + 1);
}

static struct fbx_style style_of(int64_t flags, const double *numbers)
{
    float packed = (float)numbers[2];
    uint32_t weights;

    memcpy(&weights, &packed, sizeof weights);
    return (struct fbx_style){
        (uint32_t)flags,
        {(float)numbers[0], (float)numbers[1]},
        {flags & FBX_WEIGHS_START ? (float)(weights & UINT16_MAX) / WEIGHT_STEPS : USUAL_WEIGHT,
         flags & FBX_WEIGHS_END ? (float)(weights >> 16) / WEIGHT_STEPS : USUAL_WEIGHT}};
}

/* Each style serves a run of keys. A curve without any is linear. */
static void take_styles(struct pool *pool, struct fbx_curve *curve, struct fbx_array flags,
                        struct fbx_array numbers, struct fbx_array runs)
{
    size_t key = 0;

    curve->styles = POOL_NEW(pool, struct fbx_style, flags.count + 1);
    if (flags.count == 0)
        return;
    if (!numbers.numbers || numbers.count != STYLE_NUMBERS * flags.count ||
        runs.count != flags.count)
        die_here("a curve's lists of attributes differ in length: the file is damaged");
    curve->style_of = flags.count > 1 ? POOL_NEW(pool, uint32_t, curve->count) : NULL;
    for (uint32_t run = 0; run < flags.count; run++) {
        curve->styles[run] =
            style_of(flags.wholes[run], numbers.numbers + (size_t)STYLE_NUMBERS * run);
        for (int64_t i = 0; curve->style_of && i < runs.wholes[run] && key < curve->count; i++)
            curve->style_of[key++] = run;
    }
    if (curve->style_of && key < curve->count)
        die_here("a curve has keys without attributes: the file is damaged");
}

static bool extrapolates(struct fbx_scanner *scanner)
{
    bool is_constant = true;

    FOR_EACH_CHILD (scanner, name)
        if (strcmp(name, "Type") == 0)
            is_constant = fbx_numeric(scanner).whole == 'C';
    return !is_constant;
}

void fbx_read_curve(struct fbx_scanner *scanner, struct fbx_curve *curve)
{
    const struct fbx_array wholes = {.wants_wholes = true}, reals = {0};
    struct fbx_array times = wholes, values = reals, flags = wholes, numbers = reals, runs = wholes;

    FOR_EACH_CHILD (scanner, name) {
        if (strcmp(name, "KeyTime") == 0)
            times = fbx_array(scanner, wholes);
        else if (strcmp(name, "KeyValueFloat") == 0 || strcmp(name, "KeyValueDouble") == 0)
            values = fbx_array(scanner, reals);
        else if (strcmp(name, "KeyAttrFlags") == 0)
            flags = fbx_array(scanner, wholes);
        else if (strcmp(name, "KeyAttrDataFloat") == 0)
            numbers = fbx_array(
                scanner, (struct fbx_array){.is_bits = scanner->version >= FIRST_BITS_VERSION});
        else if (strcmp(name, "KeyAttrRefCount") == 0)
            runs = fbx_array(scanner, wholes);
        else if (strcmp(name, "Pre-Extrapolation") == 0)
            curve->extrapolates[0] = extrapolates(scanner);
        else if (strcmp(name, "Post-Extrapolation") == 0)
            curve->extrapolates[1] = extrapolates(scanner);
    }
    if (times.count != values.count)
        die_here("a curve has %zu times but %zu values: the file is damaged", times.count,
                 values.count);
    curve->count = times.count;
    curve->times = times.wholes;
    curve->values = values.numbers;
    check_keys(curve);
    take_styles(scanner->pool, curve, flags, numbers, runs);
}

static int next_letter(struct fbx_scanner *scanner, const char *known, const char *what)
{
    struct fbx_value value = fbx_numeric(scanner);

    if (value.type != FBX_LETTER)
        die_here("a key lacks the letter for its %s: the file is cut or damaged", what);
    if (value.whole == 0 || !strchr(known, (int)value.whole))
        die_here("a key has the %s '%c', which cannot be read; bake the animation", what,
                 (int)value.whole);
    return (int)value.whole;
}

static struct fbx_style read_style(struct fbx_scanner *scanner)
{
    struct fbx_style style = {.weights = {USUAL_WEIGHT, USUAL_WEIGHT}};
    int sort = next_letter(scanner, "LCU", "interpolation");

    if (sort == 'C')
        style.flags = FBX_CONSTANT | (fbx_numeric(scanner).whole == 'n' ? FBX_TAKES_NEXT : 0);
    if (sort != 'U')
        return style;
    bool is_automatic = next_letter(scanner, "sba", "sort of slope") == 'a';
    style.flags =
        FBX_CUBIC | (is_automatic ? FBX_IGNORES_TIME | FBX_CLAMPS_PROGRESSIVELY : FBX_USER_SLOPES);
    for (int i = 0; i < 2 && !is_automatic; i++)
        style.slopes[i] = (float)fmax(-1e30, fmin(fbx_number(scanner), 1e30));
    int weighed = next_letter(scanner, "ncarl", "sort of weight");
    for (int i = 0; i < 2; i++)
        if (weighed == 'a' || weighed == (i == 0 ? 'r' : 'l'))
            style.weights[i] = (float)fmax(0, fmin(fbx_number(scanner), 1));
    return style;
}

void fbx_read_keys(struct fbx_scanner *scanner, struct fbx_curve *curve)
{
    struct pool *pool = scanner->pool;

    *curve = (struct fbx_curve){0};
    for (struct fbx_value time; (time = scanner->syntax->value(scanner)).type != FBX_END;
         curve->count++) {
        size_t at = curve->count;
        if (time.type != FBX_NUMBER)
            die_here("key %zu of a curve has no time: the file is damaged", at + 1);
        count_key_bytes(&scanner->array_bytes, 2 * sizeof(double) + sizeof(struct fbx_style));
        curve->times = pool_grow(pool, curve->times, at, sizeof *curve->times);
        curve->values = pool_grow(pool, curve->values, at, sizeof *curve->values);
        curve->styles = pool_grow(pool, curve->styles, at, sizeof *curve->styles);
        curve->style_of = pool_grow(pool, curve->style_of, at, sizeof *curve->style_of);
        curve->times[at] = time.whole;
        curve->values[at] = fbx_number(scanner);
        curve->styles[at] = read_style(scanner);
        curve->style_of[at] = (uint32_t)at;
    }
    check_keys(curve);
}
