/* Sockets for IPv4 and IPv6. They never block: every wait has a deadline, and can be woken. */
#ifndef NEURON_NET_H
#define NEURON_NET_H

#include "mocapio/base.h"
#include "mocapio/now.h"

#include <poll.h>

enum { NEURON_USUAL_PORT = 7001, NEURON_MAX_PORT = 65535 };

struct neuron_address {
    char host[256]; /* empty for loopback, and "*" for every interface */
    int port;
};

/* A name or a bare port may stand for an address of each family. */
struct neuron_sockets {
    int fds[2];
    int count;
};

/* PORT, HOST, HOST:PORT or [IPV6]:PORT. */
bool neuron_parse_address(const char *text, struct neuron_address *address);

enum { NEURON_ADDRESS_TEXT = 272 };
void neuron_print_address(char *out, const struct neuron_address *address);

/* As poll, until a time of seconds_now or INFINITY. A signal makes it return 0 early. */
int neuron_poll(struct pollfd *fds, size_t count, double deadline);

/* Makes a descriptor non-blocking, and private to this program. */
bool neuron_prepare(int fd);

/*
 * Below, `error` has MOCAP_ERROR_SIZE bytes for the cause of a failure. A wait ends when `wake_fd`
 * can be read, unless that is -1.
 */

/* `type` is SOCK_STREAM or SOCK_DGRAM. Returns the socket, or -1. */
int neuron_connect(const struct neuron_address *address, int type, double deadline, int wake_fd,
                   char *error);

/* Binds, and listens for SOCK_STREAM. Port 0 is replaced by the one that the system chose. */
bool neuron_bind(struct neuron_address *address, int type, struct neuron_sockets *sockets,
                 char *error);

/* A client of a listening socket, or -1. */
int neuron_accept(int fd);

/* Sends all of it, or sets errno. Never raises SIGPIPE. */
bool neuron_send(int fd, const void *bytes, size_t size, double deadline, int wake_fd);

void neuron_close(struct neuron_sockets *sockets);

#endif
