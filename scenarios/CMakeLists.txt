find_package(yaml-cpp REQUIRED)
find_package(cereal REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET GLOBAL uchardet libutf8proc libmd icu-uc)
pkg_check_modules(WORKBOOKS REQUIRED IMPORTED_TARGET GLOBAL libzip libgsf-1 expat)
find_library(CSV_LIBRARY csv REQUIRED)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS document/scenario.schema.json)
file(READ document/scenario.schema.json schema)
file(CONFIGURE OUTPUT schema.cpp @ONLY CONTENT [[#include "scenarios/document/keys.hpp"
std::string_view shoptwin::schema_text() { return R"schema(@schema@)schema"; }
]])

shoptwin_folder(document USES sim/model LIBRARIES yaml-cpp nlohmann_json::nlohmann_json PkgConfig::TEXT)
target_sources(scenarios-document PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/schema.cpp)
shoptwin_folder(import USES scenarios/document LIBRARIES PkgConfig::WORKBOOKS ${CSV_LIBRARY})
shoptwin_folder(cad USES scenarios/document planner/process planner/nc LIBRARIES PkgConfig::TEXT)
shoptwin_folder(load USES scenarios/import scenarios/cad planner/search planner/nc)
shoptwin_folder(experiment USES scenarios/load sim/engine)
shoptwin_folder(optimize USES scenarios/experiment)
shoptwin_folder(decide USES scenarios/experiment)
shoptwin_folder(quote USES scenarios/decide)
shoptwin_folder(calibrate USES scenarios/experiment)
