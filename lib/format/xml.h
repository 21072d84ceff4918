/* Scanning XML tag by tag, in constant memory. Nesting is the caller's to check. */
#ifndef FORMAT_XML_H
#define FORMAT_XML_H

#include "tool/source.h"

enum { XML_LONGEST_PIECE = 1 << 20 }; /* of a tag, or of the text that is asked for */

struct xml_piece {
    char *text;
    size_t length, room;
};

struct xml {
    /* If the caller sets the first, a cut inside a tag sets the second, and is the end. */
    bool survives_cut, is_cut;

    struct pool *pool;
    struct source *source;
    struct xml_piece tag; /* between < and >, with a blank for any white space */
    struct xml_piece value;
    bool is_after_cr, is_at_line_start;
};

struct xml *xml_open(struct pool *pool, struct source *source);

/* Passes over text, comments and declarations. False at the end. */
bool xml_next_tag(struct xml *xml);

/* In any case. A closing tag's name starts with its slash. */
bool xml_is_tag(const struct xml *xml, const char *name);

/* As <point/> is. */
bool xml_is_empty_element(const struct xml *xml);

/* These are unescaped, and last until either is called again. */
char *xml_attribute(struct xml *xml, const char *name); /* or NULL */
char *xml_text(struct xml *xml);                        /* up to the next tag, trimmed */

#endif
