#include "format/kinect/kinect-write.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/iso-time.h"
#include "tool/output.h"
#include "tool/start-time.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_NUMBERS = 4 + SKEL_JOINTS * (4 + 1 + 2 * 20) };

static double or_else(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}

static char *print_after(char *out, const char *before, double value, int decimals)
{
    while (*before)
        *out++ = *before++;
    return mocap_print_trimmed(out, value, decimals);
}

/* The frame's time in the file's whole ticks, which must rise. */
static int64_t tick_of(struct kinect_writer *writer, double time, double ticks_per_second)
{
    if (writer->frames == 0)
        writer->origin =
            writer->keeps_time && time * ticks_per_second + (double)writer->start >= 0 ? 0 : time;
    time -= writer->origin;
    if (!(fabs(time) < 1e9))
        die_here("the time is past the limit of 1e9 seconds");
    /* Rounding the first row apart keeps a start between two ticks from rounding both ways. */
    if (writer->frames == 0)
        writer->first_time = time;
    int64_t tick = (int64_t)(round(writer->first_time * ticks_per_second) +
                             round((time - writer->first_time) * ticks_per_second));

    if (writer->frames > 0 && tick <= writer->last_tick)
        die_here(
            "the file's clock has steps of 1/%.0f s, and two rows fall on the same one; "
            "put mocap-resample -r 30 first",
            ticks_per_second);
    return writer->last_tick = tick;
}

/* 0 0 0 means "not tracked", so a joint that is really there moves by the last digit. */
static vec3 position_or_zeros(const struct kinect_writer *writer, vec3 p)
{
    double step = 1 / mocap_powers_of_ten[writer->position_digits];

    if (vec3_is_missing(p))
        return VEC3_ZERO;
    if (fabs(p.x) < step && fabs(p.y) < step && fabs(p.z) < step)
        p.z = step;
    return p;
}

static quat rotation_or_zeros(quat q)
{
    return quat_is_missing(q) ? (quat){0, 0, 0, 0} : q;
}

static void begin_rec(struct kinect_writer *writer)
{
    const char *start = mocap_meta(writer->header, "start");

    if (start && (!parse_iso_time(start, &writer->start) || writer->start < 0)) {
        warn_in_file("#meta start is not a time such as 2020-03-12T17:18:51Z; stamps start at 0");
        writer->start = 0;
    } else {
        writer->keeps_time = start;
    }
}

static void put_rec_frame(struct kinect_writer *writer, const struct kinect_frame *frame)
{
    int64_t stamp = writer->start + tick_of(writer, frame->time, 1e6);
    char *out = writer->text + snprintf(writer->text, MOCAP_NUMBER_ROOM, "%" PRId64, stamp);

    for (int i = 0; i < REC_JOINTS; i++) {
        const struct kinect_pose *pose = &frame->poses[i];
        vec3 p = pose->position;
        quat q = rotation_or_zeros(pose->rotation);
        if (vec3_is_missing(p))
            die_here(
                "%s is missing, and a .rec file cannot hold a gap; put mocap-fill first "
                "(with -e for a gap at either end)",
                rec_rig.joints[i].name);
        const double numbers[] = {p.x, p.y, p.z, q.x, q.y, q.z, q.w};
        out = print_after(out, ",", round(2 * fmax(0, fmin(1, or_else(pose->confidence, 1)))), 0);
        for (int k = 0; k < KINECT_POSE_SIZE; k++)
            out = print_after(out, ",", numbers[k],
                              k < 3 ? writer->position_digits : writer->rotation_digits);
    }
    *out++ = '\n';
    put_bytes(writer->text, (size_t)(out - writer->text));
}

static char *print_line(char *out, const double *numbers, size_t count, int decimals)
{
    for (size_t i = 0; i < count; i++)
        out = print_after(out, i > 0 ? " " : "", numbers[i], decimals);
    *out++ = '\n';
    return out;
}

static char *print_skel_rotation(char *out, quat rotation, int decimals)
{
    static const double untracked[20];
    mat3 m = quat_to_mat3(rotation);
    // clang-format off
    const double numbers[] = {rotation.w, rotation.x, rotation.y, rotation.z,
                              m.x.x, m.x.y, m.x.z, 0,
                              m.y.x, m.y.y, m.y.z, 0,
                              m.z.x, m.z.y, m.z.z, 0,
                              0, 0, 0, 1};
    // clang-format on

    return print_line(out, quat_is_missing(rotation) ? untracked : numbers, COUNT_OF(numbers),
                      decimals);
}

static void begin_skel(struct kinect_writer *writer)
{
    double stamp = device_stamp(writer->header);

    writer->start = fabs(stamp) < 1e18 ? (int64_t)round(stamp) : 0;
    writer->keeps_time =
        !isnan(stamp) || mocap_find_column(writer->header, SYSTEM_TIME) != MOCAP_NONE;
}

static void put_skel_frame(struct kinect_writer *writer, const struct kinect_frame *frame)
{
    const struct kinect_pose *poses = frame->poses;
    double number = (double)writer->frames,
           stamp = (double)(writer->start + tick_of(writer, frame->time, 1e3));
    double heading[] = {number, round(or_else(frame->frame_id, number)), stamp,
                        or_else(frame->system_time, stamp)};
    double rotation_confidences[SKEL_JOINTS];
    int digits = writer->rotation_digits;
    char *out = print_line(writer->text, heading, COUNT_OF(heading), MOCAP_DEFAULT_DIGITS);

    for (int i = 0; i < SKEL_JOINTS; i++) {
        vec3 p = position_or_zeros(writer, poses[i].position);
        out = print_line(out, (double[]){p.x, p.y, p.z}, 3, writer->position_digits) - 1;
        out = print_after(
            out, " ", or_else(poses[i].confidence, !vec3_is_missing(poses[i].position)), digits);
        *out++ = '\n';
        rotation_confidences[i] =
            or_else(poses[i].rotation_confidence, !quat_is_missing(poses[i].rotation));
    }
    out = print_line(out, rotation_confidences, SKEL_JOINTS, digits);
    for (int i = 0; i < SKEL_JOINTS; i++) {
        int parent = skel_rig.joints[i].parent;
        quat above = parent == MOCAP_NONE ? QUAT_IDENTITY : poses[parent].rotation;
        out = print_skel_rotation(out, quat_mul(quat_inverse(above), poses[i].rotation), digits);
    }
    for (int i = 0; i < SKEL_JOINTS; i++)
        out = print_skel_rotation(out, poses[i].rotation, digits);
    put_bytes(writer->text, (size_t)(out - writer->text));
}

static void begin_nite(struct kinect_writer *writer)
{
    if (mocap_rate(writer->header) != NITE_RATE)
        die_here("a NiTE file has no clock and is always at %d Hz; put mocap-resample -r %d first",
                 NITE_RATE, NITE_RATE);
    writer->keeps_time = true;
    writer->spool = spool_open(&clip_pool);
}

static void put_nite_frame(struct kinect_writer *writer, const struct kinect_frame *frame)
{
    static const char *const keys[] = {" X ", " Y ", " Z ", " w ", " x ", " y ", " z "};
    char *out =
        print_after(writer->text, "T ", (double)tick_of(writer, frame->time, NITE_RATE) + 1, 0);

    for (int i = 0; i < NITE_JOINTS; i++) {
        vec3 p = position_or_zeros(writer, frame->poses[i].position);
        quat q = rotation_or_zeros(frame->poses[i].rotation);
        const double numbers[] = {p.x, p.y, p.z, q.w, q.x, q.y, q.z};
        out = stpcpy(stpcpy(out, "\n"), nite_rig.joints[i].name);
        for (int k = 0; k < KINECT_POSE_SIZE; k++)
            out = print_after(out, keys[k], numbers[k],
                              k < 3 ? writer->position_digits : writer->rotation_digits);
    }
    out = stpcpy(out, "\n\n");
    spool_append(writer->spool, writer->text, (size_t)(out - writer->text));
}

static bool is_nite_metadata(const struct mocap_note *note)
{
    return note->type == MOCAP_META && strcmp(note->key, "source") != 0 &&
           strcmp(note->key, DEVICE_STAMP) != 0;
}

static void put_nite_metadata(const struct mocap_note *note)
{
    const char *key = strcmp(note->key, "action") == 0    ? "A"
                      : strcmp(note->key, "subject") == 0 ? "S"
                                                          : note->key;

    /* No key may pass for a joint or the end. */
    if (strcasecmp(key, "END") == 0 || find_kinect_joint(&nite_rig, key, strlen(key)) != MOCAP_NONE)
        put_text("_");
    mocap_output_escaped(output(), key, " ,;:\"");
    put_text(*note->text ? " " : "");
    put_harmless(note->text);
    put_text("\n");
}

static void end_nite(struct kinect_writer *writer)
{
    const struct mocap_header *header = writer->header;
    int count = 0;

    for (int i = 0; i < header->note_count; i++)
        count += is_nite_metadata(&header->notes[i]);
    put_format("%d\n", count);
    for (int i = 0; i < header->note_count; i++)
        if (is_nite_metadata(&header->notes[i]))
            put_nite_metadata(&header->notes[i]);
    put_format("\nF %" PRId64 "\n\n", writer->frames);
    put_spool(writer->spool);
    put_text("END\n");
}

/* These two have no header, so that without a frame there would be no file. */
static void require_frame(struct kinect_writer *writer)
{
    if (writer->frames == 0)
        die_here("the clip has no rows, and the file would be empty");
}

const struct kinect_layout kinect_layouts[3] = {
    {&rec_format, &rec_rig, 1, begin_rec, put_rec_frame, require_frame},
    {&skel_format, &skel_rig, 2, begin_skel, put_skel_frame, require_frame},
    {&nite_format, &nite_rig, 0, begin_nite, put_nite_frame, end_nite}};

struct kinect_writer *begin_kinect(const struct kinect_layout *layout,
                                   const struct mocap_header *header, double unit)
{
    struct kinect_writer *writer = CLIP_NEW(struct kinect_writer, 1);
    /* Fewer would make rotations disagree with their matrices. */
    int digits = header->digits > MOCAP_DEFAULT_DIGITS ? header->digits : MOCAP_DEFAULT_DIGITS;

    writer->header = header;
    writer->rotation_digits = digits;
    writer->position_digits =
        (int)fmax(0, fmin(MOCAP_MAX_DIGITS, digits + ceil(log10(unit) - 1e-9)));
    writer->text = CLIP_NEW(char, MOST_NUMBERS *(MOCAP_NUMBER_ROOM + 1));
    if (layout->begin)
        layout->begin(writer);
    return writer;
}
