// One level of each pass that differentiates a diagram, in fixed point. See slopes.py.
//
// A number lies in [0, 1) and fills a row of 64-bit words, the least significant first.
#include "kernel.hpp"

#ifndef __SIZEOF_INT128__
#include <intrin.h>
#elif defined(__x86_64__)
#include <x86intrin.h>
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

// Leaves out the terms below the last word, so it is too small by at most `words` + 1 units.
// `product` has room for `words` + 1, and the result follows its first.
inline const Word *multiply(const Word *a, const Word *b, Word *product, size_t words) {
    product[0] = 0;
    for (size_t i = 0; i < words; i++) {
        Word carry = 0;
        if (words <= 4 || a[i])
            for (size_t j = 0; j <= i; j++)
                product[j] = multiply_add(a[i], b[words - 1 - i + j], product[j], carry);
        product[i + 1] = carry;
    }
    return product + 1;
}

inline Word add_with_carry(Word a, Word b, unsigned char &carry) {
#ifdef __x86_64__
    unsigned long long sum;
    carry = _addcarry_u64(carry, a, b, &sum);
#else
    const Word partial = a + b, sum = partial + carry;
    carry = partial < a || sum < partial;
#endif
    return sum;
}

inline void add(Word *sum, const Word *a, const Word *b, size_t words) {
    unsigned char carry = 0;
    for (size_t i = 0; i < words; i++) sum[i] = add_with_carry(a[i], b[i], carry);
}

// Returns whether a < b.
inline bool subtract(Word *difference, const Word *a, const Word *b, size_t words) {
    unsigned char carry = 1;
    for (size_t i = 0; i < words; i++) difference[i] = add_with_carry(a[i], ~b[i], carry);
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
    constexpr size_t room = FixedWords ? FixedWords : MOST_WORDS;
    Word product[room + 1], rest[room];
    for (size_t i = 0; i < level.size; i++) {
        const Word *reach = level.rows + (level.first + i) * words;
        Word *high = level.rows + level.high[i] * words, *low = level.rows + level.low[i] * words;
        const Word *share = multiply(level.chance, reach, product, words);
        subtract(rest, reach, share, words);
        add(high, high, share, words);
        add(low, low, rest, words);
    }
}

template <size_t FixedWords>
void gather_level(const Level level, Word *sums) {
    const size_t words = FixedWords ? FixedWords : level.words;
    constexpr size_t room = FixedWords ? FixedWords : MOST_WORDS;
    Word product[room + 1], gap[room], gains[room] = {};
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
