/* The formats, and the options that choose and instruct them. */
#include "format/format.h"

#include "tool/options.h"

#include <string.h>
#include <strings.h>

static const struct format *const formats[] = {
    &stream_format, &bvh_format,    &rec_format, &skel_format, &nite_format,
    &v_format,      &c3d_format,    &trc_format, &amc_format,  &csv_format,
    &npy_format,    &neuron_format, &calc_format};

const struct format *format_named(const char *name)
{
    if (strcasecmp(name, "tsv") == 0)
        return &csv_format;
    if (strcasecmp(name, "mcs") == 0)
        return &stream_format;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcasecmp(name, formats[i]->name) == 0)
            return formats[i];
    return NULL;
}

static const struct format *format_argument(void)
{
    const struct format *format = format_named(text_argument());
    const char *names = "a format:";

    for (size_t i = 0; !format && i < COUNT_OF(formats); i++)
        names = pool_format(&run_pool, "%s %s", names, formats[i]->name);
    if (!format)
        bad_argument(names);
    return format;
}

static void add_setting(struct read_options *options, const char *setting)
{
    const char *known = "|";

    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i]->settings)
            known = pool_format(&run_pool, "%s%s|", known, formats[i]->settings);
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
    default:
        return convention_option(&options->convention, option);
    }
}
