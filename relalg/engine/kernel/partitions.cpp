// One level of the frontier diagram of an undirected network. See partitions.py.
//
// A state is one byte a slot: 0 for no working node, else the label of the node's block, with
// MARK set if the block holds a terminal.
#include "kernel.hpp"

namespace {

enum Kind { ENTER, ENTER_TERMINAL, LINK, LINK_AND_TEST, LEAVE };
using Action = std::array<int, 4>;  // kind, slot, other slot, subject
using Actions = std::vector<Action>;

constexpr uint8_t MARK = 0x80, LABEL = 0x7f, UNDECIDED = FIRST_NODE;
constexpr size_t BATCH = 128;

struct Level {
    const uint8_t *states;
    size_t size;
    const Actions *actions[2];
    uint32_t *children[2];
    uint32_t departures[LABEL + 1];  // by label
    uint32_t *table;
    size_t table_mask;
    uint8_t *found;
    uint32_t found_count, first_child;
};

// Each action runs over a whole batch, so that its loop is short and free of branches.
template <int Width>
struct Batch {
    alignas(64) uint8_t states[BATCH][Width];
    uint8_t outcomes[BATCH];
    size_t places[BATCH];

    void link(size_t size, int slot, int other, bool test, const uint32_t *departures) {
        for (size_t i = 0; i < size; i++) {
            uint8_t *state = states[i];
            const uint8_t a = state[slot], b = state[other];
            const uint8_t later = departures[a & LABEL] > departures[b & LABEL] ? a : b;
            const uint8_t joined = later | ((a | b) & MARK);
            if (!a || !b) continue;
#pragma GCC unroll 1
            for (int j = 0; j < Width; j++)
                state[j] = (state[j] == a) | (state[j] == b) ? joined : state[j];
            if (test && (a & b & MARK)) {
                uint64_t words[Width / 8], others = 0;
                uint8_t rest[Width];
#pragma GCC unroll 1
                for (int j = 0; j < Width; j++) rest[j] = state[j] == joined ? 0 : state[j] & MARK;
                std::memcpy(words, rest, Width);
                for (uint64_t word : words) others |= word;
                if (!others && outcomes[i] == UNDECIDED) outcomes[i] = WORKS;
            }
        }
    }

    void leave(size_t size, int slot) {
        const uint8_t last_of_marked_block = MARK | (slot + 1);
        for (size_t i = 0; i < size; i++) {
            const bool cut_off = states[i][slot] == last_of_marked_block;
            outcomes[i] = cut_off & (outcomes[i] == UNDECIDED) ? uint8_t(FAILS) : outcomes[i];
            states[i][slot] = 0;
        }
    }

    void advance(const Level &level, size_t begin, size_t size, const Actions &actions) {
        std::memcpy(states, level.states + begin * Width, size * Width);
        std::memset(outcomes, UNDECIDED, size);
        for (auto [kind, slot, other, subject] : actions) {
            if (kind == LEAVE) {
                leave(size, slot);
            } else if (kind == LINK || kind == LINK_AND_TEST) {
                link(size, slot, other, kind == LINK_AND_TEST, level.departures);
            } else {
                const uint8_t label = (slot + 1) | (kind == ENTER_TERMINAL ? MARK : 0);
                for (size_t i = 0; i < size; i++) states[i][slot] = label;
            }
        }
        for (size_t i = 0; i < size; i++) {
            uint64_t words[Width / 8], hash = 0;
            std::memcpy(words, states[i], Width);
            for (uint64_t word : words) hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
            hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
            places[i] = hash >> 31 & level.table_mask;
            PREFETCH(level.table + places[i]);
        }
    }
};

template <int Width>
uint32_t expand_level(const Level &level) {
    Batch<Width> batches[2];
    uint32_t *const table = level.table;  // 0 for empty, else 1 + the index in `found`
    uint8_t *const found = level.found;
    const size_t mask = level.table_mask;
    uint32_t count = level.found_count;
    for (size_t begin = 0; begin < level.size; begin += BATCH) {
        const size_t size = std::min(BATCH, level.size - begin);
        for (int works : {0, 1}) batches[works].advance(level, begin, size, *level.actions[works]);
        for (auto &batch : batches)
            for (size_t i = 0; i < size; i++)
                PREFETCH(found + size_t(std::max(table[batch.places[i]], 1u) - 1) * Width);
        for (size_t i = 0; i < size; i++) {
            for (int works : {0, 1}) {
                const auto &batch = batches[works];
                uint32_t child = batch.outcomes[i];
                if (child == UNDECIDED) {
                    size_t place = batch.places[i];
                    while (table[place] &&
                           std::memcmp(found + size_t(table[place] - 1) * Width, batch.states[i], Width))
                        place = (place + 1) & mask;
                    if (!table[place]) {
                        std::memcpy(found + size_t(count) * Width, batch.states[i], Width);
                        table[place] = ++count;
                    }
                    child = level.first_child + table[place] - 1;
                }
                level.children[works][begin + i] = child;
            }
        }
    }
    return count;
}

VECTORISED uint32_t expand_at_width(const Level &level, size_t width) {
    return width == 16   ? expand_level<16>(level)
           : width == 32 ? expand_level<32>(level)
                         : expand_level<128>(level);
}

// Adds the children of `states` to `found`, and returns how many states that now holds.
uint32_t expand(Array<const uint8_t> states, const Actions &if_fails, const Actions &if_works,
                const std::vector<uint32_t> &departures, Array<uint32_t> table, Array<uint8_t> found,
                uint32_t found_count, uint32_t first_child, Array<uint32_t> low, Array<uint32_t> high) {
    Level level{states.data(), states.shape(0), {&if_fails, &if_works}, {low.data(), high.data()},
                {}, table.data(), table.size() - 1, found.data(), found_count, first_child};
    std::copy(departures.begin(), departures.end(), level.departures + 1);
    return expand_at_width(level, states.shape(1));
}

Bindings bindings([](nb::module_ &module) { module.def("expand", expand, WithoutGil()); });

}  // namespace
