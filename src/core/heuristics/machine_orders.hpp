// An order on each machine, and the longest paths to and from each operation that follow from it.
// The orders and the lags never close a cycle: `sorted_` lists the operations along all of them.
#pragma once

#include <vector>

#include "heuristics/machine_shop.hpp"

namespace lagnet {

class MachineOrders {
  public:
    using Number = MachineShop::Number;

    struct Operation {
        // Its earliest start, and the least time from there to the end.
        Time head = 0;
        Time tail = 0;
        // What the lags alone ask for, before its start and after its finish.
        Time ready = 0;
        Time rest = 0;
        Time duration = 0;
        // The setup between it and the next on its machine.
        Time gap = 0;
        Number machine = kNone;
        Number family = 0;
        // Its neighbours on the machine. The one past the last operation stands for none.
        Number previous = 0;
        Number next = 0;
        Number place = 0;
        Number rank = 0;

        Time finish() const { return head + duration; }
    };

    // The operations in an order that keeps the lags, and the way of each among all ways.
    struct Plan {
        std::vector<Number> sorted;
        std::vector<Number> way;
    };

    explicit MachineOrders(const MachineShop& shop);

    void load(const Plan& plan);
    const Plan& plan() const { return plan_; }
    Schedule schedule() const;

    // Puts an operation at a place on the machine of a way, as counted once it has left its own.
    // False, with nothing changed, if that would close a cycle.
    bool move(Number operation, Number way, Number place);

    const Operation& operator[](Number operation) const { return operations_[operation]; }
    const std::vector<Number>& on(Number machine) const { return sequences_[machine]; }
    const std::vector<Number>& finishers() const { return finishers_; }
    Number nobody() const { return shop_.operations(); }
    Time makespan() const { return makespan_; }

    // The setup between two families on a machine. Nobody has the family kNone.
    Time setup(Number machine, Number first, Number second) const {
        const Setups* setups = shop_.setups[machine];
        return setups == nullptr || first == kNone || second == kNone
                   ? 0
                   : setups->between(first, second);
    }

  private:
    void take_out(Number operation);
    void put_in(Number operation, Number way, Number place);
    void join(Number machine, Number first, Number second);
    template <bool kForward>
    bool pass(Number operation, Number other);
    void find_heads(Number first_rank);
    void find_tails(Number last_rank);

    const MachineShop& shop_;
    Plan plan_;
    std::vector<Operation> operations_;
    std::vector<std::vector<Number>> sequences_;
    // Those that nothing is sure to outlast.
    std::vector<Number> finishers_;
    std::vector<char> is_carried_;
    std::vector<Number> carried_;
    Time makespan_ = 0;
};

}  // namespace lagnet
