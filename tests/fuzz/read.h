#ifndef TESTS_FUZZ_READ_H
#define TESTS_FUZZ_READ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads the bytes as mocap-cat would, and aborts if what comes of them is no valid stream. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

/* Whether the file holds a whole, valid stream. If not, prints why. */
bool is_valid_stream(int fd);

#endif
