/*
 * neuron-client frames|udp|commands|threads|errors PORT [COUNT]: a program written from the
 * NeuronDataReader manual, which prints what its callbacks are given.
 */
#include <NeuronDataReader.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 40, CLOSERS = 3 };

static char frame_label[] = "frame", status_label[] = "status";
static int port;
static atomic_int events;
static atomic_bool is_off;

#define EXPECT(condition) expect(condition, #condition)

static void expect(bool holds, const char *condition)
{
    if (!holds) {
        fprintf(stderr, "not so: %s (%s)\n", condition, BRGetLastErrorMessage());
        exit(1);
    }
}

static void nap(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

static void await_events(int count)
{
    while (events < count)
        nap();
}

static SOCKET_REF connect_to_port(void)
{
    SOCKET_REF socket = BRConnectTo("127.0.0.1", port);

    EXPECT(socket);
    return socket;
}

static void CALLBACK print_frame(void *object, SOCKET_REF sender, BvhDataHeader *header,
                                 float *data)
{
    EXPECT(sender && header->HeaderToken1 == 0xDDFF && header->HeaderToken2 == 0xEEFF);
    printf("%s %d.%d %u '%s' count=%u disp=%u ref=%u index=%u first=%g last=%g\n", (char *)object,
           header->DataVersion.Major, header->DataVersion.Minor, header->AvatarIndex,
           (char *)header->AvatarName, header->DataCount, header->WithDisp, header->WithReference,
           header->Reserved2, data[0], data[header->DataCount - 1]);
    events++;
}

static void CALLBACK print_status(void *object, SOCKET_REF sender, SocketStatus status, char *text)
{
    static const char *const names[] = {"running", "starting", "off"};

    EXPECT(sender && *text);
    printf("%s %s\n", (char *)object, names[status]);
    fflush(stdout);
    if (status == CS_OffWork)
        fprintf(stderr, "%s\n", text);
    is_off = status == CS_OffWork;
}

static void CALLBACK print_reply(void *object, SOCKET_REF sender, CommandPack *pack, void *data)
{
    const CmdResponseBoneSize *bones = data;

    EXPECT(!object && sender && pack->Token1 == 0xAAFF && pack->Token2 == 0xBBFF);
    printf("reply %d", (int)pack->CommandId);
    for (UINT32 i = 0; pack->CommandId == Cmd_BoneSize && i < pack->DataCount; i++)
        printf(" %s=%g", (const char *)bones[i].BoneName, bones[i].BoneLength);
    if (pack->CommandId == Cmd_BvhInheritance)
        printf(" %s", (char *)data);
    if (pack->CommandId == Cmd_DataFrequency)
        printf(" %d", pack->CmdParaments[4]);
    printf("\n");
    events++;
}

static void print_everything(void)
{
    BRRegisterFrameDataCallback(frame_label, print_frame);
    BRRegisterSocketStatusCallback(status_label, print_status);
    BRRegisterCommandDataCallback(NULL, print_reply);
}

static void receive_frames(void)
{
    print_everything();
    SOCKET_REF socket = connect_to_port();
    while (!is_off)
        nap();
    EXPECT(BRGetSocketStatus(socket) == CS_OffWork);
    EXPECT(!BRCommandFetchDataFromServer(socket, Cmd_AvatarCount));
    BRCloseSocket(socket);
}

/* The interface cannot ask for any free port, so this prints the first that it gets. */
static void receive_datagrams(int count)
{
    SOCKET_REF socket;

    while (!(socket = BRStartUDPServiceAt(port)))
        EXPECT(++port < 65536);
    EXPECT(BRGetSocketStatus(socket) == CS_Running);
    EXPECT(!BRCommandFetchDataFromServer(socket, Cmd_AvatarCount));
    EXPECT(strstr(BRGetLastErrorMessage(), "UDP"));
    BRRegisterFrameDataCallback(frame_label, print_frame);
    fprintf(stderr, "%d\n", port);
    await_events(count);
    BRCloseSocket(socket);
}

static void send_commands(int replies)
{
    print_everything();
    SOCKET_REF socket = connect_to_port();
    EXPECT(BRGetSocketStatus(socket) == CS_Running);
    EXPECT(BRCommandFetchAvatarDataFromServer(socket, 2, Cmd_BoneSize));
    EXPECT(BRCommandFetchDataFromServer(socket, Cmd_BvhInheritance));
    EXPECT(BRRegisterAutoSyncParmeter(socket, Cmd_DataFrequency));
    EXPECT(BRUnregisterAutoSyncParmeter(socket, Cmd_DataFrequency));
    await_events(replies);
    BRCloseSocket(socket);
    EXPECT(is_off);
}

static void misuse(void)
{
    EXPECT(!*BRGetLastErrorMessage());
    EXPECT(!BRConnectTo(NULL, port) && !BRConnectTo("127.0.0.1", 70000));
    EXPECT(!BRStartUDPServiceAt(-1));
    BRCloseSocket(NULL);
    EXPECT(BRGetSocketStatus(NULL) == CS_OffWork);
    EXPECT(!BRRegisterAutoSyncParmeter(NULL, Cmd_BoneSize));
    print_everything();
    EXPECT(!BRConnectTo("127.0.0.1", port));
    printf("%s\n", BRGetLastErrorMessage());
}

struct round {
    _Atomic(SOCKET_REF) sockets[2];
    bool closes_in_callback;
};

/* Each closes the other socket too, which would deadlock if a callback waited. */
static void CALLBACK meddle(void *object, SOCKET_REF sender, BvhDataHeader *header, float *data)
{
    struct round *round = object;

    EXPECT(header->DataCount == 354 && data);
    BRCommandFetchDataFromServer(sender, Cmd_AvatarCount);
    if (round->closes_in_callback && round->sockets[1]) {
        BRCloseSocket(round->sockets[0]);
        BRCloseSocket(round->sockets[1]);
        EXPECT(BRGetSocketStatus(sender) == CS_OffWork);
    }
    if (round->sockets[1])
        events++;
}

static void *use_and_close(void *object)
{
    struct round *round = object;

    for (int i = 0; i < 2; i++) {
        BRCommandFetchAvatarDataFromServer(round->sockets[i], 0, Cmd_BoneSize);
        BRRegisterCommandDataCallback(NULL, NULL);
        BRCloseSocket(round->sockets[i]);
        EXPECT(BRGetSocketStatus(round->sockets[i]) == CS_OffWork);
        EXPECT(!BRCommandFetchDataFromServer(round->sockets[i], Cmd_AvatarCount));
        EXPECT(*BRGetLastErrorMessage());
    }
    return NULL;
}

/* A callback after the close would use the freed round, which the sanitizers see. */
static void close_from_everywhere(bool closes_in_callback)
{
    struct round *round = calloc(1, sizeof *round);
    pthread_t closers[CLOSERS];

    EXPECT(round);
    round->closes_in_callback = closes_in_callback;
    events = 0;
    BRRegisterFrameDataCallback(round, meddle);
    round->sockets[0] = connect_to_port();
    round->sockets[1] = connect_to_port();
    await_events(1);
    for (int i = 0; i < CLOSERS; i++)
        EXPECT(pthread_create(&closers[i], NULL, use_and_close, round) == 0);
    use_and_close(round);
    int calls = events;
    for (int i = 0; i < CLOSERS; i++)
        pthread_join(closers[i], NULL);
    free(round);
    nap();
    EXPECT(events == calls);
}

int main(int argc, char **argv)
{
    EXPECT(argc >= 3);
    int count = argc > 3 ? (int)strtol(argv[3], NULL, 10) : 0;

    port = (int)strtol(argv[2], NULL, 10);
    if (strcmp(argv[1], "frames") == 0)
        receive_frames();
    else if (strcmp(argv[1], "udp") == 0)
        receive_datagrams(count);
    else if (strcmp(argv[1], "commands") == 0)
        send_commands(count);
    else if (strcmp(argv[1], "errors") == 0)
        misuse();
    for (int i = 0; strcmp(argv[1], "threads") == 0 && i < ROUNDS; i++)
        close_from_everywhere(i % 2);
    return 0;
}
