#include "tool/rotation-form.h"

#include "tool/tool.h"

#include <string.h>

static struct rotation_form wanted;
static const struct mocap_header *in;
static struct mocap_header *out;
static struct mocap_pose *poses;
static struct mocap_trail *trails;
static double *values;

static void add_rotation(int entity)
{
    struct mocap_entity *joint = &out->entities[entity];

    if (wanted.form == MOCAP_EULER && (wanted.order || !*joint->order)) {
        memcpy(joint->order, wanted.order ? wanted.order : "ZXY", sizeof joint->order);
        joint->is_joint = true;
    }
    mocap_add_rotation(out, entity, wanted.form);
}

static void begin_clip(const struct mocap_header *header)
{
    in = header;
    require_whole_rotations(in);
    out = header_without_columns(in);
    for (int i = 0; i < in->column_count; i++) {
        int entity = in->columns[i].entity;
        if (in->columns[i].kind != MOCAP_ROT)
            mocap_copy_column(out, entity, in, i);
        else if (!out->entities[entity].form)
            add_rotation(entity);
    }
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    trails = wanted.is_continuous ? CLIP_NEW(struct mocap_trail, in->entity_count) : NULL;
    values = CLIP_NEW(double, out->column_count);
    emit_header(out);
}

static void take_frame(struct mocap_frame *frame)
{
    const double *input = mocap_values(frame);

    for (int i = 0; i < in->entity_count; i++)
        if (in->entities[i].form)
            poses[i].rotation = mocap_get_rotation(&in->entities[i], input);
    mocap_put_rotations(out, poses, trails, values);
    emit_mixed(frame->time, values, frame);
}

int convert_rotations(struct rotation_form target)
{
    wanted = target;
    return run_filter(&(struct filter){.begin_clip = begin_clip, .take_frame = take_frame});
}
