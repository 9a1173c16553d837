// One level of a fold in floats. See fold.py.
#include "kernel.hpp"

namespace {

template <size_t FixedLanes>
void fold_lanes(const uint32_t *low, const uint32_t *high, size_t size, uint32_t offset, double *values,
                size_t first, const double *works, const double *fails, size_t any_lanes) {
    const size_t lanes = FixedLanes ? FixedLanes : any_lanes;
    for (size_t i = 0; i < size; i++) {
        const double *if_works = values + row_of(high[i], offset) * lanes;
        const double *if_fails = values + row_of(low[i], offset) * lanes;
        double *__restrict value = values + (first + i) * lanes;
        for (size_t lane = 0; lane < lanes; lane++)
            value[lane] = works[lane] * if_works[lane] + fails[lane] * if_fails[lane];
    }
}

// `values` has a row for each node and a column for each lane.
void fold_floats(Array<const uint32_t> low, Array<const uint32_t> high, int64_t offset,
                 Array<double> values, size_t first, Array<const double> works, Array<const double> fails) {
    const size_t lanes = values.shape(1);
    (lanes == 2 ? fold_lanes<2> : fold_lanes<0>)(low.data(), high.data(), low.size(), offset,
                                                 values.data(), first, works.data(), fails.data(), lanes);
}

Bindings bindings([](nb::module_ &module) { module.def("fold_floats", fold_floats, WithoutGil()); });

}  // namespace
