// One level of a fold in polynomials with natural coefficients. See counts.py.
//
// A node's polynomial is a row of coefficients, each of `limbs` words, least significant first.
// Rows 0 and 1 of every level are the leaves, which are their own children.
#include "kernel.hpp"

namespace {

struct Span {
    int64_t start, lowest, length;  // in coefficients; `lowest` is the first one's power
};
using Term = std::array<uint64_t, 4>;  // branch, power, limb, multiplier
constexpr size_t ROWS_AHEAD = 2, WORDS_IN_CACHE_LINE = 8;

struct Arcs {
    const uint32_t *children[2];
    size_t first_child;

    size_t child(size_t row, size_t branch) const {
        if (row < FIRST_NODE) return row;
        const size_t node = children[branch][row - FIRST_NODE];
        return node < FIRST_NODE ? node : node - first_child + FIRST_NODE;
    }
};

// Finds the powers that each row can hold, and returns the number of coefficients in the level.
int64_t lay_out(Array<const uint32_t> low, Array<const uint32_t> high, size_t first_child,
                Array<const int64_t> spans_below, Array<int64_t> spans,
                std::array<std::pair<int64_t, int64_t>, 2> powers) {
    const Arcs arcs{{low.data(), high.data()}, first_child};
    const Span *below = reinterpret_cast<const Span *>(spans_below.data());
    Span *here = reinterpret_cast<Span *>(spans.data());
    int64_t start = 0;
    for (size_t row = 0; row < low.size() + FIRST_NODE; row++) {
        int64_t lowest = INT32_MAX, end = 0;
        for (size_t branch : {0, 1}) {
            const Span &child = below[arcs.child(row, branch)];
            const auto [least, most] = powers[branch];
            if (!child.length || most < least) continue;
            lowest = std::min(lowest, child.lowest + least);
            end = std::max(end, child.lowest + child.length + most);
        }
        here[row] = {start, lowest, std::max<int64_t>(end - lowest, 0)};
        start += here[row].length;
    }
    return start;
}

struct Rows {
    const Span *spans;
    uint64_t *words;
    size_t limbs;

    uint64_t *at(const Span &span) const { return words + span.start * limbs; }
};

inline void add(uint64_t *__restrict sum, const uint64_t *__restrict words, size_t size, uint64_t times) {
    if (times == 1)
        for (size_t i = 0; i < size; i++) sum[i] += words[i];
    else
        for (size_t i = 0; i < size; i++) sum[i] += times * words[i];
}

VECTORISED void combine_rows(const Arcs &arcs, const Rows &below, const Rows &here,
                             const std::vector<Term> &terms, int carry_bits, size_t begin, size_t end) {
    for (size_t row = begin; row < end; row++) {
        for (size_t branch = 0; branch < 2 && row + ROWS_AHEAD < end; branch++) {
            const Span &soon = below.spans[arcs.child(row + ROWS_AHEAD, branch)];
            for (size_t i = 0; i < soon.length * below.limbs; i += WORDS_IN_CACHE_LINE)
                PREFETCH(below.at(soon) + i);
            PREFETCH(below.spans + arcs.child(std::min(row + 4 * ROWS_AHEAD, end - 1), branch));
        }
        const Span span = here.spans[row];
        const size_t size = span.length * here.limbs;
        uint64_t *sum = here.at(span);
        std::fill_n(sum, size, 0);
        for (auto [branch, power, limb, multiplier] : terms) {
            const Span child = below.spans[arcs.child(row, branch)];
            if (!child.length) continue;
            // The caller's bound on the coefficients leaves the top `limb` words of each empty.
            uint64_t *target = sum + (child.lowest + power - span.lowest) * here.limbs + limb;
            if (below.limbs == here.limbs)
                add(target, below.at(child), child.length * here.limbs - limb, multiplier);
            else
                for (int64_t i = 0; i < child.length; i++)
                    for (size_t j = 0; j < std::min<size_t>(below.limbs, here.limbs - limb); j++)
                        target[i * here.limbs + j] += multiplier * below.at(child)[i * below.limbs + j];
        }
        uint64_t carry = 0;
        for (size_t i = 0; carry_bits && i < size; i++) {
            carry += sum[i];
            sum[i] = carry & ((uint64_t(1) << carry_bits) - 1);
            carry >>= carry_bits;
        }
    }
}

// Fills rows `begin` to `end`. Unless `carry_bits` is 0, each word is then cut to that many bits.
void combine(Array<const uint32_t> low, Array<const uint32_t> high, size_t first_child,
             Array<const int64_t> spans_below, Array<uint64_t> words_below, Array<const int64_t> spans,
             Array<uint64_t> words, const std::vector<Term> &terms, int carry_bits, size_t begin,
             size_t end) {
    combine_rows({{low.data(), high.data()}, first_child},
                 {reinterpret_cast<const Span *>(spans_below.data()), words_below.data(), words_below.shape(1)},
                 {reinterpret_cast<const Span *>(spans.data()), words.data(), words.shape(1)},
                 terms, carry_bits, begin, end);
}

Bindings bindings([](nb::module_ &module) {
    module.def("lay_out", lay_out, WithoutGil());
    module.def("combine", combine, WithoutGil());
});

}  // namespace
