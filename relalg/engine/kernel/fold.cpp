// One level of a fold in floats. See fold.py.
#include "kernel.hpp"

namespace {

template <size_t FixedLanes>
void fold_lanes(const uint32_t *low, const uint32_t *high, size_t size, double *values, size_t first,
                const double *works, const double *fails, size_t any_lanes) {
    const size_t lanes = FixedLanes ? FixedLanes : any_lanes;
    for (size_t i = 0; i < size; i++) {
        const double *if_works = values + high[i] * lanes, *if_fails = values + low[i] * lanes;
        double *__restrict value = values + (first + i) * lanes;
        for (size_t lane = 0; lane < lanes; lane++)
            value[lane] = works[lane] * if_works[lane] + fails[lane] * if_fails[lane];
    }
}

// `values` has a row for each node and a column for each lane.
void fold_floats(Array<const uint32_t> low, Array<const uint32_t> high, Array<double> values,
                 size_t first, Array<const double> works, Array<const double> fails) {
    const size_t lanes = values.shape(1);
    (lanes == 2 ? fold_lanes<2> : fold_lanes<0>)(low.data(), high.data(), low.size(), values.data(),
                                                 first, works.data(), fails.data(), lanes);
}

Bindings bindings([](nb::module_ &module) { module.def("fold_floats", fold_floats, WithoutGil()); });

}  // namespace
