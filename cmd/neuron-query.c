/* The commands of the NeuronDataReader manual, and their replies as plain lines. */
#include "format/neuron/neuron-live.h"
#include "mocapio/unicode.h"
#include "tool/tool.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

static const struct program program = {
    .name = "neuron-query",
    .options = "A:d:n:T:t:w",
    .usage =
        "[-w] [-T host:port] [-A avatar] [-t seconds] [command ...]\n"
        "Ask an Axis server, and print its replies. The commands, by default all, are\n"
        "bones, name, face, frequency, hierarchy, count and mode.\n"
        "  -T HOST:PORT  the server (localhost:7001)\n"
        "  -A INDEX    the avatar to ask about (0)\n"
        "  -t SECONDS  the time-out for connecting, and for the replies (3)\n"
        "  -w          watch: have the server report each change\n"
        "  -n COUNT    stop watching after so many reports\n"
        "  -d SECONDS  stop watching after so long\n"};

/* By id: our word, and the manual's. */
static const char *const names[][2] = {
    {"bones", "BoneSize"},          {"name", "AvatarName"},          {"face", "FaceDirection"},
    {"frequency", "DataFrequency"}, {"hierarchy", "BvhInheritance"}, {"count", "AvatarCount"},
    {"mode", "CombinationMode"}};

static struct live_options live_options = {
    .address.port = NEURON_USUAL_PORT, .time_out = NEURON_USUAL_TIME_OUT, .silence = INFINITY};
static int32_t avatar;
static bool watches;
static int64_t most_reports = INT64_MAX;
static double duration = INFINITY;

static struct live *live;
static unsigned asked; /* a bit for each id */

static void put_bones(const struct neuron_command *reply)
{
    char name[NEURON_BONE_NAME_SIZE + 1] = "";

    for (size_t i = 0; i < reply->count; i++) {
        memcpy(name, reply->data + i * NEURON_BONE_RECORD_SIZE, NEURON_BONE_NAME_SIZE);
        put_text("bone ");
        mocap_output_escaped(output(), name, MOCAP_NAME_ESCAPES);
        put_format(" %.6g\n", neuron_bone_length(reply, i));
    }
}

static void put_hierarchy(const struct neuron_command *reply)
{
    char *text = pool_format(&clip_pool, "%.*s", (int)reply->size, (const char *)reply->data),
         *rest;

    for (char *tab = text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        put_harmless(line);
        put_text("\n");
    }
    pool_empty(&clip_pool);
}

static void put_undocumented(const struct neuron_command *reply)
{
    if (reply->id < COUNT_OF(names))
        put_format("%s ", names[reply->id][0]);
    else
        put_format("command-%" PRIu32 " ", reply->id);
    for (size_t i = 0; i < sizeof reply->parameters; i++)
        put_format("%02x", reply->parameters[i]);
    put_text("\n");
}

static void put_reply(const struct neuron_command *reply)
{
    static const char *const modes[] = {"arm-only", "upper-body", "full-body"};
    int32_t value = neuron_parameter(reply, 1);

    if (reply->id == NEURON_BONE_SIZE)
        put_bones(reply);
    else if (reply->id == NEURON_HIERARCHY)
        put_hierarchy(reply);
    else if (reply->id == NEURON_FREQUENCY)
        put_format("frequency %" PRId32 "\n", value);
    else if (reply->id == NEURON_AVATAR_COUNT)
        put_format("count %" PRId32 "\n", neuron_parameter(reply, 0));
    else if (reply->id == NEURON_COMBINATION_MODE && (uint32_t)value < COUNT_OF(modes))
        put_format("mode %s\n", modes[value]);
    else
        put_undocumented(reply);
}

/* The next reply among the frames, or NULL at the end. */
static const struct neuron_command *next_reply(void)
{
    do {
        for (const struct neuron_message *message; (message = live_message(live));)
            if (message->type == NEURON_COMMAND)
                return &message->command;
        flush_output();
    } while (live_wait(live, INFINITY));
    return NULL;
}

/* Sends each command that was asked for, or with NEURON_REGISTER or _UNREGISTER, that about it. */
static bool send_each(enum neuron_command_id about)
{
    double deadline = seconds_now() + live_options.time_out;
    bool is_sent = true;

    for (enum neuron_command_id id = 0; is_sent && id < COUNT_OF(names); id++)
        if (asked >> id & 1)
            is_sent = about ? neuron_link_request(&live->link, about, (int32_t)id, deadline)
                            : neuron_link_request(&live->link, id, avatar, deadline);
    return is_sent;
}

static _Noreturn void die_unanswered(unsigned unanswered)
{
    const char *list = "";

    for (size_t id = 0; id < COUNT_OF(names); id++)
        if (unanswered >> id & 1)
            list = pool_format(&run_pool, "%s%s%s", list, *list ? ", " : "", names[id][0]);
    if (seconds_now() < live->deadline)
        die("%s: no reply to %s before %s", live->name, list,
            live->was_hung_up ? "the server closed the connection" : "the interrupt");
    die("%s: timed out: no reply to %s within the time-out of %g s%s", live->name, list,
        live_options.time_out,
        unanswered == asked ? "; versions of Axis after 2015 do not answer commands" : "");
}

static void ask(void)
{
    unsigned unanswered = asked;

    live->deadline = seconds_now() + live_options.time_out;
    for (const struct neuron_command *reply; unanswered && (reply = next_reply());) {
        bool names_avatar = reply->id == NEURON_FREQUENCY || reply->id == NEURON_COMBINATION_MODE;
        if (names_avatar && neuron_parameter(reply, 0) != avatar)
            warning("the server gives the %s of avatar %" PRId32 ", not of %" PRId32,
                    names[reply->id][0], neuron_parameter(reply, 0), avatar);
        put_reply(reply);
        unanswered &= reply->id < COUNT_OF(names) ? ~(1U << reply->id) : ~0U;
    }
    flush_output();
    if (unanswered)
        die_unanswered(unanswered);
}

/* A server need not report until something changes, so silence is no failure. */
static void watch(void)
{
    int64_t reports = 0;

    live->deadline = seconds_now() + duration;
    for (const struct neuron_command *reply; reports < most_reports && (reply = next_reply());
         reports++)
        put_reply(reply);
    if (!live->was_hung_up)
        send_each(NEURON_UNREGISTER);
    if (reports == 0)
        warning("%s reported nothing; versions of Axis after 2015 do not answer commands",
                live->name);
}

static unsigned bit_of(const char *word)
{
    const char *bare = strncasecmp(word, "Cmd_", 4) == 0 ? word + 4 : word;

    for (size_t id = 0; id < COUNT_OF(names); id++)
        if (strcasecmp(word, names[id][0]) == 0 || strcasecmp(bare, names[id][1]) == 0)
            return 1U << id;
    die_usage(
        "unknown command '%.60s': expected bones, name, face, frequency, hierarchy, count or mode",
        word);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'A')
            avatar = (int32_t)count_argument(0, INT32_MAX);
        else if (option == 'd')
            duration = positive_argument();
        else if (option == 'n')
            most_reports = count_argument(1, INT64_MAX);
        else if (option == 'w')
            watches = true;
        else
            live_option(&live_options, option);
    }
    if (!watches && (isfinite(duration) || most_reports < INT64_MAX))
        die_usage("-d and -n apply to watching, which is -w");
    for (char **word = command_line.operands; *word; word++)
        asked |= bit_of(*word);
    if (!asked)
        asked = (1U << COUNT_OF(names)) - 1;
    output();
    live = live_open(&live_options);
    if (!send_each(watches ? NEURON_REGISTER : 0))
        die("cannot send to %s: %s", live->name, strerror(errno));
    if (watches)
        watch();
    else
        ask();
    return commit_output();
}
