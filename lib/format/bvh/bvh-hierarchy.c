#include "format/bvh/bvh-hierarchy.h"

#include <string.h>

struct parser {
    struct text *text;
    struct mocap_header *header;
    struct bvh_hierarchy hierarchy;
    char *rest; /* of the line, past any padding */
    int joint, depth;
};

/* Moves on to the next word, across lines and comments. False at the end of the input. */
static bool find_word(struct parser *parser)
{
    while (!parser->rest || !*parser->rest || *parser->rest == '#' ||
           strncmp(parser->rest, "//", 2) == 0) {
        char *line = text_line(parser->text);
        if (!line)
            return false;
        parser->rest = skip_padding(line);
    }
    return true;
}

static bool take_word(struct parser *parser, const char *word)
{
    if (!find_word(parser))
        return false;
    bool is_brace = *word == '{' || *word == '}';
    char *after = !is_brace                ? after_word(parser->rest, word)
                  : *parser->rest == *word ? skip_padding(parser->rest + 1)
                                           : NULL;
    if (after)
        parser->rest = after;
    return after;
}

static _Noreturn void expected(struct parser *parser, const char *what)
{
    if (!find_word(parser) || (text_may_be_cut(parser->text) && !strpbrk(parser->rest, " \t")))
        die_here("the file ends inside the hierarchy, where %s should follow: it is cut", what);
    die_here("expected %s, not '%.40s'", what, parser->rest);
}

/* A name is the rest of its line, blanks and all, up to a brace that opens the joint. */
static char *take_name(struct parser *parser)
{
    char *name = parser->rest, *end = name;

    while (*(end += strcspn(end, "{")) && *skip_padding(end + 1) &&
           !after_word(end + 1, "OFFSET") && !after_word(end + 1, "CHANNELS"))
        end++;
    parser->rest = end;
    while (end > name && strchr(" \t;,\"", end[-1]))
        end--;
    return pool_format(parser->text->pool, "%.*s", (int)(end - name), name);
}

static vec3 take_offset(struct parser *parser)
{
    double v[3];

    if (!find_word(parser))
        expected(parser, "three numbers");
    /* More statements may follow on the same line. */
    char *end = parser->rest + strspn(parser->rest, "0123456789+-.,;eE \t\"");
    while (end > parser->rest && (end[-1] == 'e' || end[-1] == 'E'))
        end--;
    char after = *end;
    *end = '\0';
    size_t count = text_numbers(parser->text, parser->rest, v, 3);
    *end = after;
    if (count != 3 || isnan(v[0] + v[1] + v[2]))
        expected(parser, "three numbers after OFFSET");
    parser->rest = skip_padding(end);
    return (vec3){v[0], v[1], v[2]};
}

static enum bvh_channel take_channel(struct parser *parser)
{
    static const char *const names[] = {"Xposition", "Yposition", "Zposition",
                                        "Xrotation", "Yrotation", "Zrotation",
                                        "Xscale",    "Yscale",    "Zscale"};

    for (enum bvh_channel type = 0; type < COUNT_OF(names); type++)
        if (take_word(parser, names[type]))
            return type;
    expected(parser, "a channel such as Xposition or Zrotation");
}

/* The listed rotations, and then the axes that have none. Empty if one is repeated. */
static void note_order(struct mocap_entity *joint, const struct bvh_channels *channels)
{
    char order[BVH_MOST_CHANNELS + 4] = "";
    size_t length = 0;

    for (int i = 0; i < channels->count; i++)
        if (channels->types[i] >= BVH_XROTATION && channels->types[i] <= BVH_ZROTATION)
            order[length++] = "XYZ"[channels->types[i] - BVH_XROTATION];
    for (const char *axis = "ZXY"; length > 0 && *axis; axis++)
        if (!strchr(order, *axis))
            order[length++] = *axis;
    if (length == 3)
        memcpy(joint->order, order, sizeof joint->order);
}

static void take_channels(struct parser *parser)
{
    struct bvh_channels *channels = &parser->hierarchy.channels[parser->joint];
    struct mocap_entity *joint = &parser->header->entities[parser->joint];

    if (channels->count > 0)
        die_here("'%s' has a second CHANNELS line", joint->name);
    if (!find_word(parser) || !is_digit(*parser->rest) || is_digit(parser->rest[1]))
        expected(parser, "a number of channels from 0 to the limit of 9");
    channels->first = parser->hierarchy.channel_count;
    channels->count = *parser->rest - '0';
    parser->rest = skip_padding(parser->rest + 1);
    parser->hierarchy.channel_count += channels->count;
    for (int i = 0; i < channels->count; i++) {
        channels->types[i] = take_channel(parser);
        joint->is_free |= channels->types[i] <= BVH_ZPOSITION && joint->parent != MOCAP_NONE;
        parser->hierarchy.has_scales |= channels->types[i] >= BVH_XSCALE;
    }
    note_order(joint, channels);
}

static void open_joint(struct parser *parser)
{
    size_t count = (size_t)parser->header->entity_count;

    if (++parser->depth > MOCAP_MAX_DEPTH)
        die_here("the joints are nested deeper than the limit of %d", MOCAP_MAX_DEPTH);
    const char *name = take_name(parser);
    if (!take_word(parser, "{"))
        expected(parser, "{");
    /* In Shift JIS and GBK, the first brace may have been the second byte of a character. */
    if (*name && (unsigned char)name[strlen(name) - 1] >= 0x80 && take_word(parser, "{"))
        name = pool_format(parser->text->pool, "%s{", name);
    parser->joint = mocap_add_joint(parser->header, name, parser->joint);
    parser->hierarchy.channels = pool_grow(parser->text->pool, parser->hierarchy.channels, count,
                                           sizeof *parser->hierarchy.channels);
}

static void take_end_site(struct parser *parser)
{
    struct mocap_entity *joint = &parser->header->entities[parser->joint];
    vec3 tip = VEC3_ZERO;

    take_name(parser);
    if (!take_word(parser, "{"))
        expected(parser, "{");
    if (take_word(parser, "OFFSET"))
        tip = take_offset(parser);
    if (take_word(parser, "CHANNELS") && !take_word(parser, "0"))
        expected(parser, "no channels in an End Site");
    if (!take_word(parser, "}"))
        expected(parser, "}");
    if (joint->has_tip) {
        warn_here("'%s' has a second End Site, which is left out", joint->name);
        return;
    }
    joint->has_tip = true;
    joint->tip = tip;
}

static void take_statement(struct parser *parser)
{
    struct mocap_entity *joint = &parser->header->entities[parser->joint];

    if (take_word(parser, "OFFSET")) {
        joint->offset = take_offset(parser);
        joint->has_offset = true;
    } else if (take_word(parser, "CHANNELS")) {
        take_channels(parser);
    } else if (take_word(parser, "JOINT")) {
        open_joint(parser);
    } else if (take_word(parser, "End") || take_word(parser, "EndSite")) {
        take_end_site(parser);
    } else if (take_word(parser, "}")) {
        if (!joint->has_offset)
            die_here("'%s' has no OFFSET", joint->name);
        parser->joint = joint->parent;
        parser->depth--;
    } else {
        expected(parser, "OFFSET, CHANNELS, JOINT, End Site or }");
    }
}

struct bvh_hierarchy read_bvh_hierarchy(struct text *text, struct mocap_header *header)
{
    struct parser parser = {text, header, .joint = MOCAP_NONE};

    /* Anything above is a title. */
    for (;; parser.rest = NULL) {
        if (!find_word(&parser))
            die_in_file("there is no HIERARCHY, so this is not a BVH file");
        if (take_word(&parser, "HIERARCHY") &&
            (strchr("#/", *parser.rest) || after_word(parser.rest, "ROOT")))
            break;
        if (after_word(parser.rest, "ROOT") && !strchr(after_word(parser.rest, "ROOT"), ' '))
            break;
    }
    while (take_word(&parser, "ROOT")) {
        for (open_joint(&parser); parser.joint != MOCAP_NONE;)
            take_statement(&parser);
        take_word(&parser, "HIERARCHY");
    }
    if (header->entity_count == 0)
        expected(&parser, "ROOT");
    if (find_word(&parser) && !take_word(&parser, "MOTION"))
        expected(&parser, "ROOT or MOTION");
    return parser.hierarchy;
}
