/*
 * Writes the sample take as BVH: four seconds of a 1.75 m figure that walks along +Z, in
 * centimetres at 120 Hz. The leg angles are the first harmonics of a textbook gait cycle.
 */
#include <math.h>
#include <stdio.h>

#define PI 3.14159265358979323846
#define STRIDE_SECONDS 1.1
#define THIGH 43.0
#define SHIN 42.0
#define ANKLE_HEIGHT 8.0
#define FOOT 15.0
#define HIP_DROP 5.0

enum { RATE = 120, FRAMES = 480 };

static int depth;

static void open_joint(const char *side, const char *name, double x, double y, double z)
{
    printf("%*s%s %s%s\n%*s{\n", 2 * depth, "", depth ? "JOINT" : "ROOT", side, name, 2 * depth,
           "");
    depth++;
    printf("%*sOFFSET %g %g %g\n", 2 * depth, "", x, y, z);
    printf("%*sCHANNELS %s Zrotation Xrotation Yrotation\n", 2 * depth, "",
           depth == 1 ? "6 Xposition Yposition Zposition" : "3");
}

static void close_joints(int count)
{
    while (count-- > 0)
        printf("%*s}\n", 2 * --depth, "");
}

static void end_limb(double y, double z, int joints)
{
    printf("%*sEnd Site\n%*s{\n", 2 * depth, "", 2 * depth, "");
    printf("%*sOFFSET 0 %g %g\n", 2 * ++depth, "", y, z);
    close_joints(joints + 1);
}

static void write_hierarchy(void)
{
    puts("HIERARCHY");
    open_joint("", "Hips", 0, 0, 0);
    for (int sign = 1; sign >= -1; sign -= 2) {
        const char *side = sign > 0 ? "Left" : "Right";
        open_joint(side, "UpLeg", 9 * sign, -HIP_DROP, 0);
        open_joint(side, "Leg", 0, -THIGH, 0);
        open_joint(side, "Foot", 0, -SHIN, 0);
        open_joint(side, "ToeBase", 0, -ANKLE_HEIGHT, FOOT);
        end_limb(0, 5, 4);
    }
    open_joint("", "Spine", 0, 10, 0);
    open_joint("", "Chest", 0, 20, 0);
    open_joint("", "Neck", 0, 20, 0);
    open_joint("", "Head", 0, 9, 0);
    end_limb(18, 0, 2);
    for (int sign = 1; sign >= -1; sign -= 2) {
        const char *side = sign > 0 ? "Left" : "Right";
        open_joint(side, "Arm", 19 * sign, 15, 0);
        open_joint(side, "ForeArm", 0, -29, 0);
        open_joint(side, "Hand", 0, -26, 0);
        open_joint(side, "Finger", 0, -9, 0);
        end_limb(-8, 0, 4);
    }
    close_joints(3);
}

/* Degrees about X, where a positive angle swings a limb backwards. The phase is 0 at heel strike.
 */
struct leg {
    double hip, knee, ankle;
};

static struct leg leg_at(double phase)
{
    return (struct leg){-8 - 21 * cos(phase + 0.25) + 3 * cos(2 * phase),
                        25 - 4 * cos(phase) - 20 * sin(phase) - 15 * cos(2 * phase) +
                            7 * sin(2 * phase),
                        -1 - 5 * sin(phase) + 7 * sin(2 * phase)};
}

/* Where a point of the sole, `ahead` of the ankle, is from the hips. */
static void place_sole(double phase, double ahead, double *y, double *z)
{
    struct leg leg = leg_at(phase);
    double thigh = leg.hip * PI / 180, shin = thigh + leg.knee * PI / 180;
    double foot = shin + leg.ankle * PI / 180;

    *y = -HIP_DROP - THIGH * cos(thigh) - SHIN * cos(shin) - ANKLE_HEIGHT * cos(foot) -
         ahead * sin(foot);
    *z = -THIGH * sin(thigh) - SHIN * sin(shin) - ANKLE_HEIGHT * sin(foot) + ahead * cos(foot);
}

/* The lowest heel or toe is on the floor, and the foot that goes back drives the hips forward. */
static void carry_hips(double phase, double step, double *height, double *distance)
{
    double advance = 0;

    *height = 0;
    for (int point = 0; point < 4; point++) {
        double leg_phase = phase + (point < 2 ? 0 : PI), ahead = point % 2 ? FOOT : 0, y, z,
               y_before, z_before;
        place_sole(leg_phase, ahead, &y, &z);
        place_sole(leg_phase - step, ahead, &y_before, &z_before);
        *height = fmax(*height, -y);
        advance = fmax(advance, z_before - z);
    }
    *distance += advance;
}

static void write_frame(double phase, double height, double distance)
{
    printf("%.3f %.3f %.3f 0 0 0", 1.5 * sin(phase), height, distance);
    for (int side = 0; side < 2; side++) {
        struct leg leg = leg_at(phase + side * PI);
        printf(" 0 %.3f 0 0 %.3f 0 0 %.3f 0 0 0 0", leg.hip, leg.knee, leg.ankle);
    }
    printf(" %.3f 3 %.3f 0 0 %.3f 0 0 %.3f 0 -3 0", sin(phase), 3 * cos(phase), 3 * cos(phase),
           -5 * cos(phase));
    for (int side = 0; side < 2; side++) {
        double swing = cos(phase + side * PI);
        printf(" %d %.3f 0 0 %.3f 0 0 -5 0 %d 0 0", side ? -5 : 5, 18 * swing, -22 + 10 * swing,
               side ? 20 : -20);
    }
    putchar('\n');
}

int main(void)
{
    double step = 2 * PI / STRIDE_SECONDS / RATE, height, distance = 0;

    write_hierarchy();
    printf("MOTION\nFrames: %d\nFrame Time: %.7f\n", FRAMES, 1.0 / RATE);
    for (int frame = 0; frame < FRAMES; frame++) {
        carry_hips(frame * step, step, &height, &distance);
        write_frame(frame * step, height, distance);
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
