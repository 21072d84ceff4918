/* Rotations to angle-axis vectors. */
#include "tool/rotation-form.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-quat2aa",
    .options = "C",
    .usage =
        "[-C] [file ...]\n"
        "Turn a frame stream's rotations into angle-axis vectors of at most pi radians.\n"
        "  -C          keep each vector continuous instead, past pi if need be\n"};

int main(int argc, char **argv)
{
    struct rotation_form target = {.form = MOCAP_ANGLE_AXIS};

    start_program(&program, argc, argv);
    while (next_option())
        target.is_continuous = true;
    return convert_rotations(target);
}
