#include "bwt.hpp"

#include "bindings/arrays.hpp"

namespace chipmotif {
namespace {

const Submodule bwt("bwt", [](nb::module_& module) {
    nb::class_<BwtBuilder>(module, "BwtBuilder")
        .def("__init__",
             [](BwtBuilder* self, Vector<std::uint64_t> packed, std::int64_t length, int cover_bits, std::int64_t part_size,
                int threads) {
                 require(length > 0 && length <= 32 * static_cast<std::int64_t>(packed.size()), "packed must hold length bases");
                 require(cover_bits >= 1 && cover_bits <= 10 && part_size > 0, "cover_bits or part_size is out of range");
                 require((length >> (cover_bits - 1)) < 2'000'000'000, "the sample's ranks must fit in 32 bits");
                 without_gil([&] { return new (self) BwtBuilder(packed.data(), length, cover_bits, part_size, threads); });
             })
        .def_prop_ro("done", &BwtBuilder::done)
        .def("next_part", [](BwtBuilder& self, std::int64_t interval) {
            require(interval > 0 && (interval & (interval - 1)) == 0, "interval must be a power of two");
            BwtPart part = without_gil([&] { return self.next_part(interval); });
            return nb::make_tuple(to_numpy(std::move(part.bases)), to_numpy(std::move(part.sampled)), part.whole_text_row);
        });
});

}  // namespace
}  // namespace chipmotif
