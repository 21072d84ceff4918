/* Whether two streams hold the same motion. */
#include "tool/pairing.h"
#include "tool/source.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-diff",
    .options = "be:iP:R:S:T:v",
    .usage =
        "[-biv] [-e tolerance] [-P metres] [-R radians] [-S share] [-T seconds] file1 file2\n"
        "Compare two frame streams by column name. Exit 0 if alike, 1 if not, 2 on trouble.\n"
        "  -P METRES   tolerance of positions (1e-5)\n"
        "  -R RADIANS  tolerance of rotations, in any form (1e-5)\n"
        "  -T SECONDS  tolerance of times (2e-6)\n"
        "  -S SHARE    tolerance of scalars, as a share of their size (1e-6)\n"
        "  -e NUMBER   all four, and that of other columns (1e-5)\n"
        "  -i          ignore columns that only one stream has\n"
        "  -b          match bare names, without their subject\n"
        "  -v          print the worst differences even within tolerance\n",
    .failure_status = 2};

enum measure { TIME, POSITION, ROTATION, SCALAR, OTHER, MEASURES };

static struct worst {
    const char *what, *unit;
    double tolerance, size, time;
    int64_t clip, row;
    char name[2 * MOCAP_MAX_NAME + 2];
} worst[MEASURES] = {{"time", " s", .tolerance = 2e-6},
                     {"position", " m", .tolerance = 1e-5},
                     {"rotation", " rad", .tolerance = 1e-5},
                     {"scalar", " of its size", .tolerance = 1e-6},
                     {"value", "", .tolerance = 1e-5}};

static struct side {
    struct source *source;
    const struct mocap_header *header;
    struct mocap_frame *frame;
    struct mocap_pose *poses;
} sides[2];

static struct pairing pairing;
static int64_t clip, row;
static bool ignores_unpaired, uses_bare_names, is_verbose, differs;

static void start_report(const struct side *side)
{
    differs = true;
    put_format("clip %" PRId64 ": only ", clip);
    put_harmless(side->source->place.name);
}

static void report_unpaired(int side)
{
    const struct mocap_header *header = sides[side].header;
    int count = 0, first = 0;

    for (int i = header->column_count - 1; i >= 0; i--) {
        count += !pairing.is_paired[side][i];
        first = pairing.is_paired[side][i] ? first : i;
    }
    /* With nothing in common, -i would call any two streams alike. */
    if (count == 0 || (ignores_unpaired && pairing.count > 0))
        return;
    start_report(&sides[side]);
    put_text(" has the column ");
    put_harmless(header->columns[first].name);
    put_format(count > 1 ? " and %d more\n" : "\n", count - 1);
}

static void note(enum measure measure, double size, const char *name)
{
    struct worst *record = &worst[measure];

    if (size <= record->size && record->row > 0)
        return;
    record->size = size;
    record->time = sides[0].frame->time;
    record->clip = clip;
    record->row = row;
    snprintf(record->name, sizeof record->name, "%s", name);
}

/* Missing on both sides is alike, and on one side as unlike as can be. */
static double unless_missing(double size, bool first_is_missing, bool second_is_missing)
{
    return first_is_missing && second_is_missing ? 0 : isnan(size) ? INFINITY : size;
}

static void compare_poses(const struct pair *pair)
{
    struct mocap_pose a = sides[0].poses[pair->items[0]], b = sides[1].poses[pair->items[1]];

    if (pair->kind == MOCAP_POS)
        note(POSITION,
             unless_missing(vec3_length(vec3_sub(a.position, b.position)),
                            vec3_is_missing(a.position), vec3_is_missing(b.position)),
             pair->name);
    else
        note(ROTATION,
             unless_missing(quat_angle_between(a.rotation, b.rotation), quat_is_missing(a.rotation),
                            quat_is_missing(b.rotation)),
             pair->name);
}

static void compare_columns(const struct pair *pair)
{
    double a = mocap_values(sides[0].frame)[pair->items[0]];
    double b = mocap_values(sides[1].frame)[pair->items[1]];
    enum measure measure = pair->kind == MOCAP_SCALAR ? SCALAR
                           : pair->kind == MOCAP_POS  ? POSITION
                                                      : OTHER;
    double size = measure == SCALAR && a != b ? fabs(a - b) / fmax(fabs(a), fabs(b)) : fabs(a - b);

    note(measure, unless_missing(size, isnan(a), isnan(b)), pair->name);
}

static void refuse_relative_velocities(const struct mocap_header *header)
{
    for (int i = 0; i < pairing.count; i++) {
        const struct pair *pair = &pairing.pairs[i];
        if (pair->kind == MOCAP_VEL &&
            header->entities[header->columns[pair->items[0]].entity].parent != MOCAP_NONE)
            die("velocities such as %s are in different spaces; put mocap-space first", pair->name);
    }
}

static void compare_clips(void)
{
    bool spaces_differ = sides[0].header->is_local != sides[1].header->is_local;

    pairing = pair_headers(sides[0].header, sides[1].header, uses_bare_names);
    if (spaces_differ)
        refuse_relative_velocities(sides[0].header);
    for (int i = 0; i < 2; i++) {
        reporting.place = &sides[i].source->place;
        if (spaces_differ)
            require_world_poses(sides[i].header);
        sides[i].poses = CLIP_NEW(struct mocap_pose, sides[i].header->entity_count);
        report_unpaired(i);
    }
    for (row = 1;; row++) {
        for (struct side *side = sides; side < sides + 2; side++)
            if ((side->frame = source_frame(side->source)))
                (spaces_differ ? mocap_get_world_poses : mocap_get_poses)(
                    side->header, mocap_values(side->frame), side->poses);
        if (!sides[0].frame || !sides[1].frame)
            break;
        note(TIME, fabs(sides[0].frame->time - sides[1].frame->time), "time");
        for (int i = 0; i < pairing.count; i++)
            (pairing.pairs[i].is_pose ? compare_poses : compare_columns)(&pairing.pairs[i]);
    }
    if (sides[0].frame || sides[1].frame) {
        start_report(&sides[sides[0].frame ? 0 : 1]);
        put_format(" has more than %" PRId64 " rows\n", row - 1);
    }
}

static void report_worst(const struct worst *record)
{
    /* The slack is for decimals that differ by exactly the tolerance. */
    bool exceeds = record->size > record->tolerance * (1 + 1e-6);

    differs |= exceeds;
    if (record->row == 0 || !(exceeds || is_verbose))
        return;
    put_format("clip %" PRId64 ", row %" PRId64 ", time %.6f: ", record->clip, record->row,
               record->time);
    put_harmless(record->name);
    if (isinf(record->size))
        put_format(": the %s is missing in one stream only\n", record->what);
    else
        put_format(": the %s differs by %.6g%s (tolerance %g)\n", record->what, record->size,
                   record->unit, record->tolerance);
}

static void take_option(int option)
{
    static const char letters[] = "TPRS";

    ignores_unpaired |= option == 'i';
    uses_bare_names |= option == 'b';
    is_verbose |= option == 'v';
    for (enum measure measure = 0; measure < MEASURES; measure++)
        if (option == 'e' || option == letters[measure])
            worst[measure].tolerance = number_argument(0, INFINITY);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        take_option(option);
    char **paths = input_operands();
    if (command_line.operand_count != 2 ||
        (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0))
        die_usage("two streams are needed, of which one may be -");
    for (int i = 0; i < 2; i++)
        sides[i].source = source_open_stream(&run_pool, paths[i]);

    for (clip = 1;; clip++) {
        for (int i = 0; i < 2; i++)
            sides[i].header = source_clip(sides[i].source);
        if (!sides[0].header || !sides[1].header)
            break;
        compare_clips();
        pool_empty(&clip_pool);
    }
    if (sides[0].header || sides[1].header) {
        const struct side *longer = &sides[sides[0].header ? 0 : 1];
        start_report(longer);
        put_text(" has this clip\n");
        while (source_clip(longer->source))
            continue;
    }
    for (enum measure measure = 0; measure < MEASURES; measure++)
        report_worst(&worst[measure]);
    commit_output();
    return differs;
}
