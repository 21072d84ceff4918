/*
 * damage COUNT FILE [COMMAND...]: tries COUNT cut and COUNT changed copies of the file on the fuzz
 * target, or on a command's standard input. The outcome must be valid output or a clean error.
 * The copy that fails is left as "damaged".
 */
#include "../fuzz/read.h"
#include "seeded.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LARGEST_FILE = 1 << 20, PATIENCE = 120 };

static char **command;

static bool has_text_at(int fd, off_t offset, const char *text)
{
    char found[8];
    size_t length = strlen(text);

    return pread(fd, found, length, offset) == (ssize_t)length && memcmp(found, text, length) == 0;
}

static bool command_copes(int input)
{
    int output = open("output", O_RDWR | O_CREAT | O_TRUNC, 0666), status = 0;
    pid_t child = fork();

    if (child == 0) {
        dup2(input, STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        alarm(PATIENCE);
        execvp(command[0], command);
        _exit(127);
    }
    waitpid(child, &status, 0);
    bool is_stream = has_text_at(output, 0, "#mocap "), copes = false;
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0)
        copes = !is_stream || is_valid_stream(output);
    else if (WIFEXITED(status) && WEXITSTATUS(status) == 1)
        copes = !is_stream || !has_text_at(output, lseek(output, 0, SEEK_END) - 6, "\n#end\n");
    close(output);
    return copes;
}

static void try_copy(const uint8_t *bytes, int count)
{
    int fd = open("damaged", O_RDWR | O_CREAT | O_TRUNC, 0666);

    if (pwrite(fd, bytes, (size_t)count, 0) != count)
        exit(2);
    alarm(2 * PATIENCE);
    if (!*command)
        LLVMFuzzerTestOneInput(bytes, (size_t)count);
    else if (!command_copes(fd))
        exit(1);
    close(fd);
}

/* Bytes that mean something in a count, a float or a text. */
static void change_a_place(uint8_t *bytes, int size)
{
    static const char *const texts[] = {
        "\xff", "\x7f", "\x80", "\xff\xff\xff\x7f", "\n", "\t", "-", "0", "9", "e99", "e308",
        "nan",  "#",    "%"};
    const char *text = texts[random_below(sizeof texts / sizeof *texts)];
    int at = random_below(size);

    if (random_below(3) == 0)
        bytes[at] = random_below(2) ? (uint8_t)random_bits() : 0;
    else
        while (*text && at < size)
            bytes[at++] = (uint8_t)*text++;
}

int main(int argc, char **argv)
{
    static uint8_t original[LARGEST_FILE], copy[LARGEST_FILE];
    FILE *file = argc >= 3 ? fopen(argv[2], "rb") : NULL;

    if (!file)
        return 2;
    int count = (int)strtol(argv[1], NULL, 10), size = (int)fread(original, 1, sizeof copy, file);
    fclose(file);
    command = argv + 3;
    for (int i = 0; size > 0 && i < count; i++) {
        try_copy(original, size <= count ? i % size : random_below(size));
        memcpy(copy, original, (size_t)size);
        for (int changes = random_below(3); changes >= 0; changes--)
            change_a_place(copy, size);
        try_copy(copy, size);
    }
    return size > 0 ? 0 : 2;
}
