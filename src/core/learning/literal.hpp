// The search knows one kind of fact: a lower bound on a variable or on its negative.
// A Boolean is a variable between 0 and 1, and variable 0 is the constant 0.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

namespace lagnet {

using Value = std::int64_t;

// A variable (even) or its negative (the next odd number).
enum class View : std::int32_t {};

inline constexpr View kZero{0};

constexpr std::size_t index(View view) { return static_cast<std::size_t>(view); }
constexpr std::size_t variable(View view) { return index(view) / 2; }
constexpr bool is_negative(View view) { return index(view) % 2 == 1; }
constexpr View view_of(std::size_t variable) { return static_cast<View>(2 * variable); }
constexpr View operator-(View view) {
    return static_cast<View>(static_cast<std::int32_t>(view) ^ 1);
}

// view >= value
struct Literal {
    View view;
    Value value;

    constexpr Literal operator!() const { return {-view, 1 - value}; }
    constexpr auto operator<=>(const Literal&) const = default;
};

inline constexpr Literal kTrue{kZero, 0};
inline constexpr Literal kFalse = !kTrue;

// A variable plus a constant. It is the plainest kind of point: a function of one view that never
// falls, with the weakest literals that put it at or past a value.
struct Moment {
    View view;
    Value offset;

    constexpr Value at(Value value) const { return value + offset; }
    constexpr Literal at_least(Value value) const { return {view, value - offset}; }
    constexpr Literal at_most(Value value) const { return {-view, offset - value}; }
};

// Who made a literal true: a propagator's number or one of the sources below, with its own data.
struct Reason {
    std::int32_t source;
    std::int32_t data;
};

inline constexpr std::int32_t kDecision = -1;
inline constexpr std::int32_t kClause = -2;
inline constexpr std::int32_t kArc = -3;
inline constexpr std::int32_t kArcCondition = -4;
inline constexpr std::int32_t kArcCycle = -5;

}  // namespace lagnet
