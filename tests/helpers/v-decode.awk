# Decodes a V-file by its specification, independently of our reader:
#
#     od -An -v -tu1 FILE | awk -f v-decode.awk
#
# It prints a line for each section, parameter, group and record, and fails on anything that the
# specification does not allow, and on a buffer.

function fail(cause) { print "bad V-file at byte " at ": " cause; exit 1 }
function byte() { if (at >= size) fail("cut"); return b[at++] }
function unsigned(count,    value, i) { for (i = 0; i < count; i++) value += byte() * 256 ^ i; return value }
function signed(count,    value) {
    value = unsigned(count)
    return value < 256 ^ count / 2 ? value : value - 256 ^ count
}
function real(count,    bits, top, low, high, e, m) {
    bits = count == 4 ? 23 : 52
    top = count == 4 ? 255 : 2047
    low = unsigned(count - 2)
    high = unsigned(2)
    e = int(high % 32768 / 2 ^ (bits % 16))
    m = (high % 2 ^ (bits % 16) * 256 ^ (count - 2) + low) / 2 ^ bits
    if (e == top) return m ? "nan" : "inf"
    return e ? sprintf(count == 4 ? "%.7g" : "%.12g", (high < 32768 ? 1 : -1) * (1 + m) * 2 ^ (e - (top - 1) / 2)) : 0
}
function text(count,    s, c, has_ended) {
    for (s = ""; count-- > 0;)
        if ((c = byte()) == 0) has_ended = 1
        else if (!has_ended) s = s sprintf("%c", c)
    if (!has_ended) fail("no NUL after " s)
    return s
}
function value(type) {
    return type == 5 ? real(4) : type == 6 ? real(8) : type == 4 ? signed(4) : type % 3 ? byte() : signed(2)
}

function parameter(    name, type, count, i, dim, width, line) {
    name = text(byte())
    if (tolower(name) in seen) fail("a second " name)
    seen[tolower(name)] = 1
    type = byte()
    line = "param " name " " type " ["
    count = 1
    for (i = byte(); i > 0; i--) {
        dim = signed(2)
        line = line dim (i > 1 ? " " : "")
        if (type == 2 && !width) width = dim
        else count *= dim
    }
    for (line = line "]"; count-- > 0;) line = line " " (type == 2 ? "'" text(width) "'" : value(type))
    print line
}

function group(    id, line, i) {
    id = signed(2)
    line = "group " id " '" text(byte()) "'"
    types[id] = byte()
    line = line " " types[id] " " byte()
    line = line " " real(4)
    counts[id] = signed(2)
    for (i = 0; i < counts[id]; i++) line = line "|" text(byte())
    print line
}

function section(    end, name, stop) {
    end = signed(4)
    name = text(28)
    if (end == 0) return 0
    print "section " name
    for (end += at; (stop = signed(2)) != 0;) {
        stop += at
        if (name == "PARAMETER") parameter()
        else group()
        if (at != stop) fail("the record's length is wrong")
    }
    if (at != end) fail("the section's length is wrong")
    return 1
}

function record(    stop, id, frame, line, i) {
    stop = signed(2)
    stop += at
    id = signed(2)
    frame = signed(4)
    if (!(id in types) || (id in last && frame <= last[id])) fail("a bad group or frame")
    last[id] = frame
    line = "record " id " " frame
    for (i = 0; i < counts[id]; i++) line = line " " value(types[id])
    if (at != stop) fail("the record's length is wrong")
    print line
}

{ for (i = 1; i <= NF; i++) b[size++] = $i + 0 }

END {
    if (byte() != 86 || byte() != 35 || signed(2) != 1) fail("no V# 1")
    while (section()) continue
    while (at < size) record()
}
