#include "format/amc/asf.h"

#include "mocapio/number.h"

#include <string.h>
#include <strings.h>

#define INCH 0.0254

enum section { IGNORED, UNITS, ROOT, BONEDATA, HIERARCHY };

struct parser {
    struct text text;
    struct mocap_header *header;
    struct asf *asf;
    enum section section;
    bool is_in_block; /* between begin and end */
    bool has_hierarchy;
    /* Of the bone being read. */
    struct asf_bone bone;
    char *name;
};

char *acclaim_line(struct text *text)
{
    for (char *line; (line = text_line(text));) {
        for (char *p = line; *(p += strcspn(p, "#()")); p++) {
            if (*p == '(' && p - line >= 3 && strncasecmp(p - 3, "nan(ind)", 8) == 0) {
                memset(p, ' ', 5);
            } else if (*p != '#') {
                *p = ' ';
            } else if (p == line || is_blank(p[-1]) || p[-1] == '"') {
                *p = '\0';
                break;
            }
        }
        if (*(line = skip_padding(line)))
            return line;
    }
    return NULL;
}

char *acclaim_word(char **rest)
{
    char *word = skip_padding(*rest), *end = word + strcspn(word, " \t;,\"");

    *rest = skip_padding(end);
    *end = '\0';
    return word;
}

size_t acclaim_numbers(struct text *text, const char *rest, double *values, size_t wanted)
{
    /* In a lone 31,043 nothing else tells that the comma is a decimal one. */
    size_t length = strcspn(rest, " \t;\"");

    if (wanted == 1 && !*skip_padding(rest + length) && mocap_parse_cell(rest, length, values))
        return 1;
    return text_numbers(text, rest, values, wanted);
}

int find_asf_bone(const struct asf *asf, const char *name)
{
    return strcasecmp(name, "root") == 0 ? 0 : mocap_index_find(asf->names, name);
}

static bool is_word(const char *word, const char *keyword)
{
    return strcasecmp(word, keyword) == 0;
}

static void take_numbers(struct parser *parser, const char *key, const char *rest, double *values,
                         size_t wanted)
{
    bool is_sound = acclaim_numbers(&parser->text, rest, values, wanted) == wanted;

    for (size_t i = 0; is_sound && i < wanted; i++)
        is_sound = !isnan(values[i]);
    if (!is_sound)
        die_here("'%s' needs %s", key, wanted == 1 ? "one number" : "three numbers");
}

static vec3 take_vector(struct parser *parser, const char *key, const char *rest)
{
    double v[3];

    take_numbers(parser, key, rest, v, 3);
    return (vec3){v[0], v[1], v[2]};
}

static void take_unit(struct parser *parser, const char *key, char *rest)
{
    if (is_word(key, "length")) {
        double per_inch;
        take_numbers(parser, key, rest, &per_inch, 1);
        if (per_inch < 1e-9 || per_inch > 1e9)
            die_here("the unit of length, %g, is not within the limits of 1e-9 and 1e9", per_inch);
        parser->asf->unit = INCH / per_inch;
    } else if (is_word(key, "angle")) {
        if (strncasecmp(rest, "deg", 3) != 0 && strncasecmp(rest, "rad", 3) != 0)
            die_here("the unit of angle is '%.40s', not deg or rad", rest);
        parser->asf->turn = strncasecmp(rest, "deg", 3) == 0 ? 360 : 2 * PI;
    }
}

static void take_dofs(struct asf_bone *bone, char *rest)
{
    static const char *const names[ASF_MOST_DOFS] = {"tx", "ty", "tz", "rx", "ry", "rz", "l"};
    bool is_listed[ASF_MOST_DOFS] = {false};

    bone->dof_count = 0;
    for (const char *word; *(word = acclaim_word(&rest));) {
        enum asf_dof dof = 0;
        while (dof < ASF_MOST_DOFS && !is_word(word, names[dof]))
            dof++;
        if (dof == ASF_MOST_DOFS || is_listed[dof])
            die_here("expected each of tx, ty, tz, rx, ry, rz and l at most once, not '%.40s'",
                     word);
        is_listed[dof] = true;
        bone->dofs[bone->dof_count++] = dof;
    }
}

static void take_root_line(struct parser *parser, const char *key, char *rest)
{
    if (is_word(key, "order")) {
        take_dofs(&parser->asf->bones[0], rest);
    } else if (is_word(key, "position") || is_word(key, "orientation")) {
        vec3 preset = take_vector(parser, key, rest);
        if (is_word(key, "position"))
            parser->header->entities[0].offset = parser->asf->bones[0].place = preset;
        if (vec3_length(preset) > 0)
            warn_here(
                "the root's %s is not 0, and programs disagree on what that means; "
                "the motion's values replace it, and mocap-transform can add it",
                key);
    } else if (!is_word(key, "axis")) {
        warn_here("skipped the unknown '%.40s'", key);
    }
}

static void take_axis(struct parser *parser, char *rest)
{
    char *letters = rest + strcspn(rest, "xyzXYZ"), *after = letters;

    if (*letters && !mocap_parse_order(acclaim_word(&after), parser->bone.axis_order))
        die_here("'%.40s' is not an order of axes such as XYZ", letters);
    *letters = '\0';
    parser->bone.axis_angles = take_vector(parser, "axis", rest);
}

static void add_bone(struct parser *parser, const char *name, struct asf_bone bone)
{
    struct asf *asf = parser->asf;
    int joint = mocap_add_joint(parser->header, name, MOCAP_NONE);

    asf->bones = pool_grow(parser->text.pool, asf->bones, (size_t)joint, sizeof bone);
    asf->bones[joint] = bone;
    index_name(asf->names, name, joint);
}

static void end_bone(struct parser *parser)
{
    if (!parser->name || !*parser->name)
        die_here("the bone that ends here has no name");
    if (vec3_is_missing(parser->bone.direction) || isnan(parser->bone.length))
        die_here("the bone '%.200s' needs a direction and a length", parser->name);
    if (find_asf_bone(parser->asf, parser->name) != MOCAP_NONE)
        die_here("there are two bones named '%.200s', and a motion could not tell them apart",
                 parser->name);
    add_bone(parser, parser->name, parser->bone);
}

static bool is_needless(const char *key)
{
    /* The limits go on over several lines, and may be infinite. */
    return is_word(key, "id") || is_word(key, "limits") || is_word(key, "bodymass") ||
           is_word(key, "cofmass") || is_word(key, "inf") || strchr("+-.0123456789", *key);
}

static void take_bone_line(struct parser *parser, const char *key, char *rest)
{
    if (is_word(key, "begin") == parser->is_in_block)
        die_here("expected %s, not '%.40s'", parser->is_in_block ? "end" : "begin", key);
    parser->is_in_block = !is_word(key, "end");
    if (is_word(key, "begin")) {
        parser->bone = (struct asf_bone){VEC3_MISSING, NAN, .axis_order = "XYZ"};
        parser->name = NULL;
    } else if (is_word(key, "end")) {
        end_bone(parser);
    } else if (is_word(key, "name")) {
        parser->name = pool_copy_text(parser->text.pool, acclaim_word(&rest));
    } else if (is_word(key, "direction")) {
        parser->bone.direction = take_vector(parser, key, rest);
    } else if (is_word(key, "length")) {
        take_numbers(parser, key, rest, &parser->bone.length, 1);
    } else if (is_word(key, "axis")) {
        take_axis(parser, rest);
    } else if (is_word(key, "dof")) {
        take_dofs(&parser->bone, rest);
    } else if (!is_needless(key)) {
        warn_here("skipped the unknown '%.40s'", key);
    }
}

static int known_bone(const struct parser *parser, const char *name)
{
    int bone = find_asf_bone(parser->asf, name);

    if (bone == MOCAP_NONE)
        die_here("the hierarchy has '%.200s', which is not in the :bonedata above it%s", name,
                 text_may_be_cut(&parser->text) ? "; the file may be cut" : "");
    return bone;
}

static void take_hierarchy_line(struct parser *parser, const char *key, char *rest)
{
    if (!*rest && (is_word(key, "begin") || is_word(key, "end"))) {
        parser->is_in_block = is_word(key, "begin");
        return;
    }
    int parent = known_bone(parser, key);
    for (const char *name; *(name = acclaim_word(&rest));) {
        int child = known_bone(parser, name);
        if (child == 0 || parser->header->entities[child].parent != MOCAP_NONE)
            die_here("'%.200s' cannot have %s parent", name, child == 0 ? "a" : "a second");
        parser->header->entities[child].parent = parent;
    }
}

static void start_section(struct parser *parser, const char *name)
{
    if (parser->is_in_block)
        die_here("expected end, not ':%.40s'", name);
    parser->section = is_word(name, "units")       ? UNITS
                      : is_word(name, "root")      ? ROOT
                      : is_word(name, "bonedata")  ? BONEDATA
                      : is_word(name, "hierarchy") ? HIERARCHY
                                                   : IGNORED;
    parser->has_hierarchy |= parser->section == HIERARCHY;
}

static void take_line(struct parser *parser, char *rest)
{
    const char *key = acclaim_word(&rest);

    if (*key == ':')
        start_section(parser, key + 1);
    else if (parser->section == UNITS)
        take_unit(parser, key, rest);
    else if (parser->section == ROOT)
        take_root_line(parser, key, rest);
    else if (parser->section == BONEDATA)
        take_bone_line(parser, key, rest);
    else if (parser->section == HIERARCHY)
        take_hierarchy_line(parser, key, rest);
}

/* The first axis listed acts first, which is the reverse of the stream's order. */
static quat axes_of(const struct asf_bone *bone, double turn)
{
    const char *order = bone->axis_order, reversed[] = {order[2], order[1], order[0], '\0'};
    return mocap_quat_from_euler(vec3_scale(bone->axis_angles, 2 * PI / turn), reversed);
}

/* A bone is a joint at its parent's tip. Only a leaf's own tip needs stating. */
static void place_joints(struct asf *asf, struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++) {
        header->entities[i].has_offset = true;
        header->entities[i].has_tip = i > 0;
        header->entities[i].tip = vec3_scale(asf->bones[i].direction, asf->bones[i].length);
        asf->bones[i].axes = axes_of(&asf->bones[i], asf->turn);
    }
    for (int i = 1; i < header->entity_count; i++) {
        struct mocap_entity *joint = &header->entities[i];
        if (joint->parent == MOCAP_NONE)
            die_in_file("the bone '%.200s' has no parent in the :hierarchy", joint->name);
        joint->offset = header->entities[joint->parent].tip;
        header->entities[joint->parent].has_tip = false;
    }
    for (int i = 0; i < header->entity_count; i++)
        if (!header->entities[i].has_tip)
            header->entities[i].tip = VEC3_ZERO;
    mocap_header_finish(header);
}

struct asf *read_asf(struct pool *pool, const char *path, struct mocap_header *header)
{
    static const struct asf_bone root = {.axis_order = "XYZ",
                                         .dof_count = 6,
                                         .dofs = {ASF_TX, ASF_TY, ASF_TZ, ASF_RX, ASF_RY, ASF_RZ}};
    struct asf *asf = POOL_NEW(pool, struct asf, 1);
    struct parser parser = {
        {.source = source_open_companion(pool, path), .pool = pool}, header, .asf = asf};

    *asf = (struct asf){.unit = INCH, .turn = 360, .names = pool_index(pool)};
    add_bone(&parser, "root", root);
    for (char *line; (line = acclaim_line(&parser.text));)
        take_line(&parser, line);
    if (parser.is_in_block)
        die_here("the file ends between begin and end: it is cut");
    if (!parser.has_hierarchy)
        die_in_file("there is no :hierarchy, so this is not a whole ASF skeleton, which -s needs");
    place_joints(asf, header);
    return asf;
}
