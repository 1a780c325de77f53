// The Burrows-Wheeler transform of both strands of a genome, a part at a time, without a whole suffix array.
//
// Suffixes go into buckets by their first bases, and each part sorts a run of buckets. Long repeats would make that
// quadratic. So a difference cover is ranked first (Karkkainen 2007, Theor. Comput. Sci. 387:249): any two suffixes
// reach sampled positions after the same number of bases, fewer than the period, and those ranks end the comparison.
#pragma once

#include <cstdint>
#include <vector>

#include "large_array.hpp"

namespace chipmotif {

struct BwtPart {
    std::vector<std::uint8_t> bases;    // the one before each suffix, in the suffixes' order
    std::vector<std::int64_t> sampled;  // the starts of the suffixes whose rows are multiples of the interval
    std::int64_t whole_text_row = -1;   // the whole text has no base before it, and no entry in `bases`
};

class BwtBuilder {
public:
    // `packed` has 32 bases a word, the first in the lowest bits. The cover's period is 4^cover_bits.
    // A part holds about `part_size` suffixes, at 17 bytes each. Row 0 is the empty suffix, which no part holds.
    BwtBuilder(const std::uint64_t* packed, std::int64_t length, int cover_bits, std::int64_t part_size, int threads);

    bool done() const { return next_bucket_ == buckets(); }
    BwtPart next_part(std::int64_t interval);

private:
    struct Suffix {
        std::uint64_t key;  // the 32 bases that are compared next
        std::uint64_t start : 61, before : 2, tied : 1;
    };
    using Counts = std::vector<std::vector<std::int64_t>>;  // for each slice of the text, by bucket

    std::size_t buckets() const { return std::size_t{1} << 2 * prefix_; }
    std::uint64_t word_at(std::int64_t position) const;
    bool is_sampled(std::int64_t position) const;
    std::size_t sample_index(std::int64_t position) const;
    int compare(std::int64_t a, std::int64_t b, std::int64_t from, std::int64_t to) const;
    bool precedes(std::int64_t a, std::int64_t b, std::int64_t depth) const;
    template <class Visit>
    void scan(std::size_t first, std::size_t last, bool sample, Visit&& visit) const;
    Counts count(bool sample) const;
    std::int64_t sort_buckets(const Counts& counts, std::size_t first, std::size_t last, bool sample);
    void sort_run(Suffix* begin, Suffix* end, std::int64_t depth, bool sample) const;
    void rank_sample();

    std::int64_t size_, period_, part_size_, next_row_ = 1, room_ = 0;
    int cover_bits_, threads_, prefix_ = 1;
    std::size_t next_bucket_ = 0;
    LargeArray<std::uint64_t> text_;  // the first base in the highest bits, and As after the end
    LargeArray<std::uint32_t> ranks_;
    LargeArray<Suffix> suffixes_;
    Counts counts_;
};

}  // namespace chipmotif
