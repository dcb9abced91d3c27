find_package(yaml-cpp REQUIRED)
find_package(cereal REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(READERS REQUIRED IMPORTED_TARGET GLOBAL uchardet libutf8proc libzip libgsf-1 expat libmd icu-uc)
find_library(CSV_LIBRARY csv REQUIRED)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS input/scenario.schema.json)
file(READ input/scenario.schema.json schema)
file(CONFIGURE OUTPUT schema.cpp @ONLY CONTENT [[#include "scenarios/input/keys.hpp"
std::string_view shoptwin::schema_text() { return R"schema(@schema@)schema"; }
]])

shoptwin_library(shoptwin_scenarios)
target_sources(shoptwin_scenarios PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/schema.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/schema.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(shoptwin_scenarios PUBLIC shoptwin_sim PRIVATE yaml-cpp nlohmann_json::nlohmann_json PkgConfig::READERS ${CSV_LIBRARY})
