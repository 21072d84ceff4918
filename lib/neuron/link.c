#include "neuron/link.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

bool neuron_link_connect(struct neuron_link *link, const struct neuron_address *server,
                         double deadline)
{
    neuron_close(&link->sockets);
    neuron_restart(&link->decoder);
    int fd = neuron_connect(server, SOCK_STREAM, deadline, link->wake_fd, link->error);
    if (fd < 0)
        return false;
    link->sockets = (struct neuron_sockets){{fd}, 1};
    link->arrival = seconds_now();
    link->peers++;
    return true;
}

bool neuron_link_bind(struct neuron_link *link, struct neuron_address *own)
{
    link->is_udp = true;
    link->arrival = seconds_now();
    return neuron_bind(own, SOCK_DGRAM, &link->sockets, link->error);
}

/* How long a datagram has waited for us, where the system stamps them. */
static double age_of(struct msghdr *received)
{
#ifdef SCM_TIMESTAMP
    struct cmsghdr *control = CMSG_FIRSTHDR(received);
    struct timeval stamp;
    struct timespec now;

    if (control && control->cmsg_level == SOL_SOCKET && control->cmsg_type == SCM_TIMESTAMP) {
        memcpy(&stamp, CMSG_DATA(control), sizeof stamp);
        clock_gettime(CLOCK_REALTIME, &now);
        double age = (double)(now.tv_sec - stamp.tv_sec) + (double)now.tv_nsec / 1e9 -
                     (double)stamp.tv_usec / 1e6;
        return age > 0 ? age : 0;
    }
#endif
    (void)received;
    return 0;
}

/* Until a sender has proved itself with a frame, the latest one is on trial. */
static bool admits(struct neuron_link *link, const struct sockaddr_storage *from, double arrival)
{
    if (memcmp(from, &link->sender, sizeof *from) == 0)
        return true;
    if (link->has_sender && arrival - link->arrival < link->patience) {
        link->strangers++;
        return false;
    }
    link->has_sender = false;
    link->sender = *from;
    neuron_restart(&link->decoder);
    return true;
}

static enum neuron_event break_link(struct neuron_link *link)
{
    snprintf(link->error, sizeof link->error, "%s", strerror(errno));
    link->decoder.at_end = true;
    return NEURON_BROKEN;
}

static enum neuron_event read_socket(struct neuron_link *link, int fd)
{
    union {
        max_align_t aligned;
        char bytes[64];
    } control;
    struct sockaddr_storage from;
    struct iovec room;
    struct msghdr received = {.msg_name = memset(&from, 0, sizeof from),
                              .msg_namelen = sizeof from,
                              .msg_iov = &room,
                              .msg_iovlen = 1,
                              .msg_control = &control,
                              .msg_controllen = sizeof control};

    room.iov_base = neuron_room(&link->decoder, &room.iov_len);
    ssize_t count = recvmsg(fd, &received, 0);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? NEURON_IDLE : break_link(link);
    if (count == 0 && !link->is_udp) {
        link->decoder.at_end = true;
        return NEURON_CLOSED;
    }
    double arrival = seconds_now() - age_of(&received);
    link->received += (uint64_t)count + (count == 0);
    if (!link->is_udp || admits(link, &from, arrival)) {
        link->arrival = arrival;
        neuron_take_in(&link->decoder, (size_t)count);
    }
    return NEURON_READ;
}

enum neuron_event neuron_link_receive(struct neuron_link *link, double deadline)
{
    struct pollfd fds[1 + COUNT_OF(link->sockets.fds)] = {{.fd = link->wake_fd, .events = POLLIN}};
    size_t count = 1;

    for (int i = 0; i < link->sockets.count; i++)
        fds[count++] = (struct pollfd){.fd = link->sockets.fds[i], .events = POLLIN};
    if (neuron_poll(fds, count, deadline) < 0)
        return break_link(link);
    if (fds[0].revents)
        return NEURON_WOKEN;
    /* By turns, so that a flood on one socket cannot starve the other. */
    bool takes_second = fds[2].revents && (!fds[1].revents || link->strangers % 2 == 1);
    return fds[1].revents || takes_second ? read_socket(link, fds[1 + takes_second].fd)
                                          : NEURON_IDLE;
}

bool neuron_link_message(struct neuron_link *link, struct neuron_message *message)
{
    if (!neuron_decode(&link->decoder, message))
        return false;
    if (link->is_udp && !link->has_sender) {
        link->has_sender = message->type == NEURON_FRAME;
        link->peers += link->has_sender;
        message->is_stray = !link->has_sender;
    }
    return true;
}

bool neuron_link_request(const struct neuron_link *link, enum neuron_command_id id,
                         int32_t parameter, double deadline)
{
    struct neuron_command request = neuron_command_of(id, parameter, 0);
    uint8_t pack[NEURON_HEADER_SIZE];

    neuron_encode_command(pack, &request);
    return neuron_send(link->sockets.fds[0], pack, sizeof pack, deadline, link->wake_fd);
}

uint64_t neuron_link_capacity(const struct neuron_link *link)
{
    int bytes = 0;
    socklen_t size = sizeof bytes;

    if (link->sockets.count > 0)
        getsockopt(link->sockets.fds[0], SOL_SOCKET, SO_RCVBUF, &bytes, &size);
    return (uint64_t)bytes;
}

int64_t neuron_link_overflow(const struct neuron_link *link)
{
    int64_t dropped = link->is_udp ? -1 : 0;

#ifdef SO_MEMINFO
    enum { DROPS = 8 }; /* Linux's SK_MEMINFO_DROPS, whose header not every libc brings */
    for (int i = 0; link->is_udp && i < link->sockets.count; i++) {
        uint32_t counts[DROPS + 1];
        socklen_t size = sizeof counts;
        if (getsockopt(link->sockets.fds[i], SOL_SOCKET, SO_MEMINFO, counts, &size) != 0 ||
            size < sizeof counts)
            return -1;
        dropped = (i > 0 ? dropped : 0) + counts[DROPS];
    }
#endif
    return dropped;
}
