// The weights of orders of repair in an undirected network. See sampling/repairs.py.
//
// Links are critical only while the terminals lie in exactly two blocks, and then those that join
// the two are.
#include <cmath>
#include <utility>

#include "kernel.hpp"

namespace {

constexpr double LARGE_PRODUCT = 1e100;

using Links = std::vector<std::pair<int, int>>;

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

// `links` are the components. `orders` and `clocks` have a row for each sample.
void log_weights(int node_count, const std::vector<int> &terminals, const Links &perfect,
                 const Links &links, Array<const double> rates, Array<const int64_t> orders,
                 Array<const double> clocks, Array<double> results) {
    Blocks start{{}, int(terminals.size())}, blocks;
    for (int node = 0; node < node_count; node++) start.nodes.push_back({node, node, 1, false, 0});
    for (int terminal : terminals) start.nodes[terminal].marked = true;
    for (auto [tail, head] : perfect) start.link(tail, head, 0);
    const size_t length = links.size();
    std::vector<double> waiting(length + 1), others(length + 1);
    std::vector<char> comes_up(length);
    for (size_t sample = 0; sample < results.size(); sample++) {
        const int64_t *order = orders.data() + sample * length;
        blocks = start;
        std::fill(waiting.begin(), waiting.end(), 0);
        for (size_t turn = 0; turn < length; turn++) {
            const auto [tail, head] = links[order[turn]];
            if (!(comes_up[turn] = blocks.link(tail, head, turn + 1)))
                waiting[std::max({blocks.two_since, blocks.nodes[tail].since, blocks.nodes[head].since})] +=
                    rates.data()[order[turn]];
        }
        for (size_t turn = length; turn--;) {
            waiting[turn] += waiting[turn + 1];
            others[turn] = others[turn + 1] + comes_up[turn] * rates.data()[order[turn]];
        }
        double logarithm = -waiting[0], product = 1, time = 0;
        for (size_t turn = 0; turn < length && waiting[turn + 1] > 0; turn++) {
            const double pause = comes_up[turn] ? 1 / others[turn] : 0;
            if ((time += clocks.data()[sample * length + turn] * pause) >= 1) break;
            product *= 1 + waiting[turn + 1] * pause;
            if (product > LARGE_PRODUCT) logarithm += std::log(std::exchange(product, 1));
        }
        results.data()[sample] = logarithm + std::log(product);
    }
}

Bindings bindings([](nb::module_ &module) { module.def("log_weights", log_weights, WithoutGil()); });

}  // namespace
