#include "timing/distance_matrix.hpp"

#include <algorithm>

#include "timing/components.hpp"

namespace lagnet {

DistanceMatrix::DistanceMatrix(Index nodes, const std::vector<Arc>& arcs,
                               const std::function<bool()>& give_up)
    : nodes_(nodes), entries_(nodes * nodes, -kUnlimited) {
    const Groups<OutArc> out = outgoing(nodes, arcs);
    std::vector<Index> order = components(nodes, out).order;
    for (Index node = 0; node < nodes; ++node) {
        entries_[node * nodes + node] = 0;
    }
    // A row is the best of its successors' rows, and is extended only by those changed since.
    std::vector<Index> changed_at(nodes, 1);
    std::vector<Index> read_at(nodes, 0);
    Index clock = 1;
    for (bool changed = true; changed;) {
        changed = false;
        std::ranges::reverse(order);
        for (const Index node : order) {
            ++clock;
            for (const OutArc& arc : out[node]) {
                if (changed_at[arc.to] > read_at[node] && arc.lag >= (*this)(node, arc.to) &&
                    extend_row(node, arc.to, arc.lag)) {
                    changed_at[node] = clock;
                    changed = true;
                }
            }
            read_at[node] = clock;
            if (clock % 256 == 0 && give_up()) {
                entries_.clear();
                return;
            }
        }
    }
}

bool DistanceMatrix::extend_row(Index row, Index through, Time lag) {
    Time* target = &entries_[row * nodes_];
    const Time* source = &entries_[through * nodes_];
    const Index count = nodes_;
    Time changed = 0;
    for (Index column = 0; column < count; ++column) {
        const Time offer = source[column] == -kUnlimited ? -kUnlimited : source[column] + lag;
        const Time best = std::max(target[column], offer);
        changed |= best ^ target[column];
        target[column] = best;
    }
    return changed != 0;
}

bool DistanceMatrix::add(const Arc& arc) {
    if ((*this)(arc.to, arc.from) + arc.lag > 0) {
        return false;
    }
    // Only rows that gain toward the arc's head and columns that gain from its tail can change.
    columns_.clear();
    for (Index column = 0; column < nodes_; ++column) {
        const Time onward = (*this)(arc.to, column);
        if (onward != -kUnlimited && arc.lag + onward > (*this)(arc.from, column)) {
            columns_.push_back(column);
        }
    }
    for (Index row = 0; row < nodes_; ++row) {
        const Time to_tail = (*this)(row, arc.from);
        if (to_tail == -kUnlimited || to_tail + arc.lag <= (*this)(row, arc.to)) {
            continue;
        }
        for (const Index column : columns_) {
            Time& entry = entries_[row * nodes_ + column];
            entry = std::max(entry, to_tail + arc.lag + (*this)(arc.to, column));
        }
    }
    return true;
}

std::vector<Arc> DistanceMatrix::essential(const std::vector<Arc>& arcs) const {
    const Groups<OutArc> out = outgoing(nodes_, arcs);
    std::vector<Arc> kept;
    std::vector<OutArc> tight;
    for (Index from = 0; from < nodes_; ++from) {
        tight.clear();
        for (const OutArc& arc : out[from]) {
            if (arc.to != from && arc.lag == (*this)(from, arc.to)) {
                tight.push_back(arc);
            }
        }
        while (!tight.empty()) {
            const Arc arc{from, tight.back().to, tight.back().lag};
            tight.pop_back();
            // A detour whose first node is rigidly tied to `from` might come back through the arc.
            const auto implies = [&](const auto& first) {
                return first.lag + (*this)(first.to, arc.to) >= arc.lag &&
                       first.lag + (*this)(first.to, from) < 0;
            };
            bool implied = std::ranges::any_of(tight, implies);
            for (auto other = kept.rbegin();
                 !implied && other != kept.rend() && other->from == from; ++other) {
                implied = implies(*other);
            }
            if (!implied) {
                kept.push_back(arc);
            }
        }
    }
    return kept;
}

}  // namespace lagnet
