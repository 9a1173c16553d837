// One level of the fold of Tutte polynomials, modulo one number. See tutte/table.py.
#include "kernel.hpp"

namespace {

struct Row {
    int64_t start, length;
};

// Where the two terms of a row of a minor lie in the level below.
struct Terms {
    Row deleted, contracted;
    int64_t x_power;  // of the contraction: 1 for a bridge

    int64_t length() const { return std::max(deleted.length, contracted.length + x_power); }
};

struct Level {
    const uint32_t *deleted, *contracted;
    const int64_t *below;
    size_t columns_below;

    Row row(size_t minor, size_t y_power) const {
        if (y_power >= columns_below - 1) return {0, 0};  // as is a power of -1, which wraps round
        const int64_t *start = below + minor * columns_below + y_power;
        return {start[0], start[1] - start[0]};
    }

    Terms terms(size_t minor, size_t y_power) const {
        const bool loop = contracted[minor] == FAILS, bridge = deleted[minor] == FAILS;
        const Row within = row(contracted[minor], y_power);
        return {row(deleted[minor], y_power - loop), within, bridge && within.length};
    }
};

void lay_out_minors(Array<const uint32_t> deleted, Array<const uint32_t> contracted,
                    Array<const int64_t> below, Array<int64_t> layout) {
    const Level level{deleted.data(), contracted.data(), below.data(), below.shape(1)};
    const size_t minors = layout.shape(0), rows = layout.shape(1) - 1;
    int64_t *next = layout.data(), start = 0;
    for (size_t minor = 0; minor < minors; minor++) {
        *next++ = start;
        for (size_t row = 0; row < rows; row++) *next++ = start += level.terms(minor, row).length();
    }
}

VECTORISED void add_rows(const Level &level, const int64_t *layout, size_t rows, const int64_t *below,
                         int64_t *words, int64_t modulus, size_t begin, size_t end) {
    for (size_t minor = begin; minor < end; minor++) {
        const int64_t *starts = layout + minor * (rows + 1);
        for (size_t row = 0; row < rows && starts[row] < starts[rows]; row++) {
            auto [longer, shorter, x_power] = level.terms(minor, row);
            if (longer.length < shorter.length) std::swap(longer, shorter);
            int64_t *__restrict sum = words + starts[row];
            if (x_power) *sum++ = 0;
            const int64_t *a = below + longer.start, *b = below + shorter.start;
            for (int64_t i = 0; i < shorter.length; i++) {
                const int64_t reduced = a[i] + b[i] - modulus;
                sum[i] = reduced < 0 ? reduced + modulus : reduced;
            }
            std::copy(a + shorter.length, a + longer.length, sum + shorter.length);
        }
    }
}

// Fills the words of minors `begin` to `end`.
void add_minors(Array<const uint32_t> deleted, Array<const uint32_t> contracted,
                Array<const int64_t> layout_below, Array<const int64_t> layout,
                Array<const int64_t> below, Array<int64_t> words, int64_t modulus, size_t begin, size_t end) {
    add_rows({deleted.data(), contracted.data(), layout_below.data(), layout_below.shape(1)},
             layout.data(), layout.shape(1) - 1, below.data(), words.data(), modulus, begin, end);
}

Bindings bindings([](nb::module_ &module) {
    module.def("lay_out_minors", lay_out_minors, WithoutGil());
    module.def("add_minors", add_minors, WithoutGil());
});

}  // namespace
