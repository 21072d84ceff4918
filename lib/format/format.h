/*
 * The table of formats, and reading any of them as clips of frames.
 *
 * A format fills in a header and then rows, in the file's own unit and axes, with unit
 * quaternions. What all formats share is done here: converting to the stream's convention,
 * continuous signs, -r, and stamps that do not rise. Bad input ends the program through die_here.
 */
#ifndef FORMAT_FORMAT_H
#define FORMAT_FORMAT_H

#include "format/identify.h"
#include "tool/world.h"

struct read_options {
    const struct format *format; /* -F, or NULL to go by the content */
    struct convention convention;
    bool finds_unit, finds_axis; /* -u auto, -a auto */
    struct mocap_rate rate;      /* -r, or no frames */
    const char *skeleton;        /* -s, or NULL */
    const char *group;           /* -g, or NULL */
    const char **settings;       /* -O */
    size_t setting_count;
    bool adds_positions;     /* -A */
    bool salvages;           /* -k */
    bool lists_groups;       /* so that unread ones need no warning */
    unsigned unwanted_kinds; /* a format may save itself the work of these */
};

/* A set of channels with a rate of its own. */
struct data_group {
    const char *name;
    double rate;
    int channel_count;
    bool is_read;
    bool is_described; /* by the parameters, so that the writer that loses it can warn */
};

struct reader {
    const struct format *format;
    const struct read_options *options;
    struct source *source;
    struct pool *pool;          /* lasts for the file */
    struct pool clip_pool;      /* lasts for the clip */
    void *state;                /* the format's own, zeroed */
    int64_t clips_read;         /* before this one */
    int64_t frames_read;        /* in this clip, before this one */
    bool has_foreign_reference; /* the file of -s is neither a stream nor a column list */

    /* For read_header to fill in. */
    struct mocap_header *header;
    struct convention convention; /* starts as the format's; -u and -a override it afterwards */
    int64_t declared_frames;      /* or -1; a wrong count gets a warning */
    bool has_applied_unit;        /* lengths come in metres already */
    struct data_group *groups;    /* through reader_add_group */
    size_t group_count;

    /* For read_frame to fill in: the time and every value. */
    double time, *values;

    struct shared_steps *steps;
    struct convention found; /* by -u auto and -a auto in the first clip, or zeros */
};

/* What a file's suffix is worth, if it is the format's name or alias. */
enum suffix_rule {
    SUFFIX_SAYS_NOTHING,
    SUFFIX_IS_LAST_RESORT, /* there is no signature, and the reader can say best what is wrong */
    SUFFIX_BEATS_HEADING,  /* also, a heading that somebody has added can look like a table's */
};

struct format {
    const char *name, *alias; /* for -F; the second may be NULL */

    /* Either may be NULL, and may end the program with advice. See identify.h. */
    bool (*has_signature)(struct span head);
    enum likeness (*judge_line)(const struct probed_line *line);
    enum suffix_rule suffix_rule;

    struct convention convention;
    bool is_of_device; /* which has only that convention, so that the figure is no witness against
                          it */
    size_t state_size;
    const char *options;  /* which of the letters A, g and s it takes, or NULL */
    const char *settings; /* the names that it takes with -O, as "order|studio", or NULL */
    bool has_events;
    bool has_many_clips; /* then read_header is called until it returns false */
    bool (*read_header)(struct reader *reader);
    bool (*read_frame)(struct reader *reader); /* false at the clip's end */
    /* Optional: before the first frame, passes over up to `count` and says how many. */
    int64_t (*skip_frames)(struct reader *reader, int64_t count);
};

#define READS(name) extern const struct format name##_format;
#define WRITES(suffix, program)
#include "format/table.def"

/* It ends with NULL. */
extern const struct format *const formats[];

/* NULL if there is none. */
const struct format *format_named(const char *name);

/* The options that say how to read a file, and their lines of a usage text. */
#define READ_OPTIONS "Aa:F:g:kO:r:s:u:"
const char *read_usage(void);

/* Takes in the current option if it is one of those. */
bool read_option(struct read_options *options, int option);

/* The reader lasts until the pool is emptied. */
struct reader *reader_open(struct pool *pool, const char *path, const struct read_options *options);

/* The next clip and the clip's next frame, or NULL. Each lasts until the next. */
const struct mocap_header *reader_clip(struct reader *reader);
struct mocap_frame *reader_frame(struct reader *reader);

/* Before a clip's first frame: passes over up to `count` if the format can seek. Says how many. */
int64_t reader_skip(struct reader *reader, int64_t count);

/* Makes the frame just read the one whose quaternions have w ≥ 0, as an excerpt's first. */
void reader_restart_signs(struct reader *reader);

/* For a caller that wants no more of the clip: what has been read is checked as at its end. */
void reader_stop(struct reader *reader);

/* For formats. */

/* Whether to fail, rather than warn that so many frames are dropped. Never with -k. */
bool reader_loses_too_many(const struct reader *reader, int64_t lost, int64_t kept);

/* The count of frames that the file states. A wrong one gets a warning; -1 or NaN states none. */
void reader_declare_frames(struct reader *reader, double count);

/* The input stops inside a frame. An error, or with -k a warning; then it returns false. */
bool reader_cut(struct reader *reader, const char *format, ...) MOCAP_PRINTF(2, 3);

/* The value of -O NAME=VALUE, "" for -O NAME, or NULL. */
const char *reader_setting(const struct reader *reader, const char *name);

/* Groups that are not read get one warning, unless -g chose among them. */
void reader_add_group(struct reader *reader, struct data_group group);

/* What will be applied to the rows. */
struct convention reader_convention(const struct reader *reader);

#endif
