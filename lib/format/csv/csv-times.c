#include "format/csv/csv-times.h"

#include "format/tables/table-clock.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

/* In lower case and without separators, so that Time (ms) and time_ms are alike. */
static void squeeze(char *out, size_t room, const char *name)
{
    for (; *name && room > 1; name++) {
        if (!strchr("_.-# ()[]", *name)) {
            *out++ = (char)(*name >= 'A' && *name <= 'Z' ? *name | ' ' : *name);
            room--;
        }
    }
    *out = '\0';
}

static struct foreign_clock clock_named(const char *column)
{
    static const char *const frames[] = {"frame",    "frames",  "frameindex",
                                         "frameidx", "frameid", "framenumber",
                                         "framenum", "frameno", "fnum"};
    static const struct {
        const char *name;
        double ticks;
    } units[] = {{"", 1},
                 {"s", 1},
                 {"sec", 1},
                 {"seconds", 1},
                 {"ms", 1e3},
                 {"msec", 1e3},
                 {"milliseconds", 1e3},
                 {"us", 1e6},
                 {"usec", 1e6},
                 {"microseconds", 1e6},
                 {"ns", 1e9},
                 {"nsec", 1e9}};
    char name[32];

    squeeze(name, sizeof name, column);
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        if (strcmp(name, frames[i]) == 0)
            return (struct foreign_clock){FRAME_NUMBERS, 0};
    bool is_stamp = has_prefix(name, "timestamp");
    for (size_t i = 0; has_prefix(name, "time") && i < COUNT_OF(units); i++)
        if (strcmp(name + strlen(is_stamp ? "timestamp" : "time"), units[i].name) == 0)
            return (struct foreign_clock){is_stamp ? STAMPS : TIMES,
                                          is_stamp && i == 0 ? 0 : units[i].ticks};
    return (struct foreign_clock){OWN_TIME, 0};
}

bool names_clock(const char *name)
{
    return names_time(name) || clock_named(name).kind != OWN_TIME;
}

struct foreign_clock respell_clock(struct pool *pool, struct csv_cells *names)
{
    struct foreign_clock best = {OWN_TIME, 0};
    size_t best_cell = 0;
    bool is_azure = false;

    for (size_t cell = 0; cell < names->count; cell++) {
        struct foreign_clock clock = clock_named(names->items[cell]);
        if (names_time(names->items[cell]))
            return (struct foreign_clock){TIMES, 1};
        is_azure |= strcasecmp(names->items[cell], "body_idx") == 0;
        if (clock.kind != OWN_TIME && (best.kind == OWN_TIME || clock.kind < best.kind)) {
            best = clock;
            best_cell = cell;
        }
    }
    if (best.kind != OWN_TIME)
        names->items[best_cell] = pool_copy_text(pool, "time");
    if (best.kind == STAMPS && best.ticks == 0 && is_azure)
        best.ticks = 1e6;
    return best;
}

static double value_at(struct spool *times, uint64_t row)
{
    double value;

    spool_read(times, row * sizeof value, &value, sizeof value);
    return value;
}

/* The unit in which rows are from a millisecond to a second apart. */
static double guess_ticks(const struct reader *reader, double step)
{
    static const char *const prefixes[] = {"", "milli", "micro", "nano"};
    int power = (step >= 1) + (step >= 1e3) + (step >= 1e6);

    if (reader->options->rate.frames == 0 && power > 0)
        warn_once(
            "the time stamps are taken for %sseconds; a name such as timestamp_ms states "
            "their unit",
            prefixes[power]);
    return pow(1000, power);
}

void settle_foreign_rate(struct reader *reader, struct foreign_clock clock,
                         struct timeline *timeline)
{
    struct spool *times = timeline->times;
    uint64_t count = clock.kind == OWN_TIME ? 0 : spool_size(times) / sizeof(double);
    double first = count > 0 ? value_at(times, 0) : 0;
    struct table_clock frames = {0};

    if (count > 1 && value_at(times, 1) == first)
        die_in_file(
            "the first two rows have the same %s, as in a long table with a row for each "
            "marker or body; that layout is not known, so give each its own columns",
            clock.kind == FRAME_NUMBERS ? "frame number" : "time");
    if (clock.kind == FRAME_NUMBERS) {
        timeline->times = NULL;
        settle_rate(reader, timeline);
        timeline->times = times;
    } else if (clock.ticks == 0 && count > 1) {
        clock.ticks =
            guess_ticks(reader, (value_at(times, count - 1) - first) / (double)(count - 1));
    }
    for (uint64_t row = 0; row < count; row++) {
        double time = value_at(times, row);
        if (clock.kind == FRAME_NUMBERS)
            time = mocap_grid_time(timeline->grid, periods_before_frame(&frames, time));
        else
            time = (time - (clock.kind == STAMPS ? first : 0)) / fmax(clock.ticks, 1);
        spool_overwrite(times, row * sizeof time, &time, sizeof time);
    }
    if (clock.kind != FRAME_NUMBERS)
        settle_rate(reader, timeline);
}
