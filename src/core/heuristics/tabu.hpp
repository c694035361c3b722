// Tabu search on machine orders. Each step moves one operation of a longest path: within its block
// of neighbours on the machine (Zhang et al., 2007), or to another machine (Mastrolilli and
// Gambardella, 2000). A move is judged by the longest path through what it shifts (Balas and
// Vazacopoulos, 1998). For a while it may not be undone: no pair that it has turned is turned back.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/machine_orders.hpp"
#include "model/random.hpp"

namespace lagnet {

class Tabu {
  public:
    using Number = MachineShop::Number;

    Tabu(const MachineShop& shop, std::uint64_t seed);

    void begin(const MachineOrders::Plan& plan);
    // `record` is the makespan below which a move is allowed in any case. False if there is no
    // move.
    bool step(Time record);
    const MachineOrders& orders() const { return orders_; }

  private:
    struct Move {
        Number operation = kNone;
        Number way = 0;
        Number place = 0;
    };

    void find_path();
    void try_block(Number machine, Number first, Number last, bool opens, bool closes);
    void try_shift(Number machine, Number from, Number to);
    void try_ways(Number operation);
    void consider(const Move& move, Time length, bool is_forbidden);
    void make(const Move& move);

    // The step until which one operation may not be put before another. Pairs may share an entry.
    std::int64_t& ban(Number first, Number second) {
        // Knuth's multiplier spreads neighbouring numbers over the table.
        constexpr std::uint32_t kSpreader = 2654435761U;
        const auto pair =
            static_cast<std::uint32_t>(first) * static_cast<std::uint32_t>(shop_.operations()) +
            static_cast<std::uint32_t>(second);
        return bans_[pair * kSpreader >> (32 - kBitsOfBans)];
    }

    static constexpr int kBitsOfBans = 13;

    const MachineShop& shop_;
    MachineOrders orders_;
    Random random_;
    std::vector<std::int64_t> bans_;
    // The step until which each operation keeps its way.
    std::vector<std::int64_t> way_bans_;
    std::int64_t now_ = 0;
    std::vector<Number> path_;
    std::vector<Number> shifted_;
    Time record_ = 0;
    // The best move that is allowed, and one of the others at random.
    Move best_;
    Time best_length_ = 0;
    std::int64_t equals_ = 0;
    Move fallback_;
    std::int64_t forbidden_ = 0;
};

}  // namespace lagnet
