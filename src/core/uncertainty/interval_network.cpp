#include "uncertainty/interval_network.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace lagnet {

Side::Side(Index nodes, const std::vector<Arc>& arcs, bool forward, Index back_arcs)
    : next_(outgoing(nodes, forward ? arcs : reversed(arcs))),
      nodes_(nodes),
      back_arcs_(back_arcs),
      forward_(forward) {}

Time Side::best_next(Index node, const Times& value) const {
    Time best = -2 * kUnlimited;
    for (const OutArc& arc : next_[node]) {
        best = std::max(best, value[arc.to] + arc.lag);
    }
    return best;
}

// False if it gave up before the values were final.
template <class Update>
bool Side::sweep(Update update, const std::function<bool()>& give_up) const {
    for (Index round = 0;; ++round) {
        bool changed = false;
        for (Index step = 1; step < nodes_; ++step) {
            changed |= update(forward_ ? nodes_ - 1 - step : step);
        }
        if (!changed || round == back_arcs_) {
            return true;
        }
        // A few rounds settle nearly every network, and are worth their time even past the limit.
        if (round > 16 && give_up()) {
            return false;
        }
    }
}

void Side::extend(const Times& duration, Times& value, const std::function<bool()>& give_up) const {
    const auto update = [&](Index node) {
        const Time offer = best_next(node, value) + duration[node];
        const bool gains = offer > value[node] && offer > -kUnlimited / 2;
        value[node] = gains ? offer : value[node];
        return gains;
    };
    sweep(update, give_up);
}

void Side::extend_capped(const Times& duration, const Times& cap, Times& value,
                         const std::function<bool()>& give_up) const {
    value.assign(nodes_, -kUnlimited);
    value[far_end()] = cap[far_end()];
    const auto update = [&](Index node) {
        const Time offer = std::min(best_next(node, value) + duration[node], cap[node]);
        return std::exchange(value[node], offer) != offer;
    };
    if (!sweep(update, give_up)) {
        value = cap;
    }
}

void Side::trace(Index node, const Times& value, Path& path) const {
    for (path.push_back(node); node != far_end(); path.push_back(node)) {
        const auto worth = [&](const OutArc& arc) { return value[arc.to] + arc.lag; };
        node = std::ranges::max_element(next_[node], {}, worth)->to;
    }
}

IntervalNetwork::IntervalNetwork(Times lower, Times upper, const std::vector<Arc>& arcs,
                                 Index back_arcs)
    : least(std::move(lower)),
      most(std::move(upper)),
      forward(nodes(), arcs, true, back_arcs),
      backward(nodes(), arcs, false, back_arcs),
      acyclic(back_arcs == 0) {
    for (Index node = 0; node < nodes(); ++node) {
        Time lag = 0;
        for (const OutArc& arc : forward.next(node)) {
            lag = std::max(lag, std::abs(arc.lag));
        }
        horizon += std::max(most[node], -least[node]) + lag;
    }
}

void IntervalNetwork::leads(const Side& side, Index subject, Times& lead, Times& cap,
                            const std::function<bool()>& give_up) const {
    cap.assign(nodes(), -kUnlimited);
    cap[subject] = least[subject];
    opposite(side).extend(least, cap, give_up);
    for (Index node = 0; node < nodes(); ++node) {
        cap[node] = cap[node] == -kUnlimited ? 2 * horizon : least[node] - cap[node];
    }
    side.extend_capped(most, cap, lead, give_up);
}

}  // namespace lagnet
