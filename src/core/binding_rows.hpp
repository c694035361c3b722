// What all bindings share: rows of integers, and Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "model/race.hpp"

namespace nb = nanobind;

namespace lagnet {

using Integers = std::vector<std::int64_t>;

// A row crosses as a tuple of its fields, and a row of one field as that number.
template <class Row>
using Fields = std::conditional_t<std::is_integral_v<Row>, Row,
                                  std::array<std::int64_t, sizeof(Row) / sizeof(std::int64_t)>>;

template <class Row>
std::vector<Row> rows(const std::vector<Fields<Row>>& table) {
    std::vector<Row> result(table.size());
    std::ranges::transform(table, result.begin(),
                           [](const Fields<Row>& fields) { return std::bit_cast<Row>(fields); });
    return result;
}

// Runs Python's signal handlers. True, with the exception cleared, on Ctrl-C.
inline bool was_interrupted() {
    if (PyErr_CheckSignals() == 0) {
        return false;
    }
    if (PyErr_ExceptionMatches(PyExc_KeyboardInterrupt) == 0) {
        throw nb::python_error();
    }
    PyErr_Clear();
    return true;
}

// Makes a call into Python, from a thread without its lock. True on Ctrl-C, before it or in it.
template <class Call>
bool interrupts(Call call) {
    const nb::gil_scoped_acquire gil;
    if (was_interrupted()) {
        return true;
    }
    try {
        call();
    } catch (const nb::python_error& error) {
        if (!error.matches(PyExc_KeyboardInterrupt)) {
            throw;
        }
        return true;
    }
    return false;
}

// A time limit that Ctrl-C ends too.
inline Race interruptible(double seconds, bool& interrupted) {
    return {seconds, [&interrupted](Cost, Cost) { return interrupted = interrupts([] {}); }, false};
}

}  // namespace lagnet
