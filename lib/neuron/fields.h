/* Where the fields of the 64-byte headers are. */
#ifndef NEURON_FIELDS_H
#define NEURON_FIELDS_H

enum { AT_VERSION = 2, AT_MINOR_VERSION = 4, AT_COUNT = 6, AT_END_TOKEN = 62 };

enum {
    AT_OLD_DISPLACEMENT = 10,
    AT_OLD_REFERENCE = 14,
    AT_OLD_AVATAR = 18,
    AT_OLD_NAME = 22,
    AT_OLD_COMPRESSED = 54
};

/* Version 1.1. Calculation frames share the last three. */
enum { AT_DISPLACEMENT = 8, AT_REFERENCE = 9, AT_AVATAR = 10, AT_NAME = 14, AT_INDEX = 46 };

enum { AT_DATA_LENGTH = 6, AT_DATA_COUNT = 10, AT_COMMAND_ID = 14, AT_PARAMETERS = 18 };

#endif
