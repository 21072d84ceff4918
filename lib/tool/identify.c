#include "tool/identify.h"

#include "mocapio/number.h"

#include <string.h>
#include <strings.h>

enum {
    MOST_BYTES = 64 << 10,
    NEURON_HEADER = 64,
    REC_FIELDS = 257,
    SKEL_LINES = 8,
    SKEL_FIELDS = 24
};

static const struct file_type stream = {"mocap", "a frame stream"}, bvh = {"bvh", "a BVH file"},
                              rec = {"rec", "an Azure Kinect .rec file"},
                              skel = {"skel", "a SKEL file"}, nite = {"nite", "a NiTE text file"},
                              vicon = {"v", "a Vicon V-file"}, c3d = {"c3d", "a C3D file"},
                              trc = {"trc", "a TRC file"}, amc = {"amc", "an AMC file"},
                              csv = {"csv", "a CSV or TSV table"}, npy = {"npy", "a NumPy array"},
                              neuron = {"neuron", "an Axis Neuron capture"},
                              calc = {"calc", "an Axis Neuron .calc export"};

struct span {
    const char *start, *end;
};

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1

static void refuse_unreadable(struct span head)
{
    static const struct {
        const char *signature;
        size_t length;
        const char *advice;
    } known[] = {
        {SIGNATURE("\x1f\x8b"), "compressed with gzip; unpack it: gzip -dc FILE | mocap-cat"},
        {SIGNATURE("BZh"), "compressed with bzip2; unpack it: bzip2 -dc FILE | mocap-cat"},
        {SIGNATURE("\3757zXZ"), "compressed with xz; unpack it: xz -dc FILE | mocap-cat"},
        {SIGNATURE("\x28\xb5\x2f\xfd"),
         "compressed with zstd; unpack it: zstd -dc FILE | mocap-cat"},
        {SIGNATURE("7z\xbc\xaf"), "a compressed 7-Zip archive; unpack it first"},
        {SIGNATURE("Rar!\x1a"), "a compressed RAR archive; unpack it first"},
        {SIGNATURE("PK\3\4"),
         "a compressed zip archive; unzip it first, or if it is a spreadsheet, save it as CSV"},
        {SIGNATURE("\xd0\xcf\x11\xe0"), "an Office document; save it as CSV"},
        {SIGNATURE("{\\rtf"), "rich text; save it as plain text"},
        {SIGNATURE("Kaydara FBX"), "an FBX file, which cannot be read; export it as BVH or C3D"},
        {SIGNATURE("; FBX"), "an FBX file, which cannot be read; export it as BVH or C3D"},
        {SIGNATURE("glTF"), "a glTF file, which cannot be read; export it as BVH"},
        {SIGNATURE("version https://git-lfs"),
         "a Git LFS pointer, not the data; fetch the file with git lfs pull"},
        {SIGNATURE("/annex/objects/"),
         "a git-annex pointer, not the data; fetch the file with git annex get"},
        {SIGNATURE("\xff\xfe\0\0"), "UTF-32 text; convert it with iconv -f UTF-32 -t UTF-8"},
        {SIGNATURE("\0\0\xfe\xff"), "UTF-32 text; convert it with iconv -f UTF-32 -t UTF-8"},
    };

    for (size_t i = 0; i < COUNT_OF(known); i++)
        if ((size_t)(head.end - head.start) >= known[i].length &&
            memcmp(head.start, known[i].signature, known[i].length) == 0)
            die_in_file("this is %s", known[i].advice);
}

/* A capture may start inside a frame, so its headers are looked for anywhere. */
static bool has_neuron_header(const unsigned char *bytes, size_t count)
{
    for (size_t at = 0; at + NEURON_HEADER <= count; at++) {
        const unsigned char *b = memchr(bytes + at, 0xff, count - NEURON_HEADER + 1 - at);
        if (!b)
            return false;
        if (b[62] == 0xff && (b[1] == 0xdd || b[1] == 0x88 || b[1] == 0xaa) && b[63] == b[1] + 0x11)
            return true;
        at = (size_t)(b - bytes);
    }
    return false;
}

static const struct file_type *binary_type(struct span head)
{
    const unsigned char *bytes = (const unsigned char *)head.start;
    size_t count = (size_t)(head.end - head.start);

    if (count >= 4 && memcmp(bytes, "V#", 2) == 0 && bytes[3] == 0)
        return &vicon;
    if (count >= 6 && memcmp(bytes, "\x93NUMPY", 6) == 0)
        return &npy;
    if (count >= 24 && bytes[0] > 0 && bytes[1] == 0x50 && memchr(bytes, 0, 24)) {
        size_t processor = (size_t)(bytes[0] - 1) * 512 + 3;
        if (bytes[0] < 16 ||
            (processor < count && bytes[processor] >= 84 && bytes[processor] <= 86))
            return &c3d;
    }
    return has_neuron_header(bytes, count) ? &neuron : NULL;
}

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

static bool starts_with(struct span line, const char *word)
{
    size_t length = strlen(word);
    return (size_t)(line.end - line.start) >= length && strncasecmp(line.start, word, length) == 0;
}

static bool starts_with_word(struct span line, const char *word)
{
    const char *after = line.start + strlen(word);
    return starts_with(line, word) && (after == line.end || is_among(*after, " \t;,\""));
}

static bool contains(struct span line, const char *text)
{
    for (; line.start < line.end; line.start++)
        if (starts_with(line, text))
            return true;
    return false;
}

struct cells {
    int count, numbers;
    int column_names; /* such as Hips.px */
    int dotted_names; /* such as EMG.raw */
    double first;
};

static void count_cell(struct cells *cells, struct span cell)
{
    const char *field = cell.end;
    double value;

    if (mocap_parse_cell(cell.start, (size_t)(cell.end - cell.start), &value)) {
        if (cells->count++ == 0)
            cells->first = value;
        cells->numbers++;
        return;
    }
    cells->count++;
    while (field > cell.start && field[-1] != '.')
        field--;
    cells->dotted_names += field > cell.start;
    for (enum mocap_field known = 0; field > cell.start && known < MOCAP_OTHER_FIELD; known++)
        cells->column_names += known != MOCAP_C && starts_with_word((struct span){field, cell.end},
                                                                    mocap_field_names[known]);
}

static struct cells count_cells(struct span line, const char *separators)
{
    struct cells cells = {0};
    bool is_quoted = false;

    for (const char *start = line.start, *p = start; p <= line.end; p++) {
        if (p < line.end && *p != '"' && (is_among(*p, separators) ? is_quoted && *p == ',' : true))
            continue;
        if (p > start)
            count_cell(&cells, (struct span){start, p});
        /* The line's own opening quote has been trimmed. */
        is_quoted = p < line.end && *p == '"' ? p == start : is_quoted;
        start = p + 1;
    }
    return cells;
}

static void refuse_by_line(struct span line)
{
    if (starts_with(line, "<!DOCTYPE html") || starts_with(line, "<html"))
        die_in_file("this is a web page, not the data; download the raw file");
    if (starts_with(line, "<KinematicModel"))
        die_in_file(
            "this is a VSK skeleton; give it with its V-file: mocap-cat -s FILE.vsk FILE.v");
    if (starts_with_word(line, ":bonedata"))
        die_in_file(
            "this is an ASF skeleton; give it with its motion: mocap-cat -s FILE.asf FILE.amc");
}

static const struct file_type *type_by_keyword(struct span line)
{
    if (starts_with_word(line, "#mocap"))
        return &stream;
    /* As numpy.savetxt writes a header. */
    if (starts_with(line, "# time,") || starts_with(line, "# clip,"))
        return &csv;
    if (starts_with_word(line, "HIERARCHY"))
        return &bvh;
    if (starts_with(line, "PathFileType") || starts_with_word(line, "DataRate"))
        return &trc;
    if (starts_with(line, ":FULLY-SPECIFIED") || starts_with_word(line, ":DEGREES") ||
        starts_with_word(line, ":RADIANS"))
        return &amc;
    if (starts_with_word(line, "HEAD") &&
        starts_with_word((struct span){line.start + 5, line.end}, "X"))
        return &nite;
    return NULL;
}

struct lines_seen {
    int of_four_numbers, of_four_with_commas; /* in a row */
    bool was_one_number, was_nite_count;
};

static const struct file_type *type_by_shape(struct span line, struct lines_seen *seen)
{
    struct cells spaced = count_cells(line, " \t;"), listed = count_cells(line, " \t;,");
    int numbers = spaced.count == spaced.numbers ? spaced.count : 0;

    if (listed.count == 0)
        return NULL;
    /* Four cells with commas are as likely a table, unless a spreadsheet has padded them. */
    if (numbers == 0 && listed.count == listed.numbers && (listed.count > 4 || line.end[-1] == ','))
        numbers = listed.count;
    if (listed.column_names > 0 && listed.dotted_names * 2 >= listed.count - listed.numbers - 2 &&
        (listed.column_names > 1 || contains(line, "time")))
        return &csv;
    /* Names may have blanks, and columns that a user has added need no dot. */
    struct cells parted = count_cells(line, "\t;,");
    if (parted.count > 1 && parted.column_names + contains(line, "time") > 1)
        return &csv;
    if (listed.dotted_names > 0 && listed.count != REC_FIELDS && starts_with_word(line, "time"))
        return &csv;
    if (spaced.numbers == REC_FIELDS || listed.numbers == REC_FIELDS ||
        (listed.first > 1e14 && listed.numbers > 8))
        return &rec;
    if (numbers == 338 || numbers == 946)
        return &calc;
    if (seen->was_one_number && starts_with_word(line, "root") && listed.numbers >= 3)
        return &amc;
    if (starts_with_word(line, "ROOT") && listed.numbers == 0 && listed.count == 2)
        return &bvh;
    if (seen->was_nite_count && (starts_with_word(line, "T") || starts_with_word(line, "END")))
        return &nite;
    if (seen->of_four_with_commas == 1 + SKEL_FIELDS && numbers == SKEL_FIELDS)
        return &skel;
    seen->of_four_numbers = numbers == 4 ? seen->of_four_numbers + 1 : 0;
    seen->of_four_with_commas = listed.numbers == 4 ? seen->of_four_with_commas + 1 : 0;
    seen->was_one_number = listed.count == 1 && listed.numbers == 1;
    seen->was_nite_count = starts_with_word(line, "F") && listed.count == 2 && listed.numbers == 1;
    return seen->of_four_numbers == SKEL_LINES ? &skel : NULL;
}

/* String frames end with ||, and need no line end. */
static bool has_string_frame(struct span line)
{
    for (const char *bar; (bar = memchr(line.start, '|', (size_t)(line.end - line.start)));
         line.start = bar + 1)
        if (bar[1] == '|' && count_cells((struct span){line.start, bar}, " \t").numbers >= 180)
            return true;
    return false;
}

static const struct file_type *text_type(struct span head, bool is_all)
{
    const struct file_type *type = NULL;
    struct lines_seen seen = {0};

    for (struct span line = {head.start, head.start}; !type && line.end < head.end;) {
        line.start = line.end;
        while (line.start < head.end && is_among(*line.start, " \t\r\n\"\xef\xbb\xbf"))
            line.start++;
        for (line.end = line.start; line.end < head.end && !is_among(*line.end, "\r\n");)
            line.end++;
        refuse_by_line(line);
        if (has_string_frame(line))
            return &neuron;
        if (line.end == head.end && !is_all)
            break;
        type = type_by_keyword(line);
        if (!type && *line.start != '#')
            type = type_by_shape(line, &seen);
    }
    return type;
}

static struct span peek(const struct source *source, size_t count)
{
    count = mocap_input_peek(source->input, count);
    source_check(source);
    const char *bytes = mocap_input_bytes(source->input);
    return (struct span){bytes, bytes + (count < MOST_BYTES ? count : MOST_BYTES)};
}

static bool has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) &&
           strcasecmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}

void require_readable(struct source *source)
{
    refuse_unreadable(peek(source, 32));
}

const struct file_type *identify(struct source *source)
{
    const struct file_type *type = NULL;
    struct span head = peek(source, 8);

    if (starts_with(head, "#mocap "))
        return &stream;
    for (bool is_all = false; !type && !is_all;) {
        refuse_unreadable(head);
        if ((type = binary_type(head)))
            break;
        mocap_input_detect_utf16(source->input);
        head = peek(source, 1);
        is_all = source->input->at_end || head.end - head.start == MOST_BYTES;
        type = text_type(head, is_all);
        if (!type && !is_all)
            head = peek(source, (size_t)(head.end - head.start) + 1);
    }
    if (!type && has_suffix(source->place.name, ".rec.bin"))
        die_in_file("the layout of .rec.bin is not published; use the .rec file beside it");
    /* A heading that somebody has added can look like a table's. */
    if (type == &csv && has_suffix(source->place.name, ".rec"))
        return &rec;
    if (type || head.start == head.end)
        return type;
    /* These have no signature, and their readers can say best what is wrong with one. */
    if (has_suffix(source->place.name, ".csv") || has_suffix(source->place.name, ".tsv"))
        return &csv;
    if (has_suffix(source->place.name, ".skel"))
        return &skel;
    return has_suffix(source->place.name, ".rec") ? &rec : NULL;
}
