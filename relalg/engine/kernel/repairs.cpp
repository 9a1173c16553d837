// The exposure of an undirected network whose links come up in turn. See sampling/repairs.py.
//
// Links are critical only while the terminals lie in exactly two blocks, and then those that join
// the two are.
#include "kernel.hpp"

namespace {

using Links = std::vector<std::pair<int, int>>;

struct Blocks {
    struct Node {
        int block, next, size;  // `next` runs round the block; `size` and `marked` are the block's
        bool marked;
        double since;  // when the node joined a terminal
    };
    std::vector<Node> nodes;
    int marked_count;
    double two_since = 0;

    void link(int tail, int head, double time) {
        int a = nodes[tail].block, b = nodes[head].block;
        if (a == b) return;
        if (nodes[a].marked && nodes[b].marked) {
            if (marked_count == 2) return;
            marked_count--;
            two_since = time;
        }
        // `b` is renamed: the unmarked one, or else the smaller.
        if (std::pair(nodes[a].marked, nodes[a].size) < std::pair(nodes[b].marked, nodes[b].size))
            std::swap(a, b);
        for (int node = b; nodes[node].block == b; node = nodes[node].next) {
            nodes[node].block = a;
            nodes[node].since = time;
        }
        nodes[a].size += nodes[b].size;
        std::swap(nodes[a].next, nodes[b].next);
    }
};

// `links` are the components. `times` and `order` have a row for each sample.
void exposures(int node_count, const std::vector<int> &terminals, const Links &perfect,
               const Links &links, Array<const double> rates, Array<const double> times,
               Array<const int64_t> order, Array<double> results) {
    Blocks start{{}, int(terminals.size())}, blocks;
    for (int node = 0; node < node_count; node++) start.nodes.push_back({node, node, 1, false, 0});
    for (int terminal : terminals) start.nodes[terminal].marked = true;
    for (auto [tail, head] : perfect) start.link(tail, head, 0);
    const size_t size = links.size();
    for (size_t sample = 0; sample < results.size(); sample++) {
        const double *time = times.data() + sample * size;
        const int64_t *turns = order.data() + sample * size;
        blocks = start;
        for (size_t turn = 0; turn < size && time[turns[turn]] < 1; turn++)
            blocks.link(links[turns[turn]].first, links[turns[turn]].second, time[turns[turn]]);
        double exposure = 0;
        for (size_t link = 0; link < size && blocks.marked_count == 2; link++) {
            const auto &a = blocks.nodes[links[link].first], &b = blocks.nodes[links[link].second];
            if (a.block != b.block && blocks.nodes[a.block].marked && blocks.nodes[b.block].marked)
                exposure += rates.data()[link] * (1 - std::max({blocks.two_since, a.since, b.since}));
        }
        results.data()[sample] = exposure;
    }
}

Bindings bindings([](nb::module_ &module) { module.def("exposures", exposures, WithoutGil()); });

}  // namespace
