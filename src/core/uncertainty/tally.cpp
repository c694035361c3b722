#include "uncertainty/tally.hpp"

#include <utility>

namespace lagnet {

Tally::Tally(const IntervalNetwork& given, std::vector<Subject> asked)
    : network(given), subjects(std::move(asked)), findings(subjects.size()) {}

void Tally::observe(const Path& longer) {
    static const std::function<bool()> never = [] { return false; };
    ++passes;
    duration_ = network.least;
    for (const Index node : longer) {
        duration_[node] = network.most[node];
    }
    finish_.assign(network.nodes(), -kUnlimited);
    tail_.assign(network.nodes(), -kUnlimited);
    finish_.front() = tail_.back() = 0;
    network.backward.extend(duration_, finish_, never);
    network.forward.extend(duration_, tail_, never);
    for (std::size_t at = 0; at < subjects.size(); ++at) {
        const Subject& subject = subjects[at];
        const Time early = finish_[subject.head] - duration_[subject.head];
        const Time late = finish_.back() - tail_[subject.tail];
        const std::array values{early, late, late - early};
        for (int bound = 0; bound < kBounds; ++bound) {
            if (findings[at].attain(bound, values[bound / 2]) && subject.wants_witnesses != 0) {
                findings[at].witness[bound] = longer;
            }
        }
    }
}

}  // namespace lagnet
