#include "uncertainty/witnesses.hpp"

#include <algorithm>

namespace lagnet {

Witnesses::Witnesses(const Plan& plan, Lengths box, const Envelope& envelope, std::uint64_t seed)
    : attained(plan.size()), plan_(plan), box_(box), envelope_(envelope), random_(seed) {
    find_quickest();
}

// A task whose finish is held back starts sooner if it is longer, up to where its start is held
// too. That length gives it its earliest start and its earliest finish at once.
void Witnesses::find_quickest() {
    for (Index task = 0; task < plan_.size(); ++task) {
        const Pair count = envelope_.early[0][task].count;
        quickest_.push_back(
            std::clamp(count[kFinish] - count[kStart], box_.least[task], box_.most[task]));
    }
}

void Witnesses::evaluate() {
    const Passes passes(plan_, {lengths_, lengths_});
    if (!passes.forward<Pass::kExact>(early_)) {
        early_ = envelope_.early[1];
        late_ = envelope_.late[0];
        return;
    }
    const Time end = Passes::end_of(early_);
    passes.backward<Pass::kExact>(early_, end, late_);
    Extents::widen(attained.end, {end, end});
    for (Index task = 0; task < plan_.size(); ++task) {
        const Placed& early = early_[task];
        const Placed& late = late_[task];
        const Time slack = float_between(plan_.tasks[task], early, early, late, late)[1];
        const std::array values{early.time[kStart], early.time[kFinish], late.time[kStart], slack};
        for (std::size_t quantity = 0; quantity < kQuantities; ++quantity) {
            Extents::widen(attained.rows[task][quantity], {values[quantity], values[quantity]});
        }
    }
}

void Witnesses::try_lengths(const std::vector<Time>& lengths) {
    lengths_ = lengths;
    evaluate();
}

void Witnesses::try_extremes() {
    try_lengths(quickest_);
    try_lengths(box_.most);
    const Dates& latest = envelope_.early[1];
    const auto last =
        std::ranges::max_element(latest, {}, [](const Placed& x) { return x.time[kFinish]; });
    try_latest(last - latest.begin(), kFinish);
}

void Witnesses::try_latest(Index task, Index side) {
    lengths_ = quickest_;
    stretch_path_to(task, side, envelope_.early[1]);
    evaluate();
}

void Witnesses::try_random() {
    const std::int64_t long_in_ten = random_.below(11);
    const bool takes_corners = random_.below(2) == 0;
    lengths_ = box_.least;
    for (Index task = 0; task < plan_.size(); ++task) {
        const Time width = box_.most[task] - box_.least[task];
        if (random_.below(10) < long_in_ten) {
            lengths_[task] += takes_corners ? width : random_.below(width + 1);
        }
    }
    evaluate();
}

void Witnesses::try_critical(Index task, int attempt) {
    if (attempt > 1) {
        try_random();
    }
    lengths_ = quickest_;
    stretch_path_to(task, kFinish, attempt > 1 ? early_ : envelope_.early[1 - attempt]);
    // With the path so far at its length, the bound from below shows the best way on to the end.
    const Passes passes(plan_, {lengths_, lengths_});
    if (!passes.forward<Pass::kExact>(early_)) {
        return;
    }
    Passes(plan_, box_).backward<Pass::kLower>(early_, Passes::end_of(early_), late_);
    stretch_path_from(task, early_, late_);
    evaluate();
    // A break further on may leave it float, until some lengths there change a little.
    for (int nudge = 0; nudge < std::min(attempt, 3) && attained.rows[task][kTotalFloat][0] > 0;
         ++nudge) {
        for (Index each = 0; each < plan_.size(); ++each) {
            const Time extra = lengths_[each] - quickest_[each];
            lengths_[each] -= extra > 0 && random_.below(8) == 0 ? random_.below(extra + 1) : 0;
        }
        evaluate();
    }
}

// Goes back along the ties that hold most. A task is entered at its start or at its finish, and
// takes the length that makes the side by which it is left the latest.
void Witnesses::stretch_path_to(Index task, Index side, const Dates& early) {
    const Passes passes(plan_, box_);
    for (Index steps = plan_.size(); steps > 0 && !plan_.tasks[task].is(Plan::kFixed); --steps) {
        Pair ready = plan_.tasks[task].floors;
        std::array<const Plan::Tie*, 2> drivers{};
        for (const Plan::Tie& tie : plan_.incoming[task]) {
            const Time time = passes.ready(tie, early[tie.source]);
            if (time > ready[tie.target_side] ||
                (time == ready[tie.target_side] && random_.below(2) == 0)) {
                ready[tie.target_side] = time;
                drivers[tie.target_side] = &tie;
            }
        }
        const Shifts& calendar = plan_.calendar_of(task);
        lengths_[task] = side == kFinish ? box_.most[task] : box_.least[task];
        const bool is_by_finish =
            ready[kFinish] > ready[kStart] &&
            calendar.count(ready[kFinish]) >= calendar.count(ready[kStart]) + lengths_[task];
        const Plan::Tie* driver = drivers[is_by_finish ? kFinish : kStart];
        if (driver == nullptr) {
            return;
        }
        task = driver->source;
        side = driver->source_side;
    }
}

// Goes on along the ties that leave the least time.
void Witnesses::stretch_path_from(Index task, const Dates& early, const Dates& late) {
    const Passes passes(plan_, box_);
    const Time end = Passes::end_of(early);
    Index side = kStart;
    for (Index steps = plan_.size(); steps > 0; --steps) {
        const Shifts& calendar = plan_.calendar_of(task);
        const Time length = side == kStart ? box_.most[task] : box_.least[task];
        const Plan::Tie* binding = nullptr;
        Time last_start = calendar.count(end) - length;
        for (const Plan::Tie& tie : plan_.outgoing[task]) {
            const Time start = calendar.count(passes.last_chance(tie, late[tie.target])) -
                               tie.source_side * length;
            if (start < last_start || (start == last_start && random_.below(2) == 0)) {
                last_start = start;
                binding = &tie;
            }
        }
        if (side != (binding == nullptr ? kFinish : binding->source_side)) {
            lengths_[task] = length;
        }
        if (binding == nullptr) {
            return;
        }
        task = binding->target;
        side = binding->target_side;
    }
}

}  // namespace lagnet
