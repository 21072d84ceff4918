/* The records of an FBX file that matter: its settings, and the objects with their properties. */
#include "format/fbx/fbx.h"
#include "mocapio/number.h"

#include <string.h>

#define USUAL_TICKS 46186158000.0
#define NEWER_TICKS 141120000.0

enum { OLDEST_VERSION = 6100 };

static bool is(const char *name, const char *other)
{
    return *name == *other && strcmp(name, other) == 0;
}

/* Hands each property's name to `take`, with the scanner at its values. */
static void read_properties(struct fbx_scanner *scanner,
                            void (*take)(struct fbx_scanner *, const char *name, void *object),
                            void *object)
{
    char property[FBX_MAX_TEXT + 3];

    FOR_EACH_CHILD (scanner, name) {
        if (!is(name, "P") && !is(name, "Property"))
            continue;
        int labels = is(name, "P") ? 3 : 2;
        stpcpy(property, fbx_text(scanner));
        while (labels-- > 0)
            scanner->syntax->value(scanner);
        take(scanner, property, object);
    }
}

static bool holds_properties(const char *name)
{
    return is(name, "Properties70") || is(name, "Properties60");
}

static void read_object(struct fbx_scanner *scanner,
                        void (*take)(struct fbx_scanner *, const char *name, void *object),
                        void *object)
{
    FOR_EACH_CHILD (scanner, name)
        if (holds_properties(name))
            read_properties(scanner, take, object);
}

enum fbx_vector fbx_vector_named(const char *name)
{
    static const char *const names[FBX_VECTOR_COUNT] = {
        "Lcl Translation", "Lcl Rotation",  "Lcl Scaling",   "PreRotation", "PostRotation",
        "RotationOffset",  "RotationPivot", "ScalingOffset", "ScalingPivot"};
    enum fbx_vector vector = 0;

    while (vector < FBX_VECTOR_COUNT && !is(name, names[vector]))
        vector++;
    return vector;
}

struct named_number {
    const char *name;
    double *number;
};

static void take_named(struct fbx_scanner *scanner, const char *name,
                       const struct named_number *list)
{
    for (; list->name; list++) {
        if (!is(name, list->name))
            continue;
        struct fbx_value value = fbx_numeric(scanner);
        *list->number = value.type == FBX_LETTER && value.whole > 1
                            ? value.whole == 'Y' || value.whole == 'T'
                            : value.number;
    }
}

static void take_of_model(struct fbx_scanner *scanner, const char *name, void *object)
{
    struct fbx_model *model = object;
    enum fbx_vector vector = fbx_vector_named(name);

    for (int axis = 0; vector < FBX_VECTOR_COUNT && axis < 3; axis++)
        model->vectors[vector][axis] = fbx_number(scanner);
    take_named(
        scanner, name,
        (const struct named_number[]){{"RotationOrder", &model->rotation_order},
                                      {"RotationActive", &model->is_rotation_active},
                                      {"RotationSpaceForLimitOnly", &model->is_for_limits_only},
                                      {"InheritType", &model->inherit_type},
                                      {0}});
}

static void take_setting(struct fbx_scanner *scanner, const char *name, void *object)
{
    struct fbx_settings *settings = object;

    take_named(scanner, name,
               (const struct named_number[]){{"UnitScaleFactor", &settings->unit_scale},
                                             {"TimeMode", &settings->time_mode},
                                             {"CustomFrameRate", &settings->custom_rate},
                                             {"UpAxis", &settings->axes[0]},
                                             {"FrontAxis", &settings->axes[1]},
                                             {"CoordAxis", &settings->axes[2]},
                                             {"UpAxisSign", &settings->signs[0]},
                                             {"FrontAxisSign", &settings->signs[1]},
                                             {"CoordAxisSign", &settings->signs[2]},
                                             {0}});
}

static void take_of_stack(struct fbx_scanner *scanner, const char *name, void *object)
{
    struct fbx_take *take = object;

    if (is(name, "LocalStart") || is(name, "LocalStop")) {
        *(is(name, "LocalStart") ? &take->start : &take->stop) = fbx_numeric(scanner).whole;
        take->has_span = true;
    }
}

static void take_of_curve_node(struct fbx_scanner *scanner, const char *name, void *object)
{
    double *constants = ((struct fbx_object *)object)->constants;

    take_named(scanner, name,
               (const struct named_number[]){
                   {"d|X", constants}, {"d|Y", constants + 1}, {"d|Z", constants + 2}, {0}});
}

static void take_of_character(struct fbx_scanner *scanner, const char *name, void *is_active)
{
    take_named(scanner, name, (const struct named_number[]){{"Active", is_active}, {0}});
}

static const char *without_class(struct pool *pool, const char *name)
{
    const char *separator = strstr(name, "::");
    return pool_copy_text(pool, separator ? separator + 2 : name);
}

static enum fbx_class class_named(const char *name)
{
    if (is(name, "LimbNode") || is(name, "Limb") || is(name, "Root"))
        return FBX_BONE;
    if (is(name, "Marker") || is(name, "OpticalMarker"))
        return FBX_MARKER;
    return strncmp(name, "Camera", 6) == 0 || is(name, "Light") ? FBX_CAMERA_OR_LIGHT
                                                                : FBX_OTHER_MODEL;
}

static void read_model(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;
    struct fbx_model model = file->model_template;
    int64_t id = fbx_read_id(file);

    model.name = without_class(
        scanner->pool, scanner->version < FBX_FIRST_WITH_IDS ? scanner->text : fbx_text(scanner));
    model.class = class_named(fbx_text(scanner));
    read_object(scanner, take_of_model, &model);
    fbx_add_object(file, id, FBX_MODEL)->number = (int)file->model_count;
    file->models = pool_grow(scanner->pool, file->models, file->model_count, sizeof model);
    file->models[file->model_count++] = model;
}

static void read_constraint(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;
    bool is_character = false;
    double is_active = 0;

    for (struct fbx_value value; (value = scanner->syntax->value(scanner)).type != FBX_END;)
        is_character = value.type == FBX_TEXT && is(value.text, "Character");
    if (is_character)
        read_object(scanner, take_of_character, &is_active);
    if (is_active != 0)
        warn_once(
            "a character is driven by a constraint, which is not followed; plot it to its skeleton "
            "first");
}

static void read_animation_object(struct fbx_file *file, const char *kind)
{
    struct fbx_scanner *scanner = &file->scanner;

    if (is(kind, "Stack")) {
        fbx_add_object(file, fbx_read_id(file), FBX_STACK)->number = (int)file->take_count;
        read_object(scanner, take_of_stack,
                    fbx_add_take(file, without_class(scanner->pool, fbx_text(scanner))));
    } else if (is(kind, "Layer")) {
        fbx_add_object(file, fbx_read_id(file), FBX_LAYER);
    } else if (is(kind, "CurveNode")) {
        read_object(scanner, take_of_curve_node,
                    fbx_add_object(file, fbx_read_id(file), FBX_CURVE_NODE));
    } else if (is(kind, "Curve")) {
        struct fbx_curve *curve = POOL_NEW(scanner->pool, struct fbx_curve, 1);
        fbx_add_object(file, fbx_read_id(file), FBX_CURVE)->curves[0] = curve;
        fbx_read_curve(scanner, curve);
    }
}

static void require_known_version(const struct fbx_scanner *scanner)
{
    if (scanner->version < OLDEST_VERSION)
        die_in_file(
            "this is FBX version %d, and only those from %d on can be read; export it again",
            scanner->version, OLDEST_VERSION);
}

static void read_objects(struct fbx_file *file)
{
    static const char animation[] = "Animation";
    struct fbx_scanner *scanner = &file->scanner;

    require_known_version(scanner);
    FOR_EACH_CHILD (scanner, name) {
        if (is(name, "Model"))
            read_model(file);
        else if (is(name, "Pose"))
            fbx_read_pose(file);
        else if (is(name, "Constraint"))
            read_constraint(file);
        else if (is(name, "GlobalSettings"))
            read_object(scanner, take_setting, &file->settings);
        else if (strncmp(name, animation, strlen(animation)) == 0 &&
                 scanner->version >= FBX_FIRST_WITH_IDS)
            read_animation_object(file, name + strlen(animation));
    }
}

static void read_definitions(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;

    FOR_EACH_CHILD (scanner, name)
        if (is(name, "ObjectType") && is(fbx_text(scanner), "Model"))
            FOR_EACH_CHILD (scanner, part)
                if (is(part, "PropertyTemplate"))
                    read_object(scanner, take_of_model, &file->model_template);
}

static void read_file_header(struct fbx_file *file)
{
    enum { FIRST_WITH_TIME_CODES = 1004, OLD_TIME_CODE = 127 };
    struct fbx_scanner *scanner = &file->scanner;
    double version = 0, time_code = OLD_TIME_CODE;

    FOR_EACH_CHILD (scanner, name) {
        if (is(name, "FBXHeaderVersion"))
            version = fbx_number(scanner);
        else if (is(name, "FBXVersion") && scanner->version == 0)
            scanner->version = (int)fmin(fabs(fbx_number(scanner)), INT32_MAX);
        else if (is(name, "OtherFlags"))
            FOR_EACH_CHILD (scanner, flag)
                if (is(flag, "TCDefinition"))
                    time_code = fbx_number(scanner);
    }
    if (version >= FIRST_WITH_TIME_CODES && time_code != OLD_TIME_CODE)
        file->ticks_per_second = NEWER_TICKS;
}

static void read_old_settings(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;

    FOR_EACH_CHILD (scanner, name)
        if (is(name, "Settings"))
            FOR_EACH_CHILD (scanner, setting)
                if (is(setting, "FrameRate"))
                    mocap_parse_number(fbx_text(scanner), &file->settings.stated_rate);
}

void fbx_read_file(struct fbx_file *file, struct pool *pool, struct source *source)
{
    struct fbx_scanner *scanner = &file->scanner;
    size_t length = strlen(FBX_SIGNATURE);
    bool has_objects = false, has_connections = false, has_takes = false;

    *file = (struct fbx_file){{.source = source, .pool = pool},
                              {1, .axes = {1, NAN, NAN}, .signs = {1, 1, 1}},
                              USUAL_TICKS,
                              .model_template = {.parent = MOCAP_NONE,
                                                 .vectors[FBX_SCALING] = {1, 1, 1},
                                                 .is_rotation_active = 1,
                                                 .inherit_type = 1},
                              .links = fbx_new_links(pool)};
    bool is_binary = source_peek(source, length) >= length &&
                     memcmp(mocap_input_bytes(source->input), FBX_SIGNATURE, length) == 0;
    (is_binary ? fbx_start_binary : fbx_start_ascii)(scanner);
    for (const char *name; (name = scanner->syntax->record(scanner));) {
        has_objects |= is(name, "Objects");
        has_connections |= is(name, "Connections");
        has_takes |= is(name, "Takes");
        if (is(name, "FBXHeaderExtension"))
            read_file_header(file);
        else if (is(name, "GlobalSettings"))
            read_object(scanner, take_setting, &file->settings);
        else if (is(name, "Definitions"))
            read_definitions(file);
        else if (is(name, "Objects"))
            read_objects(file);
        else if (is(name, "Connections"))
            fbx_read_connections(file);
        else if (is(name, "Takes"))
            fbx_read_takes(file);
        else if (is(name, "Version5"))
            read_old_settings(file);
    }
    if (scanner->version > 0)
        require_known_version(scanner);
    if (!has_objects || !has_connections ||
        (!has_takes && !is_binary && scanner->version < FBX_FIRST_WITH_IDS))
        die_in_file("the file lacks its Objects, Connections or Takes: it is cut, or no FBX file");
    fbx_join_objects(file);
}
