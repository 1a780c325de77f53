// A run of bases is an Euler path through the graph whose vertices are its words of `order` bases.
// Every such path is equally likely if each vertex's last exit comes from a random tree that leads
// to the final vertex, and its other exits come in random order (Kandel et al. 1996). Wilson's
// loop-erased walk draws the tree.
#include "shuffle.hpp"

#include <algorithm>
#include <utility>

#include "parallel.hpp"
#include "random.hpp"

namespace chipmotif {
namespace {

class Shuffler {
public:
    explicit Shuffler(int order) : order_(order), mask_((1u << 2 * order) - 1), vertices_(mask_ + 1) {}

    void shuffle(std::uint8_t* bases, std::int64_t length, Random random) {
        if (length <= order_ + 1) return;
        // A write of a byte may alias any member, so the loops work on local copies.
        const unsigned mask = mask_;
        const int order = order_;
        Vertex* const vertices = vertices_.data();
        const auto walk = [&](auto&& step) {
            unsigned vertex = 0;
            for (int i = 0; i < order; ++i) vertex = (vertex << 2 | bases[i]) & mask;
            for (std::int64_t i = order; i < length; ++i) vertex = (vertex << 2 | step(vertices[vertex], i)) & mask;
            return vertex;
        };
        std::fill(vertices_.begin(), vertices_.end(), Vertex{});
        walk([&](Vertex& from, std::int64_t i) { return ++from.count, bases[i]; });
        exits_.resize(length);
        std::uint8_t* next = exits_.data();
        for (Vertex& vertex : vertices_) vertex.end = std::exchange(next, next + vertex.count);
        order_exits(walk([&](Vertex& from, std::int64_t i) { return *from.end++ = bases[i]; }), random);
        walk([&](Vertex& from, std::int64_t i) { return bases[i] = *--from.end; });
    }

private:
    struct Vertex {
        std::uint8_t* end = nullptr;  // of its exits, which lie together in exits_
        std::uint32_t count = 0, last_exit = 0;
        bool in_tree = false;

        std::uint8_t* exits() const { return end - count; }
    };

    unsigned parent(unsigned v) const { return (v << 2 | vertices_[v].exits()[vertices_[v].last_exit]) & mask_; }

    // Exits are used from the back, so the tree's exit goes to the front.
    void order_exits(unsigned final_vertex, Random random) {
        vertices_[final_vertex].in_tree = true;
        for (unsigned start = 0; start <= mask_; ++start) {
            if (!vertices_[start].count) continue;
            for (unsigned v = start; !vertices_[v].in_tree; v = parent(v)) vertices_[v].last_exit = random.below(vertices_[v].count);
            for (unsigned v = start; !vertices_[v].in_tree; v = parent(v)) vertices_[v].in_tree = true;
        }
        for (unsigned v = 0; v <= mask_; ++v) {
            if (!vertices_[v].count) continue;
            std::uint8_t* const exits = vertices_[v].exits();
            const std::size_t fixed = v != final_vertex;
            if (fixed) std::swap(exits[0], exits[vertices_[v].last_exit]);
            for (std::size_t i = vertices_[v].count - 1; i > fixed; --i) {
                std::swap(exits[i], exits[fixed + random.below(i - fixed + 1)]);
            }
        }
    }

    int order_;
    unsigned mask_;
    std::vector<Vertex> vertices_;
    std::vector<std::uint8_t> exits_;
};

}  // namespace

std::vector<std::uint8_t> shuffle(const Text& text, int order, std::uint64_t seed, int threads) {
    std::vector<std::uint8_t> codes(text.codes, text.codes + text.size());
    parallel_chunks(text.count, 512, threads, [&](std::size_t, std::size_t first, std::size_t last) {
        Shuffler shuffler(order);
        for (std::int64_t begin = text.starts[first], end; begin < text.starts[last]; begin = end + 1) {
            for (end = begin; codes[end] < kUnknown;) ++end;
            shuffler.shuffle(codes.data() + begin, end - begin, Random(seed, begin));
        }
    });
    return codes;
}

}  // namespace chipmotif
