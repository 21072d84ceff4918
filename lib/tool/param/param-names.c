#include "tool/param/param-names.h"

#include "tool/choose.h"

#include <strings.h>

static const struct twins {
    const char *c3d, *v;
    enum param_type v_type;
} all_twins[] = {
    {"ANALOG:RATE", "Analogue:Rate", PARAM_FLOAT},
    {"ANALOG:USED", "Analogue:Recs", PARAM_STRUCT},
    {"ANALOG:LABELS", "Analogue:Recs:Label", PARAM_CHAR},
    {"ANALOG:DESCRIPTIONS", "Analogue:Recs:Description", PARAM_CHAR},
    {"ANALOG:SCALE", "Analogue:Recs:Scale", PARAM_FLOAT},
    {"ANALOG:OFFSET", "Analogue:Recs:Offset", PARAM_INT32},
    {"ANALOG:UNITS", "Analogue:Recs:Units", PARAM_CHAR},
    {"ANALYSIS:USED", "Analysis:Recs", PARAM_STRUCT},
    {"ANALYSIS:CONTEXTS", "Analysis:Recs:Contexts", PARAM_CHAR},
    {"ANALYSIS:NAMES", "Analysis:Recs:Names", PARAM_CHAR},
    {"ANALYSIS:DESCRIPTIONS", "Analysis:Recs:Descriptions", PARAM_CHAR},
    {"ANALYSIS:SUBJECTS", "Analysis:Recs:Subjects", PARAM_CHAR},
    {"ANALYSIS:VALUES", "Analysis:Recs:Values", PARAM_FLOAT},
    {"ANALYSIS:UNITS", "Analysis:Recs:Units", PARAM_CHAR},
    {"EVENT_CONTEXT:USED", "EventContext:Recs", PARAM_STRUCT},
    {"EVENT_CONTEXT:ICON_IDS", "EventContext:Recs:IconId", PARAM_INT16},
    {"EVENT_CONTEXT:LABELS", "EventContext:Recs:Label", PARAM_CHAR},
    {"EVENT_CONTEXT:DESCRIPTIONS", "EventContext:Recs:Description", PARAM_CHAR},
    {"EVENT_CONTEXT:COLOURS", "EventContext:Recs:Colour", PARAM_INT16},
    {"FORCE_PLATFORM:USED", "ForcePlatform:Recs", PARAM_STRUCT},
    {"FORCE_PLATFORM:TYPE", "ForcePlatform:Recs:Type", PARAM_INT16},
    {"FORCE_PLATFORM:CORNERS", "ForcePlatform:Recs:Corners", PARAM_FLOAT},
    {"FORCE_PLATFORM:ORIGIN", "ForcePlatform:Recs:Origin", PARAM_FLOAT},
    {"FORCE_PLATFORM:ORIGIN", "ForcePlatform:Rrecs:Origin", PARAM_FLOAT}, /* so the specification */
    {"FORCE_PLATFORM:CHANNEL", "ForcePlatform:Recs:Channel", PARAM_INT16},
    {"FORCE_PLATFORM:CAL_MATRIX", "ForcePlatform:Recs:CalMatrix", PARAM_FLOAT}, /* our addition */
    {"FORCE_PLATFORM:ZERO", "ForcePlatform:Zero", PARAM_INT16},
    {"POINT:LABELS", "Point:Labels", PARAM_CHAR},
    {"POINT:DESCRIPTIONS", "Point:Descriptions", PARAM_CHAR},
    {"POINT:MOVIE_DELAY", "Point:MovieDelay", PARAM_FLOAT},
    {"POINT:ANGLES", "Point:Angles", PARAM_CHAR},
    {"POINT:SCALARS", "Point:Scalars", PARAM_CHAR},
    {"POINT:POWERS", "Point:Powers", PARAM_CHAR},
    {"POINT:FORCES", "Point:Forces", PARAM_CHAR},
    {"POINT:MOMENTS", "Point:Moments", PARAM_CHAR},
    {"POINT:REACTIONS", "Point:Reactions", PARAM_CHAR}};

bool is_standard_param(const char *name)
{
    static const char *const groups[] = {
        "ANALOG:",       "Analogue:", "ANALYSIS:", "FORCE_PLATFORM:", "ForcePlatform:", "Marker:",
        "POINT:",        "ROTATION:", "SEG:",      "Segment:",        "TRIAL:",         "TIMECODE:",
        "Subject:Recs:", "SUBJECTS:"};

    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (has_prefix(name, groups[i]))
            return true;
    return false;
}

const char *c3d_name_of(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(all_twins); i++)
        if (strcasecmp(name, all_twins[i].v) == 0)
            return all_twins[i].c3d;
    return name;
}

struct param v_twin_of(struct param param)
{
    for (const struct twins *twins = all_twins; twins < all_twins + COUNT_OF(all_twins); twins++) {
        if (strcasecmp(param.name, twins->c3d) != 0)
            continue;
        param.name = twins->v;
        if (param.type != PARAM_CHAR && twins->v_type != PARAM_CHAR &&
            (param.type != PARAM_FLOAT || twins->v_type == PARAM_FLOAT))
            param.type = twins->v_type;
        break;
    }
    return param;
}

void alias_v_names(struct params *params)
{
    for (size_t i = 0; params->count > 0 && i < COUNT_OF(all_twins); i++)
        if (params_find(params, all_twins[i].v) && !params_find(params, all_twins[i].c3d))
            params_alias(params, all_twins[i].c3d, all_twins[i].v);
}
