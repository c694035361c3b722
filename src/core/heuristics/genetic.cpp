#include "heuristics/genetic.hpp"

#include <algorithm>
#include <cmath>

namespace lagnet {
namespace {

constexpr std::int64_t kPlacementsAtOnce = 8000;
constexpr Index kMostResourcesToPack = 64;
constexpr Index kLeastToPack = 400;
constexpr int kMostPackings = 24;
constexpr int kMostShifts = 6;
// A drag reaches over the whole list, or half of it, or a quarter, and so on.
constexpr int kHalvingsOfADrag = 6;
constexpr int kDistanceOfAMode = 16;

}  // namespace

Genetic::Genetic(const Root& root, Race& race, Population& population, std::uint64_t seed)
    : root_(root),
      race_(race),
      population_(population),
      random_(seed),
      generation_(root, race),
      budgets_(root),
      selections_(root.problem, budgets_),
      marks_(root.problem.activities()) {
    const Problem& problem = root.problem;
    if (problem.activities() >= kLeastToPack && problem.resources() > 0 &&
        problem.resources() <= kMostResourcesToPack && generation_.is_reversible()) {
        packing_.emplace(root, generation_);
    }
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    for (const Use& use : problem.uses) {
        if (users_.empty() || users_.back() != activity_of[use.mode]) {
            users_.push_back(static_cast<std::int32_t>(activity_of[use.mode]));
        }
    }
    if (!problem.has_calendars()) {
        users_.clear();
    }
}

std::int64_t Genetic::advance(double spent) {
    effort_ = 0;
    if (const Cost best = race_.best(); best < own_best_) {
        own_best_ = best;
        if (!race_.is_bred()) {
            adopt(race_.schedule());
        }
    }
    std::int64_t children = 0;
    for (; effort_ < kPlacementsAtOnce; ++children) {
        effort_ += std::ssize(marks_) / 4 + 1;
        breed();
    }
    population_.pass_time(children, spent);
    return effort_;
}

void Genetic::breed() {
    if (packing_ && packings_ < kMostPackings && (packings_ < 2 || random_.below(4) == 0)) {
        pack();
        return;
    }
    const bool backward = generation_.is_two_way() && random_.below(2) == 0;
    const std::optional<Cost> to_match = population_.draw(random_, backward, mother_, father_);
    if (!to_match) {
        invent();
        return;
    }
    cross();
    for (auto count = random_.below(kMostShifts + 1); count > 0; --count) {
        if (users_.empty()) {
            shift(list_, backward);
        } else {
            drag(list_, backward);
        }
    }
    budgets_.vary(child_.modes, random_);
    if (selections_.vary(child_.modes, random_) && budgets_.repair(child_.modes, random_)) {
        set_modes();
        evaluate(list_, backward, *to_match);
    }
}

bool Genetic::invent_modes() {
    budgets_.invent(child_.modes, random_);
    if (!selections_.invent(child_.modes, random_) || !budgets_.repair(child_.modes, random_)) {
        return false;
    }
    set_modes();
    return true;
}

void Genetic::set_modes() {
    for (Index activity = 0; activity < std::ssize(child_.modes); ++activity) {
        generation_.set_mode(activity, child_.modes[activity]);
    }
}

void Genetic::invent() {
    if (!invent_modes()) {
        return;
    }
    std::vector<Time> priority = generation_.urgencies();
    const Time blur = root_.network.earliest[root_.network.end] / 4 + 2;
    for (Time& each : priority) {
        each += random_.below(blur);
    }
    list_ = generation_.list_by(priority);
    evaluate(list_, false, kUnlimited);
}

void Genetic::pack() {
    ++packings_;
    if (!invent_modes() || !packing_) {
        return;
    }
    const double breadth =
        std::max(breadth_ + static_cast<double>(random_.below(601) - 300) / 100, 1.0);
    list_ = generation_.list_by(
        packing_->starts(std::lround(std::exp2(std::min(breadth, 13.0))), race_));
    evaluate(list_, false, kUnlimited);
    if (last_cost_ < packed_cost_) {
        packed_cost_ = last_cost_;
        breadth_ = breadth;
    }
}

void Genetic::adopt(const Schedule& schedule) {
    if (budgets_.has_modes() || !root_.problem.choices.empty()) {
        child_.modes.assign(schedule.mode.begin(), schedule.mode.end());
        set_modes();
    }
    list_ = generation_.list_by(root_.problem.starts_on_clock(schedule.start));
    evaluate(list_, false, kUnlimited);
}

// The mother's list up to one point, the father's order up to another, and then the mother's.
void Genetic::cross() {
    const List& mother = mother_.lists[0];
    const Index count = std::ssize(mother);
    Index first = random_.below(count + 1);
    Index second = random_.below(count + 1);
    if (first > second) {
        std::swap(first, second);
    }
    list_.assign(mother.begin(), mother.end());
    list_.push_back(0);
    child_.modes = mother_.modes;
    std::ranges::fill(marks_, 1);
    for (Index at = 0; at < first; ++at) {
        marks_[mother[at]] = 0;
    }
    Index filled = first;
    const auto take = [&](const std::int32_t* next, Index until) {
        while (filled < until) {
            list_[filled] = *next;
            filled += std::exchange(marks_[*next++], 0);
        }
    };
    take(father_.lists[0].data(), second);
    for (Index at = first; at < second && !child_.modes.empty(); ++at) {
        child_.modes[list_[at]] = father_.modes[list_[at]];
    }
    take(mother.data() + first, count);
    list_.pop_back();
}

// Moves an activity to a random place between its predecessors and its successors.
void Genetic::shift(List& list, bool backward) {
    const auto from = list.begin() + random_.below(std::ssize(list));
    const bool earlier = !generation_.is_reversible() || random_.below(2) == 0;
    const std::int32_t stamp = -1 - static_cast<std::int32_t>(from - list.begin());
    generation_.for_each_predecessor(*from, backward == earlier,
                                     [&](Index x) { marks_[x] = stamp; });
    const auto is_tied = [&](std::int32_t other) { return marks_[other] == stamp; };
    if (earlier) {
        const auto limit = std::find_if(std::reverse_iterator(from), list.rend(), is_tied).base();
        std::rotate(from - random_.below(from - limit + 1), from, from + 1);
    } else {
        const auto limit = std::find_if(from + 1, list.end(), is_tied);
        std::rotate(from, from + 1, from + 1 + random_.below(limit - from));
    }
}

// Moves a user of resources toward the front, and with it all the predecessors that it passes. In a
// real plan most of those use nothing, and would otherwise pin it to its place.
void Genetic::drag(List& list, bool backward) {
    const auto from = std::ranges::find(list, users_[random_.below(std::ssize(users_))]);
    const Index reach =
        1 + random_.below(1 + (std::ssize(list) >> random_.below(kHalvingsOfADrag)));
    const auto limit = from - std::min<Index>(reach, from - list.begin());
    std::ranges::fill(marks_, 0);
    marks_[*from] = 1;
    for (auto at = from + 1; at != limit;) {
        if (marks_[*--at] != 0) {
            generation_.for_each_predecessor(*at, backward, [&](Index x) { marks_[x] = 1; });
        }
    }
    std::stable_partition(limit, from + 1, [&](std::int32_t x) { return marks_[x] != 0; });
}

Time Genetic::pass(List& list, bool backward) {
    effort_ += std::ssize(list);
    return generation_.pass(list, backward);
}

void Genetic::evaluate(List& list, bool backward, Cost to_match) {
    if (backward) {
        generation_.end_at({to_match});
    }
    Time makespan = pass(list, backward);
    if (makespan == kUnlimited) {
        return;
    }
    if (generation_.is_reversible()) {
        const bool is_two_way = generation_.is_two_way();
        if (!backward) {
            // With lags or calendars, justifying can lose what this pass has found.
            if (!generation_.is_symmetric() && makespan < race_.best()) {
                race_.offer(generation_.schedule(), generation_.cost(makespan));
            }
            generation_.turn(list, false);
            generation_.end_at({is_two_way ? std::min(makespan, to_match) : makespan});
            makespan = pass(list, true);
        }
        const bool decides = is_two_way && !(backward && generation_.is_symmetric());
        if (makespan == kUnlimited || (decides && makespan > to_match)) {
            return;
        }
        generation_.turn(list, true);
        makespan = pass(list, false);
    }
    child_.cost = makespan == kUnlimited ? kUnlimited : generation_.cost(makespan);
    last_cost_ = child_.cost;
    if (child_.cost > to_match || child_.cost == kUnlimited) {
        return;
    }
    const Schedule& schedule = generation_.schedule();
    if (child_.cost < race_.best()) {
        own_best_ = child_.cost;
        race_.offer(schedule, child_.cost, true);
    }
    generation_.sort(list, false);
    child_.lists[0] = list;
    if (generation_.is_two_way()) {
        generation_.turn(list, false);
        child_.lists[1] = list;
    }
    child_.traits.resize(list.size() + child_.modes.size());
    const double scale = 255.0 / static_cast<double>(std::max<Time>(makespan, 1));
    for (std::size_t at = 0; at < list.size(); ++at) {
        const auto activity = static_cast<Index>(at);
        const Time start = schedule.mode[at] == kNone
                               ? 0
                               : root_.problem.start_on_clock(activity, schedule.start[at]);
        child_.traits[at] = static_cast<std::uint8_t>(static_cast<double>(start) * scale);
    }
    for (std::size_t at = 0; at < child_.modes.size(); ++at) {
        child_.traits[list.size() + at] = (child_.modes[at] + 1) * kDistanceOfAMode;
    }
    population_.admit(child_);
}

}  // namespace lagnet
