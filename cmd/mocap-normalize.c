/* Columns to standard scores, and back. */
#include "mocapio/number.h"
#include "signal/scores.h"
#include "tool/choose.h"
#include "tool/tool.h"

#include <string.h>

#define META_KEY "normalized"

static const struct program program = {
    .name = "mocap-normalize",
    .options = "c:eij:l:P:s:x:",
    .usage =
        "-s statistics [-ei] [-P pool] [-l deviation] [-c kinds] [-j names] [-x names] [file ...]\n"
        "Subtract each column's mean and divide by its deviation; NAME becomes NAME" SCORE_SUFFIX
        ".\n"
        "  -s FILE     the statistics, from mocap-stat\n"
        "  -i          undo it\n"
        "  -P POOL     like columns share their mean deviation: none, joint or all\n"
        "  -l DEVIATION  the least that a column is divided by\n"
        "  -e          each clip must have exactly the statistics' columns, in their order\n"
        "  -c KINDS    only these of pos,rot,conf,vel,force,scalar\n"
        "  -j NAMES    only these joints, markers or channels\n"
        "  -x NAMES    not these\n"};

static const char *const pooling_names[] = {"none", "joint", "all"};

static struct choice choice = CHOICE_OF_ALL;
static bool undoes, needs_equal_columns, has_scaling;
static struct scaling given_scaling;
static struct statistics statistics;
static struct scales known;
static struct scaling known_scaling;

static struct scale *scales; /* for the clip's columns */
static double *values;

static void load_statistics(const char *path)
{
    struct pool pool = {0};
    struct source *source = source_open(&pool, path);

    if (!has_statistics(source))
        die_in_file(
            "this is no table of statistics; make one with mocap-stat, and name it with -s");
    merge_statistics(&statistics, source);
    pool_empty(&pool);
}

/* What the clip says of its scores, so that -i needs no more options: "HASH[ POOL FLOOR]". */
static struct scaling scaling_in(const char *mark)
{
    const char *rest = mark ? strchr(mark, ' ') : NULL;
    struct scaling scaling = {POOL_NOTHING, 0};

    if (!rest)
        return scaling;
    while (scaling.pooling < POOL_ALL_ENTITIES &&
           !has_prefix(rest + 1, pooling_names[scaling.pooling]))
        scaling.pooling++;
    rest = strchr(rest + 1, ' ');
    if (!rest || !mocap_parse_number(rest + 1, &scaling.floor))
        die_here("'#meta " META_KEY " %.100s' does not end in a pool and a deviation", mark);
    return scaling;
}

static void choose_scales(const struct mocap_header *in)
{
    static struct pool pool;
    struct scaling scaling =
        undoes && !has_scaling ? scaling_in(mocap_meta(in, META_KEY)) : given_scaling;

    if (known.of_columns && scaling.pooling == known_scaling.pooling &&
        scaling.floor == known_scaling.floor)
        return;
    pool_empty(&pool);
    known = find_scales(&pool, &statistics, known_scaling = scaling);
}

static void require_equal_columns(const struct mocap_header *plain)
{
    const struct mocap_header *wanted = statistics.header;

    for (int i = 0; i < plain->column_count || i < wanted->column_count; i++) {
        const char *own = i < plain->column_count ? plain->columns[i].name : "absent";
        const char *other = i < wanted->column_count ? wanted->columns[i].name : "absent";
        if (strcmp(own, other) != 0)
            die_here(
                "column %d is %.200s, but %.200s in the statistics; make the clips alike "
                "with mocap-retarget or mocap-select -j",
                i + 1, own, other);
    }
}

/* The column's field in the output, or NULL if it stays as it is. */
static const char *new_field(const struct mocap_column *column)
{
    int stem = score_stem(column);
    bool is_score = stem > 0;

    if (undoes)
        return is_score ? pool_format(&clip_pool, "%.*s", stem, column->field_name) : NULL;
    if (is_score || !(column->kind & choice.kinds))
        return NULL;
    return pool_format(&clip_pool, "%s" SCORE_SUFFIX, column->field_name);
}

static struct scale scale_of(const struct mocap_header *plain, int column)
{
    const char *name = plain->columns[column].name;
    int place = mocap_find_column(statistics.header, name);

    if (place == MOCAP_NONE)
        die_here("the statistics have no column %s; make them from the same stage of the pipeline",
                 name);
    require_same_meaning(&statistics, plain, column, place);
    if (statistics.moments[place].count == 0)
        warn_once(
            "the statistics have seen no value of %s, for one, so its values stay as they are",
            name);
    return known.of_columns[place];
}

/* Marks the clip with the statistics that it needs to get back, or takes the mark off. */
static void mark_clip(struct mocap_header *out)
{
    const char *mark = mocap_meta(out, META_KEY);
    int kept = 0;

    if (mark && !has_prefix(mark, known.fingerprint))
        warn_once("the clip was normalised with other statistics than these");
    for (int i = 0; i < out->note_count; i++)
        if (out->notes[i].type != MOCAP_META || strcmp(out->notes[i].key, META_KEY) != 0)
            out->notes[kept++] = out->notes[i];
    out->note_count = kept;
    char least[MOCAP_NUMBER_ROOM + 1];
    *mocap_print_exact(least, known_scaling.floor) = '\0';
    if (!undoes)
        mocap_set_meta(out, META_KEY,
                       has_scaling ? pool_format(&clip_pool, "%s %s %s", known.fingerprint,
                                                 pooling_names[known_scaling.pooling], least)
                                   : known.fingerprint);
}

/* Scores get decimals as their values had, and more where a wide column needs them to get back. */
static void plan_decimals(const struct mocap_header *in, struct mocap_header *out)
{
    for (int i = 0; i < in->column_count; i++) {
        out->columns[i].kind = in->columns[i].kind;
        if (out->columns[i].origin != MOCAP_NONE || in->columns[i].kind == MOCAP_SCALAR)
            continue;
        double needed = in->digits + ceil(log10(scales[i].deviation));
        out->digits = (int)fmin(fmax(out->digits, needed), MOCAP_MAX_DIGITS);
    }
    continue_clip(out);
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_without_columns(in);
    struct entity_list chosen = choose_entities(&choice, in);
    bool *is_chosen = CLIP_NEW(bool, in->entity_count), changes = false;

    choose_scales(in);
    for (int i = 0; i < chosen.count; i++)
        is_chosen[chosen.entities[i]] = true;
    scales = CLIP_NEW(struct scale, in->column_count);
    values = CLIP_NEW(double, in->column_count);
    for (int i = 0; i < in->column_count; i++) {
        int entity = in->columns[i].entity;
        const char *field = is_chosen[entity] ? new_field(&in->columns[i]) : NULL;
        if (field)
            mocap_add_field(out, entity, field);
        else
            mocap_copy_column(out, entity, in, i);
        scales[i] = field ? scale_of(undoes ? out : in, i) : (struct scale){0, 1};
        changes |= field != NULL;
    }
    if (!changes && in->column_count > 0)
        die_here(undoes ? "no column's name ends in " SCORE_SUFFIX ", so there is nothing to undo"
                        : "there is no column to normalise: none is chosen, or all are scores");
    if (needs_equal_columns)
        require_equal_columns(undoes ? out : in);
    mark_clip(out);
    emit_header(out);
    if (!undoes)
        plan_decimals(in, out);
}

static void take_frame(struct mocap_frame *frame)
{
    const double *given = mocap_values(frame);

    for (int i = 0; i < frame->column_count; i++)
        values[i] = undoes ? given[i] * scales[i].deviation + scales[i].mean
                           : (given[i] - scales[i].mean) / scales[i].deviation;
    emit_mixed(frame->time, values, frame);
}

int main(int argc, char **argv)
{
    const char *path = NULL;
    bool has_choice = false;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 's')
            path = text_argument();
        else if (option == 'i')
            undoes = true;
        else if (option == 'e')
            needs_equal_columns = true;
        else if (option == 'l')
            given_scaling.floor = number_argument(0, INFINITY);
        else if (option == 'P')
            given_scaling.pooling = (enum pooling)word_argument("none|joint|all");
        else
            has_choice = choice_option(&choice, option);
        has_scaling |= option == 'l' || option == 'P';
    }
    if (!path && command_line.operand_count == 0)
        die_usage("-s FILE is required: the statistics, from mocap-stat");
    if (undoes && has_choice)
        die_usage("-i undoes every normalised column, and takes no -c, -j or -x");
    if (!path) {
        path = *command_line.operands++;
        command_line.operand_count--;
    }
    load_statistics(path);
    return run_filter(&(struct filter){.begin_clip = begin_clip, .take_frame = take_frame});
}
