// One branch of one level of the frontier diagram of an undirected network. See partitions.py.
//
// A state is one byte a slot: 0 for no working node, else 1 + the lowest slot of the node's block,
// with MARK set if the block holds a terminal.
#include "kernel.hpp"

namespace {

enum Kind { ENTER, ENTER_TERMINAL, LINK, LINK_AND_TEST, LEAVE };
using Actions = std::vector<std::array<int, 3>>;  // kind, slot, other slot

constexpr uint8_t MARK = 0x80, LABEL = 0x7f, UNDECIDED = FIRST_NODE;
constexpr size_t BATCH = 256;

struct Branch {
    const uint8_t *states;
    size_t size;
    const Actions &actions;
    uint32_t *children;
    uint32_t *table;  // 0 for empty, else 1 + the index in `found`
    size_t table_mask;
    uint8_t *found;
    uint32_t found_count, first_child;
};

// Each action runs over a whole batch, so that its loop is short and free of branches.
template <int Width>
struct Batch {
    alignas(64) uint8_t states[BATCH][Width];
    uint8_t outcomes[BATCH];
    size_t size;

    static void relabel(uint8_t *state, uint8_t a, uint8_t b, uint8_t label) {
#pragma GCC unroll 1
        for (int j = 0; j < Width; j++) state[j] = (state[j] == a) | (state[j] == b) ? label : state[j];
    }

    // 1 + the lowest slot for which `holds` is true, or 0.
    template <typename Test>
    static uint8_t first_slot(const uint8_t *state, Test holds) {
        uint8_t hits[Width];
#pragma GCC unroll 1
        for (int j = 0; j < Width; j++) hits[j] = holds(state[j]) ? 0xff : 0;
        uint8_t first = 0;
        for (int j = Width - 8; j >= 0; j -= 8) {
            uint64_t word;
            std::memcpy(&word, hits + j, 8);
            const uint8_t slot = j + 1 + std::countr_zero(word) / 8;
            first ^= (first ^ slot) & -uint8_t(word != 0);
        }
        return first;
    }

    void link(int slot, int other, bool test) {
        for (size_t i = 0; i < size; i++) {
            const uint8_t a = states[i][slot], b = states[i][other];
            if (!a || !b) continue;
            const uint8_t joined = std::min(a & LABEL, b & LABEL) | ((a | b) & MARK);
            relabel(states[i], a, b, joined);
            if (!test) continue;
            const auto apart = [=](uint8_t label) { return (label >= MARK) & (label != joined); };
            const bool connected = (a & b & MARK) && !first_slot(states[i], apart);
            outcomes[i] = connected & (outcomes[i] == UNDECIDED) ? uint8_t(WORKS) : outcomes[i];
        }
    }

    void leave(int slot) {
        uint8_t labels[BATCH];
        for (size_t i = 0; i < size; i++) labels[i] = std::exchange(states[i][slot], 0);
        for (size_t i = 0; i < size; i++) {
            const uint8_t old = labels[i];
            if (!old) continue;
            const uint8_t heir = first_slot(states[i], [=](uint8_t label) { return label == old; });
            relabel(states[i], old, old, heir | (old & MARK));
            const bool cut_off = (heir == 0) & (old >= MARK) & (outcomes[i] == UNDECIDED);
            outcomes[i] &= cut_off - 1;  // to FAILS
        }
    }

    void advance(const uint8_t *from, const Actions &actions) {
        std::memcpy(states, from, size * Width);
        std::memset(outcomes, UNDECIDED, size);
        for (auto [kind, slot, other] : actions) {
            if (kind == LEAVE) {
                leave(slot);
            } else if (kind == LINK || kind == LINK_AND_TEST) {
                link(slot, other, kind == LINK_AND_TEST);
            } else {
                const uint8_t label = (slot + 1) | (kind == ENTER_TERMINAL ? MARK : 0);
                for (size_t i = 0; i < size; i++) states[i][slot] = label;
            }
        }
    }

    uint64_t hash(size_t i) const {
        uint64_t words[Width / 8], mixed = 0;
        std::memcpy(words, states[i], Width);
        for (uint64_t word : words) mixed = (mixed ^ mixed >> 29 ^ word) * 0x9e3779b97f4a7c15;
        return (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93 >> 31;
    }
};

template <int Width>
uint32_t expand_branch(const Branch branch) {
    Batch<Width> batch;
    uint32_t count = branch.found_count, open[BATCH];
    size_t places[BATCH];
    const auto entry = [&](uint32_t number) { return branch.found + (size_t(number) - 1) * Width; };
    for (size_t begin = 0; begin < branch.size; begin += BATCH) {
        batch.size = std::min(BATCH, branch.size - begin);
        batch.advance(branch.states + begin * Width, branch.actions);
        size_t open_count = 0;
        for (size_t i = 0; i < batch.size; i++) {
            branch.children[begin + i] = batch.outcomes[i];
            open[open_count] = i;
            open_count += batch.outcomes[i] == UNDECIDED;
        }
        for (size_t k = 0; k < open_count; k++) {
            places[k] = batch.hash(open[k]) & branch.table_mask;
            PREFETCH(branch.table + places[k]);
        }
        for (size_t k = 0; k < open_count; k++) PREFETCH(entry(std::max(branch.table[places[k]], 1u)));
        for (size_t k = 0; k < open_count; k++) {
            const uint8_t *state = batch.states[open[k]];
            size_t place = places[k];
            while (branch.table[place] && std::memcmp(entry(branch.table[place]), state, Width))
                place = (place + 1) & branch.table_mask;
            if (!branch.table[place]) std::memcpy(entry(branch.table[place] = ++count), state, Width);
            branch.children[begin + open[k]] = branch.first_child + branch.table[place] - 1;
        }
    }
    return count;
}

VECTORISED uint32_t expand_at_width(const Branch &branch, size_t width) {
    return width == 16   ? expand_branch<16>(branch)
           : width == 32 ? expand_branch<32>(branch)
                         : expand_branch<128>(branch);
}

// Adds the children of `states` to `found`, and returns how many states that now holds.
uint32_t expand(Array<const uint8_t> states, const Actions &actions, Array<uint32_t> children,
                Array<uint32_t> table, Array<uint8_t> found, uint32_t found_count, uint32_t first_child) {
    return expand_at_width({states.data(), states.shape(0), actions, children.data(), table.data(),
                            table.size() - 1, found.data(), found_count, first_child},
                           states.shape(1));
}

Bindings bindings([](nb::module_ &module) { module.def("expand", expand, WithoutGil()); });

}  // namespace
