#include "tool/signals.h"

#include "mocapio/base.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static struct unfinished_file *volatile unfinished;
static void (*volatile extra_clean_up)(void);
static volatile sig_atomic_t lets_pass, has_passed;

static void remove_unfinished(void)
{
    for (const struct unfinished_file *file = unfinished; file; file = file->next)
        unlink(file->path);
}

static void handle_signal(int number)
{
    if (number == SIGINT && lets_pass && !has_passed) {
        has_passed = true;
        return;
    }
    remove_unfinished();
    if (extra_clean_up)
        extra_clean_up();
    /* Dying of the signal itself is what tells a shell or make to stop too. */
    signal(number, SIG_DFL);
    raise(number);
}

void catch_signals(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGABRT, SIGPIPE,
                                SIGALRM, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    struct sigaction action = {.sa_handler = handle_signal, .sa_flags = SA_RESTART}, before;

    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
    /* A file size limit is then a write error like any other. */
    signal(SIGXFSZ, SIG_IGN);
    atexit(remove_unfinished);
}

int create_unfinished(struct unfinished_file *file, char *path_template)
{
    sigset_t all, before;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int fd = mkstemp(path_template);
    if (fd >= 0) {
        *file = (struct unfinished_file){path_template, unfinished};
        unfinished = file;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return fd;
}

void forget_unfinished(struct unfinished_file *file)
{
    if (unfinished == file)
        unfinished = file->next;
    for (struct unfinished_file *other = unfinished; other; other = other->next)
        if (other->next == file)
            other->next = file->next;
}

void let_interrupt_pass(bool on)
{
    lets_pass = on;
    if (!on && has_passed)
        raise(SIGINT);
}

void on_fatal_signal(void (*clean_up)(void))
{
    extra_clean_up = clean_up;
}
