/* AMC: from each frame's bone lines, and the ASF skeleton, to world poses. */
#include "format/amc/asf.h"
#include "format/format.h"
#include "geometry/half-angles.h"
#include "mocapio/number.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { USUAL_RATE = 120 };

struct track {
    int first;                 /* in the row */
    int places[ASF_MOST_DOFS]; /* of the bone's dofs, from there */
    int64_t last_seen;         /* the frame, from 1, or 0 for never */
    struct mocap_pose pose;
    vec3 tip; /* in the world */
};

struct amc {
    const char *skeleton; /* the ASF file */
    struct text text;
    struct asf *asf;
    struct track *tracks;
    double *row, *sines, *cosines;
    int row_size;
    double turn;
    double first_number, next_number; /* the second is NaN once no frame follows */
    bool is_fully_specified, has_all_turns, has_warned_of_absent_bone;
};

static bool is_frame_number(const char *word, const char *rest, double *number)
{
    return !*rest && mocap_parse_cell(word, strlen(word), number) && *number == floor(*number);
}

static void take_keyword(struct reader *reader, const char *word, char *rest)
{
    struct amc *amc = reader->state;

    if (strcasecmp(word, ":FULLY-SPECIFIED") == 0) {
        amc->is_fully_specified = true;
    } else if (strcasecmp(word, ":FORCE-ALL-JOINTS-BE-3DOF") == 0) {
        amc->has_all_turns = true;
    } else if (strcasecmp(word, ":DEGREES") == 0) {
        amc->turn = 360;
    } else if (strcasecmp(word, ":RADIANS") == 0) {
        amc->turn = 2 * PI;
    } else if (strcasecmp(word, ":SAMPLES-PER-SECOND") == 0) {
        if (!mocap_parse_rate(rest, &reader->header->rate))
            die_here("'%.40s' is not a rate up to the limit of %d", rest, MOCAP_MAX_RATE);
    } else {
        warn_here("skipped the line that starts with '%.40s'", word);
    }
}

static void read_to_first_frame(struct reader *reader)
{
    struct amc *amc = reader->state;

    for (char *rest; (rest = acclaim_line(&amc->text));) {
        const char *word = acclaim_word(&rest);
        if (is_frame_number(word, rest, &amc->first_number)) {
            amc->next_number = amc->first_number;
            return;
        }
        if (find_asf_bone(amc->asf, word) != MOCAP_NONE && starts_with_number(rest))
            die_here("a frame number should come before the values of '%.200s'", word);
        if (strcasecmp(word, ":bonedata") == 0)
            die_in_file("this is an ASF skeleton, not a motion: mocap-cat -s FILE.asf FILE.amc");
        take_keyword(reader, word, rest);
    }
    amc->next_number = NAN;
}

static bool has_dof(const struct asf_bone *bone, enum asf_dof first, enum asf_dof last)
{
    for (int i = 0; i < bone->dof_count; i++)
        if (bone->dofs[i] >= first && bone->dofs[i] <= last)
            return true;
    return false;
}

/* The turns that the bone lacks follow its own in a line, but act in the order X, Y, Z. */
static void add_all_turns(struct asf_bone *bone, struct track *track)
{
    struct asf_bone listed = *bone;

    for (enum asf_dof dof = ASF_RX; dof <= ASF_RZ; dof++)
        if (!has_dof(bone, dof, dof))
            listed.dofs[listed.dof_count++] = dof;
    bone->dof_count = 0;
    for (enum asf_dof dof = 0; dof < ASF_MOST_DOFS; dof++) {
        for (int i = 0; i < listed.dof_count; i++) {
            if (listed.dofs[i] == dof) {
                track->places[bone->dof_count] = i;
                bone->dofs[bone->dof_count++] = dof;
            }
        }
    }
}

static void add_track(struct reader *reader, int number)
{
    struct amc *amc = reader->state;
    struct mocap_entity *joint = &reader->header->entities[number];
    struct asf_bone *bone = &amc->asf->bones[number];
    bool slides = number > 0 && has_dof(bone, ASF_TX, ASF_TZ);

    for (int i = 0; i < bone->dof_count; i++)
        amc->tracks[number].places[i] = i;
    if (amc->has_all_turns && number > 0 && bone->dof_count > 0)
        add_all_turns(bone, &amc->tracks[number]);
    amc->tracks[number].first = amc->row_size;
    amc->row_size += bone->dof_count;
    joint->is_free = slides || (number > 0 &&
                                has_dof(&amc->asf->bones[joint->parent], ASF_STRETCH, ASF_STRETCH));
    if (slides || has_dof(bone, ASF_STRETCH, ASF_STRETCH))
        warn_once("'%.200s' slides or stretches; mocap-amc(5) says how that is taken to be meant",
                  joint->name);
    mocap_add_position(reader->header, number);
    mocap_add_rotation(reader->header, number, MOCAP_QUAT);
}

/* 35_01.asf for 35_01.amc, or else 35.asf, as the CMU database names a subject's. */
static const char *skeleton_beside(const struct reader *reader)
{
    bool may_look = reader_setting(reader, "find-skeleton");
    char *stem = pool_copy_text(reader->pool, reader->source->place.name);
    char *name = strrchr(stem, '/') ? strrchr(stem, '/') + 1 : stem;

    for (const char *mark = "._"; may_look && *mark && strrchr(name, *mark); mark++) {
        *strrchr(name, *mark) = '\0';
        for (int is_upper = 0; is_upper < 2; is_upper++) {
            const char *path = pool_format(reader->pool, "%s.%s", stem, is_upper ? "ASF" : "asf");
            if (access(path, F_OK) == 0)
                return path;
        }
    }
    die_in_file("an AMC motion needs its ASF skeleton; give it with -s FILE.asf%s",
                may_look ? "" : ", or try -O find-skeleton");
}

static bool read_header(struct reader *reader)
{
    struct amc *amc = reader->state;
    struct mocap_header *header = reader->header;

    amc->skeleton = reader->options->skeleton ? reader->options->skeleton : skeleton_beside(reader);
    amc->asf = read_asf(reader->pool, amc->skeleton, header);
    reader->convention.unit = amc->asf->unit;
    amc->text = (struct text){.source = reader->source, .pool = reader->pool};
    amc->turn = amc->asf->turn;
    header->rate = (struct mocap_rate){USUAL_RATE, 1};
    read_to_first_frame(reader);
    if (reader->options->rate.frames > 0)
        header->rate = reader->options->rate;

    amc->tracks = POOL_NEW(reader->pool, struct track, header->entity_count);
    for (int i = 0; i < header->entity_count; i++)
        add_track(reader, i);
    amc->row = POOL_NEW(reader->pool, double, amc->row_size + MOCAP_LANES);
    amc->sines = POOL_NEW(reader->pool, double, amc->row_size + MOCAP_LANES);
    amc->cosines = POOL_NEW(reader->pool, double, amc->row_size + MOCAP_LANES);
    return true;
}

static bool take_bone_line(struct reader *reader, const char *name, const char *rest)
{
    struct amc *amc = reader->state;
    int bone = find_asf_bone(amc->asf, name);

    if (bone == MOCAP_NONE && !*rest && text_may_be_cut(&amc->text))
        return reader_cut(reader, "the last line is only '%.40s'", name);
    if (bone == MOCAP_NONE && *name == ':')
        die_here("a second AMC file starts here; give the files as separate operands");
    if (bone == MOCAP_NONE)
        die_here("'%.200s' is neither a frame number nor a bone of %s; is that the right skeleton?",
                 name, amc->skeleton);
    struct track *track = &amc->tracks[bone];
    if (track->last_seen > reader->frames_read)
        die_here("'%.200s' comes twice in one frame; a frame number is lost above", name);
    track->last_seen = reader->frames_read + 1;

    size_t wanted = (size_t)amc->asf->bones[bone].dof_count;
    size_t count = acclaim_numbers(&amc->text, rest, amc->row + track->first, wanted);
    if (count < wanted && text_may_be_cut(&amc->text))
        return reader_cut(reader, "'%.200s' has %zu of its %zu values", name, count, wanted);
    if (text_stops_in_number(&amc->text, rest))
        return reader_cut(reader, CUT_NUMBER);
    if (count != wanted)
        die_here("'%.200s' has %zu values, but %zu in %s; is that the right skeleton?", name, count,
                 wanted, amc->skeleton);
    return true;
}

static bool take_absent_bone(struct reader *reader, int bone, double number)
{
    struct amc *amc = reader->state;
    const struct track *track = &amc->tracks[bone];
    const char *name = reader->header->entities[bone].name, *outcome = "keep their last values";
    bool was_seen = track->last_seen > 0;

    /* In a sparse file the last frame may lack what others have lacked. */
    if (isnan(amc->next_number) && (reader->frames_read == 0 || was_seen) &&
        (amc->is_fully_specified || !amc->has_warned_of_absent_bone))
        return reader_cut(reader, "the last frame has no '%.200s'", name);
    if (!was_seen) {
        outcome = "stay at rest";
    } else if (amc->is_fully_specified) {
        if (!reader->options->salvages)
            die_here("frame %.0f, above, has no '%.200s'; -k reads such bones as missing", number,
                     name);
        for (int i = 0; i < amc->asf->bones[bone].dof_count; i++)
            amc->row[track->first + i] = NAN;
        outcome = "are missing";
    }
    if (!amc->has_warned_of_absent_bone)
        warn_here("frame %.0f, above, has no '%.200s'; such bones %s", number, name, outcome);
    amc->has_warned_of_absent_bone = true;
    return true;
}

static void pose_bone(struct reader *reader, int number)
{
    struct amc *amc = reader->state;
    const struct asf_bone *bone = &amc->asf->bones[number];
    const struct mocap_entity *joint = &reader->header->entities[number];
    struct track *track = &amc->tracks[number];
    double place[3] = {bone->place.x, bone->place.y, bone->place.z}, length = bone->length;
    quat turn = QUAT_IDENTITY;

    for (int i = 0; i < bone->dof_count; i++) {
        int at = track->first + track->places[i];
        enum asf_dof dof = bone->dofs[i];
        double sine = amc->sines[at];
        if (dof <= ASF_TZ)
            place[dof] = amc->row[at];
        else if (dof == ASF_STRETCH)
            length += amc->row[at];
        else
            turn = quat_mul((quat){amc->cosines[at], dof == ASF_RX ? sine : 0,
                                   dof == ASF_RY ? sine : 0, dof == ASF_RZ ? sine : 0},
                            turn);
    }
    track->pose =
        (struct mocap_pose){quat_rotate(bone->axes, (vec3){place[0], place[1], place[2]}),
                            quat_mul(quat_mul(bone->axes, turn), quat_inverse(bone->axes))};
    if (number > 0) {
        const struct track *parent = &amc->tracks[joint->parent];
        track->pose = mocap_pose_in_world((struct mocap_pose){parent->tip, parent->pose.rotation},
                                          track->pose);
    }
    track->tip = vec3_add(track->pose.position,
                          quat_rotate(track->pose.rotation, vec3_scale(bone->direction, length)));
    mocap_put_vector(joint, MOCAP_PX, track->pose.position, reader->values);
    mocap_put_rotation(joint, track->pose.rotation, NULL, reader->values);
}

static bool read_frame(struct reader *reader)
{
    struct amc *amc = reader->state;
    const struct mocap_header *header = reader->header;
    double number = amc->next_number, next;

    if (isnan(number))
        return false;
    amc->next_number = NAN;
    for (char *rest; isnan(amc->next_number) && (rest = acclaim_line(&amc->text));) {
        const char *word = acclaim_word(&rest);
        if (is_frame_number(word, rest, &next))
            amc->next_number = next;
        else if (!take_bone_line(reader, word, rest))
            return false;
    }
    for (int i = 0; i < header->entity_count; i++)
        if (amc->asf->bones[i].dof_count > 0 && amc->tracks[i].last_seen <= reader->frames_read &&
            !take_absent_bone(reader, i, number))
            return false;
    mocap_half_angles(amc->row, (size_t)amc->row_size, amc->turn, amc->sines, amc->cosines);
    for (int i = 0; i < header->entity_count; i++)
        pose_bone(reader, header->parents_first[i]);
    reader->time = mocap_grid_time(header->rate, number - amc->first_number);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    const struct probed_line *above = line->previous;

    if (span_starts_with_word(line->text, ":bonedata"))
        die_in_file(
            "this is an ASF skeleton; give it with its motion: mocap-cat -s FILE.asf FILE.amc");
    if (span_starts_with(line->text, ":FULLY-SPECIFIED") ||
        span_starts_with_word(line->text, ":DEGREES") ||
        span_starts_with_word(line->text, ":RADIANS"))
        return LIKE_BY_KEYWORD;
    bool follows_number = above && above->listed.count == 1 && above->listed.numbers == 1;
    return follows_number && span_starts_with_word(line->text, "root") && line->listed.numbers >= 3
               ? LIKE_BY_SHAPE
               : UNLIKE;
}

const struct format amc_format = {.name = "amc",
                                  .judge_line = judge_line,
                                  .convention = {.up = UP_Y},
                                  .state_size = sizeof(struct amc),
                                  .options = "s",
                                  .settings = "find-skeleton",
                                  .read_header = read_header,
                                  .read_frame = read_frame};
