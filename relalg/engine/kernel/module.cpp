#include "kernel.hpp"

NB_MODULE(_native, module) {
    for (Bindings::Function bind : Bindings::all()) bind(module);
}
