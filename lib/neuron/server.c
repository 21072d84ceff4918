#include "neuron/server.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

bool neuron_server_listen(struct neuron_server *server, struct neuron_address *own)
{
    return neuron_bind(own, SOCK_STREAM, &server->sockets, server->error);
}

bool neuron_server_aim(struct neuron_server *server, const struct neuron_address *receiver)
{
    int fd = neuron_connect(receiver, SOCK_DGRAM, INFINITY, server->wake_fd, server->error);

    server->is_udp = true;
    server->sockets = (struct neuron_sockets){{fd}, fd >= 0};
    return fd >= 0;
}

static void add_client(struct neuron_server *server, int fd)
{
    struct neuron_decoder *decoder =
        server->client_count < NEURON_MAX_CLIENTS ? calloc(1, sizeof *decoder) : NULL;

    if (!decoder) {
        close(fd);
        return;
    }
    decoder->takes_requests = true;
    server->clients[server->client_count++] = (struct neuron_client){fd, .decoder = decoder};
}

/* The last client takes its place, so loops that drop go backwards. */
static void drop_client(struct neuron_server *server, struct neuron_client *client)
{
    close(client->fd);
    free(client->decoder);
    *client = server->clients[--server->client_count];
}

static bool reply(const struct neuron_server *server, const struct neuron_client *client,
                  uint32_t id, int32_t avatar)
{
    struct neuron_command command;
    uint8_t pack[NEURON_HEADER_SIZE];

    if (!server->answer || !server->answer(id, avatar, &command))
        return true;
    neuron_encode_command(pack, &command);
    return neuron_send(client->fd, pack, sizeof pack, INFINITY, server->wake_fd) &&
           neuron_send(client->fd, command.data, command.size, INFINITY, server->wake_fd);
}

static bool obey(const struct neuron_server *server, struct neuron_client *client,
                 const struct neuron_command *request)
{
    int32_t first = neuron_parameter(request, 0);

    if (request->id != NEURON_REGISTER && request->id != NEURON_UNREGISTER)
        return reply(server, client, request->id, first);
    if (first < 0 || first >= NEURON_REGISTER)
        return true;
    if (request->id == NEURON_UNREGISTER) {
        client->watched &= ~(1U << first);
        return true;
    }
    client->watched |= 1U << first;
    return reply(server, client, (uint32_t)first, 0);
}

/* False if the client has gone. */
static bool hear(const struct neuron_server *server, struct neuron_client *client)
{
    struct neuron_message message;
    size_t room;
    uint8_t *bytes = neuron_room(client->decoder, &room);
    ssize_t count = recv(client->fd, bytes, room, 0);

    if (count < 0)
        return errno == EAGAIN || errno == EINTR;
    /* One that has closed only its own half still listens, until there is nothing more to hear. */
    if (count == 0) {
        bool was_known = client->has_stopped_asking;
        client->has_stopped_asking = true;
        return !was_known;
    }
    neuron_take_in(client->decoder, (size_t)count);
    while (neuron_decode(client->decoder, &message))
        if (message.type == NEURON_COMMAND && !obey(server, client, &message.command))
            return false;
    return true;
}

void neuron_server_attend(struct neuron_server *server, double deadline)
{
    struct pollfd fds[NEURON_MAX_CLIENTS + COUNT_OF(server->sockets.fds) + 1];
    int clients = server->client_count, listeners = server->is_udp ? 0 : server->sockets.count;
    size_t count = 0;

    for (int i = 0; i < clients; i++)
        fds[count++] =
            (struct pollfd){.fd = server->clients[i].fd,
                            .events = server->clients[i].has_stopped_asking ? 0 : POLLIN};
    for (int i = 0; i < listeners; i++)
        fds[count++] = (struct pollfd){.fd = server->sockets.fds[i], .events = POLLIN};
    fds[count++] = (struct pollfd){.fd = server->wake_fd, .events = POLLIN};
    if (neuron_poll(fds, count, deadline) <= 0)
        return;
    for (int i = clients - 1; i >= 0; i--)
        if (fds[i].revents && !hear(server, &server->clients[i]))
            drop_client(server, &server->clients[i]);
    for (int i = 0, fd; i < listeners; i++)
        if (fds[clients + i].revents && (fd = neuron_accept(server->sockets.fds[i])) >= 0)
            add_client(server, fd);
}

static bool send_datagram(struct neuron_server *server, const uint8_t *bytes, size_t size)
{
    /* A refusal is the news that nobody took an earlier datagram, and this one is yet to be sent.
     */
    while (!neuron_send(server->sockets.fds[0], bytes, size, INFINITY, server->wake_fd)) {
        if (errno == ECANCELED)
            break;
        if (errno != ECONNREFUSED) {
            snprintf(server->error, sizeof server->error, "%s", strerror(errno));
            return false;
        }
    }
    return true;
}

bool neuron_server_send(struct neuron_server *server, const uint8_t *bytes, size_t size)
{
    if (server->is_udp)
        return send_datagram(server, bytes, size);
    for (int i = server->client_count - 1; i >= 0; i--)
        if (!neuron_send(server->clients[i].fd, bytes, size, INFINITY, server->wake_fd))
            drop_client(server, &server->clients[i]);
    return true;
}

void neuron_server_announce(struct neuron_server *server)
{
    for (int i = server->client_count - 1; i >= 0; i--) {
        bool is_there = true;
        for (uint32_t id = 0; is_there && id < NEURON_REGISTER; id++)
            if (server->clients[i].watched >> id & 1)
                is_there = reply(server, &server->clients[i], id, 0);
        if (!is_there)
            drop_client(server, &server->clients[i]);
    }
}

/* Closing with a command unread would reset the connection, and lose what is still on its way. */
void neuron_server_close(struct neuron_server *server, double deadline)
{
    neuron_close(&server->sockets);
    server->answer = NULL;
    server->wake_fd = -1;
    for (int i = 0; i < server->client_count; i++)
        shutdown(server->clients[i].fd, SHUT_WR);
    while (server->client_count > 0 && seconds_now() < deadline)
        neuron_server_attend(server, deadline);
    while (server->client_count > 0)
        drop_client(server, server->clients);
}
