/* Add flags that say when a foot is on the floor. */
#include "body/joint-names.h"
#include "body/roles.h"
#include "body/root-path.h"
#include "signal/curve.h"
#include "signal/velocity.h"
#include "tool/tool.h"

#define ANKLE_HEIGHT 0.15 /* with room for a shoe and a marker */

static const struct program program = {
    .name = "mocap-contact",
    .options = "bg:H:j:S:x:y:",
    .usage =
        "[-b] [-H metres] [-S speed] [-y metres] [-g seconds] [-j names] [-x names] [file ...]\n"
        "Add a column NAME.contact for each foot: 1 while it is low and slow, or else 0.\n"
        "  -H METRES   the greatest height above the floor (0.15)\n"
        "  -S SPEED    the greatest speed, in metres a second (0.5)\n"
        "  -y METRES   the height of the floor (0)\n"
        "  -b          backward differences, for live use: no row waits for the next\n" GAP_USAGE
        "  -j NAMES    the feet: globs with commas between them (ankles, feet, heels, toes)\n"
        "  -x NAMES    not these\n"};

static struct choice choice = CHOICE_OF_ALL;
static double greatest_height = ANKLE_HEIGHT, greatest_speed = 0.5, floor_height;
static bool is_causal;

static struct clip {
    const struct mocap_header *in;
    struct entity_list feet;
    int *columns;
    struct mocap_pose *poses;
    double *values, lowest;
} clip;

static bool is_placed(const struct mocap_header *in, const struct mocap_entity *entity)
{
    return entity->has_position || (in->is_local && entity->has_offset);
}

static void require_place(const struct mocap_header *in, const struct mocap_entity *foot)
{
    require_whole_vector(foot, MOCAP_PX);
    if (!is_placed(in, foot))
        die_here("'%s' has no position, so its contact cannot be found", foot->name);
    struct mocap_entity placed = *foot;
    placed.has_position = true;
    for (int up = foot->parent; in->is_local && up != MOCAP_NONE; up = in->entities[up].parent)
        require_carrier(in, up, &placed);
}

static struct entity_list feet_by_role(const struct mocap_header *in)
{
    static const enum role roles[] = {ROLE_LEFT_ANKLE, ROLE_LEFT_TOE, ROLE_RIGHT_ANKLE,
                                      ROLE_RIGHT_TOE};
    struct figure figure = find_figure(in, NULL);
    struct entity_list feet = {CLIP_NEW(int, COUNT_OF(roles)), 0};

    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        int foot = figure.joints[roles[i]];
        if (foot != MOCAP_NONE && is_placed(in, &in->entities[foot])) {
            require_place(in, &in->entities[foot]);
            feet.entities[feet.count++] = foot;
        }
    }
    return feet;
}

static struct entity_list choose_feet(const struct mocap_header *in)
{
    struct entity_list chosen = choose_entities(&choice, in), feet = {chosen.entities, 0};

    for (int i = 0; i < chosen.count; i++) {
        const struct mocap_entity *entity = &in->entities[chosen.entities[i]];
        if (choice.kept.count > 0 || (is_placed(in, entity) && names_a_foot(entity->name))) {
            require_place(in, entity);
            feet.entities[feet.count++] = chosen.entities[i];
        }
    }
    if (feet.count == 0 && choice.dropped.count == 0)
        feet = feet_by_role(in);
    if (feet.count == 0)
        die_here("no ankle, foot, heel or toe with a position is here; name the feet with -j");
    return feet;
}

static void read_poses(const double *values, struct mocap_pose *poses)
{
    if (clip.in->is_local)
        mocap_get_world_poses(clip.in, values, clip.poses);
    for (int i = 0; i < clip.feet.count; i++) {
        int foot = clip.feet.entities[i];
        poses[i].position = clip.in->is_local
                                ? clip.poses[foot].position
                                : mocap_get_vector(&clip.in->entities[foot], MOCAP_PX, values);
        poses[i].rotation = QUAT_MISSING;
    }
}

static void emit_flags(struct mocap_frame *frame, const struct motion *motions)
{
    for (int i = 0; i < clip.feet.count; i++) {
        double height = motions[i].position.y - floor_height;
        double speed = vec3_length(motions[i].linear), *flag = &clip.values[clip.columns[i]];
        if (height > greatest_height)
            *flag = 0;
        else if (isnan(speed))
            *flag = NAN;
        else
            *flag = speed <= greatest_speed;
        clip.lowest = fmin(clip.lowest, height);
    }
    emit_mixed(frame->time, clip.values, frame);
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);

    refuse_scores_of(in, MOCAP_POS);
    if (has_root_path(in))
        warn_once("relative to " ROOT_PATH
                  ", a standing foot seems to move; put mocap-contact before mocap-align -R");
    clip = (struct clip){in, choose_feet(in), .lowest = NAN};
    clip.columns = CLIP_NEW(int, clip.feet.count);
    for (int i = 0; i < clip.feet.count; i++) {
        int foot = clip.feet.entities[i];
        int column = mocap_find_column(
            in, pool_format(&clip_pool, "%s." CONTACT_FIELD, in->entities[foot].name));
        if (column == MOCAP_NONE)
            column = mocap_add_field(out, foot, CONTACT_FIELD);
        else
            warn_once("the stream has contact flags already, such as %s; they are replaced",
                      in->columns[column].name);
        out->columns[column].origin = MOCAP_NONE;
        clip.columns[i] = column;
    }
    clip.poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    clip.values = CLIP_NEW(double, out->column_count);
    begin_velocities(in, (struct derivation){clip.feet.count, is_causal, read_poses, emit_flags});
    emit_header(out);
}

static void end_clip(void)
{
    end_velocities();
    if (fabs(clip.lowest) > fmax(greatest_height, ANKLE_HEIGHT))
        warn_once(
            "the feet at their lowest are %.2f m %s the floor; put mocap-align -f first, or give "
            "the floor's height with -y",
            fabs(clip.lowest), clip.lowest > 0 ? "above" : "below");
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'H')
            greatest_height = number_argument(0, INFINITY);
        else if (option == 'S')
            greatest_speed = number_argument(0, INFINITY);
        else if (option == 'y')
            floor_height = number_argument(-INFINITY, INFINITY);
        else if (option == 'b')
            is_causal = true;
        else if (option == 'g')
            gap_option();
        else
            choice_option(&choice, option);
    }
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_clip});
}
