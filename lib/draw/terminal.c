#include "draw/terminal.h"

#include "tool/memory.h"
#include "tool/output.h"
#include "tool/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The alternate screen, without a cursor and without wrapping. CAN ends a sequence that is cut. */
#define ENTER "\033[?1049h\033[?25l\033[?7l"
#define LEAVE "\030\033[m\033[?7h\033[?25h\033[?1049l"

enum { ESCAPE = 033 };

static int screen, keyboard = -1;
static int real_errors = -1, held_errors[2];
static struct termios usual_modes;
static volatile sig_atomic_t is_taken, wants_to_stop, has_continued;

static char **shown;
static size_t shown_count;

static void write_all(int fd, const char *bytes, size_t count)
{
    for (ssize_t part; count > 0 && (part = write(fd, bytes, count)) > 0; bytes += part)
        count -= (size_t)part;
}

/* Signal handlers call it too. */
void release_terminal(void)
{
    char text[512];

    if (!is_taken)
        return;
    write_all(screen, LEAVE, sizeof LEAVE - 1);
    if (keyboard >= 0)
        tcsetattr(keyboard, TCSANOW, &usual_modes);
    if (real_errors >= 0) {
        dup2(real_errors, STDERR_FILENO);
        for (ssize_t count; (count = read(held_errors[0], text, sizeof text)) > 0;)
            write_all(STDERR_FILENO, text, (size_t)count);
    }
    is_taken = false;
}

static void enter(void)
{
    if (keyboard >= 0 && !is_taken) {
        /* In the background this waits for the foreground, where the modes are not the shell's. */
        tcdrain(keyboard);
        tcgetattr(keyboard, &usual_modes);
    }
    is_taken = true;
    if (keyboard >= 0) {
        struct termios modes = usual_modes;
        modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        modes.c_cc[VMIN] = 1;
        modes.c_cc[VTIME] = 0;
        tcsetattr(keyboard, TCSANOW, &modes);
    }
    if (real_errors >= 0)
        dup2(held_errors[1], STDERR_FILENO);
    write_all(screen, ENTER, sizeof ENTER - 1);
    has_continued = false;
    forget_rows();
}

static void note_signal(int number)
{
    if (number == SIGTSTP)
        wants_to_stop = true;
    else
        has_continued = true;
}

static void watch_signal(int number)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART}, before;

    sigemptyset(&action.sa_mask);
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

int take_terminal(void)
{
    screen = output()->fd;
    keyboard = open("/dev/tty", O_RDONLY | O_NONBLOCK);
    if (isatty(STDERR_FILENO) && pipe(held_errors) == 0) {
        fcntl(held_errors[0], F_SETFL, O_NONBLOCK);
        fcntl(held_errors[1], F_SETFL, O_NONBLOCK);
        real_errors = dup(STDERR_FILENO);
    }
    atexit(release_terminal);
    on_fatal_signal(release_terminal);
    watch_signal(SIGTSTP);
    watch_signal(SIGCONT);
    enter();
    return keyboard;
}

bool obey_job_control(void)
{
    if (!wants_to_stop && !has_continued)
        return false;
    if (wants_to_stop) {
        wants_to_stop = false;
        release_terminal();
        signal(SIGTSTP, SIG_DFL);
        raise(SIGTSTP);
        watch_signal(SIGTSTP);
    }
    enter();
    return true;
}

static int dimension(long measured, const char *variable, long usual, int largest)
{
    const char *text = getenv(variable);
    long size = measured > 0 ? measured : text ? strtol(text, NULL, 10) : 0;

    size = size > 0 ? size : usual;
    return size < largest ? (int)size : largest;
}

void terminal_size(int *columns, int *rows, int largest)
{
    struct winsize size = {0};

    ioctl(output()->fd, TIOCGWINSZ, &size);
    *columns = dimension(size.ws_col, "COLUMNS", 80, largest);
    *rows = dimension(size.ws_row, "LINES", 24, largest);
}

static int key_of_sequence(int number, int last)
{
    if (last >= 'A' && last <= 'D')
        return KEY_UP + (last - 'A');
    if (last == 'H' || (last == '~' && (number == 1 || number == 7)))
        return KEY_HOME;
    return last == 'F' || (last == '~' && (number == 4 || number == 8)) ? KEY_END : NO_KEY;
}

/* The state outlasts the call, as a slow line may deliver a sequence in pieces. */
int next_key(void)
{
    static enum { PLAIN, AFTER_ESCAPE, IN_SEQUENCE } state;
    static int number;
    unsigned char c;
    ssize_t count;

    while ((count = read(keyboard, &c, 1)) == 1) {
        int key = NO_KEY;
        if (c == ESCAPE) {
            state = AFTER_ESCAPE;
            number = 0;
        } else if (state == AFTER_ESCAPE && (c == '[' || c == 'O')) {
            state = IN_SEQUENCE;
        } else if (state == IN_SEQUENCE && c < '@') {
            number = is_digit((char)c) && number < 100 ? 10 * number + (c - '0') : number;
        } else {
            key = state == IN_SEQUENCE ? key_of_sequence(number, c) : c;
            state = PLAIN;
        }
        if (key != NO_KEY)
            return key;
    }
    return count < 0 && (errno == EAGAIN || errno == EINTR) ? NO_KEY : KEY_HANG_UP;
}

void show_row(int row, const char *text)
{
    for (; shown_count <= (size_t)row; shown_count++) {
        shown = pool_grow(&run_pool, shown, shown_count, sizeof *shown);
        shown[shown_count] = NULL;
    }
    if (shown[row] && strcmp(shown[row], text) == 0)
        return;
    shown[row] = pool_resize(&run_pool, shown[row], strlen(text) + 2, 1);
    stpcpy(shown[row], text);
    /* Erasing after a full row would take its last cell. */
    put_format("\033[%d;1H\033[K%s", row + 1, text);
}

void forget_rows(void)
{
    /* No row has this text. */
    for (size_t row = 0; row < shown_count; row++)
        if (shown[row])
            stpcpy(shown[row], "\n");
}
