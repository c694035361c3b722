// Short clauses that workers pass to each other. All workers number their variables alike, and
// every clause holds in each schedule that is better than the best one known.
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <vector>

#include "learning/literal.hpp"

namespace lagnet {

class Exchange {
  public:
    struct Shared {
        std::vector<Literal> clause;
        int glue;
        int worker;
    };

    // Posts and clears `outbox`, and returns what others have posted from number `next` on.
    // A worker that falls far behind misses the oldest clauses.
    std::vector<Shared> trade(int worker, std::vector<Shared>& outbox, std::int64_t& next) {
        const std::scoped_lock lock(mutex_);
        std::vector<Shared> inbox;
        for (next = std::max(next, posted_ - kCapacity); next < posted_; ++next) {
            if (ring_[next % kCapacity].worker != worker) {
                inbox.push_back(ring_[next % kCapacity]);
            }
        }
        for (Shared& shared : outbox) {
            if (posted_ < kCapacity) {
                ring_.emplace_back();
            }
            ring_[posted_++ % kCapacity] = std::move(shared);
        }
        outbox.clear();
        return inbox;
    }

  private:
    static constexpr std::int64_t kCapacity = 1 << 14;

    std::mutex mutex_;
    std::vector<Shared> ring_;
    std::int64_t posted_ = 0;
};

}  // namespace lagnet
