#include "neuron/net.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    MOST_CANDIDATES = 8,
    LONGEST_POLL = 3600,
    BACKLOG = 16,
    DATAGRAM_BUFFER = 4 << 20,
    KEEPALIVE_SECONDS = 2,
};

struct candidates {
    struct addrinfo *list;
    const struct addrinfo *each[MOST_CANDIDATES];
    int count;
};

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

static bool set_host(struct neuron_address *address, const char *text, size_t length)
{
    if (length >= sizeof address->host)
        return false;
    memcpy(address->host, text, length);
    address->host[length] = '\0';
    return true;
}

static bool set_port(struct neuron_address *address, const char *text)
{
    if (!is_digits(text) || strlen(text) > 5)
        return false;
    address->port = (int)strtol(text, NULL, 10);
    return address->port <= NEURON_MAX_PORT;
}

static bool is_ipv6(const char *host)
{
    struct in6_addr parsed;
    return inet_pton(AF_INET6, host, &parsed) == 1;
}

bool neuron_parse_address(const char *text, struct neuron_address *address)
{
    const char *colon = strrchr(text, ':'), *bracket = strchr(text, ']');

    *address = (struct neuron_address){.port = NEURON_USUAL_PORT};
    if (is_digits(text))
        return set_port(address, text);
    if (*text == '[')
        return bracket && set_host(address, text + 1, (size_t)(bracket - text - 1)) &&
               (!bracket[1] || (bracket[1] == ':' && set_port(address, bracket + 2)));
    if (!colon)
        return *text && set_host(address, text, strlen(text));
    if (!set_host(address, text, (size_t)(colon - text)))
        return false;
    if (!strchr(address->host, ':') || is_ipv6(address->host))
        return set_port(address, colon + 1);
    return set_host(address, text, strlen(text)) && is_ipv6(text);
}

void neuron_print_address(char *out, const struct neuron_address *address)
{
    bool has_colon = strchr(address->host, ':');

    snprintf(out, NEURON_ADDRESS_TEXT, "%s%s%s:%d", has_colon ? "[" : "",
             *address->host ? address->host : "localhost", has_colon ? "]" : "", address->port);
}

int neuron_poll(struct pollfd *fds, size_t count, double deadline)
{
    double left = deadline - seconds_now();
    int milliseconds =
        left <= 0 ? 0 : 1 + (int)(1000 * (left < LONGEST_POLL ? left : LONGEST_POLL));

    for (size_t i = 0; i < count; i++)
        fds[i].revents = 0;
    int ready = poll(fds, (nfds_t)count, milliseconds);
    return ready < 0 && errno == EINTR ? 0 : ready;
}

bool neuron_prepare(int fd)
{
    return fcntl(fd, F_SETFD, FD_CLOEXEC) == 0 && fcntl(fd, F_SETFL, O_NONBLOCK) == 0;
}

/* For options that only make things better, so that a refusal does not matter. */
static void ask_for(int fd, int level, int option, int value)
{
    setsockopt(fd, level, option, &value, sizeof value);
}

static int discard(int fd)
{
    int cause = errno;

    if (fd >= 0)
        close(fd);
    errno = cause;
    return -1;
}

static int prepared(int fd, int type)
{
    if (fd < 0 || !neuron_prepare(fd))
        return discard(fd);
    if (type == SOCK_DGRAM)
        return fd;
    ask_for(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    /* A receiver sends nothing, and so would never notice a pulled cable. */
    ask_for(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
#if defined TCP_KEEPIDLE && defined TCP_KEEPINTVL
    ask_for(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    ask_for(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
#endif
    return fd;
}

/* IPv4 comes first, because that is what Axis speaks. */
static bool resolve(const struct neuron_address *address, int type, struct candidates *found,
                    char *error)
{
    bool is_any = strcmp(address->host, "*") == 0;
    struct addrinfo hints = {.ai_socktype = type,
                             .ai_flags = AI_NUMERICSERV | (is_any ? AI_PASSIVE : 0)};
    char port[16];

    snprintf(port, sizeof port, "%d", address->port);
    *found = (struct candidates){0};
    int status =
        getaddrinfo(is_any || !*address->host ? NULL : address->host, port, &hints, &found->list);
    if (status != 0) {
        snprintf(error, MOCAP_ERROR_SIZE, "%s", gai_strerror(status));
        return false;
    }
    for (int wants_ipv4 = 1; wants_ipv4 >= 0; wants_ipv4--)
        for (const struct addrinfo *one = found->list; one; one = one->ai_next)
            if ((one->ai_family == AF_INET) == wants_ipv4 && found->count < MOST_CANDIDATES)
                found->each[found->count++] = one;
    return true;
}

static bool wait_to_write(int fd, double deadline, int wake_fd)
{
    struct pollfd fds[] = {{.fd = fd, .events = POLLOUT}, {.fd = wake_fd, .events = POLLIN}};

    do {
        if (neuron_poll(fds, COUNT_OF(fds), deadline) < 0)
            return false;
    } while (!fds[0].revents && !fds[1].revents && seconds_now() < deadline);
    errno = fds[1].revents ? ECANCELED : ETIMEDOUT;
    return fds[0].revents;
}

/* Trying a closed local port again and again can end with a socket connected to itself. */
static bool is_own_peer(int fd, const struct addrinfo *peer)
{
    struct sockaddr_storage own;
    socklen_t size = sizeof own;

    return getsockname(fd, (struct sockaddr *)&own, &size) == 0 && size == peer->ai_addrlen &&
           memcmp(&own, peer->ai_addr, size) == 0;
}

static int connect_one(const struct addrinfo *peer, double deadline, int wake_fd)
{
    int fd = prepared(socket(peer->ai_family, peer->ai_socktype, 0), peer->ai_socktype), cause = 0;
    socklen_t size = sizeof cause;

    if (fd < 0)
        return -1;
    if (connect(fd, peer->ai_addr, peer->ai_addrlen) != 0 &&
        (errno != EINPROGRESS || !wait_to_write(fd, deadline, wake_fd) ||
         getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &size) != 0))
        return discard(fd);
    errno = cause == 0 && is_own_peer(fd, peer) ? ECONNREFUSED : cause;
    return errno == 0 ? fd : discard(fd);
}

int neuron_connect(const struct neuron_address *address, int type, double deadline, int wake_fd,
                   char *error)
{
    struct candidates found;
    int fd = -1;

    if (!resolve(address, type, &found, error))
        return -1;
    for (int i = 0; i < found.count && fd < 0; i++) {
        double now = seconds_now();
        fd = connect_one(found.each[i], now + (deadline - now) / (found.count - i), wake_fd);
        if (fd < 0 && i == 0)
            snprintf(error, MOCAP_ERROR_SIZE, "%s", strerror(errno));
    }
    freeaddrinfo(found.list);
    return fd;
}

static in_port_t *port_in(struct sockaddr_storage *address)
{
    return address->ss_family == AF_INET ? &((struct sockaddr_in *)address)->sin_port
                                         : &((struct sockaddr_in6 *)address)->sin6_port;
}

static int bind_one(const struct addrinfo *where, bool is_alone, int *port)
{
    int type = where->ai_socktype, fd = prepared(socket(where->ai_family, type, 0), type);
    struct sockaddr_storage own = {0};
    socklen_t size = sizeof own;

    if (fd < 0)
        return -1;
    if (where->ai_family == AF_INET6)
        ask_for(fd, IPPROTO_IPV6, IPV6_V6ONLY, !is_alone);
    if (type == SOCK_STREAM)
        ask_for(fd, SOL_SOCKET, SO_REUSEADDR, 1);
    else
        ask_for(fd, SOL_SOCKET, SO_RCVBUF, DATAGRAM_BUFFER);
#ifdef SO_TIMESTAMP
    if (type == SOCK_DGRAM)
        ask_for(fd, SOL_SOCKET, SO_TIMESTAMP, 1);
#endif
    memcpy(&own, where->ai_addr, where->ai_addrlen);
    *port_in(&own) = htons((uint16_t)*port);
    if (bind(fd, (struct sockaddr *)&own, where->ai_addrlen) != 0 ||
        (type == SOCK_STREAM && listen(fd, BACKLOG) != 0) ||
        getsockname(fd, (struct sockaddr *)&own, &size) != 0)
        return discard(fd);
    *port = ntohs(*port_in(&own));
    return fd;
}

bool neuron_bind(struct neuron_address *address, int type, struct neuron_sockets *sockets,
                 char *error)
{
    struct candidates found;
    bool is_any_port = address->port == 0;
    int bound_family = AF_UNSPEC;

    sockets->count = 0;
    if (!resolve(address, type, &found, error))
        return false;
    for (int i = 0; i < found.count && sockets->count < (int)COUNT_OF(sockets->fds); i++) {
        if (found.each[i]->ai_family == bound_family)
            continue;
        int fd = bind_one(found.each[i], found.count == 1, &address->port), cause = errno;
        if (fd >= 0) {
            sockets->fds[sockets->count++] = fd;
            bound_family = found.each[i]->ai_family;
            continue;
        }
        snprintf(error, MOCAP_ERROR_SIZE, "%s", strerror(cause));
        /* A machine may lack a family, but a port is no use if another program has half of it. */
        if (cause != EAFNOSUPPORT && cause != EADDRNOTAVAIL && !is_any_port) {
            neuron_close(sockets);
            break;
        }
    }
    freeaddrinfo(found.list);
    return sockets->count > 0;
}

int neuron_accept(int fd)
{
    return prepared(accept(fd, NULL, NULL), SOCK_STREAM);
}

bool neuron_send(int fd, const void *bytes, size_t size, double deadline, int wake_fd)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = send(fd, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR && (errno != EAGAIN || !wait_to_write(fd, deadline, wake_fd)))
            return false;
    }
    return true;
}

void neuron_close(struct neuron_sockets *sockets)
{
    while (sockets->count > 0)
        close(sockets->fds[--sockets->count]);
}
