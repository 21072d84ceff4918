/* The frame stream's forces and scalars to a motion file, as OpenSim wants it. */
#include "format/markers.h"
#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "mocapio/writer.h"
#include "tool/spool.h"
#include "tool/stem.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static const struct program program = {
    .name = "mocap-to-mot",
    .options = "a:u:",
    .usage =
        "[-u unit] [-a axis] [file]\n"
        "Write the forces and scalars of a frame stream as an OpenSim .mot file.\n"
        "  -u UNIT     the unit of the points: m (the default), mm, cm, in, or metres per unit\n"
        "  -a AXIS     the file's up axis: y (the default), z, -y...\n"};

enum { FORCE_COLUMNS = 9 };

static struct world_change change;
static const struct mocap_header *header;
static int *forces, force_count, *scalars, scalar_count; /* entities, and columns */
static struct spool *rows;                               /* they wait, as their count comes first */
static int64_t row_count;

static void begin_clip(const struct mocap_header *in)
{
    bool *kept = CLIP_NEW(bool, in->column_count);

    header = pool_header_copy(&run_pool, in);
    forces = POOL_NEW(&run_pool, int, in->entity_count);
    scalars = POOL_NEW(&run_pool, int, in->column_count);
    rows = spool_open(&run_pool);
    require_whole_vectors(in, MOCAP_FX);
    require_whole_vectors(in, MOCAP_MX);
    for (int i = 0; i < in->entity_count; i++) {
        const struct mocap_entity *entity = &in->entities[i];
        if (!(entity->kinds & MOCAP_FORCE))
            continue;
        if (!entity->has_position || (in->is_local && entity->parent != MOCAP_NONE))
            die_here("the force '%s' needs its position in the world, where it acts", entity->name);
        forces[force_count++] = i;
    }
    for (int i = 0; i < in->column_count; i++) {
        const struct mocap_column *column = &in->columns[i];
        bool is_of_force = in->entities[column->entity].kinds & MOCAP_FORCE;
        kept[i] = column->kind == MOCAP_SCALAR ||
                  (is_of_force && (column->kind & (MOCAP_POS | MOCAP_ROT | MOCAP_FORCE)));
        if (column->kind == MOCAP_SCALAR)
            scalars[scalar_count++] = i;
    }
    if (force_count + scalar_count == 0)
        die_here("the stream has no forces or scalars; for positions, use mocap-to-trc");
    warn_of_lost_columns(in, kept, ".mot");
    warn_of_lost_notes(in, "a .mot file");
}

static vec3 vector_or_zero(const struct mocap_entity *entity, enum mocap_field first,
                           const double *values)
{
    return entity->column[first] == MOCAP_NONE ? VEC3_ZERO
                                               : mocap_get_vector(entity, first, values);
}

static void spool_vector(vec3 vector, double scale)
{
    char text[3 * (MOCAP_NUMBER_ROOM + 1)];
    vec3 v = mat3_apply(change.matrix, vec3_scale(vector, scale));
    char *end = mocap_print_fields(text, (double[]){v.x, v.y, v.z}, 3, header->digits);

    spool_append(rows, text, (size_t)(end - text));
}

/* OpenSim fits splines to these columns, which one NaN would spoil. */
static void spool_force(const struct mocap_entity *entity, const double *values)
{
    vec3 force = vector_or_zero(entity, MOCAP_FX, values);
    vec3 torque = vector_or_zero(entity, MOCAP_MX, values);
    vec3 point = mocap_get_vector(entity, MOCAP_PX, values);

    if (vec3_is_missing(force) || (vec3_is_missing(torque) && !vec3_is_missing(point))) {
        warn_once("'%s' has gaps, which are written as no load; put mocap-fill before mocap-cop",
                  entity->name);
        point = VEC3_MISSING;
    }
    if (vec3_is_missing(point)) {
        force = torque = VEC3_ZERO;
        point = entity->offset;
    }
    spool_vector(force, 1);
    spool_vector(point, change.scale);
    spool_vector(torque, 1);
}

static void take_frame(struct mocap_frame *frame)
{
    const double *values = mocap_values(frame);
    char text[MOCAP_NUMBER_ROOM + 1];
    char *end = mocap_print_fixed(text, frame->time, mocap_time_digits(header));

    spool_append(rows, text, (size_t)(end - text));
    for (int i = 0; i < force_count; i++)
        spool_force(&header->entities[forces[i]], values);
    for (int i = 0; i < scalar_count; i++) {
        end = mocap_print_exact_fields(text, &values[scalars[i]], 1);
        spool_append(rows, text, (size_t)(end - text));
    }
    spool_append(rows, "\n", 1);
    row_count++;
}

/* With %XX for what OpenSim or a spreadsheet would take for a separator, a key or a formula. */
static void put_name(const char *before, const char *name, const char *after)
{
    char *escaped = CLIP_NEW(char, 3 * strlen(name) + 1);
    bool is_formula = *name && strchr("+-@", *name);

    mocap_escape(escaped, name + is_formula, MOCAP_NAME_ESCAPES "\";");
    put_text(before);
    if (is_formula)
        put_format("%%%02X", (unsigned)*name);
    put_text(escaped);
    put_text(after);
}

/* Plate1 becomes 1_ground_force and 1_ground_torque. A name with "force" in it stays. */
static void put_force_names(const char *name)
{
    static const char *const suffixes[FORCE_COLUMNS] = {"_vx", "_vy", "_vz", "_px", "_py",
                                                        "_pz", "_x",  "_y",  "_z"};
    bool is_numbered = strncmp(name, "Plate", 5) == 0 && is_digit(name[5]);
    const char *force = strstr(name, "force")
                            ? name
                            : pool_format(&clip_pool, "%s_ground_force", name + 5 * is_numbered);
    const char *word = strstr(force, "force");
    const char *torque =
        pool_format(&clip_pool, "%.*storque%s", (int)(word - force), force, word + strlen("force"));

    for (int i = 0; i < FORCE_COLUMNS; i++)
        put_name("\t", i < 6 ? force : torque, suffixes[i]);
}

static void put_file(void)
{
    const char *source = mocap_meta(header, "source"), *degrees = mocap_meta(header, "inDegrees");

    put_name("", source ? stem_of(&clip_pool, source) : "take", ".mot\n");
    put_format("version=1\nnRows=%" PRId64 "\nnColumns=%d\ninDegrees=%s\nendheader\ntime",
               row_count, 1 + FORCE_COLUMNS * force_count + scalar_count,
               degrees && strcasecmp(degrees, "yes") == 0 ? "yes" : "no");
    for (int i = 0; i < force_count; i++)
        put_force_names(header->entities[forces[i]].name);
    for (int i = 0; i < scalar_count; i++) {
        const struct mocap_column *column = &header->columns[scalars[i]];
        put_name("\t",
                 column->field == MOCAP_S ? header->entities[column->entity].name : column->name,
                 "");
    }
    put_text("\n");
    put_spool(rows);
}

int main(int argc, char **argv)
{
    struct convention convention = {0};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        convention_option(&convention, option);
    change = change_to_file(convention);
    return run_filter(&(struct filter){begin_clip, take_frame, .end_input = put_file,
                                       .one_take_format = "a .mot file"});
}
