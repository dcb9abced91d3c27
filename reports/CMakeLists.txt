find_package(SQLite3 REQUIRED GLOBAL)
find_package(SQLiteCpp REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(XLSXWRITER REQUIRED IMPORTED_TARGET GLOBAL xlsxwriter)
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)

file(GLOB assets CONFIGURE_DEPENDS pages/assets/* store/*.sql)
list(APPEND assets ${CHART_JS} ${PROJECT_SOURCE_DIR}/scenarios/examples/starter.yaml)
add_custom_command(OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cpp -DHEADER=reports/files/embedded.hpp -DFUNCTION=shoptwin::embedded
    "-DFILES=${assets}" -P ${CMAKE_CURRENT_SOURCE_DIR}/files/embed.cmake
  DEPENDS ${assets} files/embed.cmake
  VERBATIM)

shoptwin_folder(files USES scenarios/document)
target_sources(reports-files PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_compile_definitions(reports-files PUBLIC SHOPTWIN_VERSION="${PROJECT_VERSION}")
shoptwin_folder(store USES reports/files scenarios/experiment LIBRARIES SQLiteCpp SQLite::SQLite3 nlohmann_json::nlohmann_json)
shoptwin_folder(explain USES scenarios/decide scenarios/calibrate scenarios/quote)
shoptwin_folder(sheets USES reports/explain reports/store LIBRARIES PkgConfig::XLSXWRITER)
shoptwin_folder(text USES reports/sheets LIBRARIES nlohmann_json::nlohmann_json)
shoptwin_folder(pages USES reports/text LIBRARIES nlohmann_json::nlohmann_json)
