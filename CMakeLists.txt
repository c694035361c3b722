cmake_minimum_required(VERSION 3.18)
project(lagnet LANGUAGES CXX)

option(LAGNET_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LAGNET_CHECKING "Verify each explanation and each learnt clause" OFF)
option(LAGNET_STRICT "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# One translation unit lets the compiler inline across the search's files.
file(GLOB_RECURSE algorithm_sources CONFIGURE_DEPENDS src/core/*/*.cpp)
add_library(algorithms OBJECT ${algorithm_sources})
set_target_properties(algorithms PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(algorithms PUBLIC src/core)
target_link_libraries(algorithms PUBLIC Threads::Threads)

nanobind_add_module(_core STABLE_ABI NB_STATIC NOMINSIZE src/core/bindings.cpp)
target_link_libraries(_core PRIVATE algorithms)

if(LAGNET_STRICT)
  target_compile_options(algorithms PRIVATE -Wall -Wextra -Wshadow -Werror)
endif()

if(LAGNET_CHECKING)
  target_compile_definitions(algorithms PUBLIC LAGNET_CHECKING)
endif()

if(LAGNET_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(algorithms PUBLIC ${sanitizers} -O1 -g -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()

install(TARGETS _core LIBRARY DESTINATION lagnet)
