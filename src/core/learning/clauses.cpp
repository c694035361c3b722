#include "learning/clauses.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {
namespace {

constexpr float kClauseGrowth = 1.001F;
constexpr float kClauseActivityLimit = 1e20F;

}  // namespace

int Clauses::store(std::span<const Literal> literals, int glue) {
    headers_.push_back({literals_.size(), static_cast<int>(literals.size()), glue, increment_, 2});
    literals_.insert(literals_.end(), literals.begin(), literals.end());
    learnt_ += glue == kPermanent ? 0 : 1;
    return static_cast<int>(headers_.size()) - 1;
}

void Clauses::watch(int clause) {
    const Literal* literals = &literals_[headers_[clause].first];
    watch(literals[0], literals[1], clause);
    watch(literals[1], literals[0], clause);
}

bool Clauses::propagate(const Trail::Entry& change) {
    std::vector<Watch>* first = &watches_of({change.view, change.before + 1});
    std::vector<Watch>* last = &watches_of({change.view, change.after});
    if (first > last) {
        std::swap(first, last);
    }
    for (std::ptrdiff_t at = 0; at <= last - first; at += 2) {
        if (!first[at].empty() && !visit(first[at], change.view, change.after)) {
            return false;
        }
    }
    return true;
}

Literal* Clauses::find_watch(Header& header) {
    Literal* literals = &literals_[header.first];
    for (int at = header.cursor; at < header.size; ++at) {
        if (!trail_.is_false(literals[at])) {
            header.cursor = at;
            return literals + at;
        }
    }
    for (int at = 2; at < header.cursor; ++at) {
        if (!trail_.is_false(literals[at])) {
            header.cursor = at;
            return literals + at;
        }
    }
    return nullptr;
}

bool Clauses::visit(std::vector<Watch>& watches, View view, Value bound) {
    auto kept = watches.begin();
    const auto end = watches.end();
    for (auto next = watches.begin(); next != end;) {
        const Watch current = *next++;
        if (trail_.is_true({current.blocker_view, current.blocker_value}) ||
            current.trigger > bound) {
            *kept++ = current;
            continue;
        }
        Header& header = headers_[current.clause];
        Literal* literals = &literals_[header.first];
        if (literals[0].view == -view) {
            std::swap(literals[0], literals[1]);
        }
        const Literal other = literals[0];
        if (!trail_.is_true(other)) {
            if (Literal* replacement = find_watch(header)) {
                // It is on another view, so the list being walked does not grow.
                std::swap(literals[1], *replacement);
                watch(literals[1], other, current.clause);
                continue;
            }
        }
        *kept++ = {current.trigger, other.value, other.view, current.clause};
        if (!trail_.assign(other, {kClause, current.clause})) {
            watches.erase(kept, next);
            return false;
        }
    }
    watches.erase(kept, end);
    return true;
}

void Clauses::explain(int clause, View implied, std::vector<Literal>& reason) const {
    const Header& header = headers_[clause];
    for (const Literal literal : std::span(&literals_[header.first], header.size)) {
        if (literal.view != implied) {
            reason.push_back(!literal);
        }
    }
}

bool Clauses::is_broken(int clause, const Box& box) const {
    const Header& header = headers_[clause];
    return std::ranges::all_of(std::span(&literals_[header.first], header.size),
                               [&](Literal literal) { return box.is_false(literal); });
}

void Clauses::decay() {
    increment_ *= kClauseGrowth;
    if (increment_ > kClauseActivityLimit) {
        for (Header& header : headers_) {
            header.activity /= kClauseActivityLimit;
        }
        increment_ /= kClauseActivityLimit;
    }
}

void Clauses::forget() {
    std::vector<Header*> candidates;
    for (Header& header : headers_) {
        if (header.glue != kPermanent && header.size > 2) {
            candidates.push_back(&header);
        }
    }
    std::ranges::stable_sort(candidates, {}, [](const Header* header) {
        return header->activity / static_cast<float>(header->glue);
    });
    for (Header* header : std::span(candidates).first(candidates.size() / 2)) {
        header->size = 0;
    }
}

void Clauses::rewatch() {
    std::size_t kept = 0;
    std::size_t written = 0;
    learnt_ = 0;
    for (Header header : headers_) {
        const std::span literals(literals_.data() + header.first, header.size);
        if (literals.empty() ||
            std::ranges::any_of(literals, [&](Literal each) { return trail_.is_true(each); })) {
            continue;
        }
        header.first = written;
        for (const Literal literal : literals) {
            if (!trail_.is_false(literal)) {
                literals_[written++] = literal;
            }
        }
        header.size = static_cast<int>(written - header.first);
        header.cursor = 2;
        learnt_ += header.glue == kPermanent ? 0 : 1;
        headers_[kept++] = header;
    }
    headers_.resize(kept);
    literals_.resize(written);
    grid_ = Grid(trail_);
    for (std::vector<Watch>& watches : watches_) {
        watches.clear();
    }
    watches_.resize(2 * static_cast<std::size_t>(grid_.cells()));
    for (int clause = 0; clause < std::ssize(headers_); ++clause) {
        watch(clause);
    }
}

}  // namespace lagnet
