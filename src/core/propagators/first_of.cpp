#include "propagators/first_of.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {

FirstOf::FirstOf(Trail& trail, std::vector<Source> sources, View target, Literal is_present)
    : Propagator(trail), sources_(std::move(sources)), target_(target), is_present_(is_present) {}

std::vector<Propagator::Subscription> FirstOf::subscriptions() const {
    std::vector<Subscription> all{{is_present_.view, 0}};
    for (const Source& source : sources_) {
        all.push_back({source.view, 0});
        all.push_back({source.is_present.view, 0});
        all.push_back({-source.is_present.view, 0});
    }
    return all;
}

bool FirstOf::propagate(std::int64_t /*backtracks*/) {
    Index present = kNone;
    Value first = kUnlimited;
    for (Index at = 0; at < std::ssize(sources_); ++at) {
        const Source& source = sources_[at];
        if (!trail_.is_false(source.is_present)) {
            first = std::min(first, source.bend.at(trail_.lower(source.view)));
            present = trail_.is_true(source.is_present) ? at : present;
        }
    }
    if (present == kNone || !trail_.is_true(is_present_)) {
        return true;
    }
    return assign({target_, first}, static_cast<std::int32_t>(present));
}

void FirstOf::explain(std::int32_t data, Literal implied, int position, std::vector<Literal>& out) {
    out.push_back(is_present_);
    out.push_back(sources_[data].is_present);
    for (const Source& source : sources_) {
        const Literal is_late{source.view, source.bend.least(implied.value)};
        out.push_back(trail_.was_true(is_late, position) ? is_late : !source.is_present);
    }
}

bool FirstOf::is_broken(const Box& box) const {
    const auto is_sure = [&](const Source& source) { return box.is_true(source.is_present); };
    const auto is_no_help = [&](const Source& source) {
        return box.is_false(source.is_present) ||
               source.bend.at(box.lower(source.view)) > box.upper(target_);
    };
    return box.is_true(is_present_) && std::ranges::any_of(sources_, is_sure) &&
           std::ranges::all_of(sources_, is_no_help);
}

}  // namespace lagnet
