// The record layout is that of the SAM specification, section 4.2. Numbers are little-endian,
// as are x86-64 and ARM.
#include "bam_records.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace chipmotif {
namespace {

constexpr std::int64_t kFixedBytes = 32;
constexpr int kAmbiguousMapq = 1;  // as in formats/reads/read_columns.py
constexpr unsigned kAdvancesOnReference = 0b110001101;  // a bit for each of the operations MIDNSHP=X

void check(bool sound) {
    if (!sound) throw std::invalid_argument("damaged BAM record");
}

template <class T>
T load(const char* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

int width_of(char type) {
    switch (type) {
        case 'A': case 'c': case 'C': return 1;
        case 's': case 'S': return 2;
        case 'i': case 'I': case 'f': return 4;
        case 'd': return 8;
        default: return 0;
    }
}

std::int32_t integer_at(const char* at, char type) {
    switch (type) {
        case 'c': return load<std::int8_t>(at);
        case 'C': return load<std::uint8_t>(at);
        case 's': return load<std::int16_t>(at);
        case 'S': return load<std::uint16_t>(at);
        case 'i': case 'I': return load<std::int32_t>(at);
        default: return 0;
    }
}

// The reference bases that a CIGAR string covers.
std::int64_t span_of(std::string_view cigar) {
    std::int64_t span = 0;
    std::uint32_t count = 0;
    for (const char letter : cigar) {
        if (letter >= '0' && letter <= '9') {
            count = 10 * count + (letter - '0');
            continue;
        }
        if (letter == 'M' || letter == 'D' || letter == 'N' || letter == '=' || letter == 'X') span += count;
        count = 0;
    }
    return span;
}

// The locations are NH, else X0, else one more than the entries of XA. XA also lists worse hits, so it
// counts only where the MAPQ says that the best hit is in doubt. The mate's end comes from MC.
void read_optional_fields(const char* at, const char* end, ReadColumns::Row& row) {
    std::int32_t nh = 0, x0 = 0, xa = 0;
    while (end - at >= 3) {
        const char first = at[0], second = at[1], type = at[2];
        at += 3;
        if (const int width = width_of(type)) {
            check(end - at >= width);
            if (first == 'N' && second == 'H') nh = integer_at(at, type);
            if (first == 'X' && second == '0') x0 = integer_at(at, type);
            at += width;
        } else if (type == 'B') {
            check(end - at >= 5);
            const std::int64_t bytes = 5 + std::int64_t{load<std::uint32_t>(at + 1)} * width_of(at[0]);
            check(end - at >= bytes);
            at += bytes;
        } else {
            const char* stop = static_cast<const char*>(std::memchr(at, 0, end - at));
            check(stop && (type == 'Z' || type == 'H'));
            if (first == 'X' && second == 'A') xa = static_cast<std::int32_t>(std::count(at, stop, ';'));
            if (first == 'M' && second == 'C') {
                if (const std::int64_t span = span_of(std::string_view(at, stop - at))) row.mate_end = row.mate_start + span;
            }
            at = stop + 1;
        }
    }
    row.locations = nh > 0 ? nh : x0 > 0 ? x0 : xa > 0 && row.mapq <= kAmbiguousMapq ? xa + 1 : 0;
}

ReadColumns::Row decode_record(const char* record, std::int64_t size) {
    ReadColumns::Row row;
    row.contig = load<std::int32_t>(record);
    row.start = load<std::int32_t>(record + 4);
    row.mapq = load<std::uint8_t>(record + 9);
    row.flag = load<std::uint16_t>(record + 14);
    row.mate_contig = load<std::int32_t>(record + 20);
    row.mate_start = load<std::int32_t>(record + 24);
    row.insert = load<std::int32_t>(record + 28);
    const std::int64_t operations = load<std::uint16_t>(record + 12), bases = load<std::uint32_t>(record + 16);
    const std::int64_t cigar = kFixedBytes + load<std::uint8_t>(record + 8);
    const std::int64_t tags = cigar + 4 * operations + (bases + 1) / 2 + bases;
    check(tags <= size);
    std::int64_t span = 0;
    for (std::int64_t i = 0; i < operations; ++i) {
        const auto operation = load<std::uint32_t>(record + cigar + 4 * i);
        if (kAdvancesOnReference >> (operation & 15) & 1) span += operation >> 4;
    }
    row.end = row.start + std::max<std::int64_t>(span, 1);
    read_optional_fields(record + tags, record + size, row);
    return row;
}

}  // namespace

std::size_t decode_bam(std::string_view data, int contig_count, ReadColumns& columns) {
    std::size_t used = 0;
    while (data.size() - used >= 4) {
        const std::int64_t size = load<std::int32_t>(data.data() + used);
        check(size >= kFixedBytes);
        if (data.size() - used - 4 < static_cast<std::size_t>(size)) break;
        const ReadColumns::Row row = decode_record(data.data() + used + 4, size);
        check(row.contig >= -1 && row.contig < contig_count);
        columns.add(row);
        used += 4 + size;
    }
    return used;
}

}  // namespace chipmotif
