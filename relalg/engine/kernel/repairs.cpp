// The weights of orders of repair in a network. See sampling/repairs.py.
#include <cmath>
#include <utility>

#include "kernel.hpp"

namespace {

constexpr double LARGE_PRODUCT = 1e100;
constexpr int NOT_HELD = -1, PERFECT = -1, UNREACHED = INT32_MAX / 2;
constexpr size_t ARCS_BETWEEN_POLLS = 1 << 22;

using Links = std::vector<std::pair<int, int>>;

// Where only two-way links fail, they are critical just while the terminals lie in exactly two
// blocks, and then those that join the two are.
struct Blocks {
    struct Node {
        int block, next, size;  // `next` runs round the block; `size` and `marked` are the block's
        bool marked;
        int since;  // the turn after which the node was joined to a terminal
    };
    std::vector<Node> nodes;
    int marked_count, two_since = 0;

    // Returns false if the link is held down.
    bool link(int tail, int head, int turn) {
        int a = nodes[tail].block, b = nodes[head].block;
        if (a == b) return true;
        if (nodes[a].marked && nodes[b].marked) {
            if (marked_count == 2) return false;
            marked_count--;
            two_since = turn;
        }
        // `b` is renamed: the unmarked one, or else the smaller.
        if (std::pair(nodes[a].marked, nodes[a].size) < std::pair(nodes[b].marked, nodes[b].size))
            std::swap(a, b);
        for (int node = b; nodes[node].block == b; node = nodes[node].next) {
            nodes[node].block = a;
            nodes[node].since = turn;
        }
        nodes[a].size += nodes[b].size;
        std::swap(nodes[a].next, nodes[b].next);
        return true;
    }
};

// Any other network: what node 0 reaches, kept up as components come up, and undone at will.
struct Search {
    using Arc = std::array<int, 4>;  // tail, head, the link's component, the head's component
    std::vector<std::vector<Arc>> leaving, opened_by;
    std::vector<int> hops, queue;
    std::vector<char> is_target, is_up;
    std::vector<std::pair<int, int>> history;  // a node, and its hops before
    int missing, hop, most_hops;
    size_t work = 0;

    void follow(const Arc &arc) {
        const auto [tail, head, link, node] = arc;
        const int arrival = hops[tail] + hop;
        work++;
        if (arrival >= hops[head] || arrival > most_hops) return;
        if ((link != PERFECT && !is_up[link]) || (node != PERFECT && !is_up[node])) return;
        missing -= is_target[head] && hops[head] == UNREACHED;
        history.emplace_back(head, std::exchange(hops[head], arrival));
        queue.push_back(head);
    }

    // Returns whether the network now works.
    bool spread(const std::vector<Arc> &arcs) {
        queue.clear();
        for (const Arc &arc : arcs) follow(arc);
        for (size_t i = 0; i < queue.size() && missing; i++)
            for (const Arc &arc : leaving[queue[i]]) follow(arc);
        return !missing;
    }

    bool raise(int component) {
        is_up[component] = true;
        return spread(opened_by[component]);
    }

    void undo(size_t length) {
        for (; history.size() > length; history.pop_back()) {
            const auto [node, before] = history.back();
            missing += is_target[node] && before == UNREACHED;
            hops[node] = before;
        }
    }
};

// `orders` and `clocks` have a row for each sample. `find(order, critical)` fills in the turns.
template <typename Find>
void weigh(Array<const double> &rates, Array<const int64_t> &orders, Array<const double> &clocks,
           Array<double> &results, Find find) {
    const size_t length = rates.size();
    std::vector<double> waiting(length + 1), others(length + 1);
    std::vector<int> critical(length);
    for (size_t sample = 0; sample < results.size(); sample++) {
        const int64_t *order = orders.data() + sample * length;
        find(order, critical);
        std::fill(waiting.begin(), waiting.end(), 0);
        for (size_t turn = length; turn--;) {
            const double rate = rates.data()[order[turn]];
            others[turn] = others[turn + 1];
            (critical[turn] == NOT_HELD ? others[turn] : waiting[critical[turn]]) += rate;
            waiting[turn] += waiting[turn + 1];
        }
        double logarithm = -waiting[0], product = 1, time = 0;
        for (size_t turn = 0; turn < length && waiting[turn + 1] > 0; turn++) {
            const double pause = critical[turn] == NOT_HELD ? 1 / others[turn] : 0;
            if ((time += clocks.data()[sample * length + turn] * pause) >= 1) break;
            product *= 1 + waiting[turn + 1] * pause;
            if (product > LARGE_PRODUCT) logarithm += std::log(std::exchange(product, 1));
        }
        results.data()[sample] = logarithm + std::log(product);
    }
}

// `links` are the components.
void weigh_by_blocks(int node_count, const std::vector<int> &terminals, const Links &perfect,
                     const Links &links, Array<const double> rates, Array<const int64_t> orders,
                     Array<const double> clocks, Array<double> results) {
    Blocks start{{}, int(terminals.size())}, blocks;
    for (int node = 0; node < node_count; node++) start.nodes.push_back({node, node, 1, false, 0});
    for (int terminal : terminals) start.nodes[terminal].marked = true;
    for (auto [tail, head] : perfect) start.link(tail, head, 0);
    weigh(rates, orders, clocks, results, [&](const int64_t *order, std::vector<int> &critical) {
        blocks = start;
        for (size_t turn = 0; turn < links.size(); turn++) {
            const auto [tail, head] = links[order[turn]];
            critical[turn] =
                blocks.link(tail, head, turn + 1)
                    ? NOT_HELD
                    : std::max({blocks.two_since, blocks.nodes[tail].since, blocks.nodes[head].since});
        }
    });
}

// `most_hops` is 0 for no limit.
void weigh_by_search(int node_count, const std::vector<int> &targets,
                     const std::vector<Search::Arc> &arcs, int most_hops, nb::callable poll,
                     Array<const double> rates, Array<const int64_t> orders,
                     Array<const double> clocks, Array<double> results) {
    nb::gil_scoped_release release;
    const int length = rates.size();
    Search search;
    search.leaving.resize(node_count), search.is_target.resize(node_count);
    search.opened_by.resize(length), search.is_up.resize(length);
    search.hops.assign(node_count, UNREACHED), search.hops[0] = 0;
    search.missing = targets.size(), search.hop = most_hops > 0, search.most_hops = most_hops;
    for (int target : targets) search.is_target[target] = true;
    for (const Search::Arc &arc : arcs) {
        search.leaving[arc[0]].push_back(arc);
        for (int component : {arc[2], arc[3]})
            if (component != PERFECT) search.opened_by[component].push_back(arc);
    }
    search.spread(search.leaving[0]);
    search.history.clear();
    auto start_again = [&] {
        search.undo(0);
        std::fill(search.is_up.begin(), search.is_up.end(), false);
        if ((search.work += length) < ARCS_BETWEEN_POLLS) return;
        search.work = 0;
        nb::gil_scoped_acquire acquire;
        poll();
    };
    weigh(rates, orders, clocks, results, [&](const int64_t *order, std::vector<int> &critical) {
        start_again();
        for (int turn = 0; turn < length; turn++) {
            const size_t before = search.history.size();
            critical[turn] = search.raise(order[turn]) ? 0 : NOT_HELD;
            if (critical[turn] != NOT_HELD) search.undo(before), search.is_up[order[turn]] = false;
        }
        // A held component is critical from the turn after which the network would work with it.
        for (int held = 0; held < length; held++) {
            if (critical[held] == NOT_HELD) continue;
            start_again();
            bool works = search.raise(order[held]);
            for (int &turn = critical[held]; !works; turn++)
                works = critical[turn] == NOT_HELD && search.raise(order[turn]);
        }
    });
}

Bindings bindings([](nb::module_ &module) {
    module.def("weigh_by_blocks", weigh_by_blocks, WithoutGil());
    module.def("weigh_by_search", weigh_by_search);
});

}  // namespace
