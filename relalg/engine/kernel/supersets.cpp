// Reduced diagrams that share their nodes, and the OR of two. See supersets.py.
#include <utility>

#include "kernel.hpp"

namespace {

class Unions {
    using Triple = std::array<uint32_t, 3>;
    static constexpr uint32_t NONE = UINT32_MAX;
    enum { LEVEL, LOW, HIGH };

    std::vector<Triple> nodes{{NONE, FAILS, FAILS}, {NONE, WORKS, WORKS}};
    // Nodes with one hash form a chain, the newest first; 0 ends it.
    std::vector<uint32_t> heads, next{0, 0};
    std::vector<Triple> memos;  // (a, b, a or b); forgets on a collision
    std::vector<Triple> calls;  // (a, b, the result for their low branches)
    size_t steps = 0;
    const nb::callable poll;  // takes the bytes about to be needed; may raise

    void ask(size_t bytes) {
        nb::gil_scoped_acquire acquire;
        poll(bytes);
    }

    size_t hash(const Triple &key) const {
        const uint64_t sum = key[0] * 0x9e3779b97f4a7c15 + key[1] * 0xc2b2ae3d27d4eb4f + key[2];
        return (sum ^ sum >> 29) * 0xbf58476d1ce4e5b9 >> 32 & (heads.size() - 1);
    }

    void grow() {
        const size_t size = std::max<size_t>(256, 2 * heads.size());
        ask(32 * size);
        heads.assign(size, 0);
        memos.assign(size, {});
        steps = 0;
        for (uint32_t number = FIRST_NODE; number < nodes.size(); number++) {
            if (number % (1 << 20) == 0) ask(0);
            next[number] = std::exchange(heads[hash(nodes[number])], number);
        }
    }

    uint32_t node(const Triple &key) {
        if (key[LOW] == key[HIGH]) return key[LOW];
        if (nodes.size() >= heads.size()) grow();
        uint32_t &head = heads[hash(key)];
        for (uint32_t number = head; number; number = next[number])
            if (nodes[number] == key) return number;
        next.push_back(std::exchange(head, uint32_t(nodes.size())));
        nodes.push_back(key);
        return head;
    }

    // The result if it is at hand; else NONE, with the call on the stack.
    uint32_t begin(uint32_t a, uint32_t b) {
        if (a > b) std::swap(a, b);
        if (a < FIRST_NODE || a == b) return a == WORKS ? a : b;
        const Triple &memo = memos[hash({a, b, 0})];
        if (memo[0] == a && memo[1] == b) return memo[2];
        if (++steps % (1 << 19) == 0) ask(0);
        // So much work on so few nodes means that the memos are too few.
        if (steps > 16 * memos.size()) grow();
        calls.push_back({a, b, NONE});
        return NONE;
    }

    uint32_t either(uint32_t first, uint32_t second) {
        uint32_t result = begin(first, second);
        while (!calls.empty()) {
            const auto [a, b, low] = calls.back();
            const uint32_t level = std::min(nodes[a][LEVEL], nodes[b][LEVEL]);
            if (low != NONE) {
                result = node({level, low, result});
                memos[hash({a, b, 0})] = {a, b, result};
                calls.pop_back();
                continue;
            }
            calls.back()[2] = result;
            const int side = result == NONE ? LOW : HIGH;
            const auto child = [&](uint32_t n) { return nodes[n][LEVEL] == level ? nodes[n][side] : n; };
            result = begin(child(a), child(b));
        }
        return result;
    }

   public:
    explicit Unions(nb::callable poll) : poll(poll) { grow(); }

    void add_level(uint32_t level, Array<const uint32_t> absent, Array<const uint32_t> present,
                   Array<uint32_t> results) {
        for (size_t i = 0; i < results.size(); i++) {
            const uint32_t low = absent.data()[i];
            results.data()[i] = node({level, low, either(low, present.data()[i])});
        }
    }

    size_t size() const { return nodes.size(); }

    void list_nodes(Array<uint32_t> rows) const {
        std::memcpy(rows.data(), nodes.data(), nodes.size() * sizeof(Triple));
    }

    void truncate(size_t size) {
        for (; nodes.size() > size; nodes.pop_back(), next.pop_back())
            heads[hash(nodes.back())] = next.back();
        for (Triple &memo : memos)
            if (std::max(memo[1], memo[2]) >= size) memo = {};
        steps = 0;
    }
};

Bindings bindings([](nb::module_ &module) {
    nb::class_<Unions>(module, "Unions")
        .def(nb::init<nb::callable>())
        .def("add_level", &Unions::add_level, WithoutGil())
        .def("size", &Unions::size)
        .def("list_nodes", &Unions::list_nodes)
        .def("truncate", &Unions::truncate, WithoutGil());
});

}  // namespace
