#include "format/npy/npy-write.h"

#include "format/identify.h"
#include "mocapio/byte-order.h"
#include "tool/options.h"
#include "tool/output.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct npy_writer begin_npy(size_t item_size)
{
    static const uint8_t no_preamble[NPY_PREAMBLE_SIZE];

    if (command_line.output_path && has_suffix(command_line.output_path, ".npz"))
        die_usage(
            "this writes one array, not an .npz archive; end the name in .npy, or use "
            "mocap-to-smpl for AMASS");
    int fd = binary_output()->fd;
    struct npy_writer writer = {{'f', .item_size = item_size}, .start = lseek(fd, 0, SEEK_CUR)};
    struct stat status;

    /* Until the end, such a file does not pass for an array. */
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && !(fcntl(fd, F_GETFL) & O_APPEND))
        put_bytes(no_preamble, sizeof no_preamble);
    else
        writer.spool = spool_open(&run_pool);
    return writer;
}

void put_npy_values(const struct npy_writer *writer, const double *values, size_t count)
{
    enum { AT_ONCE = 512 };
    uint8_t bytes[AT_ONCE * sizeof(double)];

    for (size_t part; count > 0; count -= part, values += part) {
        uint8_t *end = bytes;
        part = count < AT_ONCE ? count : AT_ONCE;
        for (size_t i = 0; i < part; i++)
            end = writer->array.item_size == sizeof(float) ? set_le_float(end, (float)values[i])
                                                           : set_le_double(end, values[i]);
        if (writer->spool)
            spool_append(writer->spool, bytes, (size_t)(end - bytes));
        else
            put_bytes(bytes, (size_t)(end - bytes));
    }
}

void end_npy(const struct npy_writer *writer)
{
    struct mocap_output *out = output();
    uint8_t preamble[NPY_PREAMBLE_SIZE];

    format_npy_preamble(&writer->array, preamble);
    if (writer->spool) {
        put_bytes(preamble, sizeof preamble);
        put_spool(writer->spool);
    }
    mocap_output_flush(out);
    check_output();
    errno = EIO;
    if (!writer->spool &&
        pwrite(out->fd, preamble, sizeof preamble, (off_t)writer->start) != sizeof preamble)
        out->error = errno;
    check_output();
}
