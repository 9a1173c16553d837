// One level of each pass that differentiates a diagram, in fixed point. See slopes.py.
//
// A number lies in [0, 1) and fills a row of 64-bit words, the least significant first.
#include "kernel.hpp"

#ifndef __SIZEOF_INT128__
#include <intrin.h>
#endif

namespace {

using Word = uint64_t;
constexpr size_t MOST_WORDS = 32;

// The low word of a * b + addend + carry; the high word becomes the carry.
inline Word multiply_add(Word a, Word b, Word addend, Word &carry) {
#ifdef __SIZEOF_INT128__
    const unsigned __int128 sum = static_cast<unsigned __int128>(a) * b + addend + carry;
    carry = Word(sum >> 64);
    return Word(sum);
#else
    const Word product = a * b, partial = product + addend, sum = partial + carry;
    carry = __umulh(a, b) + (partial < product) + (sum < partial);
    return sum;
#endif
}

// Rounds down. `product` has room for 2 * words, and the result is its upper half.
inline const Word *multiply(const Word *a, const Word *b, Word *product, size_t words) {
    std::fill_n(product, 2 * words, 0);
    for (size_t i = 0; i < words; i++) {
        if (words > 2 && !a[i]) continue;
        Word carry = 0;
        for (size_t j = 0; j < words; j++)
            product[i + j] = multiply_add(a[i], b[j], product[i + j], carry);
        product[i + words] = carry;
    }
    return product + words;
}

inline void add(Word *sum, const Word *a, const Word *b, size_t words) {
    Word carry = 0;
    for (size_t i = 0; i < words; i++) sum[i] = multiply_add(a[i], 1, b[i], carry);
}

// Returns whether a < b.
inline bool subtract(Word *difference, const Word *a, const Word *b, size_t words) {
    Word carry = 1;
    for (size_t i = 0; i < words; i++) difference[i] = multiply_add(a[i], 1, ~b[i], carry);
    return !carry;
}

struct Level {
    const uint32_t *low, *high;
    size_t size, first, words;
    Word *rows;
    const Word *chance;
};

template <size_t FixedWords>
void spread_level(const Level level) {
    const size_t words = FixedWords ? FixedWords : level.words;
    Word product[2 * (FixedWords ? FixedWords : MOST_WORDS)];
    for (size_t i = 0; i < level.size; i++) {
        const Word *reach = level.rows + (level.first + i) * words;
        Word *high = level.rows + level.high[i] * words, *low = level.rows + level.low[i] * words;
        const Word *share = multiply(level.chance, reach, product, words);
        subtract(product, reach, share, words);
        add(high, high, share, words);
        add(low, low, product, words);
    }
}

template <size_t FixedWords>
void gather_level(const Level level, Word *sums) {
    const size_t words = FixedWords ? FixedWords : level.words;
    constexpr size_t room = FixedWords ? FixedWords : MOST_WORDS;
    Word product[2 * room], gap[room], gains[room] = {};
    for (size_t i = 0; i < level.size; i++) {
        Word *row = level.rows + (level.first + i) * words;
        const Word *high = level.rows + level.high[i] * words;
        const Word *low = level.rows + level.low[i] * words;
        if (subtract(gap, high, low, words)) {
            subtract(gap, low, high, words);
            add(sums + words, sums + words, multiply(row, gap, product, words), words);
            subtract(row, low, multiply(level.chance, gap, product, words), words);
        } else {
            add(gains, gains, multiply(row, gap, product, words), words);
            add(row, low, multiply(level.chance, gap, product, words), words);
        }
    }
    add(sums, sums, gains, words);
}

// Each node hands its probability of being reached on to its children.
void spread(Array<const uint32_t> low, Array<const uint32_t> high, Array<Word> rows, size_t first,
            Array<const Word> chance) {
    const size_t words = chance.size();
    (words == 2 ? spread_level<2> : words == 4 ? spread_level<4> : spread_level<0>)(
        {low.data(), high.data(), low.size(), first, words, rows.data(), chance.data()});
}

// Each node adds reach * (high - low) to the gains or the losses in `sums`, and its row turns from
// its reach into its value.
void gather(Array<const uint32_t> low, Array<const uint32_t> high, Array<Word> rows, size_t first,
            Array<const Word> chance, Array<Word> sums) {
    const size_t words = chance.size();
    (words == 2 ? gather_level<2> : words == 4 ? gather_level<4> : gather_level<0>)(
        {low.data(), high.data(), low.size(), first, words, rows.data(), chance.data()}, sums.data());
}

Bindings bindings([](nb::module_ &module) {
    module.def("spread", spread, WithoutGil());
    module.def("gather", gather, WithoutGil());
    module.attr("MOST_WORDS") = MOST_WORDS;
});

}  // namespace
