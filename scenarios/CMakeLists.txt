find_package(yaml-cpp REQUIRED)
find_package(cereal REQUIRED)
pkg_check_modules(READERS REQUIRED IMPORTED_TARGET GLOBAL uchardet libutf8proc libzip libgsf-1 expat libmd)
find_library(CSV_LIBRARY csv REQUIRED)

shoptwin_library(shoptwin_scenarios)
target_link_libraries(shoptwin_scenarios PUBLIC shoptwin_sim PRIVATE yaml-cpp PkgConfig::READERS ${CSV_LIBRARY})
