#include "fusion/vote.h"

#define VOTE_OF_HISTORY 0.4
#define ANGLE_TOLERANCE (25 * DEGREE)

/* Two devices make no majority, so they are averaged unless they are far apart. */
#define POSITION_LENIENCE 2
#define ANGLE_LENIENCE 4

struct ballot {
    double (*distance)(const struct mocap_pose *, const struct mocap_pose *);
    double tolerance, lenience;
    struct mocap_pose last;
};

static double distance_between(const struct mocap_pose *a, const struct mocap_pose *b)
{
    return vec3_distance(a->position, b->position);
}

static double angle_between(const struct mocap_pose *a, const struct mocap_pose *b)
{
    return quat_angle_between(a->rotation, b->rotation);
}

static double nearness(const struct ballot *ballot, const struct mocap_pose *a,
                       const struct mocap_pose *b)
{
    double distance = ballot->distance(a, b) / ballot->tolerance;

    return isnan(distance) ? 0 : 1 / (1 + distance * distance);
}

/* By the root of the weights, so that two unsure devices outvote a sure one. */
static double support_for(const struct ballot *ballot, const struct opinion *opinions, int count,
                          const struct opinion *own)
{
    double support =
        sqrt(own->weight) * (1 + VOTE_OF_HISTORY * nearness(ballot, &own->pose, &ballot->last));

    for (const struct opinion *other = opinions; other < opinions + count; other++)
        if (other != own && other->weight > 0)
            support += sqrt(other->weight) * nearness(ballot, &own->pose, &other->pose);
    return support;
}

/* Lowers the weights of those that disagree, and returns the sum. */
static double hold_vote(const struct ballot *ballot, struct opinion *opinions, int count)
{
    const struct opinion *winner = NULL;
    double most = 0, total = 0;
    int voters = 0;

    for (const struct opinion *opinion = opinions; opinion < opinions + count; opinion++) {
        double support = opinion->weight > 0 ? support_for(ballot, opinions, count, opinion) : 0;
        voters += opinion->weight > 0;
        if (support > most) {
            most = support;
            winner = opinion;
        }
    }
    double tolerance = ballot->tolerance * (voters == 2 ? ballot->lenience : 1);
    for (int i = 0; winner && i < count; i++) {
        double distance = ballot->distance(&opinions[i].pose, &winner->pose);
        /* Two rotations are never twice their tolerance apart, so those fade sooner. */
        double end = fmin(2 * tolerance, tolerance + 2 * ballot->tolerance);
        opinions[i].weight *= fmin(1, fmax(0, (end - distance) / (end - tolerance)));
        total += opinions[i].weight;
    }
    return total;
}

vec3 vote_on_position(struct opinion *opinions, int count, vec3 last, double tolerance)
{
    struct ballot ballot = {distance_between, tolerance, POSITION_LENIENCE, .last.position = last};
    double total = hold_vote(&ballot, opinions, count);
    vec3 mean = VEC3_ZERO;

    for (int i = 0; i < count; i++)
        if (opinions[i].weight > 0)
            mean =
                vec3_add(mean, vec3_scale(opinions[i].pose.position, opinions[i].weight / total));
    return total > 0 ? mean : VEC3_MISSING;
}

/* The rotation nearest to the mean of the matrices, which no quaternion's sign can upset. */
quat vote_on_rotation(struct opinion *opinions, int count, quat last)
{
    struct ballot ballot = {angle_between, ANGLE_TOLERANCE, ANGLE_LENIENCE, .last.rotation = last};
    double total = hold_vote(&ballot, opinions, count);
    mat3 sum = {0};

    for (int i = 0; i < count; i++) {
        if (!(opinions[i].weight > 0))
            continue;
        mat3 m = quat_to_mat3(opinions[i].pose.rotation);
        double share = opinions[i].weight / total;
        sum =
            (mat3){vec3_add(sum.x, vec3_scale(m.x, share)), vec3_add(sum.y, vec3_scale(m.y, share)),
                   vec3_add(sum.z, vec3_scale(m.z, share))};
    }
    return total > 0 ? mocap_nearest_rotation(sum) : QUAT_MISSING;
}
