#include "format/smpl/smpl-write.h"

#include "format/npy/npz.h"
#include "mocapio/byte-order.h"
#include "mocapio/number.h"

#include <string.h>

enum { VECTOR_SIZE = 3 * sizeof(double), USUAL_BETAS = 16 };

static uint8_t *set_vector(uint8_t *out, vec3 v)
{
    return set_le_double(set_le_double(set_le_double(out, v.x), v.y), v.z);
}

void add_smpl_row(struct smpl_writer *writer, vec3 trans, const vec3 rotations[SMPL_ALL_JOINTS])
{
    uint8_t row[(1 + SMPL_ALL_JOINTS) * VECTOR_SIZE], *end = set_vector(row, trans);

    for (int i = 0; i < SMPL_ALL_JOINTS; i++)
        if (smpl_has(writer->model, i))
            end = set_vector(end, rotations[i]);
    spool_append(writer->rows, row, (size_t)(end - row));
    writer->row_count++;
}

/* Some neighbouring joints of each row, or with none its `trans`. */
static void put_vectors(struct npz_writer *npz, const struct smpl_writer *writer, const char *key,
                        smpl_set joints)
{
    smpl_set earlier = writer->model & (joints - 1) & ~joints;
    size_t first = joints ? 1 + (size_t)smpl_place(earlier, SMPL_ALL_JOINTS) : 0;
    size_t count = joints ? (size_t)smpl_place(joints, SMPL_ALL_JOINTS) : 1;
    size_t all = 1 + (size_t)smpl_place(writer->model, SMPL_ALL_JOINTS);
    struct npy_array array = {'f', sizeof(double), .axis_count = 2,
                              .shape = {writer->row_count, 3 * count}};

    put_npz_slice(npz, key, &array,
                  (struct npz_slice){writer->rows, all * VECTOR_SIZE, first * VECTOR_SIZE,
                                     count * VECTOR_SIZE});
}

static size_t parse_betas(const char *text, double betas[SMPL_MOST_BETAS])
{
    size_t count = 0;

    for (size_t length; text && *text; text += length + (text[length] == ',')) {
        length = strcspn(text, ",");
        if (count == SMPL_MOST_BETAS || !mocap_parse_cell(text, length, &betas[count++]))
            die_in_file(
                "#meta betas should be up to %d numbers with commas between them; "
                "mend it with mocap-edit -M",
                SMPL_MOST_BETAS);
    }
    return count > 1 ? count : USUAL_BETAS;
}

/* Loaders choose a model's file by it. */
static const char *gender_of(const struct mocap_header *header)
{
    static const char *const genders[] = {"female", "male", "neutral"};
    const char *text = mocap_meta(header, "gender");

    for (size_t i = 0; text && i < COUNT_OF(genders); i++)
        if (strstr(text, genders[i]))
            return genders[i];
    if (text)
        warn_in_file("the gender '%.40s' is not female, male or neutral, so neutral is written",
                     text);
    return "neutral";
}

void put_smpl_archive(const struct smpl_writer *writer, const struct mocap_header *header)
{
    struct npz_writer npz = {0};
    double rate = mocap_rate(header), betas[SMPL_MOST_BETAS] = {0};
    size_t beta_count = parse_betas(mocap_meta(header, "betas"), betas);
    const char *gender = gender_of(header);

    put_vectors(&npz, writer, "poses", writer->model);
    put_vectors(&npz, writer, "trans", 0);
    put_npz_numbers(&npz, "mocap_framerate", &rate, 1);
    put_npz_numbers(&npz, "betas", betas, beta_count);
    put_npz_text(&npz, "gender", gender);
    /* The loaders of AMASS's SMPL-X files go by other keys. */
    if (writer->model == SMPL_X_MODEL) {
        put_npz_numbers(&npz, "mocap_frame_rate", &rate, 1);
        put_npz_text(&npz, "surface_model_type", "smplx");
        put_vectors(&npz, writer, "root_orient", SMPL_PELVIS);
        put_vectors(&npz, writer, "pose_body", SMPL_BODY & ~SMPL_PELVIS);
        put_vectors(&npz, writer, "pose_hand", SMPL_FINGERS);
        put_vectors(&npz, writer, "pose_jaw", SMPL_JAW);
        put_vectors(&npz, writer, "pose_eye", SMPL_EYES);
    }
    end_npz(&npz);
}
