/* What an SMPL archive has besides the motion, and the user's own rest pose. */
#ifndef FORMAT_SMPL_NOTES_H
#define FORMAT_SMPL_NOTES_H

#include "format/format.h"
#include "format/npy/npz.h"
#include "format/smpl/smpl.h"

/* Sets the header's rate, gender and betas. */
void read_smpl_notes(const struct reader *reader, const struct zip *zip, uint64_t row_count,
                     struct mocap_header *header);

/* Gives the joints of smpl_header the offsets of the file of -s, and notes that of the pelvis. */
void take_own_offsets(struct reader *reader, struct mocap_header *header);

#endif
