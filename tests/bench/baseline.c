/*
 * BVH in centimetres to world positions as CSV, as anybody would write it: getline, strtod, libm
 * and printf. It shares no code with the project, so the tests use it as a second opinion too.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOINTS = 4096, MOST_CHANNELS = 6 };

static struct joint {
    char name[64], channels[MOST_CHANNELS][16];
    int parent, channel_count;
    double offset[3], position[3], rotation[3][3];
} joints[MOST_JOINTS];
static int joint_count;

static const char *next_word(void)
{
    static char word[64];

    if (scanf("%63s", word) != 1)
        exit(1);
    return word;
}

static double read_header(void)
{
    int current = -1, in_end_site = 0;

    for (const char *word; strcmp(word = next_word(), "Time:") != 0;) {
        if ((strcmp(word, "ROOT") == 0 || strcmp(word, "JOINT") == 0) &&
            joint_count < MOST_JOINTS) {
            joints[joint_count].parent = current;
            current = joint_count++;
            strcpy(joints[current].name, next_word());
        } else if (strcmp(word, "End") == 0) {
            in_end_site = 1;
        } else if (current < 0) {
            continue;
        } else if (strcmp(word, "}") == 0) {
            current = in_end_site ? current : joints[current].parent;
            in_end_site = 0;
        } else if (strcmp(word, "OFFSET") == 0 && !in_end_site) {
            for (int i = 0; i < 3; i++)
                joints[current].offset[i] = strtod(next_word(), NULL);
        } else if (strcmp(word, "CHANNELS") == 0) {
            joints[current].channel_count = (int)fmin(strtod(next_word(), NULL), MOST_CHANNELS);
            for (int i = 0; i < joints[current].channel_count; i++)
                snprintf(joints[current].channels[i], 16, "%.15s", next_word());
        }
    }
    return strtod(next_word(), NULL);
}

static void turn(double rotation[3][3], int axis, double degrees)
{
    double s = sin(degrees * M_PI / 180), c = cos(degrees * M_PI / 180);
    int a = (axis + 1) % 3, b = (axis + 2) % 3;

    for (int row = 0; row < 3; row++) {
        double along_a = rotation[row][a], along_b = rotation[row][b];
        rotation[row][a] = along_a * c + along_b * s;
        rotation[row][b] = along_b * c - along_a * s;
    }
}

static void place(struct joint *joint, char **row)
{
    static const struct joint world = {.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const struct joint *parent = joint->parent < 0 ? &world : &joints[joint->parent];
    double local[3] = {joint->offset[0], joint->offset[1], joint->offset[2]};

    memcpy(joint->rotation, parent->rotation, sizeof joint->rotation);
    for (int i = 0; i < joint->channel_count; i++) {
        int axis = joint->channels[i][0] - 'X';
        if (joint->channels[i][1] == 'p')
            local[axis] = strtod(*row, row);
        else
            turn(joint->rotation, axis, strtod(*row, row));
    }
    for (int i = 0; i < 3; i++) {
        joint->position[i] = parent->position[i];
        for (int k = 0; k < 3; k++)
            joint->position[i] += parent->rotation[i][k] * local[k] / 100;
    }
}

int main(void)
{
    double period = read_header();
    char *line = NULL;
    size_t size = 0;

    printf("time");
    for (int i = 0; i < joint_count; i++)
        printf(",%s.px,%s.py,%s.pz", joints[i].name, joints[i].name, joints[i].name);
    printf("\n");
    for (int frame = 0; getline(&line, &size, stdin) > 0;) {
        char *row = line + strspn(line, " \t\r\n");
        if (!*row)
            continue;
        printf("%.6f", frame++ * period);
        for (struct joint *joint = joints; joint < joints + joint_count; joint++) {
            place(joint, &row);
            printf(",%.6f,%.6f,%.6f", joint->position[0], joint->position[1], joint->position[2]);
        }
        printf("\n");
    }
    free(line);
    return 0;
}
