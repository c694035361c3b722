#include "engines/neighbourhoods.hpp"

#include <algorithm>
#include <utility>

#include "engines/search.hpp"

namespace lagnet {
namespace {

constexpr double kFirstSize = 15;
constexpr double kGrowth = 1.06;
constexpr std::int64_t kMostFailures = 200;
constexpr Index kMostNodesForDeduction = 400;

// The part of a resource that an activity hands on when it finishes.
struct Chain {
    Index last;
    Time free_from;
    Amount amount;
};

// Where every node but the end is a start, the root's arcs say the same as the problem's, and
// are often far fewer.
Problem with_fewest_arcs(const Root& root) {
    Problem problem = root.problem;
    problem.hint = {};
    const Network& network = root.network;
    if (network.end == problem.activities() && problem.choices.empty() &&
        !problem.has_calendars()) {
        problem.arcs.clear();
        for (const auto [from, to, lag] : network.arcs) {
            if (to != network.end) {
                problem.arcs.push_back({2 * from, 2 * to, lag});
            }
        }
    }
    return problem;
}

void add_order(Problem& problem, Index first, Index second) {
    const Calendar& source = problem.calendar_of(first);
    const Calendar& target = problem.calendar_of(second);
    if (&source == &target) {
        problem.arcs.push_back({2 * first + 1, 2 * second, 0});
    } else {
        const Bend bend = Bend::of(Conversion::of_finish(source, target));
        problem.bent_arcs.push_back({2 * first + 1, 2 * second, bend});
    }
}

}  // namespace

Neighbourhoods::Neighbourhoods(const Root& root, Race& race, std::uint64_t seed)
    : root_(root), problem_(with_fewest_arcs(root)), race_(race), random_(seed) {
    sizes_.fill(kFirstSize);
}

std::int64_t Neighbourhoods::advance() {
    if (race_.best() < cost_) {
        current_ = race_.schedule();
        cost_ = cost_of(problem_, current_);
    }
    const auto kind = static_cast<Kind>(random_.below(kKinds));
    choose_free(kind);
    const Problem part = restricted();
    Race trial = Race::within(race_);
    const bool sideways = random_.below(2) == 0;
    Schedule guide = current_;
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        guide.mode[activity] = is_free_[activity] != 0 ? guide.mode[activity] : 0;
    }
    trial.offer(sideways ? Schedule{} : guide, cost_ + (sideways ? 1 : 0));
    trial.prove(race_.bound());
    std::int64_t effort = 10 * (part.activities() + std::ssize(part.arcs));
    Root root(part);
    bool ended = true;
    if (!trial.over() && root.network.tighten() && root.deduce(trial, kMostNodesForDeduction)) {
        Search search(root, trial, nullptr, 1, random_.next());
        while (search.failures() < kMostFailures && search.advance()) {
        }
        effort += search.effort();
        ended = trial.bound() >= trial.best();
    }
    const auto most = static_cast<double>(problem_.activities());
    sizes_[kind] = std::clamp(sizes_[kind] * (ended ? kGrowth : 1 / kGrowth), 2.0, most + 2);
    if (trial.best() < cost_ + (sideways ? 1 : 0)) {
        const Schedule found = trial.schedule();
        for (Index activity = 0; activity < problem_.activities(); ++activity) {
            current_.start[activity] = found.start[activity];
            current_.mode[activity] =
                is_free_[activity] != 0 ? found.mode[activity] : current_.mode[activity];
        }
        cost_ = trial.best();
        race_.offer(current_, cost_);
    }
    return effort;
}

// What does not run is always free, and so are some whole alternatives.
void Neighbourhoods::choose_free(Kind kind) {
    by_start_.clear();
    is_free_.assign(problem_.activities(), 1);
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        if (current_.mode[activity] != kNone) {
            by_start_.push_back(activity);
            is_free_[activity] = 0;
        }
    }
    const std::vector<Time> starts = problem_.starts_on_clock(current_.start);
    std::ranges::stable_sort(by_start_, {}, [&](Index x) { return starts[x]; });
    const Index count = std::ssize(by_start_);
    const auto size = static_cast<Index>(sizes_[kind]);
    const Index length = kind == kWindow ? size : kind == kTwoWindows ? size / 2 : 1;
    for (Index freed = 0; freed + length <= size && count > 0; freed += length) {
        const Index first = random_.below(count + length / 2) - length * 3 / 4;
        for (Index at = std::max<Index>(first, 0); at < std::min(first + length, count); ++at) {
            is_free_[by_start_[at]] = 1;
        }
    }
    for (const Index activity : by_start_) {
        if (!problem_.always_runs(activity) && is_free_[problem_.leader[activity]] != 0) {
            is_free_[activity] = 1;
        }
    }
}

Problem Neighbourhoods::restricted() const {
    Problem part = problem_;
    part.first_mode = {0};
    part.duration.clear();
    std::vector<Index> renumbered(problem_.duration.size(), kNone);
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        for (Index mode = 0; mode < problem_.modes_of(activity); ++mode) {
            if (is_free_[activity] != 0 || mode == current_.mode[activity]) {
                renumbered[problem_.first_mode[activity] + mode] = std::ssize(part.duration);
                part.duration.push_back(problem_.duration[problem_.first_mode[activity] + mode]);
            }
        }
        part.first_mode.push_back(std::ssize(part.duration));
        if (problem_.leader[activity] == activity && is_free_[activity] == 0) {
            part.required.push_back(activity);
        }
    }
    for (InnerPoint& point : part.inner_points) {
        point.first_offset += is_free_[point.activity] != 0 ? 0 : current_.mode[point.activity];
    }
    const auto renumber = [&](auto& rows) {
        for (auto& row : rows) {
            row.mode = renumbered[row.mode];
        }
        std::erase_if(rows, [](const auto& row) { return row.mode == kNone; });
    };
    renumber(part.uses);
    renumber(part.changes);
    const auto keep_costs = [&](Measure& measure) {
        std::vector<Cost> kept;
        for (std::size_t mode = 0; mode < measure.mode_costs.size(); ++mode) {
            if (renumbered[mode] != kNone) {
                kept.push_back(measure.mode_costs[mode]);
            }
        }
        measure.mode_costs = std::move(kept);
    };
    keep_costs(part.objective);
    std::ranges::for_each(part.limits, keep_costs);
    for (Setups& setups : part.setups) {
        std::vector<Index> kept;
        for (std::size_t mode = 0; mode < setups.family_of_mode.size(); ++mode) {
            if (mode == renumbered.size() || renumbered[mode] != kNone) {
                kept.push_back(setups.family_of_mode[mode]);
            }
        }
        setups.family_of_mode = std::move(kept);
    }
    keep_orders(part);
    return part;
}

// Each activity takes its amount from those that finished last before it, and follows them.
void Neighbourhoods::keep_orders(Problem& part) const {
    const Groups<Use> uses(part.duration.size(), part.uses, [](const Use& x) { return x.mode; });
    std::vector<std::vector<Chain>> chains;
    chains.reserve(problem_.resources());
    for (const Amount capacity : root_.demands.peak_capacity) {
        chains.push_back({{kNone, 0, capacity}});
    }
    std::vector<Index> followed_by(part.activities(), kNone);
    for (const Index activity : by_start_) {
        const Index mode = part.first_mode[activity];
        const Time start = problem_.start_on_clock(activity, current_.start[activity]);
        for (const Use& use : is_free_[activity] != 0 ? std::span<const Use>() : uses[mode]) {
            if (use.length < part.duration[mode]) {
                continue;
            }
            std::vector<Chain>& own = chains[use.resource];
            Amount needed = use.amount;
            for (auto chain = own.rbegin(); chain != own.rend() && needed > 0; ++chain) {
                const Amount taken =
                    chain->free_from <= start ? std::min(needed, chain->amount) : 0;
                chain->amount -= taken;
                needed -= taken;
                if (taken > 0 && chain->last != kNone &&
                    std::exchange(followed_by[chain->last], activity) != activity) {
                    add_order(part, chain->last, activity);
                }
            }
            std::erase_if(own, [](const Chain& chain) { return chain.amount == 0; });
            const Time finish = current_.start[activity] + use.length;
            const Chain handed{activity, problem_.finish_on_clock(activity, finish), use.amount};
            own.insert(std::ranges::upper_bound(own, handed.free_from, {}, &Chain::free_from),
                       handed);
        }
    }
}

}  // namespace lagnet
