/* What the columns of one section of a Vicon table hold. */
#ifndef FORMAT_NEXUS_COLUMNS_H
#define FORMAT_NEXUS_COLUMNS_H

#include "format/tables/export-table.h"

struct nexus_section {
    const char *title;
    struct csv_cells headings, components, units; /* the older layout has no units */
    size_t first;                                 /* the cell after the frame numbers */
};

void add_nexus_columns(struct export_table *table, const struct nexus_section *section);

#endif
