#include "format/column-list.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "mocapio/writer.h"
#include "tool/source.h"

#include <string.h>
#include <sys/stat.h>

/* An array has many takes, or none. Other notes say how its values were made. */
static bool is_about_one_take(const struct mocap_note *note)
{
    static const char *const keys[] = {
        "source", "subject",   "action",     "start", "clip",  "mirrored", "setup",
        "camera", "performer", "repetition", "label", "betas", "gender",   "pelvis_offset"};

    for (size_t i = 0; note->type == MOCAP_META && i < COUNT_OF(keys); i++)
        if (strcmp(note->key, keys[i]) == 0)
            return true;
    return note->type == MOCAP_PARAM;
}

void write_column_list(struct mocap_output *out, const struct mocap_header *header, bool has_time)
{
    struct pool pool = {0};
    struct mocap_header *meaning = pool_header(&pool);
    struct mocap_writer *writer = POOL_NEW(&pool, struct mocap_writer, 1);

    mocap_output_text(out, has_time ? "time\n" : "");
    for (int i = 0; i < header->column_count; i++) {
        /* numpy.loadtxt ends a line at a #, and no name may start a formula. */
        const char *name = header->columns[i].name;
        mocap_output_escaped(out, name,
                             strchr("+-@\"", *name) || strchr(name, ';') ? MOCAP_NAME_ESCAPES
                                 "#+-@\";"
                                                                         : MOCAP_NAME_ESCAPES "#");
        mocap_output_char(out, '\n');
    }
    for (int i = 0; i < header->note_count; i++)
        if (!is_about_one_take(&header->notes[i]))
            mocap_add_note(meaning, header->notes[i]);
    meaning->rate = header->rate;
    meaning->is_local = header->is_local;
    meaning->digits = header->digits;
    mocap_copy_entities(meaning, header);
    writer->output = out;
    mocap_print_header(writer, meaning);
    pool_empty(&pool);
}

static bool is_column_name(const char *line)
{
    const char *dot = strrchr(line, '.');
    double number;

    for (const char *p = line; *p; p++)
        if ((unsigned char)*p <= ' ' || *p == ',' || *p == ';')
            return false;
    return strcmp(line, "time") == 0 ||
           (dot && dot[1] && *line != '#' && !mocap_parse_cell(line, strlen(line), &number));
}

static bool frames_a_clip(char *line)
{
    return mocap_after_keyword(line, "mocap") || mocap_after_keyword(line, "time") ||
           mocap_after_keyword(line, "more") || mocap_after_keyword(line, "end");
}

/* The names make up the #time line, which must come after the others. */
static void read_lines(struct pool *pool, struct source *source, struct mocap_line line,
                       struct mocap_header *header)
{
    char *names = pool_copy_text(pool, "#time");
    size_t length = strlen(names), room = length + 1;

    do {
        if (*line.text != '#') {
            if (length + line.length > MOCAP_MAX_LINE)
                die_here("the names are longer than the limit of %d bytes", MOCAP_MAX_LINE);
            if (length + line.length + 2 > room)
                names = pool_resize(pool, names, room = 2 * (length + line.length + 2), 1);
            names[length++] = '\t';
            length = (size_t)(stpcpy(names + length, line.text) - names);
        } else if (!frames_a_clip(line.text)) {
            mocap_parse_header_line(header, line.text);
        }
    } while (mocap_input_line(source->input, &line));
    source_check(source);
    mocap_parse_header_line(header, names);
}

const struct mocap_header *read_column_list(struct pool *pool, const char *path, bool *has_time)
{
    struct stat status;
    struct mocap_line line;

    /* A look at the first line would take it out of a pipe. */
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    struct source *source = source_open(pool, path);
    if (!mocap_input_line(source->input, &line) || strlen(line.text) != line.length ||
        !is_column_name(line.text))
        return NULL;
    struct mocap_header *header = pool_header(pool);
    *has_time = strcmp(line.text, "time") == 0;
    if (!*has_time || mocap_input_line(source->input, &line))
        read_lines(pool, source, line, header);
    return header;
}
