/* Writing an AMASS archive to the program's output. */
#ifndef FORMAT_SMPL_WRITE_H
#define FORMAT_SMPL_WRITE_H

#include "format/smpl/smpl.h"
#include "tool/spool.h"

struct smpl_writer {
    smpl_set model;
    struct spool *rows; /* each is `trans` and then `poses`, as the file has them */
    uint64_t row_count;
};

/* `rotations` has an angle-axis vector for each joint of any model. */
void add_smpl_row(struct smpl_writer *writer, vec3 trans, const vec3 rotations[SMPL_ALL_JOINTS]);

/* The header gives the rate, the gender and the betas. */
void put_smpl_archive(const struct smpl_writer *writer, const struct mocap_header *header);

#endif
