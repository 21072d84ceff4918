/* Assembling a section of a V-file, and the structures among its parameters. */
#ifndef FORMAT_V_SECTION_H
#define FORMAT_V_SECTION_H

#include "format/vicon/v.h"

/* All zeros is empty. It lasts for the clip. */
struct v_section {
    uint8_t *bytes;
    size_t size, capacity;
};

/* Adds a record's length, and returns the room for its content. */
uint8_t *v_add_record(struct v_section *section, size_t size);

/* A length byte, the text and its NUL. Returns the end. */
uint8_t *v_set_text(uint8_t *bytes, const char *text);

/* One that no record can hold is left out, with a warning. */
void v_add_param_record(struct v_section *section, const struct param *given);

/* A parameter that is one text. */
void v_add_text_record(struct v_section *section, const char *name, const char *text);

/* Writes it to the program's output. */
void v_put_section(const struct v_section *section, const char *name);

/*
 * A structure that is made anew from the stream. The stream may also carry its old form as
 * parameters, whose other members then go on with their records.
 */
struct v_structure {
    const char *name;
    struct params *carried;
    size_t count;
    struct param *members; /* each with the dimensions of one record */
    size_t member_count;
};

/* These return the member's values to fill in, which start as "" or 0. A `size` of 0 is a scalar.
 */
const char **v_add_texts(struct v_structure *structure, const char *member);
double *v_add_numbers(struct v_structure *structure, const char *member, enum param_type type,
                      int size);

/* Takes over the carried members. Records are matched by `key`, or if that is NULL by place. */
void v_carry_members(struct v_structure *structure, const char *key);

/* Adds a blank member, unless one was carried. */
void v_default_member(struct v_structure *structure, const char *member, enum param_type type,
                      int size);

/* In several parts, if a member is too large for one record. */
void v_add_structure(struct v_section *section, const struct v_structure *structure);

#endif
