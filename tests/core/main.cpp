#include <iostream>

#include "harness.hpp"

int main() {
    int failures = 0;
    for (const auto [name, run] : lagnet::tests::all_tests) {
        try {
            run();
        } catch (const std::exception& error) {
            std::cout << name << " failed: " << error.what() << '\n';
            ++failures;
        }
    }
    std::cout << lagnet::tests::all_tests.size() << " tests, " << failures << " failed\n";
    return failures == 0 ? 0 : 1;
}
