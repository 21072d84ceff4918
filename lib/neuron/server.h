/* The sending end: frames to every TCP client or to one UDP receiver, and replies to commands. */
#ifndef NEURON_SERVER_H
#define NEURON_SERVER_H

#include "neuron/net.h"
#include "neuron/wire.h"

enum { NEURON_MAX_CLIENTS = 16 };

struct neuron_client {
    int fd;
    bool has_stopped_asking;
    unsigned watched; /* a bit for each command that it has registered */
    struct neuron_decoder *decoder;
};

/* It starts as zeros but for the first two members. */
struct neuron_server {
    int wake_fd; /* ends any wait when it can be read; or -1 */
    /* Fills in the reply, whose data must last until the next call. False if there is none. */
    bool (*answer)(uint32_t id, int32_t avatar, struct neuron_command *reply);

    struct neuron_sockets sockets;
    bool is_udp;
    struct neuron_client clients[NEURON_MAX_CLIENTS];
    int client_count;
    char error[MOCAP_ERROR_SIZE];
};

bool neuron_server_listen(struct neuron_server *server, struct neuron_address *own);
bool neuron_server_aim(struct neuron_server *server, const struct neuron_address *receiver);

/* Waits once, until the deadline at most, and takes in new clients and their commands. */
void neuron_server_attend(struct neuron_server *server, double deadline);

/* Waits for slow clients, and drops those that have gone. Only UDP can fail. */
bool neuron_server_send(struct neuron_server *server, const uint8_t *bytes, size_t size);

/* Sends the clients the present value of what they watch. */
void neuron_server_announce(struct neuron_server *server);

/* Gives the clients until the deadline to read the rest and hang up. */
void neuron_server_close(struct neuron_server *server, double deadline);

#endif
