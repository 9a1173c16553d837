// One level of a fold in polynomials with natural coefficients, from the root down. See counts.py.
//
// A level has a row for each leaf, then one for each node. WORKS is its own child on both branches.
// A row holds the lowest limb of every coefficient, then the next limb of each, and so on.
#include "kernel.hpp"

namespace {

struct Shape {
    int32_t lowest, length, limbs;  // `lowest` is the power of the first coefficient
};
using Powers = std::array<std::pair<int32_t, int32_t>, 2>;     // least and greatest, by branch
using Terms = std::array<std::vector<std::array<int64_t, 3>>, 2>;  // power, limb, multiplier
constexpr size_t VECTOR = 4, CACHE_LINE = 8, ARCS_AHEAD = 4, WORDS_AHEAD = 256;

// Limbs are padded with zeros, so that their loops have no remainder.
size_t padded(size_t length) { return (length + VECTOR - 1) & -VECTOR; }

// The row that each row of the level leads to on one branch.
struct Arcs {
    const uint32_t *children;
    size_t rows;
    uint32_t offset;

    Arcs(const Array<const uint32_t> &nodes, uint32_t first_child)
        : children(nodes.data()), rows(nodes.size() + FIRST_NODE), offset(first_child - FIRST_NODE) {}

    uint32_t operator[](size_t row) const {
        return row < FIRST_NODE ? row : row_of(children[row - FIRST_NODE], offset);
    }
};

// Whether every row leads to itself on `kept`, and no row that `other` changes is read by another.
bool folds_in_place(Array<const uint32_t> kept_nodes, Array<const uint32_t> other_nodes, uint32_t first_child) {
    const Arcs kept(kept_nodes, first_child), other(other_nodes, first_child);
    for (size_t row = FIRST_NODE; row < kept.rows; row++) {
        const uint32_t target = other[row], next = other[target < other.rows ? target : FAILS];
        if ((kept[row] != row) | ((next != target) & (next != FAILS))) return false;
    }
    return true;
}

// Passes each row's range of powers to its children, and returns the length of the longest.
int32_t spread(Array<const uint32_t> low, Array<const uint32_t> high, uint32_t first_child,
               Array<const int32_t> above, Array<int32_t> below, Powers powers) {
    const auto *from = reinterpret_cast<const std::pair<int32_t, int32_t> *>(above.data());
    auto *to = reinterpret_cast<std::pair<int32_t, int32_t> *>(below.data());
    std::fill_n(to, below.shape(0), std::pair(INT32_MAX, 0));
    for (size_t branch : {0, 1}) {
        const Arcs arcs(branch ? high : low, first_child);
        const auto [least, most] = powers[branch];
        for (size_t row = WORKS; row < arcs.rows && least <= most; row++) {
            if (!from[row].second) continue;
            auto &[lowest, end] = to[arcs[row]];
            lowest = std::min(lowest, from[row].first + least);
            end = std::max(end, from[row].second + most);
        }
    }
    int32_t longest = 0;
    for (size_t row = WORKS; row < below.shape(0); row++) longest = std::max(longest, to[row].second - to[row].first);
    return longest;
}

// Sorts the arcs by their child. An arc is 2 * its row + its branch; those into a row end at
// `ends[row]`. On the branch `kept`, if there is one, only rows that change get an arc.
void group(Array<const uint32_t> low, Array<const uint32_t> high, uint32_t first_child, int kept,
           Array<uint32_t> ends_array, Array<uint32_t> sorted_array) {
    const Arcs arcs[] = {{low, first_child}, {high, first_child}};
    const size_t rows = arcs[0].rows, rows_below = ends_array.size();
    uint32_t *ends = ends_array.data(), *sorted = sorted_array.data(), total = 0;
    std::fill_n(ends, rows_below, 0);
    for (int branch : {0, 1})
        for (size_t row = WORKS; row < rows && branch != kept; row++) ends[arcs[branch][row]]++;
    for (size_t row = 0; row < rows_below; row++) {
        const uint32_t count = ends[row], own = (kept >= 0) & (row < rows) & (count > 0);
        sorted[total] = 2 * row + kept;
        ends[row] = total + own;
        total += count + own;
    }
    for (int branch : {0, 1})
        for (size_t row = WORKS; row < rows && branch != kept; row++)
            sorted[ends[arcs[branch][row]]++] = 2 * row + branch;
}

struct Rows {
    Shape *shapes;
    uint64_t *words;
    size_t stride;

    Rows(const Array<int32_t> &shapes, const Array<uint64_t> &words)
        : shapes(reinterpret_cast<Shape *>(shapes.data())), words(words.data()), stride(words.shape(1)) {}

    uint64_t *at(size_t row) const { return words + row * stride; }
};

// Calls `step` for each index below `size`, a multiple of VECTOR.
template <typename Step>
inline void each(size_t size, Step step) {
    for (size_t i = 0; i < size; i += VECTOR)
#pragma GCC ivdep
        for (size_t j = 0; j < VECTOR; j++) step(i + j);
}

// A row under way. It is all zeros between rows.
struct Sum {
    std::vector<uint64_t> words;
    int bits;
    size_t size = 0, limbs = 0;

    uint64_t *limb(size_t index) { return words.data() + index * (size + VECTOR); }

    // Moves what exceeds `bits` in each word to the next limb.
    void carry() {
        const uint64_t mask = (uint64_t(1) << bits) - 1;
        const int shift = bits;
        for (size_t index = 0; index < limbs; index++) {
            uint64_t *here = limb(index), *next = limb(index + 1), excess = 0;
            for (size_t i = 0; i < size; i++) excess |= here[i];
            if (excess <= mask) continue;
            each(size, [=](size_t i) { next[i] += here[i] >> shift, here[i] &= mask; });
            limbs = std::max(limbs, index + 2);
        }
    }
};

VECTORISED void combine_rows(const uint32_t *ends, const uint32_t *sorted, const Rows above, const Rows below,
                             const Terms &terms, int bits, size_t begin, size_t end) {
    Sum sum{std::vector<uint64_t>(3 * below.stride + 2 * VECTOR), bits};
    // Words stay below 2^bits between rows. This many of them fit in one, with room for a carry.
    const uint64_t most_load = (uint64_t(1) << (64 - bits)) - 8;
    const size_t last_arc = ends[end - 1] - 1;
    for (size_t row = begin; row < end; row++) {
        if (ends[row] == ends[row - 1]) continue;
        int32_t lowest = INT32_MAX, past = INT32_MIN;
        for (size_t arc = ends[row - 1]; arc < ends[row]; arc++) {
            const Shape &shape = above.shapes[sorted[arc] / 2];
            const auto &weight = terms[sorted[arc] % 2];
            if (!shape.length || weight.empty()) continue;
            lowest = std::min<int32_t>(lowest, shape.lowest + weight.front()[0]);
            past = std::max<int32_t>(past, shape.lowest + shape.length + weight.back()[0]);
        }
        if (past < lowest) continue;
        sum.size = padded(past - lowest), sum.limbs = 0;
        uint64_t load = 0;
        for (size_t arc = ends[row - 1]; arc < ends[row]; arc++) {
            PREFETCH(above.shapes + sorted[std::min(arc + 4 * ARCS_AHEAD, last_arc)] / 2);
            const size_t soon = sorted[std::min(arc + ARCS_AHEAD, last_arc)] / 2;
            const size_t words = std::min(padded(above.shapes[soon].length) * above.shapes[soon].limbs, WORDS_AHEAD);
            for (size_t i = 0; i < words; i += CACHE_LINE) PREFETCH(above.at(soon) + i);

            const Shape shape = above.shapes[sorted[arc] / 2];
            const size_t size = padded(shape.length);
            for (const auto [power, first_limb, multiplier] : terms[sorted[arc] % 2]) {
                if ((load += multiplier) > most_load) sum.carry(), load = 1 + multiplier;
                for (int32_t index = 0; index < shape.limbs; index++) {
                    const uint64_t *from = above.at(sorted[arc] / 2) + index * size, times = multiplier;
                    uint64_t *to = sum.limb(first_limb + index) + (shape.lowest + power - lowest);
                    if (times == 1) each(size, [=](size_t i) { to[i] += from[i]; });
                    else each(size, [=](size_t i) { to[i] += times * from[i]; });
                    sum.limbs = std::max<size_t>(sum.limbs, first_limb + index + 1);
                }
            }
        }
        sum.carry();
        for (size_t index = 0; index < sum.limbs; index++) {
            uint64_t *from = sum.limb(index), *to = below.at(row) + index * sum.size;
            each(sum.size, [=](size_t i) { to[i] = from[i], from[i] = 0; });
        }
        below.shapes[row] = {lowest, past - lowest, int32_t(sum.limbs)};
    }
}

// Gives rows `begin` to `end` the weighted sum of the rows that lead to them, if any do.
void combine(Array<const uint32_t> ends, Array<const uint32_t> sorted, Array<int32_t> shapes_above,
             Array<uint64_t> words_above, Array<int32_t> shapes, Array<uint64_t> words, const Terms &terms,
             int bits, size_t begin, size_t end) {
    combine_rows(ends.data(), sorted.data(), {shapes_above, words_above}, {shapes, words}, terms, bits, begin, end);
}

Bindings bindings([](nb::module_ &module) {
    module.def("folds_in_place", folds_in_place, WithoutGil());
    module.def("spread", spread, WithoutGil());
    module.def("group", group, WithoutGil());
    module.def("combine", combine, WithoutGil());
});

}  // namespace
