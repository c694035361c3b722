// What is left of the resources at each unit of time, one byte each, tested and booked 32 units at
// a time with AVX2. It gives the same starts as `Steps`, which serves where this does not suit.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "deduction/root.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define LAGNET_VECTORS [[gnu::target("avx2,bmi,bmi2")]]

namespace lagnet {

class Slots {
  public:
    static bool suits(const Root& root) {
        const Problem& problem = root.problem;
        const auto is_even = [&](const Use& use) {
            return use.length == problem.duration[use.mode] && use.length <= kWidth &&
                   use.amount <= root.demands.peak_capacity[use.resource];
        };
        return !problem.has_calendars() && __builtin_cpu_supports("avx2") &&
               __builtin_cpu_supports("bmi2") &&
               std::ssize(problem.capacities) == problem.resources() &&
               problem.resources() <= kMostResources && problem.horizon <= kLongestHorizon &&
               std::ranges::all_of(root.demands.peak_capacity, [](Amount x) { return x < 256; }) &&
               std::ranges::all_of(problem.uses, is_even);
    }

    explicit Slots(const Root& root)
        : groups_(std::max<Index>((root.problem.resources() + kGroup - 1) / kGroup, 1)),
          horizon_(root.problem.horizon),
          empty_(groups_),
          blocks_((std::max<Time>(horizon_, 0) / kWidth + 4) * groups_),
          needs_((root.problem.duration.size() + 1) * groups_),
          lengths_(root.problem.duration.size() + 1),
          reach_(horizon_) {
        for (const CapacityStep& step : root.problem.capacities) {
            empty_[step.resource / kGroup].rows[step.resource % kGroup].fill(step.level);
        }
        for (const Use& use : root.problem.uses) {
            needs_[use.mode * groups_ + use.resource / kGroup][use.resource % kGroup] =
                0x01010101U * use.amount;
            lengths_[use.mode] = use.length;
        }
    }

    LAGNET_VECTORS void reset(bool /*backward*/) {
        const Index used = std::min(std::ssize(blocks_), (reach_ / kWidth + 4) * groups_);
        for (Index block = 0; block < used; block += groups_) {
            std::ranges::copy(empty_, blocks_.begin() + block);
        }
        reach_ = 0;
    }

    // Books the mode at the first time from `from` on at which it fits, or returns kUnlimited.
    LAGNET_VECTORS Time place(Index mode, Time from, bool /*backward*/) {
        return groups_ == 1 ? place_in(1, mode, from) : place_in(groups_, mode, from);
    }

  private:
    static constexpr Index kWidth = 32;
    static constexpr Index kGroup = 4;
    static constexpr Index kMostResources = 32;
    static constexpr Time kLongestHorizon = 1 << 15;

    struct alignas(kWidth) Block {
        std::array<std::array<std::uint8_t, kWidth>, kGroup> rows;
    };
    // Each amount fills the four bytes of its word.
    using Need = std::array<std::uint32_t, kGroup>;

    LAGNET_VECTORS static __m256i& row(Block& block, Index resource) {
        return *reinterpret_cast<__m256i*>(block.rows[resource].data());
    }

    LAGNET_VECTORS static __m256i spread(std::uint32_t word) {
        return _mm256_set1_epi32(static_cast<int>(word));
    }

    // A bit for each unit of time at which the need fits.
    LAGNET_VECTORS static std::uint64_t fitting(Index groups, Block* blocks, const Need* needs) {
        __m256i lack = _mm256_setzero_si256();
        for (Index group = 0; group < groups; ++group) {
            for (Index resource = 0; resource < kGroup; ++resource) {
                lack |=
                    _mm256_subs_epu8(spread(needs[group][resource]), row(blocks[group], resource));
            }
        }
        return static_cast<std::uint32_t>(
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(lack, _mm256_setzero_si256())));
    }

    // Keeps the bits that begin a run of `length`, by doubling.
    LAGNET_VECTORS static std::uint64_t runs(std::uint64_t bits, Time length) {
        static constexpr auto kShifts = [] {
            std::array<std::array<std::uint8_t, 5>, kWidth + 1> shifts{};
            for (int wanted = 1; wanted <= kWidth; ++wanted) {
                int reached = 1;
                for (std::uint8_t& shift : shifts[wanted]) {
                    shift = std::min(reached, wanted - reached);
                    reached += shift;
                }
            }
            return shifts;
        }();
        for (const std::uint8_t shift : kShifts[length]) {
            bits &= bits >> shift;
        }
        return bits;
    }

    LAGNET_VECTORS Time place_in(Index groups, Index mode, Time from) {
        const Time length = lengths_[mode];
        if (length == 0 || from + length > horizon_) {
            return length == 0 ? from : kUnlimited;
        }
        const Need* needs = &needs_[mode * groups];
        Index block = from >> 5;
        Block* blocks = &blocks_[block * groups];
        std::uint64_t free = fitting(groups, blocks, needs) & (~std::uint64_t{0} << (from & 31));
        std::uint64_t starts = 0;
        while (true) {
            free |= fitting(groups, blocks + groups, needs) << kWidth;
            starts = runs(free, length);
            if (starts != 0) {
                break;
            }
            free >>= kWidth;
            blocks += groups;
            ++block;
        }
        const Time start = block * kWidth + std::countr_zero(starts);
        if (start + length > horizon_) {
            return kUnlimited;
        }
        book(groups, &blocks_[(start >> 5) * groups], needs, start & 31, length);
        reach_ = std::max(reach_, start + length);
        return start;
    }

    LAGNET_VECTORS static void book(Index groups, Block* blocks, const Need* needs, Time offset,
                                    Time length) {
        static constexpr auto kEdge = [] {
            std::array<std::uint8_t, 4 * kWidth> bytes{};
            std::fill(bytes.begin(), bytes.begin() + 2 * kWidth, 0xff);
            return bytes;
        }();
        for (Index half = 0; half < 2; ++half) {
            const std::uint8_t* edge = kEdge.data() + (2 + half) * kWidth - offset;
            const __m256i held =
                _mm256_loadu_si256(reinterpret_cast<const __m256i*>(edge)) ^
                _mm256_loadu_si256(reinterpret_cast<const __m256i*>(edge - length));
            for (Index group = 0; group < groups; ++group) {
                for (Index resource = 0; resource < kGroup; ++resource) {
                    __m256i& left = row(blocks[half * groups + group], resource);
                    left = _mm256_sub_epi8(left, held & spread(needs[group][resource]));
                }
            }
        }
    }

    Index groups_;
    Time horizon_;
    std::vector<Block> empty_;
    std::vector<Block> blocks_;
    std::vector<Need> needs_;
    std::vector<std::uint8_t> lengths_;
    // Nothing is booked from here on.
    Time reach_;
};

}  // namespace lagnet
#endif
