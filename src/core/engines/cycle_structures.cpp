#include "engines/cycle_structures.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "engines/search.hpp"
#include "heuristics/steps.hpp"
#include "timing/components.hpp"

namespace lagnet {
namespace {

// Failures for each activity of a structure: among the others, alone, and to shorten a schedule.
constexpr std::int64_t kFailuresAmongOthers = 10;
constexpr std::int64_t kFailuresAlone = 200;
constexpr std::int64_t kFailuresToShorten = 1;

class CycleStructures {
  public:
    CycleStructures(const Root& root, Race& race, std::uint64_t seed)
        : root_(root),
          problem_(root.problem),
          race_(race),
          seed_(seed),
          uses_(problem_.duration.size(), problem_.uses, [](const Use& use) { return use.mode; }),
          free_(root),
          number_(problem_.activities()),
          schedule_{problem_.release, std::vector<Index>(number_.size())} {
        std::vector<Arc> links = problem_.arcs;
        for (Arc& link : links) {
            link = {problem_.activity_of_point(link.from), problem_.activity_of_point(link.to), 0};
        }
        for (const BentArc& arc : problem_.bent_arcs) {
            links.push_back(
                {problem_.activity_of_point(arc.from), problem_.activity_of_point(arc.to), 0});
        }
        parts_ = components(problem_.activities(), outgoing(problem_.activities(), links));
        const auto count = static_cast<std::size_t>(parts_.count);
        members_ = {count, parts_.order, [&](Index activity) { return parts_.of_node[activity]; }};
        arcs_ = {count, problem_.arcs, [&](const Arc& arc) { return part_of(arc.to); }};
        bent_arcs_ = {count, problem_.bent_arcs,
                      [&](const BentArc& arc) { return part_of(arc.to); }};
    }

    void run() {
        if (parts_.count == 1 || parts_.count == problem_.activities()) {
            return;
        }
        free_.reset(false);
        for (const Index part : by_urgency()) {
            if (race_.over() || !place(part)) {
                return;
            }
        }
        race_.offer(schedule_, cost_of(problem_, schedule_));
    }

  private:
    Index part_of(Index point) const { return parts_.of_node[problem_.activity_of_point(point)]; }

    template <class Visit>
    void for_each_arc_into(Index part, Visit visit) const {
        std::ranges::for_each(arcs_[part], visit);
        std::ranges::for_each(bent_arcs_[part], visit);
    }

    static Time reached(const Arc& arc, Time from) { return from + arc.lag; }
    static Time reached(const BentArc& arc, Time from) { return arc.bend.at(from); }

    // By latest start, each structure after those that it follows.
    std::vector<Index> by_urgency() const {
        std::vector<Time> latest(parts_.count, kUnlimited);
        for (Index part = parts_.count - 1; part >= 0; --part) {
            for (const Index activity : members_[part]) {
                const Time start = root_.network.latest[activity];
                latest[part] = std::min(latest[part], problem_.start_on_clock(activity, start));
            }
            for_each_arc_into(part, [&](const auto& arc) {
                latest[part_of(arc.from)] = std::min(latest[part_of(arc.from)], latest[part]);
            });
        }
        std::vector<Index> order(parts_.count);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](Index part) { return latest[part]; });
        return order;
    }

    // The structure with no window and every resource at its peak, which is a relaxation.
    Problem alone(Index part) {
        Problem own;
        own.first_mode = {0};
        own.horizon = problem_.horizon;
        own.calendars = problem_.calendars;
        own.lanes = problem_.lanes;
        own.absences = problem_.absences;
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            own.capacities.push_back({resource, 0, root_.demands.peak_capacity[resource]});
        }
        for (const Index activity : members_[part]) {
            number_[activity] = std::ssize(own.first_mode) - 1;
            for (Index mode = problem_.first_mode[activity];
                 mode < problem_.first_mode[activity + 1]; ++mode) {
                for (Use use : uses_[mode]) {
                    use.mode = std::ssize(own.duration);
                    own.uses.push_back(use);
                }
                own.duration.push_back(problem_.duration[mode]);
            }
            own.first_mode.push_back(std::ssize(own.duration));
            if (problem_.has_calendars()) {
                own.calendar.push_back(problem_.calendar[activity]);
            }
        }
        own.release.assign(members_[part].size(), 0);
        own.deadline.assign(own.release.size(), kUnlimited);
        own.leader.assign(own.release.size(), kNone);
        const auto renumbered = [&](Index point) {
            const Index activity = problem_.activity_of_point(point);
            if (point < 2 * problem_.activities()) {
                return 2 * number_[activity] + point % 2;
            }
            own.inner_points.push_back({number_[activity], std::ssize(own.inner_offsets)});
            for (Index mode = 0; mode < problem_.modes_of(activity); ++mode) {
                own.inner_offsets.push_back(problem_.offset_of_point(point, mode));
            }
            return 2 * own.activities() + std::ssize(own.inner_points) - 1;
        };
        for (const Arc& arc : arcs_[part]) {
            if (part_of(arc.from) == part) {
                own.arcs.push_back({renumbered(arc.from), renumbered(arc.to), arc.lag});
            }
        }
        for (const BentArc& arc : bent_arcs_[part]) {
            if (part_of(arc.from) == part) {
                own.bent_arcs.push_back({renumbered(arc.from), renumbered(arc.to), arc.bend});
            }
        }
        return own;
    }

    // The structure in what is left of the resources from `from` on.
    Problem among_others(Index part, ClockTime from) {
        Problem own = alone(part);
        for (const Index activity : members_[part]) {
            const Time in_own_time = problem_.calendar_of(activity).count(from).ticks;
            own.release[number_[activity]] = std::max(schedule_.start[activity], in_own_time);
            own.deadline[number_[activity]] = problem_.deadline[activity];
        }
        own.capacities = free_.left_from({std::ranges::min(own.starts_on_clock(own.release))});
        return own;
    }

    // Until an activity is placed, its start in the schedule is its release in every mode.
    void release_members(Index part) {
        for_each_arc_into(part, [&](const auto& arc) {
            if (part_of(arc.from) == part) {
                return;
            }
            const Index source = problem_.activity_of_point(arc.from);
            const Index target = problem_.activity_of_point(arc.to);
            const Time offset = problem_.offset_of_point(arc.from, schedule_.mode[source]);
            const Time time = reached(arc, schedule_.start[source] + offset);
            for (Index mode = 0; mode < problem_.modes_of(target); ++mode) {
                schedule_.start[target] = std::max(schedule_.start[target],
                                                   time - problem_.offset_of_point(arc.to, mode));
            }
        });
    }

    bool place(Index part) {
        release_members(part);
        const Index first = members_[part][0];
        bool has_inner_arcs = false;
        for_each_arc_into(part, [&](const auto& arc) {
            has_inner_arcs = has_inner_arcs || part_of(arc.from) == part;
        });
        if (problem_.modes_of(first) == 1 && !has_inner_arcs) {
            return book(first, schedule_.start[first], 0);
        }
        Schedule found = search(among_others(part, {0}), kFailuresAmongOthers).schedule;
        if (found.start.empty()) {
            const Finding relaxed = search(alone(part), kFailuresAlone);
            if (relaxed.schedule.start.empty()) {
                race_.prove(relaxed.is_infeasible ? kUnlimited : 0);
                return false;
            }
            found = search(among_others(part, {makespan_}), kFailuresAlone).schedule;
        }
        return !found.start.empty() && std::ranges::all_of(members_[part], [&](Index activity) {
            return book(activity, found.start[number_[activity]], found.mode[number_[activity]]);
        });
    }

    bool book(Index activity, Time from, Index mode) {
        schedule_.mode[activity] = mode;
        schedule_.start[activity] = free_.place(problem_.first_mode[activity] + mode, from, false);
        if (schedule_.start[activity] == kUnlimited) {
            return false;
        }
        const Time finish =
            schedule_.start[activity] + problem_.offset_of_point(2 * activity + 1, mode);
        makespan_ = std::max(makespan_, problem_.finish_on_clock(activity, finish));
        return finish <= problem_.deadline[activity] && makespan_ <= problem_.horizon;
    }

    struct Finding {
        Schedule schedule;
        bool is_infeasible;
    };

    Finding search(const Problem& own, std::int64_t failures_each) const {
        Root root(own);
        Race trial = Race::within(race_);
        if (!root.network.tighten() || !root.deduce(trial)) {
            return {{}, true};
        }
        Search search(root, trial, nullptr, 1, seed_);
        std::int64_t last = failures_each * own.activities();
        while (search.failures() < last && search.advance()) {
            if (trial.best() < kUnlimited) {
                last = std::min(last, search.failures() + kFailuresToShorten * own.activities());
            }
        }
        return {trial.schedule(), trial.bound() == kUnlimited};
    }

    const Root& root_;
    const Problem& problem_;
    Race& race_;
    std::uint64_t seed_;
    Groups<Use> uses_;
    Steps free_;
    Components parts_;
    Groups<Index> members_;
    // By the structure that they lead into.
    Groups<Arc> arcs_;
    Groups<BentArc> bent_arcs_;
    // Each activity's number within its structure.
    std::vector<Index> number_;
    Schedule schedule_;
    Time makespan_ = 0;
};

}  // namespace

void schedule_cycle_structures(const Root& root, Race& race, std::uint64_t seed) {
    if (root.problem.choices.empty() && root.problem.storages.empty() &&
        root.problem.setups.empty() && root.network.alternatives.empty()) {
        CycleStructures(root, race, seed).run();
    }
}

}  // namespace lagnet
