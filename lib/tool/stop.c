#include "tool/stop.h"

#include "mocapio/now.h"
#include "tool/message.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* timeout(1) and some shells deliver one request twice. */
#define ECHO_SECONDS 0.5

static struct sigaction usual;
static volatile sig_atomic_t is_requested;
static int wake[2];

static void request_stop(int number)
{
    static double first;
    int saved_errno = errno;

    if (!is_requested) {
        is_requested = true;
        first = seconds_now();
        close(wake[1]);
    } else if (seconds_now() - first > ECHO_SECONDS) {
        sigaction(number, &usual, NULL);
        raise(number);
    }
    errno = saved_errno;
}

/* Even a SIGINT that was ignored from the start, as for "program &" in a script, is taken. */
int catch_stop_requests(void)
{
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};

    if (pipe(wake) != 0)
        die("cannot make a pipe: %s", strerror(errno));
    sigfillset(&action.sa_mask);
    sigaction(SIGTERM, &action, &usual);
    sigaction(SIGINT, &action, NULL);
    return wake[0];
}

bool stop_is_requested(void)
{
    return is_requested;
}
