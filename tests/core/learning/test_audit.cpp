#include "bench.hpp"

namespace lagnet::tests {

// first + second <= 10, explained with the bound of `first` too weak by `error`.
class PlantedFault final : public Propagator {
  public:
    PlantedFault(Trail& trail, View first, View second, Value error)
        : Propagator(trail), first_(first), second_(second), error_(error) {}

    std::vector<Subscription> subscriptions() const override { return {{first_, 0}}; }

    bool propagate(std::int64_t) override {
        return assign({-second_, trail_.lower(first_) - 10}, 0);
    }

    void explain(std::int32_t, Literal implied, int, std::vector<Literal>& out) override {
        out.push_back({first_, implied.value + 10 - error_});
    }

    bool is_broken(const Box& box) const override {
        return box.lower(first_) + box.lower(second_) > 10;
    }

  private:
    View first_;
    View second_;
    Value error_;
};

bool is_caught(Value error) {
    Bench bench;
    const View first = bench.variable(0, 9);
    bench.add_propagator<PlantedFault>(first, bench.variable(0, 9), error);
    return throws<UnsoundDeduction>([&] { bench.settles() && bench.settles_after({first, 6}); });
}

TEST(a_true_explanation_passes) { EXPECT(!is_caught(0)); }
TEST(an_explanation_that_claims_too_much_is_caught) { EXPECT(is_caught(1)); }
TEST(an_explanation_that_cites_what_is_not_true_is_caught) { EXPECT(is_caught(-1)); }

TEST(a_clause_must_follow_from_its_explanations) {
    Bench bench;
    const Literal rain = bench.add_boolean();
    const Literal wind = bench.add_boolean();
    bench.settles() && bench.settles_after(rain) && bench.settles_after(wind);
    const std::vector<Literal> both{rain, wind};
    bench.audit.check_explanation(both, kFalse, bench.trail.size(), [](auto&) { return true; });
    const auto is_refused = [&](std::vector<Literal> clause) {
        return throws<UnsoundDeduction>([&] { bench.audit.check_clause(clause); });
    };
    EXPECT(!is_refused({!rain, !wind}));
    EXPECT(is_refused({!rain}));
}

}  // namespace lagnet::tests
