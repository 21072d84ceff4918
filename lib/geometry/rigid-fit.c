/* B. K. P. Horn, Closed-form solution of absolute orientation using unit quaternions, 1987. */
#include "geometry/rigid-fit.h"

#define TIED 1e-12 /* eigenvalues that differ by less, relative to the greatest */

void add_point_pair(struct rigid_fit *pairs, vec3 from, vec3 to, double weight)
{
    if (!(weight > 0) || vec3_is_missing(from) || vec3_is_missing(to))
        return;
    if (pairs->weight == 0) {
        pairs->from_origin = from;
        pairs->to_origin = to;
    }
    from = vec3_sub(from, pairs->from_origin);
    to = vec3_sub(to, pairs->to_origin);

    vec3 weighted_from = vec3_scale(from, weight), weighted_to = vec3_scale(to, weight);
    pairs->weight += weight;
    pairs->from = vec3_add(pairs->from, weighted_from);
    pairs->to = vec3_add(pairs->to, weighted_to);
    pairs->from_squares += vec3_dot(from, weighted_from);
    pairs->to_squares += vec3_dot(to, weighted_to);
    pairs->products = add_outer_product(pairs->products, from, weighted_to);
}

static void turn_in_plane(double *a, double *b, double cosine, double sine)
{
    double first = *a;

    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* One step of Jacobi's method, which clears m[p][q]. False if that was negligible already. */
static bool clear_entry(double m[4][4], double vectors[4][4], int p, int q)
{
    if (!(fabs(m[p][q]) > 1e-17 * (fabs(m[p][p]) + fabs(m[q][q]))))
        return false;

    double half = (m[q][q] - m[p][p]) / 2;
    double tangent = m[p][q] / (half + copysign(sqrt(half * half + m[p][q] * m[p][q]), half));
    double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
    for (int i = 0; i < 4; i++) {
        turn_in_plane(&m[p][i], &m[q][i], cosine, sine);
        turn_in_plane(&vectors[p][i], &vectors[q][i], cosine, sine);
    }
    for (int i = 0; i < 4; i++)
        turn_in_plane(&m[i][p], &m[i][q], cosine, sine);
    m[p][q] = m[q][p] = 0;
    return true;
}

/* Leaves the eigenvalues of a symmetric matrix on its diagonal, and their vectors in rows. */
static void diagonalize(double m[4][4], double vectors[4][4])
{
    bool has_changed = true;

    for (int sweep = 0; sweep < 30 && has_changed; sweep++) {
        has_changed = false;
        for (int p = 0; p < 3; p++)
            for (int q = p + 1; q < 4; q++)
                has_changed |= clear_entry(m, vectors, p, q);
    }
}

quat best_rotation(mat3 products)
{
    vec3 x = products.x, y = products.y, z = products.z;
    double m[4][4] = {{x.x + y.y + z.z, y.z - z.y, z.x - x.z, x.y - y.x},
                      {y.z - z.y, x.x - y.y - z.z, x.y + y.x, z.x + x.z},
                      {z.x - x.z, x.y + y.x, y.y - x.x - z.z, y.z + z.y},
                      {x.y - y.x, z.x + x.z, y.z + z.y, z.z - x.x - y.y}};
    double vectors[4][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    quat best = QUAT_IDENTITY, smallest = {0, 0, 0, 0};

    diagonalize(m, vectors);
    double greatest = fmax(fmax(m[0][0], m[1][1]), fmax(m[2][2], m[3][3]));
    for (int i = 0; i < 4; i++) {
        if (!(m[i][i] >= greatest * (1 - TIED)))
            continue;
        best = (quat){vectors[i][0], vectors[i][1], vectors[i][2], vectors[i][3]};
        /* The identity, projected on all the rotations that tie. */
        smallest = quat_add(smallest, quat_scale(best, best.w));
    }
    return quat_normalize(smallest.w > 1e-20 ? smallest : best);
}

/* The sums as they are about the two centroids. */
struct centred {
    vec3 from, to;
    double from_squares, to_squares;
    mat3 products;
};

static struct centred centre(const struct rigid_fit *pairs)
{
    double share = pairs->weight > 0 ? 1 / pairs->weight : 0;
    vec3 from = vec3_scale(pairs->from, share), to = vec3_scale(pairs->to, share);

    return (struct centred){vec3_add(pairs->from_origin, from), vec3_add(pairs->to_origin, to),
                            pairs->from_squares - vec3_dot(from, pairs->from),
                            pairs->to_squares - vec3_dot(to, pairs->to),
                            add_outer_product(pairs->products, vec3_scale(from, -1), pairs->to)};
}

/* The sum of to · R from. */
static double agreement(mat3 products, quat rotation)
{
    mat3 r = quat_to_mat3(rotation);
    return vec3_dot(r.x, products.x) + vec3_dot(r.y, products.y) + vec3_dot(r.z, products.z);
}

static struct similarity fit(const struct rigid_fit *pairs, bool scales)
{
    struct centred sums = centre(pairs);
    struct similarity map = {best_rotation(sums.products), VEC3_ZERO, 1};

    if (scales && sums.from_squares > 0)
        map.scale = agreement(sums.products, map.rotation) / sums.from_squares;
    map.translation = vec3_sub(sums.to, similarity_apply(&map, sums.from));
    return map;
}

struct similarity fitted_rigid(const struct rigid_fit *pairs)
{
    return fit(pairs, false);
}

struct similarity fitted_similarity(const struct rigid_fit *pairs)
{
    return fit(pairs, true);
}

double fit_residual(const struct rigid_fit *pairs, const struct similarity *map)
{
    if (pairs->weight == 0)
        return NAN;

    struct centred sums = centre(pairs);
    vec3 bias = vec3_sub(similarity_apply(map, sums.from), sums.to);
    double squares = sums.to_squares + map->scale * (map->scale * sums.from_squares -
                                                     2 * agreement(sums.products, map->rotation));
    return sqrt(fmax(squares, 0) / pairs->weight + vec3_dot(bias, bias));
}

static double mat3_norm(mat3 m)
{
    return sqrt(vec3_dot(m.x, m.x) + vec3_dot(m.y, m.y) + vec3_dot(m.z, m.z));
}

/* Near a line, the cofactors' norm over the matrix's is its second singular value. */
double fit_breadth(const struct rigid_fit *pairs)
{
    mat3 m = centre(pairs).products;
    mat3 cofactors = {vec3_cross(m.y, m.z), vec3_cross(m.z, m.x), vec3_cross(m.x, m.y)};

    return mat3_norm(m) > 0 ? sqrt(mat3_norm(cofactors) / mat3_norm(m) / pairs->weight) : 0;
}
