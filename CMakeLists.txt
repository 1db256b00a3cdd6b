cmake_minimum_required(VERSION 3.20)
project(patchmend LANGUAGES CXX)

option(PATCHMEND_WERROR "Treat warnings as errors" OFF)
set(PATCHMEND_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF) # it could carry AVX2 code into the baseline

if(MSVC)
  add_compile_options(/W3 /bigobj /wd4244 /wd4267 /wd5030 $<$<BOOL:${PATCHMEND_WERROR}>:/WX>)
  # Or a mutex crashes beside the older C++ runtime that another package may have loaded first.
  add_compile_definitions(_DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR)
else()
  # Without fused multiply-adds, every instruction set rounds alike.
  add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno -fno-trapping-math
                      $<$<BOOL:${PATCHMEND_WERROR}>:-Werror>)
endif()
if(PATCHMEND_SANITIZE)
  add_compile_options(-fsanitize=${PATCHMEND_SANITIZE} -fno-sanitize-recover=all -O1 -g1
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${PATCHMEND_SANITIZE})
endif()

find_package(Threads REQUIRED)
file(GLOB core_sources CONFIGURE_DEPENDS cpp/*/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/cpp/bindings/[^/]*$")
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC cpp)
target_include_directories(core SYSTEM PUBLIC third_party/eigen)
target_compile_definitions(core PUBLIC EIGEN_MPL2_ONLY EIGEN_DONT_PARALLELIZE)
target_link_libraries(core PUBLIC Threads::Threads)
# Parsing these takes most of a small file's time. The kernels must not see them.
target_precompile_headers(core PRIVATE <Eigen/Core> cpp/core/context.hpp)
set_source_files_properties(cpp/simd/kernels.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) && !defined(_M_X64)
  #error
  #endif
  int main() {}" PATCHMEND_X86)
if(PATCHMEND_X86)
  add_library(avx2 OBJECT cpp/simd/kernels.cpp)
  target_include_directories(avx2 PRIVATE cpp)
  target_compile_definitions(avx2 PRIVATE PATCHMEND_AVX2_KERNELS)
  target_compile_options(avx2 PRIVATE $<IF:$<BOOL:${MSVC}>,/arch:AVX2,-mavx2>)
  target_sources(core PRIVATE $<TARGET_OBJECTS:avx2>)
  target_compile_definitions(core PUBLIC PATCHMEND_HAS_AVX2)
endif()

if(SKBUILD)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  target_link_libraries(_core PRIVATE core)
  # As one unit they share pybind11's templates. The graph cuts are a unit's work by themselves.
  set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set_source_files_properties(cpp/bindings/graphcut.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  install(TARGETS _core DESTINATION patchmend)
endif()

file(GLOB kernel_check_sources CONFIGURE_DEPENDS tests/core/kernels/*.cpp)
add_executable(kernel_checks EXCLUDE_FROM_ALL ${kernel_check_sources})
add_executable(montage_checks EXCLUDE_FROM_ALL tests/core/montage_checks.cpp)
target_link_libraries(kernel_checks PRIVATE core)
target_link_libraries(montage_checks PRIVATE core)
