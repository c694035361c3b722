// Places activities in the order of a list, each as early as its predecessors and the resources
// allow. Backward, time counts from the end and finishes play the part of starts. Arcs that would
// close a cycle, deadlines and limits are only tested afterwards, so it may find nothing. An
// activity that has a penalty for earliness waits that out.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "deduction/root.hpp"
#include "heuristics/changeovers.hpp"
#include "heuristics/crossings.hpp"
#include "heuristics/slots.hpp"
#include "heuristics/steps.hpp"
#include "heuristics/stocks.hpp"
#include "model/race.hpp"

namespace lagnet {

// Every activity once, each after its predecessors in the list's direction.
using List = std::vector<std::int32_t>;

class SerialGeneration {
  public:
    // Storages start within their limits, and where there are modes, arcs run from finishes to
    // starts. Choices and the storages' last levels are for the caller to keep, by `set_mode`.
    static bool suits(const Problem& problem);

    SerialGeneration(const Root& root, Race& race);

    bool has_cycles() const { return has_cycles_; }
    // Whether a backward pass can help, and whether its makespan is one that a forward pass keeps.
    bool is_reversible() const { return reversible_; }
    bool is_symmetric() const { return symmetric_; }
    // Whether a backward pass can stand alone: it tells if a forward one will reach a makespan.
    bool is_two_way() const { return symmetric_ || (crossings_ && reversible_ && !has_overlaps_); }
    // On calendars, sets where the next backward pass ends.
    void end_at(ClockTime end) { end_ = {std::min(end.ticks, problem_.horizon)}; }

    // Latest starts on the clock, up to a constant, with the present modes if there are choices.
    std::vector<Time> urgencies() const;
    // The same, as if no penalty for lateness might be paid.
    std::vector<Time> urgencies_by_due_dates() const;
    // The forward list that follows `priority`, rising, as far as the arcs allow.
    List list_by(const std::vector<Time>& priority);
    // Returns the makespan, or kUnlimited. Storages may change the order of the list. On calendars,
    // a backward pass ends where the last forward pass did. It returns that end, or just more if it
    // has to begin before some release.
    Time pass(List& list, bool backward);
    // After a pass: puts its list in the other direction, the last to finish first.
    void turn(List& list, bool backward);
    // After a pass: sorts its list by start.
    void sort(List& list, bool backward);
    // After a forward pass: its cost, or kUnlimited if it breaks what the pass does not heed.
    Cost cost(Time makespan) const;
    // kNone leaves the activity out.
    void set_mode(Index activity, Index mode);
    Index mode_number(Index activity) const { return mode_[activity]; }
    Time duration(Index activity) const { return std::max<Time>(duration_[activity], 0); }
    bool runs(Index activity) const { return schedule_.mode[activity] != kNone; }

    template <class Visit>
    void for_each_predecessor(Index activity, bool backward, Visit visit) const {
        const std::vector<Bundle>& bundles = ways_[backward ? 1 : 0];
        for (Index at = activity; at != kNone; at = bundles[at].next) {
            for (const std::int32_t source : bundles[at].sources) {
                if (source < problem_.activities()) {
                    visit(source);
                }
            }
        }
    }

    // Visits each successor with the lag from this one's finish. Between calendars that is 0.
    template <class Visit>
    void for_each_successor(Index activity, Visit visit) const {
        for (Index at = activity; at != kNone; at = ways_[1][at].next) {
            const auto& [targets, next, lags] = ways_[1][at];
            for (std::size_t arc = 0; arc < targets.size(); ++arc) {
                if (targets[arc] < problem_.activities()) {
                    visit(targets[arc], lags[arc] == kNoLag ? 0 : lags[arc]);
                }
            }
        }
    }

    // The starts of the last pass, and the modes.
    const Schedule& schedule() const { return schedule_; }

  private:
    // The lag of an arc that only keeps a list in order, while `Crossings` works out the time.
    static constexpr Time kNoLag = -kUnlimited / 4;

    // Three arcs from finishes into a start, so that the loop over an activity's mostly has one
    // turn. Bundle i is the first of activity i. A spare arc comes from a finish that is always 0.
    struct Bundle {
        std::array<std::int32_t, 3> sources;
        std::int32_t next;
        std::array<Time, 3> lags;
    };

    std::vector<Bundle> bundled(const std::vector<Arc>& arcs) const;
    std::vector<Time> latest_starts(const std::vector<Time>& deadlines) const;
    void take_arcs();
    void choose_ledger();
    template <class Free>
    Time place_all(Free& free, const List& list, bool backward);
    template <bool kOnCalendars, bool kWithSetups, class Free>
    Time place_each(Free& free, const List& list, bool backward);
    void put_absent_first();
    void put_pinned_first();
    void sort_by_keys(List& list, bool backward, bool may_cross);

    const Root& root_;
    const Problem& problem_;
    Race& race_;
    std::array<std::vector<Bundle>, 2> ways_;
    std::vector<Arc> unheeded_;
    std::optional<Crossings> crossings_;
    std::optional<Changeovers> changeovers_;
    List ranked_;
    // Activities that can run at only one time, and wait for no other. They must be placed first.
    List pinned_;
    bool has_cycles_ = false;
    bool reversible_ = false;
    bool symmetric_ = false;
    bool has_lags_ = false;
    // Whether some activity may start before a predecessor finishes.
    bool has_overlaps_ = false;
    std::optional<Steps> steps_;
    std::optional<Stocks> stocks_;
#ifdef LAGNET_VECTORS
    LAGNET_VECTORS [[gnu::flatten]] Time place_in_slots(const List& list, bool backward);
    std::optional<Slots> slots_;
#endif
    Schedule schedule_;
    std::vector<Index> mode_;
    std::vector<Time> duration_;
    std::vector<Time> finish_;
    // On calendars: the finishes and the end of the last forward pass, on the clock.
    std::vector<Time> finish_on_clock_;
    ClockTime end_{0};
    std::vector<Time> keys_;
    std::vector<std::int32_t> counts_;
    List sorted_;
};

}  // namespace lagnet
