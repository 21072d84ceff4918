/* The receiving end: messages from a TCP server, or from one UDP sender. */
#ifndef NEURON_LINK_H
#define NEURON_LINK_H

#include "neuron/net.h"
#include "neuron/wire.h"

#include <sys/socket.h>

/* It starts as zeros but for the first two members. */
struct neuron_link {
    int wake_fd;     /* ends any wait when it can be read; or -1 */
    double patience; /* seconds of silence after which another UDP sender may take over */

    struct neuron_sockets sockets;
    bool is_udp, has_sender;
    struct sockaddr_storage sender;
    double arrival;    /* of the latest bytes, on seconds_now's clock */
    uint64_t received; /* bytes read, anybody's */
    int64_t peers;     /* connections made, or senders kept to */
    int64_t strangers; /* datagrams ignored for being another sender's */
    char error[MOCAP_ERROR_SIZE];
    struct neuron_decoder decoder;
};

enum neuron_event {
    NEURON_READ,  /* there may be messages */
    NEURON_IDLE,  /* the deadline has passed, or a signal came */
    NEURON_WOKEN, /* by wake_fd */
    NEURON_CLOSED,
    NEURON_BROKEN, /* see `error` */
};

bool neuron_link_connect(struct neuron_link *link, const struct neuron_address *server,
                         double deadline);
bool neuron_link_bind(struct neuron_link *link, struct neuron_address *own);

/* Reads once. Take all messages before the next call, also after NEURON_CLOSED or _BROKEN. */
enum neuron_event neuron_link_receive(struct neuron_link *link, double deadline);
bool neuron_link_message(struct neuron_link *link, struct neuron_message *message);

/* TCP only. Sets errno on failure and changes nothing, so another thread may be receiving. */
bool neuron_link_request(const struct neuron_link *link, enum neuron_command_id id,
                         int32_t parameter, double deadline);

/* The most bytes that can be waiting in the system. */
uint64_t neuron_link_capacity(const struct neuron_link *link);

/* The datagrams that the system has dropped for want of room, or -1 where it does not tell. */
int64_t neuron_link_overflow(const struct neuron_link *link);

#endif
