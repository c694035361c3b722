#include "learning/scores.hpp"

#include <utility>

namespace lagnet {
namespace {

constexpr double kScoreLimit = 1e100;

}  // namespace

void Scores::regrid() {
    const std::vector<Cell> old = std::exchange(cells_, std::vector<Cell>(grid_.cells()));
    heap_.clear();
    set_aside_.clear();
    for (const Cell& cell : old) {
        if (trail_.is_open(cell.literal)) {
            add(cell.literal, cell.score);
        }
    }
}

void Scores::bump(Literal literal) {
    if (scores_bounds_ ||
        trail_.root_lower(literal.view) + trail_.root_lower(-literal.view) == -1) {
        add(is_negative(literal.view) ? !literal : literal, increment_);
    }
}

void Scores::add(Literal literal, double score) {
    const int number = grid_.cell(literal);
    Cell& cell = cells_[number];
    cell.literal = literal;
    cell.score += score;
    if (cell.place == kUnscored) {
        insert(number);
    } else if (cell.place != kSetAside) {
        sift_up(cell.place, {cell.score, number});
    }
}

void Scores::decay() {
    increment_ *= growth_;
    if (increment_ > kScoreLimit) {
        for (Cell& cell : cells_) {
            cell.score /= kScoreLimit;
        }
        for (Ranked& item : heap_) {
            item.score /= kScoreLimit;
        }
        increment_ /= kScoreLimit;
    }
}

std::optional<Literal> Scores::best() {
    while (!heap_.empty()) {
        const int number = heap_[0].cell;
        if (trail_.is_open(cells_[number].literal)) {
            return cells_[number].literal;
        }
        pop();
        cells_[number].place = kSetAside;
        set_aside_.push_back({number, trail_.level()});
    }
    return std::nullopt;
}

void Scores::backtrack(int level) {
    while (!set_aside_.empty() && set_aside_.back().level > level) {
        insert(set_aside_.back().cell);
        set_aside_.pop_back();
    }
}

void Scores::insert(int cell) {
    heap_.emplace_back();
    sift_up(static_cast<int>(heap_.size()) - 1, {cells_[cell].score, cell});
}

void Scores::sift_up(int place, Ranked item) {
    while (place > 0 && heap_[(place - 1) / 2].score < item.score) {
        heap_[place] = heap_[(place - 1) / 2];
        cells_[heap_[place].cell].place = place;
        place = (place - 1) / 2;
    }
    heap_[place] = item;
    cells_[item.cell].place = place;
}

// Sinks the hole to a leaf without a test on the way, then lifts the last item from there.
void Scores::pop() {
    const Ranked last = heap_.back();
    const int size = static_cast<int>(heap_.size()) - 1;
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
        child += heap_[child + 1].score > heap_[child].score && child + 1 < size ? 1 : 0;
        heap_[place] = heap_[child];
        cells_[heap_[place].cell].place = place;
        place = child;
    }
    heap_.pop_back();
    if (size > 0) {
        sift_up(place, last);
    }
}

}  // namespace lagnet
