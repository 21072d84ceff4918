#include "body/gait-events.h"

#include "tool/message.h"

#include <string.h>

/* As Vicon and C3D files spell them. */
#define STRIKE "Foot Strike"
#define OFF "Foot Off"

struct support new_support(struct mocap_header *header, const char *name, enum body_side side,
                           double shortest)
{
    return (struct support){
        header,        name,          side,        shortest, .follows_gap = true,
        .strike = NAN, .change = NAN, .since = NAN};
}

static enum body_side side_of_stance(const struct support *support)
{
    const double *doubts = support->doubts;

    if (support->side != BOTH_SIDES)
        return support->side;
    if (doubts[LEFT_SIDE] != doubts[RIGHT_SIDE])
        return doubts[LEFT_SIDE] < doubts[RIGHT_SIDE] ? LEFT_SIDE : RIGHT_SIDE;
    warn_once("it is not known which foot is on %s; paste the markers to the plates, or use -s",
              support->name);
    return BOTH_SIDES;
}

static void end_stance(struct support *support, double off)
{
    static const char *const contexts[] = {"context=Left", "context=Right", "context=General"};

    if (!isnan(support->strike))
        mocap_add_event(support->header, (struct mocap_event){support->strike, STRIKE,
                                                              contexts[side_of_stance(support)]});
    if (!isnan(off))
        mocap_add_event(support->header,
                        (struct mocap_event){off, OFF, contexts[side_of_stance(support)]});
    support->doubts[LEFT_SIDE] = support->doubts[RIGHT_SIDE] = 0;
}

void note_support(struct support *support, double time, double flag)
{
    if (isnan(flag) || (flag > 0) == support->is_down) {
        support->since = NAN;
    } else if (isnan(support->since)) {
        support->since = time;
        support->change = support->follows_gap ? NAN : time;
    }
    support->follows_gap = isnan(flag);
    if (!(time - support->since >= support->shortest - TIME_ROUNDING))
        return;
    if (support->is_down)
        end_stance(support, support->change);
    support->is_down = !support->is_down;
    support->strike = support->change;
    support->since = NAN;
}

void end_support(struct support *support)
{
    if (support->is_down)
        end_stance(support, NAN);
}

bool remove_gait_events(struct mocap_header *header)
{
    int count = header->event_count;

    header->event_count = 0;
    for (int i = 0; i < count; i++)
        if (strcmp(header->events[i].label, STRIKE) != 0 &&
            strcmp(header->events[i].label, OFF) != 0)
            header->events[header->event_count++] = header->events[i];
    return header->event_count < count;
}
