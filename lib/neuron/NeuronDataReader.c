/*
 * A thread for each socket, which turns its messages into calls. A SOCKET_REF is a serial number
 * and not an address, so one that has been closed can never reach another socket or freed memory.
 */
#define BVHDATAREADER_EXPORTS
#include "neuron/NeuronDataReader.h"

#include "mocapio/byte-order.h"
#include "neuron/link.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define TIME_OUT 5.0
#define SENDER_PATIENCE 2.0 /* a restarted Axis sends from another port */

_Static_assert(sizeof(BvhDataHeader) == NEURON_HEADER_SIZE, "as the manual says");
_Static_assert(sizeof(CommandPack) == NEURON_HEADER_SIZE, "as the manual says");
_Static_assert(sizeof(CmdResponseBoneSize) == NEURON_BONE_RECORD_SIZE, "as on the wire");

struct service {
    SOCKET_REF reference;
    int wake[2];
    pthread_mutex_t sending;

    /* Under `lock`. */
    struct service *next;
    int users; /* its thread, its reference until that is closed, and any senders */
    bool is_closed, is_muted;
    SocketStatus status;

    /* Its thread's. */
    struct neuron_link link;
    struct neuron_message message;
    union {
        float values[NEURON_MAX_VALUES];
        CmdResponseBoneSize bones[NEURON_MAX_REPLY / NEURON_BONE_RECORD_SIZE];
        char text[NEURON_MAX_REPLY + 1];
    } data;
};

struct callbacks {
    FrameDataReceived on_frame;
    CommandDataReceived on_command;
    SocketStatusChanged on_status;
    void *frame_object, *command_object, *status_object;
};

/* It is never held during a callback. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t service_ended = PTHREAD_COND_INITIALIZER;
static struct service *services;
static uintptr_t last_serial;
static struct callbacks registered;
static char last_error[2 * MOCAP_ERROR_SIZE];

static _Thread_local int callback_depth;

MOCAP_PRINTF(1, 2)
static BOOL fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pthread_mutex_lock(&lock);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    pthread_mutex_unlock(&lock);
    va_end(arguments);
    return FALSE;
}

char *BRGetLastErrorMessage(void)
{
    static _Thread_local char copy[sizeof last_error];

    pthread_mutex_lock(&lock);
    memcpy(copy, last_error, sizeof copy);
    pthread_mutex_unlock(&lock);
    return copy;
}

void BRRegisterFrameDataCallback(void *customedObj, FrameDataReceived handle)
{
    pthread_mutex_lock(&lock);
    registered.on_frame = handle;
    registered.frame_object = customedObj;
    pthread_mutex_unlock(&lock);
}

void BRRegisterCommandDataCallback(void *customedObj, CommandDataReceived handle)
{
    pthread_mutex_lock(&lock);
    registered.on_command = handle;
    registered.command_object = customedObj;
    pthread_mutex_unlock(&lock);
}

void BRRegisterSocketStatusCallback(void *customedObj, SocketStatusChanged handle)
{
    pthread_mutex_lock(&lock);
    registered.on_status = handle;
    registered.status_object = customedObj;
    pthread_mutex_unlock(&lock);
}

/* With the lock held. The result points at NULL if there is no such service. */
static struct service **find(SOCKET_REF reference)
{
    struct service **place = &services;

    while (*place && (*place)->reference != reference)
        place = &(*place)->next;
    return place;
}

/* With the lock held. */
static void leave(struct service *service)
{
    if (--service->users > 0)
        return;
    *find(service->reference) = service->next;
    neuron_close(&service->link.sockets);
    close(service->wake[0]);
    pthread_mutex_destroy(&service->sending);
    free(service);
    pthread_cond_broadcast(&service_ended);
}

static void release(struct service *service)
{
    pthread_mutex_lock(&lock);
    leave(service);
    pthread_mutex_unlock(&lock);
}

static void change_status(struct service *service, SocketStatus status, const char *cause)
{
    char message[MOCAP_ERROR_SIZE];

    snprintf(message, sizeof message, "%s", cause);
    pthread_mutex_lock(&lock);
    service->status = status;
    struct callbacks to = service->is_muted ? (struct callbacks){0} : registered;
    pthread_mutex_unlock(&lock);
    callback_depth++;
    if (to.on_status)
        to.on_status(to.status_object, service->reference, status, message);
    callback_depth--;
}

static void hand_over_frame(struct service *service, const struct callbacks *to)
{
    const struct neuron_frame *frame = &service->message.frame;
    BvhDataHeader header = {.HeaderToken1 = NEURON_BVH_TOKEN,
                            .DataCount = (UINT32)frame->count,
                            .WithDisp = neuron_has_displacement(frame->count),
                            .WithReference = neuron_has_reference(frame->count),
                            .AvatarIndex = frame->avatar,
                            .Reserved2 = frame->index,
                            .HeaderToken2 = neuron_end_token(NEURON_BVH_TOKEN)};

    set_le32((uint8_t *)&header.DataVersion, frame->version);
    memcpy(header.AvatarName, frame->name, strnlen(frame->name, sizeof header.AvatarName - 1));
    for (int i = 0; i < frame->count; i++)
        service->data.values[i] = (float)frame->values[i];
    to->on_frame(to->frame_object, service->reference, &header, service->data.values);
}

static void hand_over_command(struct service *service, const struct callbacks *to)
{
    const struct neuron_command *command = &service->message.command;
    CommandPack pack = {NEURON_COMMAND_TOKEN, command->version,
                        command->length,      command->count,
                        (CmdId)command->id,   .Token2 = neuron_end_token(NEURON_COMMAND_TOKEN)};
    bool has_data = command->id == NEURON_BONE_SIZE || command->id == NEURON_HIERARCHY;
    size_t size = has_data ? command->size : sizeof command->parameters;

    memcpy(pack.CmdParaments, command->parameters, sizeof pack.CmdParaments);
    memcpy(service->data.text, has_data ? command->data : command->parameters, size);
    service->data.text[size] = '\0';
    for (size_t i = 0; command->id == NEURON_BONE_SIZE && i < command->count; i++) {
        CmdResponseBoneSize *bone = &service->data.bones[i];
        bone->BoneName[sizeof bone->BoneName - 1] = '\0';
        bone->BoneLength = neuron_bone_length(command, i);
    }
    to->on_command(to->command_object, service->reference, &pack, &service->data);
}

static void hand_over(struct service *service)
{
    const struct neuron_message *message = &service->message;

    pthread_mutex_lock(&lock);
    struct callbacks to = service->is_closed ? (struct callbacks){0} : registered;
    pthread_mutex_unlock(&lock);
    callback_depth++;
    if (message->type == NEURON_FRAME && neuron_is_calculation(message->frame.count))
        fail("skipped a calculation frame, for which this interface has no callback");
    else if (message->type == NEURON_FRAME && to.on_frame)
        hand_over_frame(service, &to);
    else if (message->type == NEURON_COMMAND && !message->is_stray && to.on_command)
        hand_over_command(service, &to);
    else if (message->problem && message->type != NEURON_PADDING)
        fail("skipped %s", message->problem);
    callback_depth--;
}

static void *run_service(void *object)
{
    struct service *service = object;
    enum neuron_event event;
    const char *farewell = "the server closed the connection";

    change_status(service, CS_Running, service->link.is_udp ? "listening" : "connected");
    do {
        event = neuron_link_receive(&service->link, INFINITY);
        while (neuron_link_message(&service->link, &service->message)) {
            if (service->message.type == NEURON_CUT)
                farewell = "the server closed the connection inside a frame";
            hand_over(service);
        }
    } while (event == NEURON_READ || event == NEURON_IDLE);

    const char *cause = event == NEURON_WOKEN    ? "closed"
                        : event == NEURON_CLOSED ? farewell
                                                 : service->link.error;
    if (event != NEURON_WOKEN)
        fail("%s", cause);
    change_status(service, CS_OffWork, cause);
    release(service);
    return NULL;
}

static struct service *new_service(void)
{
    struct service *service = calloc(1, sizeof *service);

    if (!service || pipe(service->wake) != 0) {
        fail("%s", strerror(errno));
        free(service);
        return NULL;
    }
    neuron_prepare(service->wake[0]);
    neuron_prepare(service->wake[1]);
    pthread_mutex_init(&service->sending, NULL);
    service->link.wake_fd = service->wake[0];
    service->link.patience = SENDER_PATIENCE;
    service->users = 2;
    service->status = CS_Starting;
    pthread_mutex_lock(&lock);
    service->reference = (SOCKET_REF)++last_serial; /* NOLINT(performance-no-int-to-ptr) */
    service->next = services;
    services = service;
    pthread_mutex_unlock(&lock);
    return service;
}

/* Signals stay with the program's own threads. */
static bool start_thread(struct service *service)
{
    sigset_t all, before;
    pthread_t thread;

    pthread_mutex_lock(&lock);
    service->status = CS_Running;
    pthread_mutex_unlock(&lock);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(&thread, NULL, run_service, service);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (error == 0)
        pthread_detach(thread);
    else
        snprintf(service->link.error, sizeof service->link.error, "%s", strerror(error));
    return error == 0;
}

static SOCKET_REF open_service(const char *host, int port, bool is_udp)
{
    struct neuron_address address = {.port = port};

    if (!host || strlen(host) >= sizeof address.host || port < 1 || port > NEURON_MAX_PORT) {
        fail("expected an address, and a port from 1 to %d", NEURON_MAX_PORT);
        return NULL;
    }
    strcpy(address.host, host);
    struct service *service = new_service();
    if (!service)
        return NULL;
    SOCKET_REF reference = service->reference;
    struct neuron_link *link = &service->link;
    change_status(service, CS_Starting, is_udp ? "opening the port" : "connecting");
    bool is_open = is_udp ? neuron_link_bind(link, &address)
                          : neuron_link_connect(link, &address, seconds_now() + TIME_OUT);
    if (is_open && start_thread(service))
        return reference;
    fail("cannot %s %s port %d: %s", is_udp ? "listen at" : "connect to", host, port, link->error);
    change_status(service, CS_OffWork, link->error);
    release(service);
    BRCloseSocket(reference);
    return NULL;
}

SOCKET_REF BRConnectTo(const char *serverIP, int nPort)
{
    return open_service(serverIP, nPort, false);
}

SOCKET_REF BRStartUDPServiceAt(int nPort)
{
    const char *host = getenv("NEURON_UDP_ADDRESS");
    return open_service(host ? host : "*", nPort, true);
}

/* A callback cannot wait for its own thread, nor for one that may be closing this one's socket. */
void BRCloseSocket(SOCKET_REF sockRef)
{
    pthread_mutex_lock(&lock);
    struct service *service = *find(sockRef);
    if (service && callback_depth > 0)
        service->is_muted = true;
    if (service && !service->is_closed) {
        service->is_closed = true;
        /* Unlike closing the pipe, this also wakes if a forked child still has it open. */
        while (write(service->wake[1], "", 1) < 0 && errno == EINTR)
            continue;
        close(service->wake[1]);
        leave(service);
    }
    while (callback_depth == 0 && *find(sockRef))
        pthread_cond_wait(&service_ended, &lock);
    pthread_mutex_unlock(&lock);
}

SocketStatus BRGetSocketStatus(SOCKET_REF sockRef)
{
    pthread_mutex_lock(&lock);
    const struct service *service = *find(sockRef);
    SocketStatus status = service && !service->is_closed ? service->status : CS_OffWork;
    pthread_mutex_unlock(&lock);
    return status;
}

static BOOL send_request(SOCKET_REF reference, CmdId id, int parameter)
{
    if ((unsigned)id > Cmd_UnRegisterEvent)
        return fail("there is no command %d", (int)id);
    pthread_mutex_lock(&lock);
    struct service *service = *find(reference);
    bool is_running = service && !service->is_closed && service->status == CS_Running;
    if (is_running)
        service->users++;
    pthread_mutex_unlock(&lock);
    if (!is_running)
        return fail("the socket is not connected");

    BOOL is_sent = TRUE;
    pthread_mutex_lock(&service->sending);
    if (service->link.is_udp)
        is_sent = fail("commands need a TCP connection, not UDP");
    else if (!neuron_link_request(&service->link, (enum neuron_command_id)id, parameter,
                                  seconds_now() + TIME_OUT))
        is_sent = fail("cannot send the command: %s", strerror(errno));
    pthread_mutex_unlock(&service->sending);
    release(service);
    return is_sent;
}

BOOL BRCommandFetchAvatarDataFromServer(SOCKET_REF sockRef, int avatarIndex, CmdId cmdId)
{
    return send_request(sockRef, cmdId, avatarIndex);
}

BOOL BRCommandFetchDataFromServer(SOCKET_REF sockRef, CmdId cmdId)
{
    return send_request(sockRef, cmdId, 0);
}

BOOL BRRegisterAutoSyncParmeter(SOCKET_REF sockRef, CmdId cmdId)
{
    return send_request(sockRef, Cmd_RegisterEvent, (int)cmdId);
}

BOOL BRUnregisterAutoSyncParmeter(SOCKET_REF sockRef, CmdId cmdId)
{
    return send_request(sockRef, Cmd_UnRegisterEvent, (int)cmdId);
}
