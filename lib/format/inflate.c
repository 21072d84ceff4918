#include "format/inflate.h"

#include "format/bytes.h"

enum {
    WINDOW = 32 << 10, /* how far back a match can reach */
    BATCH = 64 << 10,  /* unpacked at a time */
    PIECE = 32 << 10,  /* read from a source at a time */
    LONGEST_MATCH = 258,
    LONGEST_CODE = 15,
    TABLE_BITS = 10,
    END_OF_BLOCK = 256,
    LITERAL_CODES = 288,
    DISTANCE_CODES = 32,
    LENGTH_CODES = 19,
};

/* A canonical Huffman code. Short codes are looked up, and the rare long ones are counted out. */
struct code {
    uint16_t table[1 << TABLE_BITS]; /* symbol << 4 | length, or 0 */
    unsigned table_mask;
    uint16_t counts[LONGEST_CODE + 1], sorted[LITERAL_CODES];
};

/* Small, so that the inner loop can keep a copy in registers. */
struct bits {
    uint64_t held;
    int count; /* negative once more have been used than the input has */
    const uint8_t *next, *end;
};

enum stage { AT_BLOCK, IN_STORED_BLOCK, IN_CODED_BLOCK, AT_END };

struct inflater {
    struct bits bits;
    struct source *source; /* or NULL for zlib */
    uint64_t offset, unread;
    enum stage stage;
    bool is_last_block;
    unsigned stored_left;
    uint32_t checksum;
    struct code literals, distances;
    size_t delivered, filled; /* of the output */
    uint8_t output[WINDOW + BATCH + LONGEST_MATCH + sizeof(uint64_t)], piece[PIECE];
};

static _Noreturn void damaged(const struct inflater *inflater, const char *cause)
{
    if (inflater->source)
        reporting.place = &inflater->source->place;
    die_here("the compressed data is damaged: %s", cause);
}

static struct bits refill_slowly(struct inflater *inflater, struct bits bits)
{
    if (bits.count < 0)
        damaged(inflater, "it stops early");
    for (; bits.count < 56; bits.count += 8) {
        if (bits.next == bits.end && inflater->unread > 0) {
            size_t count = inflater->unread < PIECE ? (size_t)inflater->unread : PIECE;
            count = bytes_read_at(inflater->source, inflater->offset, inflater->piece, count);
            inflater->offset += count;
            inflater->unread -= count;
            bits.next = inflater->piece;
            bits.end = bits.next + count;
        }
        if (bits.next == bits.end)
            break;
        bits.held |= (uint64_t)*bits.next++ << bits.count;
    }
    return bits;
}

/* Holds 56 bits or more, which is enough for a length and a distance. Zeros follow the input. */
ALWAYS_INLINE void refill(struct inflater *inflater, struct bits *bits)
{
    if (bits->end - bits->next < 8) {
        *bits = refill_slowly(inflater, *bits);
        return;
    }
    bits->held |= get_le64(bits->next) << bits->count;
    bits->next += (63 - bits->count) >> 3;
    bits->count |= 56;
}

ALWAYS_INLINE unsigned take(struct bits *bits, unsigned count)
{
    unsigned value = (unsigned)bits->held & ((1U << count) - 1);

    bits->held >>= count;
    bits->count -= (int)count;
    return value;
}

static unsigned read_bits(struct inflater *inflater, unsigned count)
{
    refill(inflater, &inflater->bits);
    if (inflater->bits.count < (int)count)
        damaged(inflater, "it stops early");
    return take(&inflater->bits, count);
}

static unsigned reversed(unsigned word, unsigned length)
{
    word = (word & 0x5555) << 1 | (word >> 1 & 0x5555);
    word = (word & 0x3333) << 2 | (word >> 2 & 0x3333);
    word = (word & 0x0f0f) << 4 | (word >> 4 & 0x0f0f);
    return ((word & 0xff) << 8 | word >> 8) >> (16 - length);
}

static void build_code(const struct inflater *inflater, struct code *code, const uint8_t *lengths,
                       unsigned count)
{
    unsigned starts[LONGEST_CODE + 2] = {0}, longest = 1;
    int unused = 1;

    memset(code->counts, 0, sizeof code->counts);
    for (unsigned i = 0; i < count; i++)
        code->counts[lengths[i]]++;
    for (unsigned length = 1; length <= LONGEST_CODE; length++) {
        if ((unused = 2 * unused - code->counts[length]) < 0)
            damaged(inflater, "a block has more codes than their lengths allow");
        starts[length + 1] = starts[length] + code->counts[length];
        longest = code->counts[length] ? length : longest;
    }
    for (unsigned i = 0; i < count; i++)
        if (lengths[i])
            code->sorted[starts[lengths[i]]++] = (uint16_t)i;

    /* The table doubles with each length, which repeats the shorter codes where they belong. */
    const uint16_t *symbol = code->sorted;
    code->table[0] = 0;
    for (unsigned length = 1, word = 0; length <= longest && length <= TABLE_BITS; length++) {
        size_t half = (size_t)1 << (length - 1);
        memcpy(code->table + half, code->table, half * sizeof *code->table);
        for (unsigned i = 0; i < code->counts[length]; i++)
            code->table[reversed(word++, length)] = (uint16_t)((unsigned)*symbol++ << 4 | length);
        word <<= 1;
        code->table_mask = (1U << length) - 1;
    }
}

static unsigned long_entry(const struct inflater *inflater, const struct code *code, uint64_t held)
{
    for (unsigned length = 1, rank = 0, before = 0; length <= LONGEST_CODE; length++, held >>= 1) {
        rank = rank << 1 | (held & 1);
        if (rank < code->counts[length])
            return (unsigned)code->sorted[before + rank] << 4 | length;
        before += code->counts[length];
        rank -= code->counts[length];
    }
    damaged(inflater, "a code is not in its block's table");
}

ALWAYS_INLINE unsigned take_symbol(const struct inflater *inflater, struct bits *bits,
                                   const struct code *code)
{
    unsigned entry = code->table[bits->held & code->table_mask];

    if (!entry)
        entry = long_entry(inflater, code, bits->held);
    take(bits, entry & 15);
    return entry >> 4;
}

static void use_fixed_codes(struct inflater *inflater)
{
    uint8_t lengths[LITERAL_CODES];

    memset(lengths, 8, sizeof lengths);
    memset(lengths + 144, 9, 256 - 144);
    memset(lengths + 256, 7, 280 - 256);
    build_code(inflater, &inflater->literals, lengths, LITERAL_CODES);
    memset(lengths, 5, DISTANCE_CODES);
    build_code(inflater, &inflater->distances, lengths, DISTANCE_CODES);
}

static void read_codes(struct inflater *inflater)
{
    static const uint8_t order[LENGTH_CODES] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                11, 4,  12, 3, 13, 2, 14, 1, 15};
    uint8_t lengths[LITERAL_CODES + DISTANCE_CODES] = {0};
    unsigned literals = 257 + read_bits(inflater, 5), distances = 1 + read_bits(inflater, 5);
    struct code *code = &inflater->literals;

    for (unsigned i = 0, count = 4 + read_bits(inflater, 4); i < count; i++)
        lengths[order[i]] = (uint8_t)read_bits(inflater, 3);
    build_code(inflater, code, lengths, LENGTH_CODES);
    for (unsigned i = 0; i < literals + distances;) {
        refill(inflater, &inflater->bits);
        unsigned symbol = take_symbol(inflater, &inflater->bits, code);
        if (symbol < 16) {
            lengths[i++] = (uint8_t)symbol;
            continue;
        }
        unsigned run = symbol == 18 ? 11 + take(&inflater->bits, 7)
                                    : 3 + take(&inflater->bits, symbol == 17 ? 3 : 2);
        if (i + run > literals + distances || (symbol == 16 && i == 0))
            damaged(inflater, "a run of code lengths does not fit its table");
        memset(lengths + i, symbol == 16 ? lengths[i - 1] : 0, run);
        i += run;
    }
    build_code(inflater, &inflater->literals, lengths, literals);
    build_code(inflater, &inflater->distances, lengths + literals, distances);
}

static void skip_to_byte(struct inflater *inflater)
{
    read_bits(inflater, (unsigned)inflater->bits.count % 8);
}

static void begin_block(struct inflater *inflater)
{
    inflater->is_last_block = read_bits(inflater, 1);
    unsigned type = read_bits(inflater, 2);
    inflater->stage = type == 0 ? IN_STORED_BLOCK : IN_CODED_BLOCK;
    if (type == 0) {
        skip_to_byte(inflater);
        inflater->stored_left = read_bits(inflater, 16);
        if ((inflater->stored_left ^ read_bits(inflater, 16)) != 0xffff)
            damaged(inflater, "a stored block has two different lengths");
    } else if (type == 1) {
        use_fixed_codes(inflater);
    } else if (type == 2) {
        read_codes(inflater);
    } else {
        damaged(inflater, "a block has an unknown type");
    }
}

/* These two stop when the batch is full, and say whether the block has ended. */
static bool copy_stored(struct inflater *inflater)
{
    for (; inflater->stored_left > 0 && inflater->filled < WINDOW + BATCH; inflater->stored_left--)
        inflater->output[inflater->filled++] = (uint8_t)read_bits(inflater, 8);
    return inflater->stored_left == 0;
}

static bool decode(struct inflater *inflater)
{
    struct bits bits = inflater->bits;
    uint8_t *out = inflater->output + inflater->filled;
    unsigned symbol = 0;

    while (out < inflater->output + WINDOW + BATCH) {
        refill(inflater, &bits);
        if ((symbol = take_symbol(inflater, &bits, &inflater->literals)) < END_OF_BLOCK) {
            *out++ = (uint8_t)symbol;
            continue;
        }
        if (symbol == END_OF_BLOCK)
            break;
        /* Every four length codes have one more extra bit, and every two distance codes. */
        unsigned rank = symbol - 257, extra = rank < 8 || rank == 28 ? 0 : rank / 4 - 1;
        unsigned length = rank == 28 ? 255 : rank < 8 ? rank : (4 + rank % 4) << extra;
        length += 3 + take(&bits, extra);
        unsigned far = take_symbol(inflater, &bits, &inflater->distances);
        extra = far < 4 ? 0 : far / 2 - 1;
        unsigned distance = 1 + (far < 4 ? far : (2 + far % 2) << extra) + take(&bits, extra);
        if (rank > 28 || far > 29 || distance > (size_t)(out - inflater->output))
            damaged(inflater, "a match lies outside what has been unpacked");
        if (distance >= 8)
            for (unsigned i = 0; i < length; i += 8)
                memcpy(out + i, out + i - distance, 8);
        else
            for (unsigned i = 0; i < length; i++)
                out[i] = *(out + i - distance);
        out += length;
    }
    if (bits.count < 0)
        damaged(inflater, "it stops early");
    inflater->bits = bits;
    inflater->filled = (size_t)(out - inflater->output);
    return symbol == END_OF_BLOCK;
}

/* Sums in lanes, which compilers turn into vector code, and weights the lanes afterwards. */
static uint32_t adler32(uint32_t checksum, const uint8_t *bytes, size_t count)
{
    enum { MODULUS = 65521, LANES = 16, MOST_ROUNDS = 4096 };
    uint64_t low = checksum & 0xffff, high = checksum >> 16;

    while (count >= LANES) {
        uint32_t sums[LANES] = {0}, sums_of_sums[LANES] = {0};
        size_t rounds = count / LANES < MOST_ROUNDS ? count / LANES : MOST_ROUNDS;
        for (size_t i = 0; i < rounds; i++, bytes += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                sums_of_sums[lane] += sums[lane] += bytes[lane];
        high += rounds * LANES * low;
        for (size_t lane = 0; lane < LANES; lane++) {
            low += sums[lane];
            high += (uint64_t)LANES * sums_of_sums[lane] - (uint64_t)lane * sums[lane];
        }
        count -= rounds * LANES;
    }
    while (count-- > 0)
        high += low += *bytes++;
    return (uint32_t)(high % MODULUS << 16 | low % MODULUS);
}

static void check_batch(struct inflater *inflater)
{
    inflater->checksum = adler32(inflater->checksum, inflater->output + inflater->delivered,
                                 inflater->filled - inflater->delivered);
    if (inflater->stage != AT_END)
        return;
    skip_to_byte(inflater);
    for (int shift = 24; shift >= 0; shift -= 8)
        if (read_bits(inflater, 8) != (inflater->checksum >> shift & 0xff))
            damaged(inflater, "its checksum is wrong");
}

static void unpack_batch(struct inflater *inflater)
{
    if (inflater->filled > WINDOW) {
        memmove(inflater->output, inflater->output + inflater->filled - WINDOW, WINDOW);
        inflater->delivered = inflater->filled = WINDOW;
    }
    while (inflater->stage != AT_END && inflater->filled < WINDOW + BATCH) {
        if (inflater->stage == AT_BLOCK)
            begin_block(inflater);
        if (inflater->stage == IN_STORED_BLOCK ? copy_stored(inflater) : decode(inflater))
            inflater->stage = inflater->is_last_block ? AT_END : AT_BLOCK;
    }
    if (!inflater->source)
        check_batch(inflater);
}

size_t inflate_read(struct inflater *inflater, void *bytes, size_t count)
{
    size_t done = 0;

    while (done < count && (inflater->delivered < inflater->filled || inflater->stage != AT_END)) {
        if (inflater->delivered == inflater->filled)
            unpack_batch(inflater);
        size_t part = inflater->filled - inflater->delivered;
        part = part < count - done ? part : count - done;
        memcpy((uint8_t *)bytes + done, inflater->output + inflater->delivered, part);
        inflater->delivered += part;
        done += part;
    }
    return done;
}

struct inflater *inflater_new(struct pool *pool)
{
    return POOL_NEW(pool, struct inflater, 1);
}

void inflate_start_raw(struct inflater *inflater, struct source *source, uint64_t offset,
                       uint64_t size)
{
    inflater->bits = (struct bits){0, 0, inflater->piece, inflater->piece};
    inflater->source = source;
    inflater->offset = offset;
    inflater->unread = size;
    inflater->stage = AT_BLOCK;
    inflater->delivered = inflater->filled = 0;
}

void inflate_start_zlib(struct inflater *inflater, const uint8_t *bytes, size_t size)
{
    enum { METHOD_MASK = 0x8f20, DEFLATE_WITHOUT_DICTIONARY = 0x0800 };

    inflate_start_raw(inflater, NULL, 0, 0);
    if (size < 2 || (get_be16(bytes) & METHOD_MASK) != DEFLATE_WITHOUT_DICTIONARY ||
        get_be16(bytes) % 31 != 0)
        damaged(inflater, "it has no zlib header");
    inflater->bits = (struct bits){0, 0, bytes + 2, bytes + size};
    inflater->checksum = 1;
}
