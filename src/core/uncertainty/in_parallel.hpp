#pragma once

#include <atomic>
#include <future>
#include <vector>

#include "model/integers.hpp"

namespace lagnet {

// Calls `work(item, worker)` once for each item. The calling thread is worker 0.
template <class Work>
void in_parallel(Index items, int workers, Work work) {
    std::atomic<Index> next = 0;
    const auto take_turns = [&](int worker) {
        for (Index item = next++; item < items; item = next++) {
            work(item, worker);
        }
    };
    std::vector<std::future<void>> helpers;
    for (int worker = 1; worker < workers && worker < items; ++worker) {
        helpers.push_back(std::async(std::launch::async, take_turns, worker));
    }
    take_turns(0);
    for (std::future<void>& helper : helpers) {
        helper.get();
    }
}

}  // namespace lagnet
