#include "uncertainty/sweeps.hpp"

#include <algorithm>
#include <atomic>
#include <future>

#include "uncertainty/least_float.hpp"

namespace lagnet {
namespace {

constexpr Index kMostNodesForGaps = 6000;
constexpr Index kFewestNodesForThreads = 200;

class Sweeps {
  public:
    Sweeps(Tally& tally, int workers, const std::function<bool()>& give_up)
        : tally_(tally),
          network_(tally.network),
          workers_(network_.nodes() < kFewestNodesForThreads ? 1 : workers),
          give_up_(give_up) {}

    void bracket() {
        const Index nodes = network_.nodes();
        Times cap(nodes, network_.horizon);
        cap[0] = 0;
        network_.backward.extend_capped(network_.most, cap, shared_.greatest_finish, give_up_);
        shared_.least_finish.assign(nodes, -kUnlimited);
        Times least_tail(nodes, -kUnlimited);
        shared_.least_finish[0] = least_tail.back() = 0;
        network_.backward.extend(network_.least, shared_.least_finish, give_up_);
        network_.forward.extend(network_.least, least_tail, give_up_);
        Times lead;
        network_.leads(network_.forward, 0, lead, cap, give_up_);
        shared_.least_late_start.resize(nodes);
        std::ranges::transform(lead, shared_.least_late_start.begin(), std::negate{});
        for (std::size_t at = 0; at < tally_.subjects.size(); ++at) {
            const Subject& subject = tally_.subjects[at];
            const Index head = subject.head;
            const Time early = std::max<Time>(shared_.least_finish[head] - network_.least[head], 0);
            const Time last_early = shared_.greatest_finish[head] - network_.most[head];
            const Time late = std::max(-lead[subject.tail], early);
            const Time last_late =
                shared_.greatest_finish.back() - std::max<Time>(least_tail[subject.tail], 0);
            tally_.findings[at].proved = {early,
                                          last_early,
                                          late,
                                          last_late,
                                          std::max<Time>(late - last_early, 0),
                                          last_late - early};
            attain(at, kLate, late,
                   [&](Path& path) { network_.forward.trace(subject.tail, lead, path); });
        }
    }

    void tighten() {
        for_each(tally_.subjects.size(), [&] {
            return [this, after = Times(), before = Times(), cap = Times()](
                       std::size_t at) mutable { find_greatest(at, after, before, cap); };
        });
        if (!network_.acyclic) {
            return;
        }
        find_gaps();
        for_each(tally_.subjects.size(), [&] {
            return [this, search = LeastFloat(network_, shared_, give_up_)](
                       std::size_t at) mutable { find_least_float(at, search); };
        });
    }

  private:
    // Each worker makes its own task, with its own scratch space, and takes items until none is
    // left.
    template <class MakeTask>
    void for_each(std::size_t count, MakeTask make_task) {
        std::atomic<std::size_t> next = 0;
        const auto work = [&] {
            auto task = make_task();
            for (std::size_t at = next++; at < count && !give_up_(); at = next++) {
                task(at);
            }
        };
        std::vector<std::future<void>> helpers;
        for (int worker = 1; worker < workers_; ++worker) {
            helpers.push_back(std::async(std::launch::async, work));
        }
        work();
        for (std::future<void>& helper : helpers) {
            // The caller's thread is the one that hears of Ctrl-C.
            while (helper.wait_for(std::chrono::milliseconds(10)) == std::future_status::timeout) {
                give_up_();
            }
            helper.get();
        }
    }

    template <class Trace>
    void attain(std::size_t at, int bound, Time value, Trace trace) {
        Finding& finding = tally_.findings[at];
        if (network_.acyclic && finding.attain(bound, value) &&
            tally_.subjects[at].wants_witnesses != 0) {
            finding.witness[bound].clear();
            trace(finding.witness[bound]);
        }
    }

    // The longest path leaves the subject's ancestors by some arc. Its part before that arc
    // competes only with the paths to the subject, and the rest only with the paths from it.
    void find_greatest(std::size_t at, Times& after, Times& before, Times& cap) {
        const Subject& subject = tally_.subjects[at];
        auto& proved = tally_.findings[at].proved;
        network_.leads(network_.forward, subject.tail, after, cap, give_up_);
        proved[kLate + 1] = std::min(proved[kLate + 1], after[0]);
        attain(at, kLate + 1, after[0],
               [&](Path& path) { network_.forward.trace(0, after, path); });

        network_.leads(network_.backward, subject.head, before, cap, give_up_);
        const auto is_ancestor = [&](Index node) {
            return node == 0 || (node != subject.head && node != network_.sink() &&
                                 cap[node] < 2 * network_.horizon);
        };
        Arc best{0, 0, -kUnlimited};
        for (Index node = 0; node < network_.nodes(); ++node) {
            if (!is_ancestor(node)) {
                continue;
            }
            for (const OutArc& arc : network_.forward.next(node)) {
                const Time value = before[node] + arc.lag + after[arc.to];
                if (value > best.lag && !is_ancestor(arc.to)) {
                    best = {node, arc.to, value};
                }
            }
        }
        const Time greatest = best.lag + network_.least[subject.head];
        proved[kFloat + 1] = std::min(greatest, proved[kLate + 1] - proved[kEarly]);
        attain(at, kFloat + 1, greatest, [&](Path& path) {
            network_.backward.trace(best.from, before, path);
            network_.forward.trace(best.to, after, path);
        });
    }

    void find_gaps() {
        const Index nodes = network_.nodes();
        if (nodes > kMostNodesForGaps) {
            return;
        }
        shared_.gaps.assign(nodes * nodes, -kUnlimited);
        for_each(nodes, [&] {
            return [this, nodes, lead = Times(), cap = Times()](std::size_t column) mutable {
                const auto later = static_cast<Index>(column);
                network_.leads(network_.backward, later, lead, cap, give_up_);
                for (Index node = 0; node < later; ++node) {
                    shared_.gaps[node * nodes + later] = -lead[node] - network_.least[later];
                }
            };
        });
    }

    void find_least_float(std::size_t at, LeastFloat& search) {
        const Subject& subject = tally_.subjects[at];
        Time proved = kUnlimited;
        for (const Index node : {subject.tail, subject.entry}) {
            const LeastFloat::Answer answer = search.of(node);
            proved = std::min(proved, answer.proved);
            attain(at, kFloat, answer.attained, [&](Path& path) { path = answer.path; });
            if (subject.entry == subject.tail) {
                break;
            }
        }
        Time& least = tally_.findings[at].proved[kFloat];
        least = std::max(least, proved);
    }

    Tally& tally_;
    const IntervalNetwork& network_;
    int workers_;
    const std::function<bool()>& give_up_;
    FloatBounds shared_;
};

}  // namespace

void bracket(Tally& tally, const std::function<bool()>& give_up) {
    Sweeps(tally, 1, give_up).bracket();
}

void tighten(Tally& tally, int workers, const std::function<bool()>& give_up) {
    Sweeps sweeps(tally, workers, give_up);
    sweeps.bracket();
    sweeps.tighten();
}

}  // namespace lagnet
