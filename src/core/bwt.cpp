#include "bwt.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "parallel.hpp"

namespace chipmotif {
namespace {

constexpr int kWord = 32;
constexpr int kLongestPrefix = 8;          // with more buckets, counting and filling them miss the cache at every base
constexpr std::int64_t kKeyedDepth = 256;  // copies that agree this far are few, and are compared pair by pair
constexpr std::size_t kFewestCounted = 64, kMostCounted = 1 << 24;  // counting needs a copy, which this bounds
constexpr int kMostCountedBits = 16;
constexpr std::ptrdiff_t kFetchedAhead = 48;
constexpr std::size_t kWordsPerTask = 1 << 16, kBucketsPerTask = 8;

// One pass of counting sort leaves a few keys to each comparison sort.
template <class Item>
void sort_by_key(Item* begin, Item* end) {
    const auto by_key = [](const Item& a, const Item& b) { return a.key < b.key; };
    const std::size_t size = end - begin;
    if (size < kFewestCounted || size > kMostCounted) return std::sort(begin, end, by_key);
    const int bits = std::min(kMostCountedBits, 63 - __builtin_clzll(size));
    // Fresh memory for each bucket would cost a third of the time, in page faults.
    thread_local std::vector<Item> items;
    thread_local std::vector<std::uint32_t> places;
    items.assign(begin, end);
    places.assign((1 << bits) + 1, 0);
    for (const Item& one : items) ++places[(one.key >> (64 - bits)) + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    for (const Item& one : items) begin[places[one.key >> (64 - bits)]++] = one;
    for (std::uint32_t digit = 0, first = 0; first < size; first = places[digit++])
        if (places[digit] - first > 1) std::sort(begin + first, begin + places[digit], by_key);
}

}  // namespace

BwtBuilder::BwtBuilder(const std::uint64_t* packed, std::int64_t length, int cover_bits, std::int64_t part_size, int threads)
    : size_(2 * length), period_(std::int64_t{1} << 2 * cover_bits), part_size_(part_size), cover_bits_(cover_bits),
      threads_(std::max(threads, 1)), text_((size_ + period_ + kKeyedDepth) / kWord + 8) {
    while (prefix_ < kLongestPrefix && size_ >> 2 * prefix_ > 1024) ++prefix_;
    const auto base = [&](std::int64_t at) { return packed[at / kWord] >> 2 * (at % kWord) & 3; };
    parallel_chunks(chunk_count(size_, kWord), kWordsPerTask, threads_, [&](std::size_t, std::size_t begin, std::size_t end) {
        for (std::int64_t at = begin * kWord; at < std::min<std::int64_t>(end * kWord, size_); ++at)
            text_[at / kWord] |= (at < length ? base(at) : 3 - base(size_ - 1 - at)) << (62 - 2 * (at % kWord));
    });
    rank_sample();
    counts_ = count(false);
}

std::uint64_t BwtBuilder::word_at(std::int64_t position) const {
    const int shift = 2 * (position & (kWord - 1));
    return text_[position >> 5] << shift | text_[(position >> 5) + 1] >> 1 >> (63 - shift);
}

// With r = 2^cover_bits, the cover holds the first r positions of each period, and every r-th one.
bool BwtBuilder::is_sampled(std::int64_t position) const {
    return (position & (period_ - 1)) >> cover_bits_ == 0 || (position & ((1 << cover_bits_) - 1)) == 0;
}

std::size_t BwtBuilder::sample_index(std::int64_t position) const {
    const std::int64_t root = 1 << cover_bits_, offset = position & (period_ - 1);
    return (position >> 2 * cover_bits_) * 2 * root + (offset < root ? offset : root + (offset >> cover_bits_));
}

// It may look at up to 31 bases beyond `to`, which can only settle a tie early.
int BwtBuilder::compare(std::int64_t a, std::int64_t b, std::int64_t from, std::int64_t to) const {
    for (std::int64_t depth = from; depth < to; depth += kWord) {
        const std::uint64_t first = word_at(a + depth), second = word_at(b + depth);
        if (first != second) return first < second ? -1 : 1;
    }
    return 0;
}

// The two suffixes agree in their first `depth` bases.
bool BwtBuilder::precedes(std::int64_t a, std::int64_t b, std::int64_t depth) const {
    const std::int64_t reach = (((a - b) & ((1 << cover_bits_) - 1)) - a) & (period_ - 1);
    if (const int order = compare(a, b, depth, reach)) return order < 0;
    if (std::max(a, b) + reach >= size_) return a > b;  // one has ended, so it is a prefix of the other
    return ranks_[sample_index(a + reach)] < ranks_[sample_index(b + reach)];
}

// Calls visit(slice, bucket, start) for the suffixes of the buckets [first, last), with a slice of the text a thread.
template <class Visit>
void BwtBuilder::scan(std::size_t first, std::size_t last, bool sample, Visit&& visit) const {
    const std::size_t words = chunk_count(size_, kWord), span = last - first;
    const int shift = 64 - 2 * prefix_;
    parallel_chunks(words, chunk_count(words, threads_), threads_, [&](std::size_t slice, std::size_t begin, std::size_t end) {
        for (std::size_t word = begin; word < end; ++word) {
            // Few positions are chosen, and a branch for each would mostly be mispredicted.
            const std::uint64_t high = text_[word], low = text_[word + 1];
            std::uint32_t chosen = 0;
            if (sample) {
                for (int i = 0; i < kWord; ++i) chosen |= std::uint32_t{is_sampled(word * kWord + i)} << i;
            } else {
#pragma GCC unroll 32
                for (int i = 0; i < kWord; ++i)
                    chosen |= std::uint32_t{((high << 2 * i | low >> 1 >> (63 - 2 * i)) >> shift) - first < span} << i;
            }
            for (; chosen; chosen &= chosen - 1) {
                const std::int64_t start = word * kWord + __builtin_ctz(chosen);
                if (start < size_) visit(slice, word_at(start) >> shift, start);
            }
        }
    });
}

BwtBuilder::Counts BwtBuilder::count(bool sample) const {
    Counts counts(threads_, std::vector<std::int64_t>(buckets()));
    scan(0, buckets(), sample, [&](std::size_t slice, std::size_t bucket, std::int64_t) { ++counts[slice][bucket]; });
    return counts;
}

// The sample is sorted by one period only, and each suffix is marked if it ties with the one before it.
void BwtBuilder::sort_run(Suffix* begin, Suffix* end, std::int64_t depth, bool sample) const {
    sort_by_key(begin, end);
    depth += kWord;
    for (Suffix *last, *fetched = begin + 1; begin < end; begin = last) {
        // The text of a tie lies anywhere in memory, so it is asked for before it is needed.
        for (fetched = std::max(fetched, begin + 1); fetched < end && fetched - begin < kFetchedAhead; ++fetched)
            if (fetched->key == fetched[-1].key)
                for (const Suffix* one : {fetched - 1, fetched}) __builtin_prefetch(&text_[(one->start + depth) / kWord]);
        for (last = begin + 1; last < end && last->key == begin->key;) ++last;
        if (last - begin == 1) continue;
        if (last - begin > 2 && depth < kKeyedDepth) {
            for (Suffix* one = begin; one < last; ++one) one->key = word_at(one->start + depth);
            sort_run(begin, last, depth, sample);
        } else if (sample) {
            const auto order = [&](const Suffix& a, const Suffix& b) { return compare(a.start, b.start, depth, period_); };
            std::sort(begin, last, [&](const Suffix& a, const Suffix& b) { return order(a, b) < 0; });
            for (Suffix* one = begin + 1; one < last; ++one) one->tied = order(one[-1], *one) == 0;
        } else {
            std::sort(begin, last, [&](const Suffix& a, const Suffix& b) { return precedes(a.start, b.start, depth); });
        }
    }
}

// Returns how many of `suffixes_` it has filled.
std::int64_t BwtBuilder::sort_buckets(const Counts& counts, std::size_t first, std::size_t last, bool sample) {
    Counts places(counts.size(), std::vector<std::int64_t>(last - first));
    std::vector<std::int64_t> edges{0};
    for (std::size_t bucket = first; bucket < last; ++bucket) {
        edges.push_back(edges.back());
        for (std::size_t slice = 0; slice < counts.size(); ++slice)
            places[slice][bucket - first] = std::exchange(edges.back(), edges.back() + counts[slice][bucket]);
    }
    if (edges.back() > room_) {  // pages that are never touched cost nothing, so there is room for larger parts
        suffixes_ = LargeArray<Suffix>();
        suffixes_ = LargeArray<Suffix>(room_ = edges.back() + edges.back() / 8);
    }
    Suffix* suffixes = &suffixes_[0];
    scan(first, last, sample, [&](std::size_t slice, std::size_t bucket, std::int64_t start) {
        const std::uint64_t before = start ? word_at(start - 1) >> 62 : 0;
        suffixes[places[slice][bucket - first]++] = {word_at(start + prefix_), static_cast<std::uint64_t>(start), before, 0};
    });
    parallel_chunks(last - first, kBucketsPerTask, threads_, [&](std::size_t, std::size_t begin, std::size_t end) {
        for (; begin < end; ++begin) sort_run(suffixes + edges[begin], suffixes + edges[begin + 1], prefix_, sample);
    });
    return edges.back();
}

// Ties are settled by prefix doubling, since a sampled position stays one when a multiple of the period is added.
void BwtBuilder::rank_sample() {
    const std::int64_t size = sort_buckets(count(true), 0, buckets(), true);
    Suffix* suffixes = &suffixes_[0];
    ranks_ = LargeArray<std::uint32_t>(sample_index(size_ / period_ * period_ + period_));
    using Runs = std::vector<std::pair<std::int64_t, std::int64_t>>;
    Runs ties;
    const auto rank = [&](std::int64_t begin, std::int64_t end) {
        for (std::int64_t last; begin < end; begin = last) {
            for (last = begin; last < end && (last == begin || suffixes[last].tied); ++last)
                ranks_[sample_index(suffixes[last].start)] = static_cast<std::uint32_t>(begin);
            if (last - begin > 1) ties.emplace_back(begin, last);
        }
    };
    rank(0, size);
    for (std::int64_t depth = period_; !ties.empty(); depth *= 2) {
        const Runs runs = std::exchange(ties, {});
        for (const auto& [begin, end] : runs)
            for (Suffix* one = suffixes + begin; one < suffixes + end; ++one) {
                const std::int64_t start = one->start;  // of those that have ended, the shortest comes first
                one->key = start + depth < size_ ? size_ + 1 + ranks_[sample_index(start + depth)] : size_ - start;
            }
        for (const auto& [begin, end] : runs) {
            std::sort(suffixes + begin, suffixes + end, [](const Suffix& a, const Suffix& b) { return a.key < b.key; });
            for (std::int64_t i = begin + 1; i < end; ++i) suffixes[i].tied = suffixes[i].key == suffixes[i - 1].key;
            rank(begin, end);
        }
    }
}

BwtPart BwtBuilder::next_part(std::int64_t interval) {
    const std::size_t first = next_bucket_;
    for (std::int64_t taken = 0; !done() && taken < part_size_; ++next_bucket_)
        for (const auto& slice : counts_) taken += slice[next_bucket_];
    const std::int64_t size = sort_buckets(counts_, first, next_bucket_, false);
    BwtPart result;
    result.bases.reserve(size);
    result.sampled.reserve(size / interval + 1);
    for (std::int64_t i = 0; i < size; ++i, ++next_row_) {
        const Suffix& one = suffixes_[i];
        if ((next_row_ & (interval - 1)) == 0) result.sampled.push_back(one.start);
        if (one.start) result.bases.push_back(one.before);
        else result.whole_text_row = next_row_;
    }
    return result;
}

}  // namespace chipmotif
