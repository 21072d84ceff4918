/* From a V-file's parameters to #event, #meta and #param lines. */
#include "format/vicon/v-skeleton.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"

#include <string.h>

/* "", or the attribute after a blank. */
static const char *attribute_of(struct pool *pool, const struct v_event_member *member,
                                const struct param *param, size_t record)
{
    const char *text = param_text(param, record);
    double number = param_number(param, record, 0);

    if (!*text && number == 0)
        return "";
    char *attribute = pool_alloc(pool, 3 * strlen(text) + (*text ? 32 : MOCAP_NUMBER_ROOM + 32), 1);
    char *value = stpcpy(stpcpy(attribute, " "), member->attribute);
    if (*text)
        mocap_escape(value, text, MOCAP_NAME_ESCAPES);
    else
        *mocap_print_exact(value, member->type == PARAM_BOOL ? 1 : number) = '\0';
    return attribute;
}

static bool read_events(struct reader *reader, struct params *params, const char *structure)
{
    const struct param *times = v_find_param(params, structure, "Time"),
                       *labels = v_find_param(params, structure, "Label"),
                       *members[COUNT_OF(v_event_members)];

    if (!times || !times->numbers)
        return false;
    size_t count = v_record_count(params, structure, labels ? labels : times);
    count = labels || count < times->count / 2 ? count : times->count / 2;
    if (times->count < 2 * count) {
        warn_in_file("%s:Time lacks the minutes and seconds of each event, so they stay parameters",
                     structure);
        return false;
    }
    v_spend_param(params, structure, NULL);
    v_spend_param(params, structure, "Time");
    v_spend_param(params, structure, "Label");
    const struct param *others = v_spend_param(params, structure, V_ATTRIBUTES);
    for (size_t i = 0; i < COUNT_OF(members); i++)
        members[i] = v_spend_param(params, structure, v_event_members[i].name);
    for (size_t record = 0; record < count; record++) {
        const char *text = "", *rest = param_text(others, record);
        double seconds = times->numbers[2 * record + 1];
        for (size_t i = 0; i < COUNT_OF(members); i++) {
            const char *more = attribute_of(reader->pool, &v_event_members[i], members[i], record);
            text = *more ? pool_format(reader->pool, "%s%s", text, more) : text;
        }
        text = *rest ? pool_format(reader->pool, "%s %s", text, rest) : text;
        if (times->type == PARAM_FLOAT)
            seconds = decimal_of_float((float)seconds);
        mocap_add_event(reader->header,
                        (struct mocap_event){60 * times->numbers[2 * record] + seconds,
                                             param_text(labels, record), *text ? text + 1 : NULL});
    }
    return true;
}

static void spend_derived_structures(struct params *params)
{
    static const char *const structures[] = {V_SEGMENTS, V_SUBJECTS, V_CONTEXTS};
    const struct param *derived = v_spend_param(params, V_DERIVED, NULL);

    for (size_t i = 0; i < COUNT_OF(structures); i++) {
        bool is_derived = false;
        for (size_t at = 0; derived && at < derived->count; at++)
            is_derived |= strcmp(param_text(derived, at), structures[i]) == 0;
        for (size_t at = 0; is_derived && at < params->count; at++)
            params->items[at]->is_spent |= v_belongs_to(params->items[at]->name, structures[i]);
    }
}

static void name_sole_subject(struct reader *reader)
{
    struct mocap_header *header = reader->header;
    const char *first = header->entity_count > 0 ? header->entities[0].name : "";
    int length = v_subject_length(first);
    const char *subject = pool_format(reader->pool, "%.*s", length, first);

    for (int i = 1; i < header->entity_count; i++)
        if (strncmp(header->entities[i].name, first, (size_t)length + 1) != 0)
            return;
    if (*subject && strcmp(subject, V_DEFAULT_SUBJECT) != 0 && !mocap_meta(header, "subject"))
        mocap_set_meta(header, "subject", subject);
}

void v_read_notes(struct reader *reader, struct params *params)
{
    for (int part = 1; read_events(reader, params, v_structure_part(reader->pool, V_EVENTS, part));)
        part++;
    spend_derived_structures(params);
    for (size_t i = 0; i < params->count; i++) {
        const struct param *param = params->items[i];
        if (strncmp(param->name, V_META, strlen(V_META)) == 0 && param->texts && param->count == 1)
            mocap_add_note(
                reader->header,
                (struct mocap_note){MOCAP_META, param->name + strlen(V_META), param->texts[0]});
        else if (!param->is_spent)
            param_to_header(reader->pool, reader->header, param);
    }
    name_sole_subject(reader);
}
