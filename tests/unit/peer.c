/*
 * peer tcp|udp|closed ADDRESS PORT STEP...: the other end of a loopback socket, which knows nothing
 * of the protocol and shares no code with the programs. For TCP it listens, prints its port and
 * accepts a client; for UDP it sends to the port; "closed" only holds a TCP port. The steps are:
 *
 *   piece N        send N bytes at a time from here on; 0 is 1, 2, 3... bytes
 *   send FILE      save COUNT FILE    read so many bytes into the file
 *   await FILE     until it exists    mark FILE    create it
 *   hold           until the client hangs up       abort    make the next close a reset
 *   again          close, and accept another client or send from another port
 */
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { LIFETIME = 300, LARGEST_PIECE = 60000 };

static struct addrinfo *where;
static int listener = -1, fd = -1;
static size_t piece = 1024, rising;
static char bytes[LARGEST_PIECE];

static void check(bool succeeded, const char *what)
{
    if (!succeeded) {
        perror(what);
        exit(1);
    }
}

static void nap(long microseconds)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000 * microseconds}, NULL);
}

static void take_port(bool listens)
{
    struct sockaddr_storage own;
    socklen_t size = sizeof own;
    char port[16];

    listener = socket(where->ai_family, SOCK_STREAM, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    check(bind(listener, where->ai_addr, where->ai_addrlen) == 0 &&
              (!listens || listen(listener, 1) == 0) &&
              getsockname(listener, (struct sockaddr *)&own, &size) == 0 &&
              getnameinfo((struct sockaddr *)&own, size, NULL, 0, port, sizeof port,
                          NI_NUMERICSERV) == 0,
          "listen");
    printf("%s\n", port);
    fflush(stdout);
}

/* The old UDP socket stays open, so that the new one cannot get its port. */
static void next_connection(void)
{
    if (listener < 0) {
        fd = socket(where->ai_family, SOCK_DGRAM, 0);
        check(connect(fd, where->ai_addr, where->ai_addrlen) == 0, "connect");
        return;
    }
    if (fd >= 0)
        close(fd);
    check((fd = accept(listener, NULL, NULL)) >= 0, "accept");
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

/* A receiver that has had enough may go. */
static void send_file(const char *path)
{
    FILE *file = fopen(path, "rb");

    check(file, path);
    for (size_t size;
         (size = fread(bytes, 1, piece ? piece : rising++ % LARGEST_PIECE + 1, file));) {
        if (write(fd, bytes, size) < 0)
            break;
        nap(20);
    }
    fclose(file);
}

static void save(size_t count, const char *path)
{
    FILE *file = fopen(path, "wb");

    check(file, path);
    check(count == 0 || recv(fd, bytes, count, MSG_WAITALL) == (ssize_t)count, "recv");
    check(fwrite(bytes, 1, count, file) == count && fclose(file) == 0, path);
}

static size_t size_of(const char *text)
{
    size_t size = strtoul(text, NULL, 10);

    check(size <= LARGEST_PIECE, text);
    return size;
}

/* Returns the number of words that it took. */
static int take_step(char **word)
{
    if (strcmp(*word, "again") == 0) {
        next_connection();
        return 1;
    }
    if (strcmp(*word, "abort") == 0) {
        setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
        return 1;
    }
    if (strcmp(*word, "hold") == 0) {
        while (read(fd, bytes, sizeof bytes) > 0)
            continue;
        return 1;
    }
    check(word[1], *word);
    if (strcmp(*word, "save") == 0) {
        save(size_of(word[1]), word[2]);
        return 3;
    }
    if (strcmp(*word, "piece") == 0)
        piece = size_of(word[1]);
    else if (strcmp(*word, "send") == 0)
        send_file(word[1]);
    else if (strcmp(*word, "mark") == 0)
        save(0, word[1]);
    else
        check(strcmp(*word, "await") == 0, *word);
    while (strcmp(*word, "await") == 0 && access(word[1], F_OK) != 0)
        nap(5000);
    return 2;
}

int main(int argc, char **argv)
{
    check(argc >= 4, "usage: peer tcp|udp|closed ADDRESS PORT STEP...");
    bool is_closed = strcmp(argv[1], "closed") == 0, is_tcp = strcmp(argv[1], "udp") != 0;
    struct addrinfo hints = {.ai_socktype = is_tcp ? SOCK_STREAM : SOCK_DGRAM,
                             .ai_flags = AI_NUMERICHOST};

    alarm(LIFETIME);
    signal(SIGPIPE, SIG_IGN);
    check(getaddrinfo(argv[2], argv[3], &hints, &where) == 0, argv[2]);
    if (is_tcp)
        take_port(!is_closed);
    if (is_closed)
        pause();
    next_connection();
    for (char **word = argv + 4; *word;)
        word += take_step(word);
    freeaddrinfo(where);
    return 0;
}
