// The ranges of early starts, late starts and floats, by the method asked for.
#pragma once

#include <numeric>

#include "uncertainty/configurations.hpp"
#include "uncertainty/sweeps.hpp"

namespace lagnet {

enum class Method : std::uint8_t { kSweeps, kCorners, kPaths, kWholePaths, kSeriesParallel };

inline void find_ranges(Tally& tally, Method method, int workers,
                        const std::function<bool()>& give_up) {
    // The optimistic and the pessimistic configuration (Dubois, Fargier and Fortin, Proposition 4).
    if (tally.network.acyclic || tally.network.least == tally.network.most) {
        Path all(tally.network.nodes());
        std::iota(all.begin(), all.end(), 0);
        tally.observe({});
        tally.observe(all);
    }
    if (method == Method::kSweeps && tally.network.least != tally.network.most) {
        tighten(tally, workers, give_up);
        return;
    }
    const bool complete = method == Method::kSweeps ||
                          (method == Method::kCorners ? try_corners(tally, give_up)
                           : method == Method::kSeriesParallel
                               ? try_series_parallel(tally, give_up)
                               : try_paths(tally, method == Method::kWholePaths, give_up));
    if (!complete || method == Method::kWholePaths) {
        bracket(tally, give_up);
    }
    for (Finding& finding : tally.findings) {
        finding.proved = complete ? finding.attained : finding.proved;
    }
}

}  // namespace lagnet
