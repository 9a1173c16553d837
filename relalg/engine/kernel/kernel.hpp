// What the kernel's files share.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace nb = nanobind;
using namespace nb::literals;

template <typename T>
using Array = nb::ndarray<T, nb::c_contig, nb::device::cpu>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

// The two leaves of every diagram; inner nodes are numbered from FIRST_NODE.
enum : uint32_t { FAILS = 0, WORKS = 1, FIRST_NODE = 2 };

// Where a node is kept in a table of the leaves and then the nodes from FIRST_NODE + `offset` on.
inline uint32_t row_of(uint32_t node, uint32_t offset) {
    return node - (offset & -uint32_t(node >= FIRST_NODE));
}

// Compile a function once for each instruction set, and choose when the module loads.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define VECTORISED
#endif

#if defined(__GNUC__)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address)
#endif

// Each file adds its functions to the module with one static Bindings.
struct Bindings {
    using Function = void (*)(nb::module_ &);
    explicit Bindings(Function function) { all().push_back(function); }
    static std::vector<Function> &all() {
        static std::vector<Function> functions;
        return functions;
    }
};
