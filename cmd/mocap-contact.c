/* Add flags that say when a foot is on the floor, and events for its strikes and lifts. */
#include "body/gait-events.h"
#include "body/joint-names.h"
#include "body/roles.h"
#include "body/root-path.h"
#include "signal/curve.h"
#include "signal/velocity.h"
#include "tool/events.h"
#include "tool/tool.h"

#include <string.h>

#define ANKLE_HEIGHT 0.15 /* with room for a shoe and a marker */
#define SPEED_DOUBT 0.2   /* seconds: a foot at 1 m/s is as unlikely on a plate as one 0.2 m away */

static const struct program program = {
    .name = "mocap-contact",
    .options = "bd:eg:H:j:pS:s:t:x:y:",
    .usage =
        "[-bep] [-H metres] [-S speed] [-y metres] [-t newtons] [-s sides] [-d seconds]\n"
        "                     [-g seconds] [-j names] [-x names] [file ...]\n"
        "Add a column NAME.contact for each foot: 1 while it is low and slow, or else 0.\n"
        "  -H METRES   the greatest height above the floor (0.15)\n"
        "  -S SPEED    the greatest speed, in metres a second (0.5)\n"
        "  -y METRES   the height of the floor (0)\n"
        "  -p          flag the force plates instead, as happens if there are no feet\n"
        "  -t NEWTONS  the least load on a plate (20)\n"
        "  -e          also add the events Foot Strike and Foot Off, with their side\n"
        "  -d SECONDS  a shorter stance or swing makes no events (0.08)\n"
        "  -s SIDES    the foot on each plate, as in RL (the one that stands there)\n"
        "  -b          backward differences, for live use: no row waits for the next\n" GAP_USAGE
        "  -j NAMES    the feet: globs with commas between them (ankles, feet, heels, toes)\n"
        "  -x NAMES    not these\n"};

static struct choice choice = CHOICE_OF_ALL;
static double greatest_height = ANKLE_HEIGHT, greatest_speed = 0.5, floor_height;
static double least_load = 20, shortest_phase = 0.08;
static bool is_causal, wants_plates, adds_events;
static const char *plate_sides = "";

static struct clip {
    const struct mocap_header *in;
    struct mocap_header *out;
    struct entity_list feet, plates; /* the plates get the flags, if there are any */
    enum body_side *sides;           /* of the feet */
    struct support *supports;        /* with -e: the plates, or the two sides */
    int support_count;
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
    return feet;
}

static struct entity_list find_plates(const struct mocap_header *in)
{
    struct entity_list plates = {CLIP_NEW(int, in->entity_count), 0};

    for (int i = 0; i < in->entity_count; i++)
        if (in->entities[i].column[MOCAP_FY] != MOCAP_NONE)
            plates.entities[plates.count++] = i;
    if (plates.count == 0)
        die_here(
            wants_plates
                ? "there is no force plate; mocap-cat -g plates gives them"
                : "no ankle, foot, heel or toe with a position is here; name the feet with -j");
    return plates;
}

static enum body_side side_of_foot(int foot, const struct figure *figure)
{
    for (int side = LEFT_SIDE; side < BOTH_SIDES; side++)
        if (foot == figure->joints[sided_role(ROLE_LEFT_ANKLE, side)] ||
            foot == figure->joints[sided_role(ROLE_LEFT_TOE, side)])
            return (enum body_side)side;
    return meaning_of(clip.in->entities[foot].name).side;
}

static void begin_events(void)
{
    struct figure figure = find_figure(clip.in, NULL);

    if (remove_gait_events(clip.out))
        warn_once("the stream has Foot Strike or Foot Off events already; they are replaced");
    clip.sides = CLIP_NEW(enum body_side, clip.feet.count);
    for (int i = 0; i < clip.feet.count; i++) {
        const char *name = clip.in->entities[clip.feet.entities[i]].name;
        clip.sides[i] = side_of_foot(clip.feet.entities[i], &figure);
        if (clip.sides[i] == BOTH_SIDES)
            die_here("it is not known on which side '%s' is; rename it, or use -x", name);
        if (!have_one_subject(name, clip.in->entities[*clip.feet.entities].name))
            die_here("the feet belong to several subjects; choose one's with -j");
    }
    if (*plate_sides && strlen(plate_sides) != (size_t)clip.plates.count)
        die_here("-s gives %zu sides for %d plates", strlen(plate_sides), clip.plates.count);
    clip.support_count = clip.plates.count > 0 ? clip.plates.count : BOTH_SIDES;
    clip.supports = CLIP_NEW(struct support, clip.support_count);
    for (int i = 0; i < clip.support_count; i++) {
        const char *name = clip.plates.count ? clip.in->entities[clip.plates.entities[i]].name : "";
        enum body_side side = !*name                  ? (enum body_side)i
                              : !*plate_sides         ? meaning_of(name).side
                              : plate_sides[i] == 'L' ? LEFT_SIDE
                                                      : RIGHT_SIDE;
        clip.supports[i] = new_support(clip.out, name, side, shortest_phase);
    }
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

/* The foot on a plate is the one that is near it and slow. */
static void weigh_sides(struct support *plate, vec3 place, double load,
                        const struct motion *motions)
{
    double doubts[BOTH_SIDES] = {NAN, NAN};

    for (int i = 0; i < clip.feet.count; i++)
        doubts[clip.sides[i]] =
            fmin(doubts[clip.sides[i]], vec3_distance(motions[i].position, place) +
                                            SPEED_DOUBT * vec3_length(motions[i].linear));
    for (int side = LEFT_SIDE; side < BOTH_SIDES && !isnan(doubts[0] + doubts[1]); side++)
        plate->doubts[side] += load * doubts[side];
}

static void flag_plates(struct mocap_frame *frame, const struct motion *motions)
{
    const double *values = mocap_values(frame);

    for (int i = 0; i < clip.plates.count; i++) {
        const struct mocap_entity *plate = &clip.in->entities[clip.plates.entities[i]];
        double load = fabs(values[plate->column[MOCAP_FY]]);
        double flag = clip.values[clip.columns[i]] =
            isnan(load) ? NAN : (double)(load >= least_load);
        if (adds_events && flag > 0 && plate->has_position)
            weigh_sides(&clip.supports[i], mocap_get_vector(plate, MOCAP_PX, values), load,
                        motions);
        if (adds_events)
            note_support(&clip.supports[i], frame->time, flag);
    }
    emit_mixed(frame->time, clip.values, frame);
}

/* A side is down while any point of its foot is. */
static void note_sides(double time)
{
    double flags[BOTH_SIDES] = {0, 0};

    for (int i = 0; i < clip.feet.count; i++)
        if (flags[clip.sides[i]] != 1 && clip.values[clip.columns[i]] != 0)
            flags[clip.sides[i]] = clip.values[clip.columns[i]];
    for (int side = LEFT_SIDE; side < BOTH_SIDES; side++)
        note_support(&clip.supports[side], time, flags[side]);
}

static void flag_feet(struct mocap_frame *frame, const struct motion *motions)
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
    if (adds_events)
        note_sides(frame->time);
    emit_mixed(frame->time, clip.values, frame);
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);

    refuse_scores_of(in, MOCAP_POS);
    if (has_root_path(in))
        warn_once("relative to " ROOT_PATH
                  ", a standing foot seems to move; put mocap-contact before mocap-align -R");
    clip = (struct clip){in, out, choose_feet(in), .lowest = NAN};
    if (wants_plates || clip.feet.count == 0)
        clip.plates = find_plates(in);
    struct entity_list flagged = clip.plates.count > 0 ? clip.plates : clip.feet;
    clip.columns = CLIP_NEW(int, flagged.count);
    for (int i = 0; i < flagged.count; i++) {
        int foot = flagged.entities[i];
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
    begin_velocities(in, (struct derivation){clip.feet.count, is_causal, read_poses,
                                             clip.plates.count > 0 ? flag_plates : flag_feet});
    if (adds_events) {
        begin_events();
        hold_header(out);
    } else {
        emit_header(out);
    }
}

static void end_clip(void)
{
    end_velocities();
    for (int i = 0; i < clip.support_count; i++)
        end_support(&clip.supports[i]);
    if (adds_events) {
        sort_events(clip.out);
        release_header();
    }
    if (fabs(clip.lowest) > fmax(greatest_height, ANKLE_HEIGHT))
        warn_once(
            "the feet at their lowest are %.2f m %s the floor; put mocap-align -f first, or give "
            "the floor's height with -y",
            fabs(clip.lowest), clip.lowest > 0 ? "above" : "below");
}

static const char *sides_argument(void)
{
    const char *sides = text_argument();

    if (!*sides || sides[strspn(sides, "LR")])
        bad_argument("an L or an R for each plate");
    return sides;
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
        else if (option == 't')
            least_load = number_argument(0, INFINITY);
        else if (option == 'd')
            shortest_phase = number_argument(0, INFINITY);
        else if (option == 's')
            plate_sides = sides_argument();
        else if (option == 'p')
            wants_plates = true;
        else if (option == 'e')
            adds_events = true;
        else if (option == 'b')
            is_causal = true;
        else if (option == 'g')
            gap_option();
        else
            choice_option(&choice, option);
    }
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_clip});
}
