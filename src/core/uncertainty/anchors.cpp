#include "uncertainty/anchors.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "uncertainty/in_parallel.hpp"

namespace lagnet {
namespace {

// A float for each subject.
using Floats = std::vector<std::int32_t>;

constexpr std::int32_t kNoPath = std::numeric_limits<std::int32_t>::max();

// One worker's passes from one anchor at a time.
class Slicer {
  public:
    Slicer(const Plan& plan, Lengths box, const Envelope& envelope, const Drivers& drivers,
           const std::vector<Index>& subjects)
        : plan_(plan),
          box_(box),
          passes_(plan, box),
          envelope_(envelope),
          drivers_(drivers),
          subjects_(subjects),
          via_(plan.size()),
          is_live_(plan.size()) {}

    // The least float of each subject, if the anchor is on the path that holds its start.
    Floats floats_through(Index anchor, Index side, Index slices,
                          const std::function<bool()>& give_up) {
        find_descendants(anchor);
        lower_ = envelope_.early[0];
        late_ = envelope_.late[0];
        Floats floats(subjects_.size(), kNoPath);
        const Time first = envelope_.early[0][anchor].count[side];
        const Time width = envelope_.early[1][anchor].count[side] - first + 1;
        slices = std::min(slices, width);
        for (Index slice = 0; slice < slices; ++slice) {
            if (give_up()) {
                return Floats(subjects_.size(), 0);
            }
            pin(anchor, side,
                {first + width * slice / slices, first + width * (slice + 1) / slices - 1});
            follow(anchor, side, floats);
        }
        return floats;
    }

  private:
    void find_descendants(Index anchor) {
        std::ranges::fill(is_live_, 0);
        is_live_[anchor] = 1;
        descendants_.clear();
        for (Index task = anchor + 1; task < plan_.size(); ++task) {
            if (std::ranges::any_of(plan_.incoming[task],
                                    [&](const auto& x) { return is_live_[x.source] != 0; })) {
                is_live_[task] = 1;
                descendants_.push_back(task);
            }
        }
    }

    // `counts` are the first and the last of the slice.
    void pin(Index anchor, Index side, Pair counts) {
        const Shifts& calendar = plan_.calendar_of(anchor);
        Placed& lower = lower_[anchor];
        const Time length = box_.least[anchor];
        const auto raise = [&](Index own, Time count) {
            const bool begins_work = own == kStart && length > 0;
            lower.count[own] = std::max(lower.count[own], count);
            lower.time[own] = std::max(lower.time[own], begins_work ? calendar.start_at(count)
                                                                    : calendar.finish_at(count));
        };
        raise(side, counts[0]);
        raise(1 - side, side == kStart ? counts[0] + length : counts[0] - box_.most[anchor]);
        Placed& via = via_[anchor] = envelope_.early[1][anchor];
        via.count[side] = counts[1];
        via.time[side] = std::min(via.time[side], calendar.start_at(counts[1]));
    }

    // Whether the task can be held through the anchor. `via_` then has its latest dates.
    bool reach(Index task, Index anchor, Index side) {
        Pair ready{0, 0};
        for (const Plan::Tie& tie : drivers_.ties[task]) {
            if (is_live_[tie.source] == 0 || (tie.source == anchor && tie.source_side != side)) {
                continue;
            }
            const Time time = passes_.ready(tie, via_[tie.source]);
            if (plan_.is_bent[task] != 0 ||
                plan_.calendar_of(task).count(time) >= lower_[task].count[tie.target_side]) {
                ready[tie.target_side] = std::max(ready[tie.target_side], time);
            }
        }
        if (ready == Pair{0, 0}) {
            return false;
        }
        via_[task] = passes_.place<Pass::kUpper>(task, ready);
        return true;
    }

    void follow(Index anchor, Index side, Floats& floats) {
        Time end = std::max(envelope_.end[0], lower_[anchor].time[kFinish]);
        for (const Index task : descendants_) {
            lower_[task] = passes_.earliest<Pass::kLower>(task, lower_);
            end = std::max(end, lower_[task].time[kFinish]);
            is_live_[task] = reach(task, anchor, side) ? 1 : 0;
        }
        for (auto task = descendants_.rbegin(); task != descendants_.rend(); ++task) {
            late_[*task] = passes_.latest<Pass::kLower>(*task, lower_, end, late_);
        }
        late_[anchor] = passes_.latest<Pass::kLower>(anchor, lower_, end, late_);
        for (std::size_t at = 0; at < subjects_.size(); ++at) {
            const Index task = subjects_[at];
            if (is_live_[task] != 0) {
                const Time slack = late_[task].count[kStart] - via_[task].count[kStart];
                floats[at] = static_cast<std::int32_t>(std::clamp<Time>(slack, 0, floats[at]));
            }
        }
    }

    const Plan& plan_;
    Lengths box_;
    Passes passes_;
    const Envelope& envelope_;
    const Drivers& drivers_;
    const std::vector<Index>& subjects_;
    std::vector<Index> descendants_;
    Dates lower_;
    Dates late_;
    Dates via_;
    std::vector<char> is_live_;
};

// The start of task i is 2i, and its finish 2i + 1.
std::vector<Index> anchors_of(const Plan& plan, const Drivers& drivers,
                              const std::vector<Index>& subjects) {
    std::vector<char> is_anchor(2 * plan.size());
    for (const Index task : subjects) {
        is_anchor[2 * task] = 1;
    }
    std::vector<Index> anchors;
    for (Index point = 2 * plan.size() - 1; point >= 0; --point) {
        if (is_anchor[point] != 0) {
            anchors.push_back(point);
            for (const Plan::Tie& tie : drivers.ties[point / 2]) {
                is_anchor[2 * tie.source + tie.source_side] = 1;
            }
        }
    }
    std::ranges::reverse(anchors);
    return anchors;
}

}  // namespace

void raise_least_floats(const Plan& plan, Lengths box, const Envelope& envelope,
                        const Drivers& drivers, const std::vector<Index>& subjects, Index slices,
                        int workers, const std::function<bool()>& give_up, Extents& proved) {
    const std::vector<Index> anchors = anchors_of(plan, drivers, subjects);
    std::vector<Slicer> slicers(workers, Slicer(plan, box, envelope, drivers, subjects));
    std::vector<Floats> floats(2 * plan.size());
    in_parallel(std::ssize(anchors), workers, [&](Index at, int worker) {
        const Index point = anchors[at];
        floats[point] = slicers[worker].floats_through(point / 2, point % 2, slices, give_up);
    });
    for (const Index point : anchors) {
        if (drivers.can_stand_alone[point / 2] != 0) {
            continue;
        }
        Floats before(subjects.size(), kNoPath);
        for (const Plan::Tie& tie : drivers.ties[point / 2]) {
            std::ranges::transform(before, floats[2 * tie.source + tie.source_side], before.begin(),
                                   std::ranges::min);
        }
        std::ranges::transform(floats[point], before, floats[point].begin(), std::ranges::max);
    }
    for (std::size_t at = 0; at < subjects.size(); ++at) {
        const std::int32_t least = floats[2 * subjects[at]][at];
        Time& known = proved.rows[subjects[at]][kTotalFloat][0];
        known = least == kNoPath ? known : std::max<Time>(known, least);
    }
}

}  // namespace lagnet
