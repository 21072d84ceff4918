#include "format/gltf/gltf-curve.h"

enum { IN_TANGENT, VALUE, OUT_TANGENT, CUBIC_PARTS };

static size_t width_of(const struct gltf_curve *curve)
{
    return curve->path == GLTF_ROTATION ? 4 : 3;
}

struct gltf_curve gltf_load_curve(struct gltf_document *document,
                                  const struct gltf_animation *animation,
                                  const struct gltf_channel *channel)
{
    const struct gltf_sampler *sampler =
        &animation->samplers
             .items[gltf_index(channel->sampler, animation->samplers.count, "samplers")];
    const struct gltf_accessor *input = gltf_load(document, sampler->input, 1);
    struct gltf_curve curve = {gltf_index(channel->node, document->nodes.count, "nodes"),
                               (size_t)input->count, .path = channel->path,
                               .interpolation = sampler->interpolation, .times = input->numbers};
    const struct gltf_accessor *output = gltf_load(document, sampler->output, width_of(&curve));

    if (output->count != input->count * (curve.interpolation == GLTF_CUBIC ? CUBIC_PARTS : 1))
        die_in_file("a curve of '%s' has more times than values, or fewer: the file is damaged",
                    animation->name);
    for (size_t i = 1; i < curve.count; i++)
        if (curve.times[i] < curve.times[i - 1])
            die_in_file("the times of '%s' go back: the file is damaged", animation->name);
    if (document->nodes.items[curve.node].matrix)
        die_in_file("'%s' has both a matrix and an animation, which glTF forbids",
                    document->nodes.items[curve.node].name);
    curve.values = output->numbers;
    return curve;
}

static const float *part_of(const struct gltf_curve *curve, size_t key, size_t part)
{
    return curve->values +
           width_of(curve) * (curve->interpolation == GLTF_CUBIC ? CUBIC_PARTS * key + part : key);
}

static quat quat_of(const float *q)
{
    return quat_normalize((quat){q[3], q[0], q[1], q[2]});
}

void gltf_curve_at(struct gltf_curve *curve, double time, double *values)
{
    size_t key = curve->times[curve->cursor] <= time ? curve->cursor : 0;

    while (key + 1 < curve->count && curve->times[key + 1] <= time)
        key++;
    curve->cursor = key;
    const float *from = part_of(curve, key, VALUE);
    if (time <= curve->times[key] || key + 1 == curve->count || curve->interpolation == GLTF_STEP) {
        for (size_t i = 0; i < width_of(curve); i++)
            values[i] = from[i];
        return;
    }
    const float *to = part_of(curve, key + 1, VALUE), *out = part_of(curve, key, OUT_TANGENT),
                *in = part_of(curve, key + 1, IN_TANGENT);
    double span = (double)curve->times[key + 1] - curve->times[key],
           u = (time - curve->times[key]) / span;
    if (curve->interpolation == GLTF_LINEAR && curve->path == GLTF_ROTATION) {
        quat q = quat_slerp(quat_of(from), quat_of(to), u);
        const double numbers[] = {q.x, q.y, q.z, q.w};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            values[i] = numbers[i];
        return;
    }
    bool is_cubic = curve->interpolation == GLTF_CUBIC;
    for (size_t i = 0; i < width_of(curve); i++)
        values[i] = from[i] + (is_cubic ? u * u * (3 - 2 * u) : u) * ((double)to[i] - from[i]) +
                    (is_cubic ? span * u * (1 - u) * ((1 - u) * out[i] - u * in[i]) : 0);
}

bool gltf_curve_varies(const struct gltf_curve *curve)
{
    const float *first = part_of(curve, 0, VALUE);
    double tolerance = BAKING_NOISE * (vec3_length((vec3){first[0], first[1], first[2]}) + 0.01);

    for (size_t key = 0; key < curve->count; key++)
        for (size_t i = 0; i < width_of(curve); i++)
            if (fabs((double)part_of(curve, key, VALUE)[i] - first[i]) > tolerance ||
                (curve->interpolation == GLTF_CUBIC &&
                 fabsf(part_of(curve, key, OUT_TANGENT)[i]) +
                         fabsf(part_of(curve, key, IN_TANGENT)[i]) >
                     tolerance))
                return true;
    return false;
}
