#pragma once

#include <cstdint>
#include <vector>

namespace chipmotif {

// Aligned records of any format, in SAM's terms. formats/reads/read_columns.py describes each column.
struct ReadColumns {
    std::vector<std::int32_t> contig, mate_contig, locations;
    std::vector<std::int64_t> start, end, insert, mate_start, mate_end;
    std::vector<std::uint16_t> flag;
    std::vector<std::uint8_t> mapq;

    struct Row {
        std::int32_t contig = -1, mate_contig = -1, locations = 0;
        std::int64_t start = 0, end = 0, insert = 0, mate_start = -1, mate_end = -1;
        std::uint16_t flag = 0;
        std::uint8_t mapq = 255;
    };

    void add(const Row& row) {
        contig.push_back(row.contig);
        mate_contig.push_back(row.mate_contig);
        locations.push_back(row.locations);
        start.push_back(row.start);
        end.push_back(row.end);
        insert.push_back(row.insert);
        mate_start.push_back(row.mate_start);
        mate_end.push_back(row.mate_end);
        flag.push_back(row.flag);
        mapq.push_back(row.mapq);
    }
};

}  // namespace chipmotif
