find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp planner/*.cpp sim/*.cpp sim/stepper/*.cpp scenarios/*.cpp)
add_executable(shoptwin-tests ${sources})
target_link_libraries(shoptwin-tests PRIVATE scenarios-optimize scenarios-quote scenarios-calibrate GTest::gmock_main nlohmann_json::nlohmann_json)
target_compile_definitions(shoptwin-tests PRIVATE SHOPTWIN_SOURCE="${PROJECT_SOURCE_DIR}")
shoptwin_optimize(shoptwin-tests)
# The tests are compiled as two units, so that two cores can share them.
set_target_properties(shoptwin-tests PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP models)
list(FILTER sources INCLUDE REGEX /tests/scenarios/[^/]*$)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP scenarios)

# GoogleTest deals the unit tests out to several processes (shards), so that ctest can run them side by side.
set(unit_shards 8)
math(EXPR last_shard "${unit_shards} - 1")
foreach(shard RANGE ${last_shard})
  add_test(NAME unit-${shard} COMMAND shoptwin-tests --gtest_brief=1)
  set_tests_properties(unit-${shard} PROPERTIES ENVIRONMENT "GTEST_TOTAL_SHARDS=${unit_shards};GTEST_SHARD_INDEX=${shard}")
endforeach()

# These use the built program from outside. They need Debian's own Python, which has its packages.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} reports/*_test.py tools/*_test.py)
foreach(script IN LISTS scripts)
  add_test(NAME ${script} COMMAND /usr/bin/python3 -B -m unittest ${script} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${script} PROPERTIES ENVIRONMENT SHOPTWIN=$<TARGET_FILE:shoptwin>)
  # Those that drive a browser take about half a minute. With that as their cost, ctest starts them first.
  if(script MATCHES "browser|pages|round|tutorial")
    set_tests_properties(${script} PROPERTIES COST 30)
  endif()
endforeach()

# Without libFuzzer the harnesses are no program, but still a target, so that the linters see them. They take only the one
# file that they need of the server, which would otherwise bring all of the product with it.
file(GLOB harnesses CONFIGURE_DEPENDS fuzz/*.cpp)
if(SHOPTWIN_FUZZ)
  add_executable(shoptwin-fuzz ${harnesses} ${PROJECT_SOURCE_DIR}/tools/server/form.cpp)
  target_link_options(shoptwin-fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(shoptwin-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
else()
  add_library(shoptwin-fuzz OBJECT EXCLUDE_FROM_ALL ${harnesses})
endif()
target_link_libraries(shoptwin-fuzz PRIVATE scenarios-load nlohmann_json::nlohmann_json PkgConfig::WORKBOOKS)
