// Each two users of a resource with setups have an order, which brings the least time between them
// with it. Where a detour over a third user is quicker than the setup itself, that is not enough,
// and each user also names its next.
#include <algorithm>
#include <utility>
#include <vector>

#include "encoding/rules.hpp"

namespace lagnet {
namespace {

class SetupEncoder {
  public:
    SetupEncoder(Variables& variables, const Setups& setups)
        : variables_(variables), problem_(variables.problem), setups_(setups) {
        for (Index activity = 0; activity < problem_.activities(); ++activity) {
            add_user(activity);
        }
    }

    void add_orders() {
        for (Index first = 0; first < std::ssize(users_); ++first) {
            for (Index second = 0; second < first; ++second) {
                add_order(first, second);
            }
        }
    }

    // Every user but one has a next, and none is the next of two. The times rule out a cycle.
    void add_successions() {
        std::vector<std::vector<Literal>> entries(users_.size());
        std::vector<Literal> lasts;
        for (Index first = 0; first < std::ssize(users_); ++first) {
            lasts.push_back(variables_.store.add_boolean());
            choices_.push_back({lasts.back(), first, kNone, true});
            std::vector<Literal> exits{!users_[first].is_present, lasts.back()};
            for (Index second = 0; second < std::ssize(users_); ++second) {
                if (second != first) {
                    exits.push_back(add_succession(users_[first], users_[second]));
                    entries[second].push_back(exits.back());
                    choices_.push_back({exits.back(), first, second, true});
                }
            }
            variables_.store.add_clause(std::move(exits));
        }
        for (const std::vector<Literal>& each : entries) {
            variables_.at_most_one(each, kTrue);
        }
        variables_.at_most_one(lasts, kTrue);
    }

    // Tells the variables what the new Booleans are in a given schedule.
    void add_guide() {
        variables_.guides.emplace_back(
            [&problem = problem_, &setups = setups_, users = std::move(users_),
             choices = std::move(choices_)](const Schedule& schedule, const auto& set) {
                const std::vector<Index> rank = ranks(problem, setups, users, schedule);
                const Index last = std::ranges::max(rank);
                for (const auto& [literal, first, second, is_direct] : choices) {
                    const Index gap = (second == kNone ? last + 1 : rank[second]) - rank[first];
                    set(literal, rank[first] != kNone && (is_direct ? gap == 1 : gap > 0));
                }
            });
    }

  private:
    struct User {
        Index activity;
        Index family;
        Literal is_present;
    };

    // True if the second user follows the first. kNone stands for the end.
    struct Following {
        Literal literal;
        Index first;
        Index second;
        bool is_direct;
    };

    static std::vector<Index> ranks(const Problem& problem, const Setups& setups,
                                    const std::vector<User>& users, const Schedule& schedule) {
        std::vector<std::pair<Time, Index>> starts;
        for (Index at = 0; at < std::ssize(users); ++at) {
            const Index activity = users[at].activity;
            if (setups.family_of_mode[problem.mode_number(activity, schedule.mode[activity])] !=
                kNone) {
                starts.emplace_back(problem.start_on_clock(activity, schedule.start[activity]), at);
            }
        }
        std::ranges::sort(starts);
        std::vector<Index> rank(users.size() + 1, kNone);
        for (Index at = 0; at < std::ssize(starts); ++at) {
            rank[starts[at].second] = at;
        }
        return rank;
    }

    void add_user(Index activity) {
        std::vector<Amount> uses(problem_.modes_of(activity));
        Index family = kNone;
        for (Index mode = 0; mode < std::ssize(uses); ++mode) {
            const Index own = setups_.family_of_mode[problem_.first_mode[activity] + mode];
            uses[mode] = own == kNone ? 0 : 1;
            family = std::max(family, own);
        }
        if (family != kNone) {
            users_.push_back({activity, family, variables_.reaches(activity, uses, 1)});
        }
    }

    void add_gap(const User& first, const User& second, Time length, Literal condition) {
        const Calendar& source = problem_.calendar_of(first.activity);
        const Calendar& target = problem_.calendar_of(second.activity);
        const Moment finish = variables_.finish(first.activity);
        const Moment start = variables_.start(second.activity);
        if (&source == &target && (length == 0 || &source == setups_.calendar)) {
            variables_.store.add_arc(finish, start, length, condition);
        } else if (condition != kFalse) {
            const Bend bend = setups_.bend(source, length, target).shifted(finish.offset, 0);
            variables_.bent_arcs.push_back({finish.view, start.view, bend, condition});
        }
    }

    void add_order(Index first, Index second) {
        const User& one = users_[first];
        const User& other = users_[second];
        Literal forward = kFalse;
        Literal backward = kFalse;
        if (one.is_present == kTrue && other.is_present == kTrue) {
            const auto known = variables_.order(one.activity, other.activity);
            forward = known ? *known : variables_.store.add_boolean();
            backward = !forward;
            variables_.set_order(one.activity, other.activity, forward);
        } else {
            forward = variables_.store.add_boolean();
            backward = variables_.store.add_boolean();
            variables_.store.add_clause({!one.is_present, !other.is_present, forward, backward});
            variables_.store.add_clause({!forward, !backward});
            for (const Literal order : {forward, backward}) {
                variables_.store.add_clause({!order, one.is_present});
                variables_.store.add_clause({!order, other.is_present});
            }
        }
        add_gap(one, other, setups_.least_between(one.family, other.family), forward);
        add_gap(other, one, setups_.least_between(other.family, one.family), backward);
        choices_.push_back({forward, first, second, false});
        choices_.push_back({backward, second, first, false});
    }

    Literal add_succession(const User& first, const User& second) {
        const Literal is_next = variables_.store.add_boolean();
        variables_.store.add_clause({!is_next, second.is_present});
        if (const auto order = variables_.order(first.activity, second.activity)) {
            variables_.store.add_clause({!is_next, *order});
        }
        add_gap(first, second, setups_.between(first.family, second.family), is_next);
        return is_next;
    }

    Variables& variables_;
    const Problem& problem_;
    const Setups& setups_;
    std::vector<User> users_;
    std::vector<Following> choices_;
};

}  // namespace

bool has_too_many_setups(const Problem& problem) {
    constexpr Index kMostPairsOfUsers = 400'000;
    Index pairs = 0;
    for (const Setups& setups : problem.setups) {
        const Index users =
            std::ranges::count_if(setups.family_of_mode, [](Index x) { return x != kNone; });
        pairs += users * users;
    }
    return pairs > kMostPairsOfUsers;
}

void encode_setups(Variables& variables) {
    for (const Setups& setups : variables.problem.setups) {
        SetupEncoder encoder(variables, setups);
        encoder.add_orders();
        if (setups.least != setups.direct) {
            encoder.add_successions();
        }
        encoder.add_guide();
    }
}

}  // namespace lagnet
