#include "deduction/heaviest_set.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace lagnet {
namespace {

// The busiest resources count by far the most in the mix.
constexpr double kEmphasis = 12;
// It covers the rounding of the sizes, whose whole is 1.
constexpr double kSlack = 1e-9;

}  // namespace

HeaviestSet::HeaviestSet(const Frame& frame, const std::vector<char>& apart)
    : apart_(apart),
      count_(std::ssize(frame.length)),
      resources_(frame.demands.resources()),
      amounts_(count_ * resources_),
      sizes_(count_),
      left_(frame.demands.peak_capacity) {
    std::vector<double> busy(resources_);
    for (Index resource = 0; resource < resources_; ++resource) {
        for (const SureDemand& demand : frame.demands.of_resource[resource]) {
            amounts_[demand.activity * resources_ + resource] = demand.amount;
            busy[resource] +=
                static_cast<double>(demand.work) / static_cast<double>(left_[resource] + 1);
        }
    }
    const double busiest = std::ranges::max(busy) + 1;
    double total = kSlack;
    for (double& each : busy) {
        total += each = std::pow(each / busiest, kEmphasis);
    }
    for (Index resource = 0; resource < resources_; ++resource) {
        const double unit =
            busy[resource] / total / static_cast<double>(std::max<Amount>(left_[resource], 1));
        for (const SureDemand& demand : frame.demands.of_resource[resource]) {
            sizes_[demand.activity] += unit * static_cast<double>(demand.amount);
        }
    }
}

bool HeaviestSet::search(const std::vector<Amount>& weights, Amount to_beat,
                         std::int64_t most_nodes) {
    items_.clear();
    for (Index activity = 0; activity < count_; ++activity) {
        if (weights[activity] > 0 && fits(activity)) {
            items_.push_back({activity, weights[activity], sizes_[activity]});
        }
    }
    std::ranges::stable_sort(items_, std::greater{}, [](const Item& item) {
        return static_cast<double>(item.weight) / (item.size + kSlack * kSlack);
    });
    best_.clear();
    best_weight_ = to_beat;
    nodes_left_ = most_nodes;
    grow(0, items_.size(), 0, 1 + kSlack);
    return nodes_left_ > 0;
}

bool HeaviestSet::fits(Index activity) const {
    bool has_room = true;
    for (Index resource = 0; resource < resources_; ++resource) {
        has_room &= amounts_[activity * resources_ + resource] <= left_[resource];
    }
    return has_room;
}

bool HeaviestSet::can_beat(std::size_t first, std::size_t last, Amount weight, double room) const {
    for (; first < last && items_[first].size <= room; ++first) {
        room -= items_[first].size;
        weight += items_[first].weight;
    }
    const double part =
        first < last ? static_cast<double>(items_[first].weight) * room / items_[first].size : 0;
    return static_cast<double>(weight - best_weight_) + part > 0.5;
}

void HeaviestSet::grow(std::size_t first, std::size_t last, Amount weight, double room) {
    if (weight > best_weight_) {
        best_weight_ = weight;
        best_ = chosen_;
    }
    for (; first < last && can_beat(first, last, weight, room) && --nodes_left_ > 0; ++first) {
        const Item item = items_[first];
        const Amount* amounts = &amounts_[item.activity * resources_];
        std::transform(left_.begin(), left_.end(), amounts, left_.begin(), std::minus{});
        chosen_.push_back(item.activity);
        const char* apart = &apart_[item.activity * count_];
        items_.resize(std::max(items_.size(), 2 * last - first));
        std::size_t end = last;
        for (std::size_t next = first + 1; next < last; ++next) {
            items_[end] = items_[next];
            end += apart[items_[next].activity] == 0 && fits(items_[next].activity) ? 1 : 0;
        }
        work_ += static_cast<std::int64_t>(last - first) + 4;
        grow(last, end, weight + item.weight, room - item.size);
        chosen_.pop_back();
        std::transform(left_.begin(), left_.end(), amounts, left_.begin(), std::plus{});
    }
}

}  // namespace lagnet
