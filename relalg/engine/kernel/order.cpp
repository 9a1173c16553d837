// Beam search for an order of the nodes that keeps the frontier narrow. See order.py.
#include <random>
#include <tuple>
#include <unordered_set>

#include "kernel.hpp"

namespace {

constexpr size_t LINKS_BETWEEN_POLLS = 1 << 20;

struct Prefix {
    std::vector<uint64_t> placed;               // a bit for each node
    std::vector<std::pair<int, int>> frontier;  // a node, and its neighbours not yet placed
    double cost = 0;
    int terminals = 0, cut = 0;
    uint64_t key = 0;  // equal for prefixes that hold the same nodes

    bool holds(int node) const { return placed[node >> 6] >> (node & 63) & 1; }
};

struct Move {
    double score, cost;
    int prefix, node;

    bool operator<(const Move &other) const {  // reversed, so that a heap yields the best first
        return std::tie(other.score, other.prefix, other.node) < std::tie(score, prefix, node);
    }
};

std::pair<double, std::vector<int>> beam_search(
    Array<const int32_t> offsets_array, Array<const int32_t> neighbours_array,
    Array<const uint8_t> is_terminal_array, Array<const double> states,
    const std::vector<int> &beginning, size_t beam_width, nb::callable poll) {
    nb::gil_scoped_release release;
    const int32_t *offsets = offsets_array.data(), *neighbours = neighbours_array.data();
    const uint8_t *is_terminal = is_terminal_array.data();
    const int size = is_terminal_array.size(), most_marks = states.shape(0) - 1, widest = states.shape(1) - 1;

    std::vector<uint64_t> keys(size);
    std::generate(keys.begin(), keys.end(), std::mt19937_64());
    std::vector<Prefix> beam(1), next;
    beam[0].placed.resize(size / 64 + 1);
    std::vector<std::vector<std::pair<int, int>>> history(size);  // the prefix and node of each move
    std::vector<int> back(size), closed(size), candidates, uses, beside(size, -1);
    std::vector<Move> moves;
    std::unordered_set<uint64_t> seen;
    size_t work = 0;

    for (int step = 0; step < size; step++) {
        moves.clear();
        for (int index = 0; index < int(beam.size()); index++) {
            const Prefix &prefix = beam[index];
            const int forced = size_t(step) < beginning.size() ? beginning[step] : -1;
            candidates.clear();
            for (auto [node, open] : prefix.frontier) {
                work += offsets[node + 1] - offsets[node];
                for (int i = offsets[node]; i < offsets[node + 1]; i++) {
                    const int other = neighbours[i];
                    if (prefix.holds(other)) continue;
                    if (!back[other]++) candidates.push_back(other);
                    closed[other] += open == 1;
                }
            }
            if (forced >= 0 && !back[forced]) candidates.push_back(forced);
            for (int node : candidates) {
                const int terminals = prefix.terminals + is_terminal[node];
                const int marks = std::min({terminals, step + 1 - terminals, most_marks});
                const double *row = states.data() + marks * (widest + 1);
                const int ahead = offsets[node + 1] - offsets[node] - back[node];
                const int entered = prefix.frontier.size() + 1;
                const int width = entered - closed[node] - (ahead == 0);
                double cost = prefix.cost + row[std::min(width, widest)];
                for (int i = 1; i < back[node]; i++)
                    cost += row[std::min(entered - std::min(i, closed[node]), widest)];
                const double owed = row[std::min(width, widest)] * (prefix.cut + ahead - back[node]);
                if (forced < 0 || node == forced) moves.push_back({cost + owed, cost, index, node});
                back[node] = closed[node] = 0;
            }
        }

        std::vector<double> costs;
        seen.clear();
        uses.assign(beam.size(), 0);
        std::make_heap(moves.begin(), moves.end());
        for (auto end = moves.end(); end != moves.begin() && costs.size() < beam_width;) {
            std::pop_heap(moves.begin(), end--);
            if (!seen.insert(beam[end->prefix].key ^ keys[end->node]).second) continue;
            history[step].emplace_back(end->prefix, end->node);
            costs.push_back(end->cost);
            uses[end->prefix]++;
        }

        next.resize(costs.size());
        for (size_t index = 0; index < next.size(); index++) {
            const auto [parent, node] = history[step][index];
            Prefix &prefix = next[index];
            if (--uses[parent]) prefix = beam[parent];
            else std::swap(prefix, beam[parent]);
            int ahead = 0;
            for (int i = offsets[node]; i < offsets[node + 1]; i++) {
                beside[neighbours[i]] = node;
                ahead += !prefix.holds(neighbours[i]);
            }
            size_t kept = 0;
            for (auto [other, open] : prefix.frontier)
                if (open -= beside[other] == node) prefix.frontier[kept++] = {other, open};
            prefix.frontier.resize(kept);
            if (ahead) prefix.frontier.emplace_back(node, ahead);
            prefix.placed[node >> 6] |= uint64_t(1) << (node & 63);
            prefix.cost = costs[index];
            prefix.terminals += is_terminal[node];
            prefix.cut += 2 * ahead - (offsets[node + 1] - offsets[node]);
            prefix.key ^= keys[node];
        }
        beam.swap(next);
        if (work >= LINKS_BETWEEN_POLLS) {
            work = 0;
            nb::gil_scoped_acquire acquire;
            poll();
        }
    }

    std::vector<int> order(size);
    for (int step = size - 1, index = 0; step >= 0; step--)
        std::tie(index, order[step]) = history[step][index];
    return {beam[0].cost, order};
}

Bindings bindings([](nb::module_ &module) { module.def("beam_search", beam_search); });

}  // namespace
