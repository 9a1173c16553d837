// Families of sets as zero-suppressed nodes, and the minimal sets of a level. See minimal_sets.py.
#include "kernel.hpp"

namespace {

enum : uint32_t { NO_SET = FAILS, EMPTY_SET = WORKS, UNKNOWN = UINT32_MAX };
constexpr size_t STEPS_BETWEEN_POLLS = 1 << 19;

struct Node {
    uint32_t level, low, high;
};

struct Memo {
    uint32_t family, other, result;
};

// A call of `without` that waits for the results of others.
struct Frame {
    uint32_t family, other, low, stage;
};

uint64_t mixed(uint64_t a, uint64_t b) {
    const uint64_t hash = (a << 32 | b) * 0x9e3779b97f4a7c15;
    return (hash ^ hash >> 32) * 0xd6e8feb86659fd93 >> 24;
}

class Forest {
    std::vector<Node> nodes{{UNKNOWN, 0, 0}, {UNKNOWN, 1, 1}};
    std::vector<uint32_t> table;  // open addressing; 0 for empty
    std::vector<Memo> memos;      // forgets on a collision
    std::vector<Frame> stack;
    size_t steps = 0, steps_of_this_call = 0;
    const bool monotone;
    const nb::callable poll;  // takes the bytes and the nodes about to be needed; may raise

    void ask(size_t bytes) {
        nb::gil_scoped_acquire acquire;
        poll(bytes, nodes.capacity() * 2);
    }

    void tick() {
        if (++steps % STEPS_BETWEEN_POLLS == 0) ask(0);
    }

    size_t place_of(const Node &node) const {
        size_t place = (mixed(node.low, node.high) + node.level * 0x9e3779b1u) & (table.size() - 1);
        while (table[place] && std::memcmp(&nodes[table[place]], &node, sizeof node))
            place = (place + 1) & (table.size() - 1);
        return place;
    }

    void grow_table() {
        const size_t size = std::max<size_t>(64, 2 * table.size());
        ask(size * sizeof(uint32_t) + size / 2 * sizeof(Node));
        table = {};
        nodes.reserve(size / 2);
        table.assign(size, 0);
        for (uint32_t node = FIRST_NODE; node < nodes.size(); node++) {
            tick();
            table[place_of(nodes[node])] = node;
        }
        if (memos.size() < size / 2) grow_memos();
    }

    void grow_memos() {
        const size_t size = std::max<size_t>(32, 2 * memos.size());
        ask(size * sizeof(Memo));
        memos.resize(size);
        // An entry belongs in the same place of one half or the other.
        std::copy_n(memos.begin(), size / 2, memos.begin() + size / 2);
    }

    uint32_t node(uint32_t level, uint32_t low, uint32_t high) {
        if (high == NO_SET) return low;
        if (2 * nodes.size() >= table.size()) grow_table();
        uint32_t &entry = table[place_of({level, low, high})];
        if (!entry) {
            entry = nodes.size();
            nodes.push_back({level, low, high});
        }
        return entry;
    }

    Memo &memo(uint32_t family, uint32_t other) { return memos[mixed(family, other) & (memos.size() - 1)]; }

    // The result if it is at hand; else UNKNOWN, with the call on the stack.
    uint32_t begin(uint32_t family, uint32_t other) {
        if (family == NO_SET || other == EMPTY_SET) return NO_SET;
        if (family == EMPTY_SET) return family;
        while (nodes[other].level < nodes[family].level) other = nodes[other].low;
        if (other == NO_SET) return family;
        if (other == family) return NO_SET;
        const Memo &known = memo(family, other);
        if (known.family == family && known.other == other) return known.result;
        tick();
        // A long call is one that the memos are too few for.
        if (++steps_of_this_call > 4 * memos.size()) grow_memos();
        stack.push_back({family, other, 0, 0});
        return UNKNOWN;
    }

    uint32_t without(uint32_t family, uint32_t other) {
        steps_of_this_call = 0;
        uint32_t result = begin(family, other);
        while (!stack.empty()) {
            Frame &frame = stack.back();
            const Node a = nodes[frame.family], b = nodes[frame.other];
            const bool same_level = a.level == b.level;
            const uint32_t absent = same_level ? b.low : frame.other;
            switch (frame.stage++) {
                case 0: result = begin(a.low, absent); break;
                case 1: frame.low = result, result = begin(a.high, same_level ? b.high : NO_SET); break;
                case 2: if (!monotone) result = begin(result, absent); break;
                default:
                    result = frame.low == a.low && result == a.high ? frame.family
                                                                    : node(a.level, frame.low, result);
                    memo(frame.family, frame.other) = {frame.family, frame.other, result};
                    stack.pop_back();
            }
        }
        return result;
    }

   public:
    Forest(bool monotone, nb::callable poll) : monotone(monotone), poll(poll) {}

    void add_level(uint32_t level, Array<const uint32_t> absent, Array<const uint32_t> present,
                   Array<uint32_t> results) {
        for (size_t i = 0; i < results.size(); i++) {
            tick();
            const uint32_t low = absent.data()[i];
            results.data()[i] = node(level, low, without(present.data()[i], low));
        }
    }

    size_t size() const { return nodes.size(); }

    // Writes a row (number, level, low, high) for each node under `root`, and returns how many.
    size_t list_nodes(uint32_t root, Array<uint32_t> rows) const {
        std::vector<bool> needed(nodes.size());
        needed[root] = true;
        size_t count = 0;
        for (uint32_t number = root; number >= FIRST_NODE; number--) {
            if (!needed[number]) continue;
            const auto [level, low, high] = nodes[number];
            needed[low] = needed[high] = true;
            std::copy_n(std::array{number, level, low, high}.begin(), 4, rows.data() + 4 * count++);
        }
        return count;
    }
};

Bindings bindings([](nb::module_ &module) {
    nb::class_<Forest>(module, "Forest")
        .def(nb::init<bool, nb::callable>())
        .def("add_level", &Forest::add_level, WithoutGil())
        .def("size", &Forest::size)
        .def("list_nodes", &Forest::list_nodes, WithoutGil());
});

}  // namespace
