/* The ASCII syntax. Line ends mean nothing in it, and a mesh's line may have any length. */
#include "format/fbx/fbx-scan.h"
#include "mocapio/byte-order.h"
#include "mocapio/number.h"

#include <string.h>

enum { END_OF_INPUT = -1, LONGEST_WORD = UINT8_MAX };

static int peek_byte(struct fbx_scanner *scanner)
{
    struct mocap_input *input = scanner->source->input;

    if (input->start == input->end && source_peek(scanner->source, 1) == 0)
        return END_OF_INPUT;
    return (unsigned char)*mocap_input_bytes(input);
}

static int take_byte(struct fbx_scanner *scanner)
{
    struct mocap_input *input = scanner->source->input;
    int byte = peek_byte(scanner);

    input->start += byte != END_OF_INPUT;
    input->line_number += byte == '\n' || (byte == '\r' && peek_byte(scanner) != '\n');
    return byte;
}

static void skip_comment(struct fbx_scanner *scanner)
{
    for (int byte = 0; byte != END_OF_INPUT && byte != '\n' && byte != '\r';)
        byte = take_byte(scanner);
}

/* The next byte that is no blank, comma or comment. It stays unread. */
static int next_mark(struct fbx_scanner *scanner)
{
    for (;;) {
        int byte = peek_byte(scanner);
        if (byte == ';')
            skip_comment(scanner);
        else if (byte != END_OF_INPUT && (byte <= ' ' || byte == ','))
            take_byte(scanner);
        else
            return byte;
    }
}

static bool ends_word(char c)
{
    return (unsigned char)c <= ' ' || c == ',' || c == ':' || c == '{' || c == '}' || c == '"' ||
           c == ';';
}

/* The length of the word ahead, and whether a colon makes it a record's name. */
static size_t measure_word(struct fbx_scanner *scanner, bool *is_name)
{
    size_t available = source_peek(scanner->source, LONGEST_WORD + 1), length = 0;
    const char *word = mocap_input_bytes(scanner->source->input);

    while (length < available && length < LONGEST_WORD && !ends_word(word[length]))
        length++;
    *is_name = length < available && word[length] == ':';
    return length;
}

static char *take_word(struct fbx_scanner *scanner, char *room, size_t length)
{
    memcpy(room, mocap_input_bytes(scanner->source->input), length);
    room[length] = '\0';
    scanner->source->input->start += length;
    return room;
}

static char *take_quoted(struct fbx_scanner *scanner)
{
    static const struct {
        const char *code;
        char byte;
    } codes[] = {{"&quot;", '"'}, {"&cr;", '\r'}, {"&lf;", '\n'}};
    size_t length = 0;

    take_byte(scanner);
    for (int byte; (byte = take_byte(scanner)) != '"';) {
        if (byte == END_OF_INPUT)
            fbx_die_of_cut();
        if (length < FBX_MAX_TEXT)
            scanner->text[length++] = (char)byte;
        for (size_t i = 0; byte == ';' && i < COUNT_OF(codes); i++) {
            size_t size = strlen(codes[i].code);
            if (length >= size && memcmp(scanner->text + length - size, codes[i].code, size) == 0)
                scanner->text[(length -= size - 1) - 1] = codes[i].byte;
        }
    }
    scanner->text[length] = '\0';
    return scanner->text;
}

static struct fbx_value value_of_word(char *word, size_t length)
{
    struct fbx_value value = {FBX_NUMBER, .text = word};
    const char *digit = word + (*word == '-');
    uint64_t size = 0;

    for (; is_digit(*digit) && size <= INT64_MAX / 10; digit++)
        size = 10 * size + (uint64_t)(*digit - '0');
    if (!*digit && is_digit(digit[-1]) && size <= INT64_MAX) {
        value.whole = *word == '-' ? -(int64_t)size : (int64_t)size;
        value.number = (double)value.whole;
    } else if (mocap_parse_cell(word, length, &value.number)) {
        value.whole = fabs(value.number) < 9e18 ? (int64_t)value.number : 0;
    } else {
        value.type = length == 1 ? FBX_LETTER : FBX_OTHER;
        value.number = (double)(value.whole = (unsigned char)*word);
    }
    return value;
}

static struct fbx_value next_value(struct fbx_scanner *scanner)
{
    int mark = next_mark(scanner);
    bool is_name;

    if (mark == '"')
        return (struct fbx_value){FBX_TEXT, .text = take_quoted(scanner)};
    size_t length = measure_word(scanner, &is_name);
    if (is_name || length == 0)
        return (struct fbx_value){.type = FBX_END};
    return value_of_word(take_word(scanner, scanner->text, length), length);
}

/* Past the brace that closes the one just read. */
static void skip_children(struct fbx_scanner *scanner)
{
    struct mocap_input *input = scanner->source->input;

    for (uint64_t depth = 1; depth > 0;) {
        /* Most of a file is a mesh's digits, points and commas. */
        while (input->start < input->end && *mocap_input_bytes(input) >= ',' &&
               *mocap_input_bytes(input) <= '9')
            input->start++;
        int byte = peek_byte(scanner);
        if (byte == END_OF_INPUT)
            fbx_die_of_cut();
        if (byte == '"')
            take_quoted(scanner);
        else if (byte == ';')
            skip_comment(scanner);
        else
            take_byte(scanner);
        depth += byte == '{';
        depth -= byte == '}';
    }
}

static const char *next_record(struct fbx_scanner *scanner)
{
    for (bool is_name;;) {
        int mark = next_mark(scanner);
        if (mark == END_OF_INPUT && scanner->depth > 0)
            fbx_die_of_cut();
        if (mark == '}' && scanner->depth == 0)
            die_here("this brace closes nothing: the file is damaged");
        if (mark == END_OF_INPUT || mark == '}') {
            take_byte(scanner);
            scanner->depth -= mark == '}';
            return NULL;
        }
        size_t length = measure_word(scanner, &is_name);
        if (is_name) {
            take_word(scanner, scanner->name, length);
            take_byte(scanner);
            return scanner->name;
        }
        if (mark == '"')
            take_quoted(scanner);
        else if (mark != '{')
            scanner->source->input->start += length;
        else if (take_byte(scanner))
            skip_children(scanner);
    }
}

static bool enter(struct fbx_scanner *scanner)
{
    while (next_value(scanner).type != FBX_END)
        continue;
    if (next_mark(scanner) != '{')
        return false;
    take_byte(scanner);
    scanner->depth++;
    return true;
}

/* *COUNT { a: VALUE,... } */
static void read_array(struct fbx_scanner *scanner, struct fbx_array *array)
{
    struct fbx_value value = next_value(scanner);
    size_t count = 0;
    double stated;

    if (value.type != FBX_OTHER || *value.text != '*' ||
        !mocap_parse_number(value.text + 1, &stated))
        die_here("the record '%s' has no array: the file is cut or damaged", scanner->name);
    FOR_EACH_CHILD (scanner, name) {
        for (; (value = next_value(scanner)).type == FBX_NUMBER; count++) {
            if (count == array->count)
                fbx_grow_array(scanner, array, 2 * count + 4);
            if (array->wants_wholes)
                array->wholes[count] = value.whole;
            else
                array->numbers[count] = array->is_bits && value.number == (double)value.whole
                                            ? float_of_bits((uint32_t)value.whole)
                                            : value.number;
        }
    }
    if ((double)count != stated)
        die_here("an array has %zu of its %.0f numbers: the file is cut or damaged", count, stated);
    array->count = count;
}

void fbx_start_ascii(struct fbx_scanner *scanner)
{
    static const struct fbx_syntax syntax = {next_record, next_value, read_array, enter};
    struct mocap_input *input = scanner->source->input;

    mocap_input_detect_utf16(input);
    if (source_peek(scanner->source, 3) >= 3 &&
        memcmp(mocap_input_bytes(input), "\xef\xbb\xbf", 3) == 0)
        input->start += 3;
    input->is_text = true;
    input->line_number = 1;
    scanner->syntax = &syntax;
}
