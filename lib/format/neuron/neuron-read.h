/* What reading a capture has in common with reading a .calc export and with replaying one. */
#ifndef FORMAT_NEURON_READ_H
#define FORMAT_NEURON_READ_H

#include "format/format.h"
#include "neuron/wire.h"

enum { NEURON_USUAL_RATE = 60 };

/* The capture's next message, or false at its end. Messages name its offset. */
bool read_neuron_message(struct source *source, struct neuron_decoder *decoder,
                         struct neuron_message *message);

/* That of -r, or else the usual one, with a warning. */
struct mocap_rate neuron_file_rate(const struct reader *reader, double usual);

#endif
