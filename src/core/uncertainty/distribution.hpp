// Lengths drawn from three-point estimates, each by the inverse of its distribution. With a
// correlation, the shares come from normal deviates that have one part in common.
#pragma once

#include <cstdint>
#include <vector>

#include "model/random.hpp"
#include "uncertainty/plan.hpp"

namespace lagnet {

enum class Shape : std::uint8_t { kTriangular, kPert, kUniform };

class Distribution {
  public:
    struct Estimate {
        Index task;
        double least;
        double width;
        // The likeliest length, as a share of the width.
        double peak;
        // For PERT, where its quantiles begin.
        std::size_t table;
    };

    // `correlation` is that of the ranks of any two lengths.
    Distribution(const Plan& plan, Shape shape, double correlation);

    // Sets the lengths that are uncertain.
    void draw(Random random, std::vector<Time>& lengths) const;
    const std::vector<Estimate>& estimates() const { return estimates_; }

  private:
    void add_quantiles(double peak);
    double quantile(const Estimate& estimate, double chance) const;

    Shape shape_;
    // The weight of the common part.
    double common_;
    std::vector<Estimate> estimates_;
    std::vector<double> quantiles_;
};

}  // namespace lagnet
