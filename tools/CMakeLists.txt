find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd)

# esbuild joins the page's modules and Debian's React into one script, and its styles into one sheet.
find_program(ESBUILD esbuild REQUIRED)
find_path(NODE_MODULES react-dom/client.js PATHS /usr/share/nodejs REQUIRED)
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS web/*.ts web/*.tsx web/*.css)
set(bundle ${CMAKE_CURRENT_BINARY_DIR}/page.js ${CMAKE_CURRENT_BINARY_DIR}/page.css)
add_custom_command(OUTPUT ${bundle}
  COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${NODE_MODULES} ${ESBUILD} page.tsx --bundle --format=esm --target=es2022 --jsx=automatic
    "--define:process.env.NODE_ENV=\"production\"" --log-level=warning --outdir=${CMAKE_CURRENT_BINARY_DIR}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/web
  DEPENDS ${page_sources}
  VERBATIM)

set(assets ${bundle} web/index.html web/refusal.html server/openapi.json)
list(TRANSFORM assets PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ REGEX "^(web|server)/")
add_custom_command(OUTPUT assets.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp -DHEADER=tools/server/assets.hpp -DFUNCTION=shoptwin::serve::asset
    "-DFILES=${assets}" -P ${PROJECT_SOURCE_DIR}/reports/files/embed.cmake
  DEPENDS ${assets} ${PROJECT_SOURCE_DIR}/reports/files/embed.cmake
  VERBATIM)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

shoptwin_folder(changes USES reports/pages LIBRARIES nlohmann_json::nlohmann_json)
shoptwin_folder(api USES tools/changes scenarios/optimize LIBRARIES nlohmann_json::nlohmann_json)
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
# Starting the program is mostly a search for the symbols of SimGrid and its libraries, which is shorter if they come early.
# CMake would put its target last, so this names the file that pkg-config found.
target_link_libraries(shoptwin PRIVATE tools-cli ${ALLOCATOR} ${pkgcfg_lib_SIMGRID_simgrid})
target_compile_options(shoptwin PRIVATE ${SHOPTWIN_WARNINGS})
set_target_properties(shoptwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The geometry program. OpenCASCADE's own CMake files want every module's libraries, so those that are needed are named
# here. Version 7.8 renamed the one for STEP.
option(SHOPTWIN_CAD "Build shoptwin-cad, which reads STEP files; needs OpenCASCADE" ON)
add_library(opencascade INTERFACE)
if(SHOPTWIN_CAD)
  find_path(OCCT_HEADERS Standard_Version.hxx PATH_SUFFIXES opencascade REQUIRED)
  target_include_directories(opencascade SYSTEM INTERFACE ${OCCT_HEADERS})
  find_library(OCCT_STEP NAMES TKDESTEP TKSTEP REQUIRED)
  target_link_libraries(opencascade INTERFACE ${OCCT_STEP} TKXSBase TKMesh TKShHealing TKBO TKFillet TKPrim TKTopAlgo TKBRep TKGeomBase
    TKG3d TKG2d TKMath TKernel)
  target_link_options(opencascade INTERFACE LINKER:--as-needed)
endif()
shoptwin_folder(cad USES planner/geometry LIBRARIES opencascade)
shoptwin_folder(modeller USES planner/core LIBRARIES opencascade)
set_target_properties(tools-cad tools-modeller PROPERTIES EXCLUDE_FROM_ALL ON)

# Each of these programs is one library, whose `main` the linker takes from it.
function(shoptwin_cad_program program library)
  file(CONFIGURE OUTPUT ${program}.cpp CONTENT "")
  add_executable(${program} ${CMAKE_CURRENT_BINARY_DIR}/${program}.cpp)
  target_link_libraries(${program} PRIVATE ${library})
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD OFF)
endfunction()
if(SHOPTWIN_CAD)
  shoptwin_cad_program(shoptwin-cad tools-cad)
  add_dependencies(shoptwin shoptwin-cad)
  install(TARGETS shoptwin-cad COMPONENT cad)
  if(BUILD_TESTING)
    shoptwin_cad_program(shoptwin-modeller tools-modeller)
  endif()
endif()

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
# Two packages, so that a computer on which nobody reads CAD files can do without OpenCASCADE.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME shoptwin)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_RECOMMENDS tzdata-legacy)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_SUGGESTS shoptwin-cad)
set(CPACK_DEBIAN_CAD_PACKAGE_DEPENDS "shoptwin (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_CAD_DESCRIPTION "Reads STEP files for Shoptwin, and finds their features.")
include(CPack)
