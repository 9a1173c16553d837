// Sums over the subsets of a set of nodes, modulo one prime below 2^31. See dense/sums.py.
#include "kernel.hpp"

namespace {

struct Sum {
    int64_t top, whole, base;
};

struct Entry {
    int64_t start;
    int32_t rows, length;
};

struct Table {
    const Sum *sums;
    const Entry *entries;
    const int32_t *edges;
    uint32_t *words;
    uint64_t modulus;
    int single_count;                 // the classes of one node, which are the low bits of a set
    std::vector<int64_t> sizes;       // of the other classes
    const uint32_t *binomials;
    size_t binomial_columns;
    bool complement;                  // else each term moves down a row
};

using Choice = std::pair<int64_t, uint32_t>;  // a subset, and the number of its twins

// The subsets of the part of `top` that lies in classes of several nodes.
void list_choices(const Table &table, int64_t top, std::vector<Choice> &choices) {
    choices.assign(1, {0, 1});
    int64_t stride = int64_t(1) << table.single_count;
    for (int64_t size : table.sizes) {
        const int64_t count = top / stride % (size + 1), known = choices.size();
        const uint32_t *binomials = table.binomials + count * table.binomial_columns;
        for (int64_t taken = 1; taken <= count; taken++)
            for (int64_t i = 0; i < known; i++)
                choices.emplace_back(choices[i].first + taken * stride,
                                     uint64_t(choices[i].second) * binomials[taken] % table.modulus);
        stride *= size + 1;
    }
}

// Rows are short, so they are added in whole blocks whose surplus is masked off.
constexpr int64_t BLOCK = 8;
constexpr uint32_t MASKS[2 * BLOCK] = {~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u};

// `bound` is a multiple of the modulus near 2^62. Terms of weight 1 are too few to pass 2^63.
inline void add(int64_t *__restrict total, const uint32_t *__restrict words, int64_t size, uint32_t weight,
                int64_t bound) {
    if (weight == 1) {
        for (int64_t left = size; left > 0; left -= BLOCK, total += BLOCK, words += BLOCK) {
            const uint32_t *mask = MASKS + BLOCK - std::min(left, BLOCK);
#pragma GCC unroll 1
            for (int64_t i = 0; i < BLOCK; i++) total[i] += words[i] & mask[i];
        }
        return;
    }
    for (int64_t i = 0; i < size; i++) {
        const int64_t reduced = total[i] - bound + int64_t(uint64_t(weight) * words[i]);
        total[i] = reduced < 0 ? reduced + bound : reduced;
    }
}

VECTORISED size_t fill_entries(const Table &table, size_t next, size_t end, int64_t work_left) {
    std::vector<Choice> choices;
    std::vector<int64_t> totals;
    const int64_t bound = table.modulus << 31, singles = (int64_t(1) << table.single_count) - 1;
    for (; next < end && work_left > 0; next++) {
        const auto [top, whole, base] = table.sums[next];
        const Entry target = table.entries[next];
        const int64_t total_count = int64_t(target.rows) * target.length;
        totals.assign(total_count + BLOCK, 0);
        int64_t *const first_row = totals.data() + (table.complement ? 0 : target.length);
        list_choices(table, top, choices);
        for (auto [twins, weight] : choices) {
            for (int64_t bits = top & singles;; bits = (bits - 1) & top & singles) {
                const int64_t subset = twins + bits, shift = table.edges[whole - subset];
                const Entry term = table.entries[base + subset];
                const int64_t size = std::min<int64_t>(term.length, target.length - shift);
                for (int64_t row = 0; row < term.rows && size > 0; row++)
                    add(first_row + row * target.length + shift, table.words + term.start + row * term.length,
                        size, weight, bound);
                work_left -= 16 + int64_t(term.rows) * term.length;
                if (!bits) break;
            }
        }
        if (table.complement) totals[total_count - 1] += table.modulus - 1;
        for (int64_t i = 0; i < total_count; i++) {
            const uint64_t total = totals[i] % table.modulus;
            table.words[target.start + i] = table.complement && total ? table.modulus - total : total;
        }
    }
    return next;
}

// Fills entries from `begin` until about `work` words have been added, and returns the next entry.
size_t sum_subsets(Array<const int64_t> sums, Array<const uint8_t> entries, Array<const int32_t> edges,
                   int single_count, const std::vector<int64_t> &sizes, bool complement, int64_t work,
                   Array<const uint32_t> binomials, Array<uint32_t> words, uint64_t modulus, size_t begin) {
    const Table table{reinterpret_cast<const Sum *>(sums.data()),
                      reinterpret_cast<const Entry *>(entries.data()),
                      edges.data(), words.data(), modulus, single_count, sizes,
                      binomials.data(), binomials.shape(1), complement};
    return fill_entries(table, begin, sums.shape(0), work);
}

Bindings bindings([](nb::module_ &module) { module.def("sum_subsets", sum_subsets, WithoutGil()); });

}  // namespace
