cmake_minimum_required(VERSION 3.25)
project(shoptwin VERSION 0.2.7 DESCRIPTION "Setup planning and simulation for machining shops" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Invariants are asserted in the sanitized test build, below.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# A folder's source files are compiled as one, so that the headers and templates that they share are compiled once.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder's source files as one")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(SHOPTWIN_WERROR "Make warnings in the product's code errors" OFF)
option(SHOPTWIN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SHOPTWIN_FUZZ "Build the libFuzzer harnesses; needs Clang" OFF)

if(SHOPTWIN_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(SHOPTWIN_SANITIZE)
  # With the sanitizers, -O1 takes twice as long to compile as -Og.
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Where ccache is installed, unchanged code is not compiled again. Paths are taken relative to the checkout, so that a second
# clone finds what the first one compiled. The compiler's clock is fixed, because an unused part of the PCG headers holds the
# time of compiling, which would make every file look new.
find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
    CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_SLOPPINESS=time_macros SOURCE_DATE_EPOCH=0 ${CCACHE_PROGRAM})
  add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)
endif()

# GCC spends a twentieth of its time collecting its own garbage, unless it may first fill this many kilobytes.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=800000>)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(Boost REQUIRED)

# What every target of the product is built with. Contraction would let processors differ in their last digits.
add_library(shoptwin_common INTERFACE)
target_include_directories(shoptwin_common INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(shoptwin_common INTERFACE fmt::fmt Boost::headers)
target_compile_options(shoptwin_common INTERFACE -ffp-contract=off)
set(SHOPTWIN_WARNINGS -Wall -Wextra -Wconversion -Wno-sign-conversion $<$<BOOL:${SHOPTWIN_WERROR}>:-Werror>)

# Compiling with -Og takes about half as long as with -O2, and -O1 lies between them. So each target is optimized
# as far as its share of the running time asks. Planning, simulating and searching keep the build type's -O2.
set(SHOPTWIN_FAST_TARGETS "^(planner-(core|nc|model|search)|sim-.*|scenarios-experiment|scenarios-optimize)$")
# These go through every row of a large table or run, and get -O1. All others get -Og.
set(SHOPTWIN_BULK_TARGETS "^(planner-geometry|scenarios-(document|import|load|calibrate)|reports-store)$")
function(shoptwin_optimize target)
  if(target MATCHES ${SHOPTWIN_FAST_TARGETS})
    set_property(GLOBAL APPEND PROPERTY SHOPTWIN_FAST_LIBRARIES $<TARGET_FILE:${target}>)
  elseif(target MATCHES ${SHOPTWIN_BULK_TARGETS})
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${SHOPTWIN_SANITIZE}>>>:-O1>)
    set_property(GLOBAL APPEND PROPERTY SHOPTWIN_BULK_LIBRARIES $<TARGET_FILE:${target}>)
  else()
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

# Makes a library of the sources in and below one folder: `shoptwin_folder(core)` in planner/ makes `planner-core`.
# USES names the other folders whose headers it may include, besides those that they use; tests/tools/layers_test.py holds
# it to that. LIBRARIES names the outside libraries that only its own source files use.
function(shoptwin_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 "" "" "" "USES;LIBRARIES")
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  string(REPLACE / - name ${path})
  string(REPLACE / - used_targets "${_USES}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC shoptwin_common ${used_targets} PRIVATE ${_LIBRARIES})
  target_compile_options(${name} PRIVATE ${SHOPTWIN_WARNINGS})
  shoptwin_optimize(${name})
endfunction()

add_subdirectory(planner)
add_subdirectory(sim)
add_subdirectory(scenarios)
add_subdirectory(reports)
add_subdirectory(tools)
shoptwin_optimize(shoptwin)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

# Of the copies of a template or an inline function, the linker keeps the first. So the best optimized libraries go first.
function(shoptwin_link_first program)
  list(JOIN ARGN , libraries)
  target_link_options(${program} PRIVATE LINKER:--whole-archive,${libraries},--no-whole-archive)
endfunction()
get_property(fast_libraries GLOBAL PROPERTY SHOPTWIN_FAST_LIBRARIES)
get_property(bulk_libraries GLOBAL PROPERTY SHOPTWIN_BULK_LIBRARIES)
shoptwin_link_first(shoptwin ${fast_libraries} ${bulk_libraries})
if(BUILD_TESTING)
  shoptwin_link_first(shoptwin-probe ${fast_libraries})
  shoptwin_link_first(shoptwin-tests ${fast_libraries})
endif()
