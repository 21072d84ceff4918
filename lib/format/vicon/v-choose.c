/* Which of a V-file's data groups make the stream. */
#include "format/bytes.h"
#include "format/vicon/v-static.h"
#include "mocapio/number.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

enum match { BY_ID, BY_DESCRIPTION, BY_RATE, BY_PART, MATCH_COUNT };

static double hertz_of(const struct v_group *group)
{
    return group->rate.frames / group->rate.seconds;
}

static bool has_data(const struct v_group *group)
{
    return group->is_readable && group->channel_count > 0;
}

/* How many labels have a suffix that starts with one of these letters. */
static int count_suffixes(const struct v_group *group, const char *letters)
{
    int count = 0;

    for (int i = 0; i < group->channel_count; i++) {
        const char *open = strchr(v_label_tail(group->labels[i]), '<');
        count += open && strchr(letters, open[1]);
    }
    return count;
}

static bool matches(const struct v_group *group, const char *word, enum match match)
{
    double number;
    const char *rest = mocap_parse_number(word, &number);

    switch (match) {
    case BY_ID:
        return rest && !*rest && number == group->id;
    case BY_DESCRIPTION:
        return strcasecmp(group->description, word) == 0;
    case BY_RATE:
        return rest && strcasecmp(rest + (*rest == ' '), "Hz") == 0 &&
               fabs(number / hertz_of(group) - 1) < 1e-5;
    default:
        return !(rest && !*rest) && has_part(group->description, word);
    }
}

/* Of the groups that match best, those at the rate of the first. */
static bool choose_by_word(struct v_file *file, const char *word)
{
    const struct v_group *first = NULL;

    for (enum match match = 0; match < MATCH_COUNT && !first; match++) {
        for (int i = 0; i < file->group_count; i++) {
            struct v_group *group = &file->groups[i];
            if (!has_data(group) || !matches(group, word, match))
                continue;
            first = first ? first : group;
            group->is_chosen |= group == first || hertz_of(group) == hertz_of(first);
        }
    }
    return first;
}

static _Noreturn void die_of_word(struct pool *pool, const struct v_file *file, const char *word)
{
    enum { MOST_NAMED = 16 };
    const char *list = "";
    int count = 0;

    for (int i = 0; i < file->group_count; i++) {
        const struct v_group *group = &file->groups[i];
        if (has_data(group) && count++ < MOST_NAMED)
            list = pool_format(pool, "%s%s%d '%s' (%g Hz)", list, *list ? ", " : "", group->id,
                               group->description, hertz_of(group));
    }
    die_in_file("there is no data group '%s' to read; -g takes the number or the name of: %s%s",
                word, count > 0 ? list : "none", count > MOST_NAMED ? "..." : "");
}

static const struct v_group *choose_named(struct pool *pool, struct v_file *file, const char *names)
{
    const struct v_group *first = NULL;

    /* A description may have commas of its own. */
    for (char *rest = choose_by_word(file, names) ? NULL : pool_copy_text(pool, names); rest;) {
        const char *word = mocap_next_cell(&rest, ',');
        if (!choose_by_word(file, word))
            die_of_word(pool, file, word);
    }
    for (int number = 0; number < file->group_count; number++) {
        const struct v_group *group = &file->groups[number];
        if (group->is_chosen && first && hertz_of(group) != hertz_of(first))
            die_in_file("groups %d and %d differ in rate, and a stream has one; read them apart",
                        first->id, group->id);
        if (group->is_chosen && !first)
            first = group;
    }
    return first;
}

/* Bodies come before markers, and those before pressure points on a force plate. */
static const struct v_group *default_group(const struct v_file *file)
{
    static const char *const ranks[] = {"ATat", "O", "Pp", NULL};

    for (size_t rank = 0; rank < COUNT_OF(ranks); rank++)
        for (int i = 0; i < file->group_count; i++)
            if (has_data(&file->groups[i]) &&
                (!ranks[rank] || count_suffixes(&file->groups[i], ranks[rank]) > 0))
                return &file->groups[i];
    return NULL;
}

double v_field_rate(const struct v_file *file)
{
    return default_group(file) ? hertz_of(default_group(file)) : 0;
}

/* Each under a name that -g takes for it. */
static void list_groups(struct reader *reader, const struct v_file *file)
{
    struct mocap_index *descriptions = pool_index(reader->pool);

    for (int i = 0; i < file->group_count; i++) {
        const struct v_group *group = &file->groups[i];
        const char *name = group->description;
        if (!group->is_readable)
            warn_in_file("skipped data group %d '%s', whose values are text or of an unknown type",
                         group->id, name);
        if (!has_data(group))
            continue;
        if (!*name || hertz_of(&file->groups[index_name(descriptions, name, i)]) != hertz_of(group))
            name = pool_format(reader->pool, "%d", group->id);
        reader_add_group(reader, (struct data_group){name, hertz_of(group), group->channel_count,
                                                     .is_read = group->is_chosen});
    }
}

void v_choose_groups(struct reader *reader, struct v_file *file, const char *names)
{
    const struct v_group *first =
        names ? choose_named(reader->pool, file, names) : default_group(file);

    if (first && !(hertz_of(first) > 0) && reader->options->rate.frames == 0)
        die_in_file("data group %d has a rate of %g Hz; state the true rate with -r", first->id,
                    hertz_of(first));
    for (int i = 0; first && i < file->group_count; i++) {
        struct v_group *group = &file->groups[i];
        if (group->is_chosen || !has_data(group) ||
            (group != first && hertz_of(group) != hertz_of(first)))
            continue;
        group->only_hides = names && count_suffixes(group, "O") == group->channel_count;
        group->is_chosen = !names || group->only_hides;
    }
    list_groups(reader, file);
    if (first) {
        struct mocap_rate rate = hertz_of(first) > 0 ? first->rate : reader->options->rate;
        mocap_set_rate(reader->header, rate.frames, rate.seconds);
    } else if (bytes_are_left(reader->source)) {
        die_in_file("none of the data groups has numbers to read");
    }
}
