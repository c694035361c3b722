#include "deduction/cliques.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "deduction/workload_bound.hpp"
#include "timing/orders.hpp"

namespace lagnet {
namespace {

constexpr Index kMostForCliques = 1200;
constexpr Index kCliqueSeeds = 40;

}  // namespace

std::vector<char> pairs_kept_apart(const Root& root, const Demands& demands) {
    const Index count = root.problem.activities();
    std::vector<char> apart(count * count);
    for (Index resource = 0; resource < demands.resources(); ++resource) {
        for (const SureDemand& one : demands.of_resource[resource]) {
            for (const SureDemand& other : demands.of_resource[resource]) {
                const bool clash = one.amount > 0 && other.amount > 0 &&
                                   one.amount + other.amount > demands.peak_capacity[resource];
                apart[one.activity * count + other.activity] |= clash ? 1 : 0;
            }
        }
    }
    // The distance matrix knows only the arcs within a calendar.
    const std::vector<char> across =
        root.problem.has_calendars() ? sure_orders(root.problem) : std::vector<char>();
    const auto precedes = [&](Index first, Index second) {
        const NodeTime finish = root.network.finish(first);
        return root.distance(finish.node, second) >= finish.offset ||
               (!across.empty() && across[first * count + second] != 0);
    };
    for (Index one = 0; one < count; ++one) {
        for (Index other = 0; other < count; ++other) {
            apart[one * count + other] |= precedes(one, other) || precedes(other, one) ? 1 : 0;
        }
    }
    return apart;
}

std::vector<Clique> find_cliques(const Root& root, const Frame& frame) {
    const Index count = root.problem.activities();
    if (count > kMostForCliques || root.distance.empty()) {
        return {};
    }
    const std::vector<char> apart = pairs_kept_apart(root, frame.demands);
    std::vector<double> promise(count);
    for (Index one = 0; one < count; ++one) {
        for (Index other = 0; other < count; ++other) {
            promise[one] += apart[one * count + other] * static_cast<double>(frame.length[other]);
        }
    }
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](Index each) { return frame.length[each] == 0; });
    std::vector<Clique> cliques;
    for (const double power : {0.0, 0.15, 0.5}) {
        std::ranges::stable_sort(order, std::greater{}, [&](Index each) {
            return promise[each] * std::pow(static_cast<double>(frame.length[each]), power);
        });
        for (Index seed = 0; seed < std::min<Index>(kCliqueSeeds, std::ssize(order)); ++seed) {
            std::vector<Index> open = order;
            std::rotate(open.begin(), open.begin() + seed, open.begin() + seed + 1);
            Clique& clique = cliques.emplace_back();
            while (!open.empty()) {
                const Index member = clique.emplace_back(open[0]);
                std::erase_if(open, [&](Index each) {
                    return each == member || apart[member * count + each] == 0;
                });
            }
        }
    }
    return cliques;
}

Time clique_bound(const Frame& frame, const std::vector<Clique>& cliques) {
    Time bound = 0;
    std::vector<Load> loads;
    for (const Clique& clique : cliques) {
        loads.clear();
        for (const Index member : clique) {
            loads.push_back(frame.load(member, 1));
        }
        bound = std::max(bound, workload_bound(loads, 1));
    }
    return bound;
}

}  // namespace lagnet
