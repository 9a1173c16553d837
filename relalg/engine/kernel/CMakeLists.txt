cmake_minimum_required(VERSION 3.18)
project(relalg_kernel LANGUAGES CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})
target_compile_features(_native PRIVATE cxx_std_20)
install(TARGETS _native LIBRARY DESTINATION relalg/engine/kernel)
