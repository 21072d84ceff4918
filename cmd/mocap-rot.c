/* Rotations from any form to any other. */
#include "tool/rotation-form.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-rot",
    .options = "E:Pt:",
    .usage =
        "[-P] [-t quat|aa|euler|6d|matrix] [-E order] [file ...]\n"
        "Give a frame stream's rotations another form, continuous over time.\n"
        "  -t FORM     quat (the default), aa, euler, 6d or matrix\n"
        "  -E ORDER    Euler angles in this order, such as ZYX (each joint's own, or ZXY)\n"
        "  -P          principal values: each row stands alone, and may jump\n"};

static enum mocap_form form_argument(void)
{
    static const enum mocap_form forms[] = {MOCAP_QUAT, MOCAP_ANGLE_AXIS, MOCAP_EULER, MOCAP_6D,
                                            MOCAP_MATRIX};

    return forms[word_argument("quat|aa|euler|6d|matrix")];
}

int main(int argc, char **argv)
{
    struct rotation_form target = {.is_continuous = true};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 't')
            target.form = form_argument();
        else if (option == 'E')
            target.order = order_argument();
        else
            target.is_continuous = false;
    }
    if (!target.form)
        target.form = target.order ? MOCAP_EULER : MOCAP_QUAT;
    if (target.order && target.form != MOCAP_EULER)
        die_usage("-E is an order of Euler angles, and only goes with -t euler");
    return convert_rotations(target);
}
