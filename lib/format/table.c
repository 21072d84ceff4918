/* The formats, and the options that choose and instruct them. */
#include "format/format.h"

#include "tool/options.h"

#include <string.h>
#include <strings.h>

#define READS(name) &name##_format,
#define WRITES(suffix, program)

const struct format *const formats[] = {
#include "format/table.def"
    NULL};

const struct format *format_named(const char *name)
{
    for (size_t i = 0; formats[i]; i++)
        if (strcasecmp(name, formats[i]->name) == 0 ||
            (formats[i]->alias && strcasecmp(name, formats[i]->alias) == 0))
            return formats[i];
    return NULL;
}

const char *read_usage(void)
{
    enum { WIDTH = 100, INDENT = 13 };
    const char *done = "", *line = "  -F FORMAT  ";

    for (size_t i = 0; formats[i]; i++) {
        const char *ending = !formats[i + 1] ? "" : formats[i + 2] ? "," : " or";
        const char *word = pool_format(&run_pool, " %s%s", formats[i]->name, ending);
        if (strlen(line) + strlen(word) > WIDTH) {
            done = pool_format(&run_pool, "%s%s\n", done, line);
            line = pool_format(&run_pool, "%*s", INDENT, "");
        }
        line = pool_format(&run_pool, "%s%s", line, word);
    }
    return pool_format(
        &run_pool,
        "%s%s\n"
        "  -u UNIT     the file's unit: m, cm, mm, in, metres per unit, or auto\n"
        "  -a AXIS     the file's up axis: y, z, -y..., or auto\n"
        "  -r RATE     the file's true rate; nothing is resampled\n"
        "  -s FILE     the skeleton that goes with the file\n"
        "  -g GROUP    the data group of a V or C3D file, or the animation of FBX or glTF\n"
        "  -O SETTING  NAME or NAME=VALUE, from the format's page in section 5\n"
        "  -A          BVH position channels add to OFFSET\n"
        "  -k          keep the whole frames of a cut file\n",
        done, line);
}

static const struct format *format_argument(void)
{
    const struct format *format = format_named(text_argument());
    const char *names = "a format:";

    for (size_t i = 0; !format && formats[i]; i++)
        names = pool_format(&run_pool, "%s %s", names, formats[i]->name);
    if (!format)
        bad_argument(names);
    return format;
}

static void add_setting(struct read_options *options, const char *setting)
{
    const char *known = "|";

    for (size_t i = 0; formats[i]; i++) {
        for (const char *rest = formats[i]->settings; rest && *rest; rest += *rest == '|') {
            const char *name = pool_format(&run_pool, "|%.*s|", (int)strcspn(rest, "|"), rest);
            if (!strstr(known, name))
                known = pool_format(&run_pool, "%s%s", known, name + 1);
            rest += strcspn(rest, "|");
        }
    }
    if (!strstr(known, pool_format(&run_pool, "|%.*s|", (int)strcspn(setting, "="), setting)))
        bad_argument(pool_format(&run_pool, "one of %.*s", (int)strlen(known) - 2, known + 1));
    options->settings =
        pool_grow(&run_pool, options->settings, options->setting_count, sizeof *options->settings);
    options->settings[options->setting_count++] = setting;
}

const char *reader_setting(const struct reader *reader, const char *name)
{
    size_t length = strlen(name);

    for (size_t i = reader->options->setting_count; i-- > 0;) {
        const char *setting = reader->options->settings[i];
        if (strncmp(setting, name, length) == 0 && (!setting[length] || setting[length] == '='))
            return setting + length + (setting[length] == '=');
    }
    return NULL;
}

bool read_option(struct read_options *options, int option)
{
    switch (option) {
    case 'A':
        options->adds_positions = true;
        return true;
    case 'F':
        options->format = format_argument();
        return true;
    case 'g':
        options->group = text_argument();
        return true;
    case 'k':
        options->salvages = true;
        return true;
    case 'O':
        add_setting(options, text_argument());
        return true;
    case 'r':
        options->rate = rate_argument();
        return true;
    case 's':
        options->skeleton = text_argument();
        return true;
    case 'a':
    case 'u': {
        bool is_auto = strcasecmp(text_argument(), "auto") == 0;
        *(option == 'a' ? &options->finds_axis : &options->finds_unit) = is_auto;
        return is_auto || convention_option(&options->convention, option);
    }
    default:
        return false;
    }
}
