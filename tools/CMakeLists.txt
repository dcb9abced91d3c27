find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd)

file(GLOB assets CONFIGURE_DEPENDS web/*)
add_custom_command(OUTPUT assets.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp -DHEADER=tools/server/assets.hpp -DFUNCTION=shoptwin::serve::asset
    "-DFILES=${assets}" -P ${PROJECT_SOURCE_DIR}/reports/files/embed.cmake
  DEPENDS ${assets} ${PROJECT_SOURCE_DIR}/reports/files/embed.cmake
  VERBATIM)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

shoptwin_folder(api USES reports/pages scenarios/optimize LIBRARIES nlohmann_json::nlohmann_json)
shoptwin_folder(server USES tools/api LIBRARIES nlohmann_json::nlohmann_json PkgConfig::MICROHTTPD)
target_sources(tools-server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
shoptwin_folder(cli USES tools/server LIBRARIES CLI11::CLI11)
# CLI11 is slow to compile, so it is kept from the files that change with the rest of the program.
set_source_files_properties(cli/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# SimGrid allocates twice for each event, and TCMalloc does that faster than the C library. No header of it is needed, so the
# library is named in full and its development package is not installed. The sanitizers bring an allocator of their own.
if(NOT SHOPTWIN_SANITIZE)
  find_library(ALLOCATOR libtcmalloc_minimal.so.4 REQUIRED)
endif()

add_executable(shoptwin main.cpp)
target_link_libraries(shoptwin PRIVATE tools-cli ${ALLOCATOR})
target_compile_options(shoptwin PRIVATE ${SHOPTWIN_WARNINGS})
set_target_properties(shoptwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BUILD_TESTING)
  add_executable(shoptwin-probe bench/probe.cpp)
  target_link_libraries(shoptwin-probe PRIVATE scenarios-optimize scenarios-decide ${ALLOCATOR})
  target_compile_options(shoptwin-probe PRIVATE ${SHOPTWIN_WARNINGS})
  set_target_properties(shoptwin-probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

set(manual ${CMAKE_CURRENT_BINARY_DIR}/shoptwin.1.gz)
add_custom_command(TARGET shoptwin POST_BUILD COMMAND gzip -9nc ${PROJECT_SOURCE_DIR}/docs/shoptwin.1 > ${manual})
set_property(TARGET shoptwin APPEND PROPERTY LINK_DEPENDS ${PROJECT_SOURCE_DIR}/docs/shoptwin.1)

set(data ${CMAKE_INSTALL_DATADIR}/shoptwin)
install(TARGETS shoptwin)
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME shoptwin)
install(FILES shoptwin.sbatch ${PROJECT_SOURCE_DIR}/scenarios/document/scenario.schema.json DESTINATION ${data})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios/examples DESTINATION ${data})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN shoptwin.1 EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Shoptwin maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Groups a part's operations into setups, simulates the shop that makes them,
and improves the plans from the results.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS tzdata-legacy)
include(CPack)
