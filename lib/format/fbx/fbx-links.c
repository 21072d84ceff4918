/* Joining an FBX file's objects by its connections, and its takes in either version. */
#include "format/fbx/fbx.h"

#include <stdlib.h>
#include <string.h>

struct fbx_links {
    struct fbx_object *objects;
    size_t count;
    bool is_sorted;
    struct mocap_index *ids; /* by name */
    int named;
    struct bound {
        int64_t id;
        const double *matrix;
    } * binds;
    size_t bind_count;
};

struct fbx_links *fbx_new_links(struct pool *pool)
{
    struct fbx_links *links = POOL_NEW(pool, struct fbx_links, 1);

    links->ids = pool_index(pool);
    return links;
}

struct fbx_object *fbx_add_object(struct fbx_file *file, int64_t id, enum fbx_kind kind)
{
    struct fbx_links *links = file->links;

    if (links->count == MOST_SCENE_NODES)
        die_here("there are more objects than the limit of %d", MOST_SCENE_NODES);
    if (links->is_sorted)
        die_here("there are objects after the connections: the file is damaged");
    links->objects =
        pool_grow(file->scanner.pool, links->objects, links->count, sizeof *links->objects);
    links->objects[links->count] = (struct fbx_object){id, kind, MOCAP_NONE, .layer = MOCAP_NONE,
                                                       .constants = {NAN, NAN, NAN}};
    return &links->objects[links->count++];
}

int64_t fbx_read_id(struct fbx_file *file)
{
    struct fbx_links *links = file->links;

    if (file->scanner.version >= FBX_FIRST_WITH_IDS)
        return fbx_numeric(&file->scanner).whole;
    const char *name = fbx_text(&file->scanner);
    int id = mocap_index_find(links->ids, name);
    if (id == MOCAP_NONE && links->named == MOST_SCENE_NODES)
        die_here("there are more objects than the limit of %d", MOST_SCENE_NODES);
    return id != MOCAP_NONE
               ? id
               : index_name(links->ids, pool_copy_text(file->scanner.pool, name), links->named++);
}

static int compare_objects(const void *first, const void *second)
{
    const struct fbx_object *a = first, *b = second;
    return a->id != b->id ? (a->id > b->id) - (a->id < b->id)
                          : (a->number > b->number) - (a->number < b->number);
}

/* NULL if there is none. */
static struct fbx_object *find_object(struct fbx_links *links, int64_t id)
{
    size_t low = 0, high = links->count;

    if (!links->is_sorted && links->count > 0)
        qsort(links->objects, links->count, sizeof *links->objects, compare_objects);
    links->is_sorted = true;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (links->objects[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < links->count && links->objects[low].id == id ? &links->objects[low] : NULL;
}

static void connect(struct fbx_file *file, struct fbx_object *child, struct fbx_object *parent,
                    const char *property)
{
    if (child->kind == FBX_MODEL && parent->kind == FBX_MODEL && !*property) {
        file->models[child->number].parent = parent->number;
    } else if (child->kind == FBX_LAYER && parent->kind == FBX_STACK) {
        child->number = parent->number;
        child->is_first_layer = !parent->is_first_layer;
        parent->is_first_layer = true;
    } else if (child->kind == FBX_CURVE_NODE && parent->kind == FBX_LAYER) {
        child->layer = (int)(parent - file->links->objects);
    } else if (child->kind == FBX_CURVE_NODE && parent->kind == FBX_MODEL &&
               (int)fbx_vector_named(property) < FBX_ANIMATED) {
        child->number = parent->number;
        child->vector = fbx_vector_named(property);
    } else if (child->kind == FBX_CURVE && parent->kind == FBX_CURVE_NODE &&
               strlen(property) == 3 && strncmp(property, "d|", 2) == 0 && property[2] >= 'X' &&
               property[2] <= 'Z') {
        parent->curves[property[2] - 'X'] = child->curves[0];
    }
}

void fbx_read_connections(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;

    FOR_EACH_CHILD (scanner, name) {
        if (strcmp(name, "C") != 0 && strcmp(name, "Connect") != 0)
            continue;
        const char *sort = fbx_text(scanner);
        bool has_property = strcmp(sort, "OP") == 0;
        if (!has_property && strcmp(sort, "OO") != 0)
            continue;
        struct fbx_object *child = find_object(file->links, fbx_read_id(file));
        struct fbx_object *parent = find_object(file->links, fbx_read_id(file));
        if (child && parent)
            connect(file, child, parent, has_property ? fbx_text(scanner) : "");
    }
}

static const double *read_matrix(struct fbx_scanner *scanner)
{
    enum { SIZE = 16 };

    if (scanner->version >= FBX_FIRST_WITH_IDS) {
        struct fbx_array array = fbx_array(scanner, (struct fbx_array){0});
        return array.count == SIZE ? array.numbers : NULL;
    }
    double *numbers = POOL_NEW(scanner->pool, double, SIZE);
    for (int i = 0; i < SIZE; i++)
        numbers[i] = fbx_numeric(scanner).number;
    return numbers;
}

void fbx_read_pose(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;
    struct fbx_links *links = file->links;
    bool is_bind_pose = false;

    for (struct fbx_value value; (value = scanner->syntax->value(scanner)).type != FBX_END;)
        is_bind_pose = value.type == FBX_TEXT && strcmp(value.text, "BindPose") == 0;
    FOR_EACH_CHILD (scanner, name) {
        struct bound bound = {.id = -1};
        if (!is_bind_pose || strcmp(name, "PoseNode") != 0)
            continue;
        FOR_EACH_CHILD (scanner, part) {
            if (strcmp(part, "Node") == 0)
                bound.id = fbx_read_id(file);
            else if (strcmp(part, "Matrix") == 0)
                bound.matrix = read_matrix(scanner);
        }
        links->binds = pool_grow(scanner->pool, links->binds, links->bind_count, sizeof bound);
        links->binds[links->bind_count++] = bound;
    }
}

struct fbx_take *fbx_add_take(struct fbx_file *file, const char *name)
{
    enum { MOST_TAKES = 10000 };

    if (file->take_count == MOST_TAKES)
        die_here("there are more takes than the limit of %d", MOST_TAKES);
    file->takes = pool_grow(file->scanner.pool, file->takes, file->take_count, sizeof *file->takes);
    file->takes[file->take_count] = (struct fbx_take){.name = name};
    return &file->takes[file->take_count++];
}

static void add_channel(struct fbx_file *file, struct fbx_take *take, struct fbx_channel channel)
{
    take->channels =
        pool_grow(file->scanner.pool, take->channels, take->channel_count, sizeof channel);
    take->channels[take->channel_count++] = channel;
}

/* The place in `letters` of a Channel record's one-letter name, or MOCAP_NONE. */
static int channel_named(struct fbx_scanner *scanner, const char *record, const char *letters)
{
    const char *name = strcmp(record, "Channel") == 0 ? fbx_text(scanner) : "";
    return strlen(name) == 1 && strchr(letters, *name) ? (int)(strchr(letters, *name) - letters)
                                                       : MOCAP_NONE;
}

static void read_old_axes(struct fbx_file *file, struct fbx_take *take, struct fbx_channel channel)
{
    struct fbx_scanner *scanner = &file->scanner;

    FOR_EACH_CHILD (scanner, record) {
        double stated_count = NAN;
        if ((channel.axis = channel_named(scanner, record, "XYZ")) == MOCAP_NONE)
            continue;
        channel.curve = POOL_NEW(scanner->pool, struct fbx_curve, 1);
        channel.constant = NAN;
        FOR_EACH_CHILD (scanner, part) {
            if (strcmp(part, "Default") == 0)
                channel.constant = fbx_number(scanner);
            else if (strcmp(part, "KeyCount") == 0)
                stated_count = fbx_number(scanner);
            else if (strcmp(part, "Key") == 0)
                fbx_read_keys(scanner, channel.curve);
        }
        if (islessgreater(stated_count, (double)channel.curve->count))
            die_here("a curve has %zu of its %g keys: the file is damaged", channel.curve->count,
                     stated_count);
        add_channel(file, take, channel);
    }
}

static void read_old_model(struct fbx_file *file, struct fbx_take *take)
{
    struct fbx_scanner *scanner = &file->scanner;
    const struct fbx_object *model = find_object(file->links, fbx_read_id(file));

    FOR_EACH_CHILD (scanner, name) {
        if (!model || strcmp(name, "Channel") != 0 || strcmp(fbx_text(scanner), "Transform") != 0)
            continue;
        FOR_EACH_CHILD (scanner, record) {
            int vector = channel_named(scanner, record, "TRS");
            if (vector != MOCAP_NONE)
                read_old_axes(
                    file, take,
                    (struct fbx_channel){model->number, .vector = (enum fbx_vector)vector});
        }
    }
}

/* From version 7 on, a Take only repeats the span of its stack. */
static struct fbx_take *take_named(struct fbx_file *file, const char *name)
{
    if (file->scanner.version < FBX_FIRST_WITH_IDS)
        return fbx_add_take(file, pool_copy_text(file->scanner.pool, name));
    for (size_t i = 0; i < file->take_count; i++)
        if (!file->takes[i].has_span && strcmp(file->takes[i].name, name) == 0)
            return &file->takes[i];
    return NULL;
}

void fbx_read_takes(struct fbx_file *file)
{
    struct fbx_scanner *scanner = &file->scanner;

    FOR_EACH_CHILD (scanner, name) {
        struct fbx_take *take =
            strcmp(name, "Take") == 0 ? take_named(file, fbx_text(scanner)) : NULL;
        if (!take)
            continue;
        FOR_EACH_CHILD (scanner, part) {
            if (strcmp(part, "LocalTime") == 0) {
                take->start = fbx_numeric(scanner).whole;
                take->stop = fbx_numeric(scanner).whole;
            } else if (strcmp(part, "Model") == 0 && scanner->version < FBX_FIRST_WITH_IDS) {
                read_old_model(file, take);
            }
        }
    }
}

void fbx_join_objects(struct fbx_file *file)
{
    struct fbx_links *links = file->links;

    for (size_t i = links->bind_count; i-- > 0;) {
        const struct fbx_object *model = find_object(links, links->binds[i].id);
        if (model && model->kind == FBX_MODEL)
            file->models[model->number].bind = links->binds[i].matrix;
    }
    for (size_t i = 0; i < links->count; i++) {
        const struct fbx_object *node = &links->objects[i];
        if (node->layer == MOCAP_NONE || node->number == MOCAP_NONE ||
            links->objects[node->layer].number == MOCAP_NONE)
            continue;
        const struct fbx_object *layer = &links->objects[node->layer];
        struct fbx_take *take = &file->takes[layer->number];
        for (int axis = 0; axis < 3; axis++) {
            struct fbx_curve *curve = node->curves[axis];
            if (layer->is_first_layer)
                add_channel(file, take,
                            (struct fbx_channel){node->number, axis, node->vector, curve,
                                                 node->constants[axis]});
            else
                take->has_later_layers |= curve && curve->count > 0;
        }
    }
}
