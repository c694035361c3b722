#include "heuristics/relinking.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace lagnet {
namespace {

constexpr std::int64_t kOperationsAtOnce = 20'000;
constexpr Index kElites = 6;
// Of the mean distance among the first members: at the beginning, and at the time limit.
constexpr double kNearAtFirst = 0.42;
constexpr double kNearAtLast = 0.02;
// A walk ends after so many steps without a gain. The first walks end sooner.
constexpr std::int64_t kLeastPatience = 200;
constexpr std::int64_t kMostPatience = 6000;
constexpr std::int64_t kPercentOfCuts = 40;
// What the father counts for in a mean, in percent.
constexpr std::int64_t kLeastBlend = 30;
constexpr std::int64_t kSpreadOfBlends = 20;
// In a new plan, a way's duration counts so many times as much as the load of its machine.
constexpr Time kWeightOfDuration = 10;

// How far the operations lie apart, as a share of the makespan. Another machine counts as a tenth.
double distance_between(const Elites::Member& one, const Elites::Member& other) {
    const auto makespan = static_cast<double>(one.cost + 1);
    double sum = 0;
    for (std::size_t at = 0; at < one.schedule.start.size(); ++at) {
        sum += static_cast<double>(std::abs(one.schedule.start[at] - other.schedule.start[at])) /
               makespan;
        sum += one.schedule.mode[at] == other.schedule.mode[at] ? 0 : 0.1;
    }
    return sum;
}

}  // namespace

bool Elites::draw(Random& random, Schedule& mother, Schedule& father) {
    const std::scoped_lock lock(mutex_);
    const Index size = std::ssize(members_);
    if (size < kElites) {
        return false;
    }
    const Index first = random.below(size);
    mother = members_[first].schedule;
    father = members_[(first + 1 + random.below(size - 1)) % size].schedule;
    return true;
}

void Elites::admit(Member newcomer, double spent) {
    const std::scoped_lock lock(mutex_);
    if (std::ssize(members_) < kElites) {
        if (!members_.empty()) {
            first_spread_ += distance_between(newcomer, members_.back()) / (kElites - 1);
        }
        members_.push_back(std::move(newcomer));
        return;
    }
    const double near = first_spread_ * std::lerp(kNearAtFirst, kNearAtLast, spent);
    Member* rival = nullptr;
    for (Member& each : members_) {
        if (distance_between(newcomer, each) <= near) {
            if (each.cost < newcomer.cost) {
                return;
            }
            rival = rival == nullptr || each.cost > rival->cost ? &each : rival;
        }
    }
    rival = rival != nullptr ? rival : &*std::ranges::max_element(members_, {}, &Member::cost);
    if (newcomer.cost <= rival->cost) {
        *rival = std::move(newcomer);
    }
}

Relinking::Relinking(const MachineShop& shop, Race& race, Elites& elites, std::uint64_t seed)
    : shop_(shop), race_(race), elites_(elites), random_(seed), tabu_(shop, random_.next()) {}

std::int64_t Relinking::advance(double spent) {
    const std::int64_t size = shop_.operations() + 40;
    const std::int64_t steps = kOperationsAtOnce / size + 1;
    const std::int64_t patience = std::min(kMostPatience, kLeastPatience + steps_ / 4);
    steps_ += steps;
    for (std::int64_t step = 0; step < steps; ++step) {
        if (!is_walking_) {
            begin_walk();
        }
        is_walking_ = tabu_.step(best_.cost) && ++idle_steps_ < patience;
        keep_if_best();
        if (!is_walking_) {
            elites_.admit(std::move(best_), spent);
        }
    }
    return steps * size / 4;
}

void Relinking::keep_if_best() {
    const MachineOrders& orders = tabu_.orders();
    if (orders.makespan() >= best_.cost) {
        return;
    }
    best_ = {orders.makespan(), orders.schedule()};
    idle_steps_ = 0;
    if (best_.cost >= race_.best() || best_.cost > shop_.problem->horizon) {
        return;
    }
    for (MachineShop::Number each = 0; shop_.has_deadlines && each < shop_.operations(); ++each) {
        if (orders[each].finish() > shop_.problem->deadline[each]) {
            return;
        }
    }
    known_best_ = best_.cost;
    race_.offer(best_.schedule, best_.cost, true);
}

// What another method has found comes first.
void Relinking::begin_walk() {
    Schedule mother;
    Schedule father;
    if (const Cost best = race_.best(); best < known_best_ && !race_.is_bred()) {
        known_best_ = best;
        mother = race_.schedule();
        tabu_.begin(plan_by({mother.start.begin(), mother.start.end()}, mother.mode));
    } else if (!elites_.draw(random_, mother, father)) {
        tabu_.begin(invented());
    } else if (random_.below(100) < kPercentOfCuts) {
        tabu_.begin(spliced(mother, father));
    } else {
        tabu_.begin(blended(mother, father));
    }
    best_ = {};
    keep_if_best();
}

// A weighted mean of the starts keeps every order on which the two agree.
MachineOrders::Plan Relinking::blended(const Schedule& mother, const Schedule& father) {
    const std::int64_t percent = kLeastBlend + random_.below(kSpreadOfBlends);
    std::vector<double> keys;
    std::vector<Index> modes;
    for (std::size_t at = 0; at < mother.start.size(); ++at) {
        keys.push_back(std::lerp(static_cast<double>(mother.start[at]),
                                 static_cast<double>(father.start[at]),
                                 static_cast<double>(percent) / 100));
        modes.push_back((random_.below(100) < percent ? father : mother).mode[at]);
    }
    return plan_by(std::move(keys), modes);
}

// The mother's plan up to some time, and the rest in the father's order.
MachineOrders::Plan Relinking::spliced(const Schedule& mother, const Schedule& father) {
    const Time cut = random_.below(std::ranges::max(mother.start) + 1);
    std::vector<double> keys;
    std::vector<Index> modes;
    for (std::size_t at = 0; at < mother.start.size(); ++at) {
        const bool is_early = mother.start[at] < cut;
        keys.push_back(static_cast<double>(is_early ? mother.start[at] : cut + father.start[at]));
        modes.push_back((is_early ? mother : father).mode[at]);
    }
    return plan_by(std::move(keys), modes);
}

// Each operation follows its predecessors by a random time, in the way that adds least to the load.
MachineOrders::Plan Relinking::invented() {
    const Problem& problem = *shop_.problem;
    std::vector<double> keys(shop_.operations());
    std::vector<Index> modes(keys.size());
    std::vector<Time> loads(shop_.setups.size() + 1);
    for (const MachineShop::Number each : shop_.ranked) {
        for (const auto [lag, other] : shop_.predecessors[each]) {
            keys[each] = std::max(keys[each], keys[other]);
        }
        keys[each] += static_cast<double>(random_.below(1000));
        const std::span ways(&shop_.ways[problem.first_mode[each]], problem.modes_of(each));
        const auto chosen = std::ranges::min_element(ways, {}, [&](const MachineShop::Way& way) {
            return (way.machine == kNone ? 0 : loads[way.machine]) +
                   kWeightOfDuration * way.duration;
        });
        modes[each] = chosen - ways.begin();
        loads[chosen->machine == kNone ? loads.size() - 1 : chosen->machine] += chosen->duration;
    }
    return plan_by(std::move(keys), modes);
}

MachineOrders::Plan Relinking::plan_by(std::vector<double> keys,
                                       const std::vector<Index>& modes) const {
    MachineOrders::Plan plan{shop_.ranked, {}};
    for (const MachineShop::Number each : shop_.ranked) {
        for (const auto [lag, other] : shop_.predecessors[each]) {
            keys[each] = std::max(keys[each], keys[other]);
        }
    }
    std::ranges::stable_sort(plan.sorted, {}, [&](MachineShop::Number each) { return keys[each]; });
    for (std::size_t at = 0; at < modes.size(); ++at) {
        plan.way.push_back(
            static_cast<MachineShop::Number>(shop_.problem->first_mode[at] + modes[at]));
    }
    return plan;
}

}  // namespace lagnet
