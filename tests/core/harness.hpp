// TEST registers a function, and EXPECT ends it with its place if the condition is false.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace lagnet::tests {

struct Test {
    const char* name;
    void (*run)();
};

inline std::vector<Test> all_tests;

inline void expect(bool holds, const char* condition, const char* file, int line) {
    if (!holds) {
        throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + condition);
    }
}

template <class Error, class Run>
bool throws(Run run) {
    try {
        run();
    } catch (const Error&) {
        return true;
    }
    return false;
}

}  // namespace lagnet::tests

#define TEST(name)                                                            \
    void name();                                                              \
    const bool name##_is_listed = (all_tests.push_back({#name, name}), true); \
    void name()

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__)
