#include "deduction/shares.hpp"

#include <algorithm>
#include <cmath>

#include "deduction/heaviest_set.hpp"

namespace lagnet {
namespace {

constexpr Amount kWhole = 1 << 16;
constexpr Index kMostForShares = 160;
// In candidates looked at, which is a tenth of a second or two.
constexpr std::int64_t kMostWork = 20'000'000;
constexpr std::int64_t kFirstNodes = 30;
constexpr double kLeastPivot = 1e-7;

// The simplex method with the inverse of the basis written out. It begins with each activity alone.
// Its rounding errors can only make the shares weaker, since their whole is found in integers.
class Cover {
  public:
    explicit Cover(const std::vector<Time>& lengths)
        : size_(std::ssize(lengths)), inverse_(size_ * size_), prices_(size_, 1), column_(size_) {
        for (Index row = 0; row < size_; ++row) {
            inverse_[row * size_ + row] = 1;
            // Lengths that differ a little keep it from stalling.
            times_.push_back(static_cast<double>(lengths[row]) +
                             1e-4 * std::fmod(0.618 * static_cast<double>(row + 1), 1));
        }
    }

    const std::vector<double>& prices() const { return prices_; }

    double worth(const std::vector<Index>& set) const {
        double sum = 0;
        for (const Index each : set) {
            sum += prices_[each];
        }
        return sum;
    }

    void enter(const std::vector<Index>& set) {
        Index leaving = kNone;
        for (Index row = 0; row < size_; ++row) {
            column_[row] = 0;
            for (const Index each : set) {
                column_[row] += inverse_[row * size_ + each];
            }
            if (column_[row] > kLeastPivot &&
                (leaving == kNone ||
                 times_[row] * column_[leaving] < times_[leaving] * column_[row])) {
                leaving = row;
            }
        }
        if (leaving == kNone) {
            return;
        }
        double* pivot = &inverse_[leaving * size_];
        std::for_each(pivot, pivot + size_, [by = 1 / column_[leaving]](double& x) { x *= by; });
        times_[leaving] /= column_[leaving];
        subtract(prices_.data(), pivot, worth(set) - 1);
        for (Index row = 0; row < size_; ++row) {
            if (row != leaving && std::abs(column_[row]) > kLeastPivot * kLeastPivot) {
                subtract(&inverse_[row * size_], pivot, column_[row]);
                times_[row] = std::max(times_[row] - column_[row] * times_[leaving], 0.0);
            }
        }
    }

  private:
    void subtract(double* row, const double* pivot, double times) const {
        for (Index at = 0; at < size_; ++at) {
            row[at] -= times * pivot[at];
        }
    }

    Index size_;
    std::vector<double> inverse_;
    std::vector<double> times_;
    std::vector<double> prices_;
    std::vector<double> column_;
};

}  // namespace

Shares find_shares(const Frame& frame, const std::vector<char>& apart,
                   const std::function<bool()>& give_up) {
    const Index count = std::ssize(frame.length);
    if (count > kMostForShares || frame.demands.resources() == 0) {
        return {};
    }
    Cover cover(frame.length);
    HeaviestSet sets(frame, apart);
    std::vector<Amount> weights(count);
    const Amount enough = kWhole + kWhole / 2000;
    int pivots = 0;
    for (std::int64_t nodes = kFirstNodes;
         sets.work() + pivots * count * count / 16 < kMostWork && !give_up();) {
        for (Index each = 0; each < count; ++each) {
            const double price =
                frame.length[each] > 0 ? std::clamp(cover.prices()[each], 0.0, 4.0) : 0;
            weights[each] = std::llround(price * kWhole);
        }
        const bool is_complete = sets.search(weights, enough, nodes);
        if (!sets.best().empty()) {
            cover.enter(sets.best());
            ++pivots;
            nodes = std::max(kFirstNodes, nodes / 2);
        } else if (is_complete) {
            return {weights, enough};
        } else {
            nodes *= 4;
            if (nodes > kMostWork / 40) {
                break;
            }
        }
    }
    // The prices are not the best, so their whole is whatever the heaviest set turns out to weigh.
    for (Amount margin = kWhole / 250; margin < kWhole / 25 && !give_up(); margin *= 2) {
        if (sets.search(weights, kWhole + margin, kMostWork / 100)) {
            return {weights, sets.best_weight()};
        }
    }
    return {};
}

}  // namespace lagnet
