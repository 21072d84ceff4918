/* Finding entities by name or glob, at a cost that hardly grows with the width of the header. */
#ifndef TOOL_NAME_SEARCH_H
#define TOOL_NAME_SEARCH_H

#include "tool/choose.h"

/* It lasts for the clip. */
struct name_search *begin_name_search(const struct mocap_header *header);

/*
 * The entities that is_named by either spelling of a glob, in the header's order. One may be
 * listed twice. The list lasts until the next search.
 */
struct entity_list search_names(struct name_search *search, const char *glob,
                                const char *other_spelling);

#endif
