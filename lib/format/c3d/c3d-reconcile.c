/* A C3D file says twice how its frames are laid out, and its size tells which is true. */
#include "format/bytes.h"
#include "format/c3d/c3d-file.h"

#include <string.h>

enum claim { POINTS, ANALOG_VALUES, VALUE_SIZE, DATA_BLOCK, FRAMES, CLAIM_COUNT };

/* How the frames of a reading end: beyond the file, well before its end, or in its last block. */
enum fit { TOO_LONG, LEAVES_BLOCKS, LEAVES_BYTES, LEAVES_ZEROS };

static const char *const claim_names[CLAIM_COUNT] = {
    "POINT:USED", "ANALOG:USED and RATE", "POINT:SCALE", "POINT:DATA_START", "POINT:FRAMES"};

bool c3d_is_padding(struct source *source, uint64_t start, uint64_t end)
{
    uint8_t bytes[C3D_BLOCK];
    size_t count = bytes_read_at(source, start, bytes,
                                 end - start < C3D_BLOCK ? (size_t)(end - start) : C3D_BLOCK);

    while (count > 0 && bytes[count - 1] == 0)
        count--;
    return count == 0;
}

static double word_at(const struct c3d_file *file, size_t offset)
{
    return c3d_word(file->processor, file->first_block + offset);
}

static void set_word(struct c3d_file *file, size_t offset, double value)
{
    uint16_t word = (uint16_t)value;
    set_le16(file->first_block + offset,
             (uint16_t)(file->processor == C3D_MIPS ? word << 8 | word >> 8 : word));
}

static double analog_samples(const struct c3d_file *file)
{
    double samples = round(params_number(file->params, "ANALOG:RATE", NAN) /
                           params_number(file->params, "POINT:RATE", NAN));
    return samples >= 1 ? samples : word_at(file, C3D_AT_SAMPLES);
}

/* The parameters' claim is the block's where they make none that the block could hold. */
static void read_claims(const struct c3d_file *file, double *block, double *params)
{
    double scale = params_number(file->params, "POINT:SCALE", 0);
    double first = word_at(file, C3D_AT_FIRST_FRAME);

    block[POINTS] = word_at(file, C3D_AT_POINTS);
    block[ANALOG_VALUES] = word_at(file, C3D_AT_ANALOG_VALUES);
    block[VALUE_SIZE] = c3d_float(file->processor, file->first_block + C3D_AT_SCALE) < 0 ? 4 : 2;
    block[DATA_BLOCK] = word_at(file, C3D_AT_DATA_BLOCK);
    block[FRAMES] = word_at(file, C3D_AT_LAST_FRAME) - first + 1;
    params[POINTS] = params_count(file->params, "POINT:USED", NAN);
    params[ANALOG_VALUES] = params_count(file->params, "ANALOG:USED", NAN) * analog_samples(file);
    params[VALUE_SIZE] = scale < 0 ? 4 : scale > 0 ? 2 : NAN;
    params[DATA_BLOCK] = params_count(file->params, "POINT:DATA_START", NAN);
    params[FRAMES] = params_count(file->params, "POINT:FRAMES", NAN);
    for (int i = 0; i < CLAIM_COUNT; i++)
        if (!(params[i] >= 2 * (i == DATA_BLOCK) + (i == FRAMES) &&
              params[i] + first * (i == FRAMES) <= C3D_MAX_COUNT))
            params[i] = block[i];
}

static enum fit fit_of(struct source *source, const struct c3d_file *file, const double *reading)
{
    double rotations = params_count(file->params, "ROTATION:DATA_START", 0),
           end = (double)source->size;
    double frame =
        (C3D_POINT_VALUES * reading[POINTS] + reading[ANALOG_VALUES]) * reading[VALUE_SIZE];
    double used =
        (double)file->origin + (reading[DATA_BLOCK] - 1) * C3D_BLOCK + frame * reading[FRAMES];

    if (params_count(file->params, "ROTATION:USED", 0) > 0 && rotations > reading[DATA_BLOCK])
        end = fmin(end, (double)file->origin + (rotations - 1) * C3D_BLOCK);
    if (used > end)
        return TOO_LONG;
    if (end - used > C3D_BLOCK)
        return LEAVES_BLOCKS;
    return c3d_is_padding(source, (uint64_t)used, (uint64_t)end) ? LEAVES_ZEROS : LEAVES_BYTES;
}

static void adopt(struct c3d_file *file, enum claim claim, double value)
{
    warn_in_file("the file's size fits %s and not its header, which is overruled",
                 claim_names[claim]);
    if (claim == POINTS || claim == DATA_BLOCK)
        set_word(file, claim == POINTS ? C3D_AT_POINTS : C3D_AT_DATA_BLOCK, value);
    if (claim == FRAMES)
        set_word(file, C3D_AT_LAST_FRAME, word_at(file, C3D_AT_FIRST_FRAME) + value - 1);
    /* Without a scale of its own, the block has the parameter's. */
    if (claim == VALUE_SIZE)
        memset(file->first_block + C3D_AT_SCALE, 0, sizeof(float));
    if (claim == ANALOG_VALUES) {
        set_word(file, C3D_AT_ANALOG_VALUES, value);
        set_word(file, C3D_AT_SAMPLES, fmin(analog_samples(file), C3D_MAX_COUNT));
    }
}

/* A reading is a set of claims that are taken from the parameters. The smallest set comes first. */
void c3d_reconcile(struct reader *reader, struct c3d_file *file)
{
    double block[CLAIM_COUNT], params[CLAIM_COUNT], reading[CLAIM_COUNT];
    unsigned disputed = 0, best = 0;
    enum fit best_fit = TOO_LONG;

    read_claims(file, block, params);
    if (block[DATA_BLOCK] < 2 || block[FRAMES] < 0 ||
        word_at(file, C3D_AT_LAST_FRAME) == C3D_MAX_COUNT)
        return;
    for (int i = 0; i < CLAIM_COUNT; i++)
        disputed |= (unsigned)(block[i] != params[i]) << i;
    for (unsigned set = 0; disputed && set <= disputed; set++) {
        for (int i = 0; i < CLAIM_COUNT; i++)
            reading[i] = set >> i & 1 ? params[i] : block[i];
        enum fit fit = fit_of(reader->source, file, reading);
        /* Any smaller layout fits into a cut file, so only a close fit overrules the block. */
        if (fit > best_fit && (set == 0 || fit > LEAVES_BLOCKS)) {
            best_fit = fit;
            best = set;
        }
    }
    for (enum claim i = 0; i < CLAIM_COUNT; i++) {
        if (best >> i & 1)
            adopt(file, i, params[i]);
        else if (i != FRAMES && disputed >> i & 1 && best_fit == TOO_LONG &&
                 !reader->options->salvages)
            die_in_file(
                "the header and %s disagree, and the file's size fits neither: it is cut or "
                "damaged; -k believes the header",
                claim_names[i]);
    }
}
