find_package(SQLite3 REQUIRED GLOBAL)
find_package(SQLiteCpp REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(XLSXWRITER REQUIRED IMPORTED_TARGET GLOBAL xlsxwriter)
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)

file(GLOB assets CONFIGURE_DEPENDS pages/assets/* store/*.sql)
list(APPEND assets ${CHART_JS} ${PROJECT_SOURCE_DIR}/scenarios/examples/starter.yaml)
add_custom_command(OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cpp -DHEADER=reports/embedded.hpp -DFUNCTION=shoptwin::embedded
    "-DFILES=${assets}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${assets} embed.cmake
  VERBATIM)

shoptwin_library(shoptwin_reports)
target_sources(shoptwin_reports PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(shoptwin_reports PUBLIC SHOPTWIN_VERSION="${PROJECT_VERSION}")
target_link_libraries(shoptwin_reports PUBLIC shoptwin_scenarios
  PRIVATE SQLiteCpp SQLite::SQLite3 nlohmann_json::nlohmann_json PkgConfig::XLSXWRITER)
