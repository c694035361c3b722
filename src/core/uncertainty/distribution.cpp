#include "uncertainty/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace lagnet {
namespace {

// PERT's quantiles are tabled at so many chances, for peaks in so many steps.
constexpr std::size_t kQuantiles = 2048;
constexpr double kPeaks = 1000;

// Strictly between 0 and 1.
double uniform(Random& random) {
    return (static_cast<double>(static_cast<std::int64_t>(random.next() >> 12U)) + 0.5) * 0x1p-52;
}

// Box and Muller (1958).
double normal(Random& random) {
    const double radius = std::sqrt(-2 * std::log(uniform(random)));
    return radius * std::cos(2 * std::numbers::pi * uniform(random));
}

}  // namespace

Distribution::Distribution(const Plan& plan, Shape shape, double correlation)
    : shape_(shape),
      common_(std::sqrt(std::min(2 * std::sin(std::numbers::pi * correlation / 6), 1.0))) {
    std::map<long, std::size_t> tables;
    for (Index task = 0; task < plan.size(); ++task) {
        const Plan::Task& own = plan.tasks[task];
        if (own.least == own.most) {
            continue;
        }
        const auto width = static_cast<double>(own.most - own.least);
        const double peak = static_cast<double>(own.likeliest - own.least) / width;
        const auto [table, is_new] =
            tables.try_emplace(std::lround(peak * kPeaks), quantiles_.size());
        if (is_new && shape == Shape::kPert) {
            add_quantiles(static_cast<double>(table->first) / kPeaks);
        }
        estimates_.push_back({task, static_cast<double>(own.least), width, peak, table->second});
    }
}

// Those of the beta distribution whose mean is (least + 4 likeliest + most) / 6.
void Distribution::add_quantiles(double peak) {
    std::vector<double> below{0};
    for (std::size_t cell = 0; cell < kQuantiles; ++cell) {
        const double middle = (static_cast<double>(cell) + 0.5) / kQuantiles;
        below.push_back(below.back() +
                        std::pow(middle, 4 * peak) * std::pow(1 - middle, 4 - 4 * peak));
    }
    for (std::size_t at = 0, cell = 0; at <= kQuantiles; ++at) {
        const double wanted = below.back() * static_cast<double>(at) / kQuantiles;
        while (cell + 1 < kQuantiles && below[cell + 1] < wanted) {
            ++cell;
        }
        const double part =
            (wanted - below[cell]) / std::max(below[cell + 1] - below[cell], 1e-300);
        quantiles_.push_back((static_cast<double>(cell) + std::min(part, 1.0)) / kQuantiles);
    }
}

double Distribution::quantile(const Estimate& estimate, double chance) const {
    if (shape_ == Shape::kTriangular) {
        // Without a branch, which would be taken at random.
        const double peak = estimate.peak;
        const auto is_past = static_cast<double>(chance > peak);
        const double root = std::sqrt(std::abs(chance * peak + is_past * (1 - chance - peak)));
        return is_past + (1 - 2 * is_past) * root;
    }
    if (shape_ == Shape::kUniform) {
        return chance;
    }
    const double place = chance * kQuantiles;
    const std::size_t cell = std::min(static_cast<std::size_t>(place), kQuantiles - 1);
    const double* table = &quantiles_[estimate.table + cell];
    return table[0] + (table[1] - table[0]) * (place - static_cast<double>(cell));
}

void Distribution::draw(Random random, std::vector<Time>& lengths) const {
    const double shared = common_ * normal(random);
    const double own = std::sqrt(1 - common_ * common_);
    for (const Estimate& estimate : estimates_) {
        const double chance =
            common_ == 0 ? uniform(random)
                         : std::erfc(-(shared + own * normal(random)) / std::numbers::sqrt2) / 2;
        const double length = estimate.least + estimate.width * quantile(estimate, chance);
        // Work that takes no time would be a milestone, which has other rules.
        lengths[estimate.task] = std::max<Time>(static_cast<Time>(2 * length + 1) / 2, 1);
    }
}

}  // namespace lagnet
