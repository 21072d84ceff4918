/* The frame stream to an animated binary glTF file. */
#include "format/gltf/gltf-write.h"
#include "tool/stem.h"
#include "tool/tool.h"

#include <stdio.h>

static const struct program program = {
    .name = "mocap-to-gltf",
    .options = "a:Ru:",
    .usage =
        "[-R] [-u unit] [-a axis] [-o file.glb] [file ...]\n"
        "Write a frame stream as binary glTF: visible bones, and an animation for each clip.\n"
        "  -R          rigid bones of typical lengths, even if joints move by that\n"
        "  -u UNIT     the file's unit, if not the metres that glTF prescribes\n"
        "  -a AXIS     the file's up axis, if not the y that glTF prescribes\n"};

static struct rig_options options = {.takes_markers = true};
static struct convention convention;

static struct gltf *gltf;
static struct rig *rig;
static long clip_number;

static void begin_clip(const struct mocap_header *in)
{
    if (++clip_number == 1)
        gltf = gltf_open(&run_pool, convention);
    rig = rig_begin(in, options, "glTF");
}

static void take_frame(struct mocap_frame *frame)
{
    rig_add_frame(rig, frame);
}

/* The source's name without folder and suffix. Further clips of one source are numbered. */
static const char *animation_name(void)
{
    static char previous[MOCAP_MAX_NAME + 1];
    static long repeats;
    const char *source = mocap_meta(rig->header, "source");

    if (!source || !*source || strlen(source) > MOCAP_MAX_NAME)
        return pool_format(&clip_pool, "clip_%ld", clip_number);
    const char *name = stem_of(&clip_pool, source);
    repeats = strcmp(name, previous) == 0 ? repeats + 1 : 1;
    snprintf(previous, sizeof previous, "%s", name);
    return repeats > 1 ? pool_format(&clip_pool, "%s_%ld", name, repeats) : name;
}

static void end_clip(void)
{
    rig_finish(rig);
    int first_node = gltf_figure_for(gltf, rig);
    if (rig->frame_count > 0)
        gltf_add_animation(gltf, rig, first_node, animation_name());
    else
        warn_once("a clip without rows gets no animation");
}

static void end_input(void)
{
    put_glb(gltf->glb);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'R')
            options.is_rigid = true;
        else
            convention_option(&convention, option);
    }
    input_operands();
    binary_output();
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = end_input});
}
