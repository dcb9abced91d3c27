pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET GLOBAL simgrid>=3.32)
find_library(CCTZ_LIBRARY cctz REQUIRED)

shoptwin_library(shoptwin_sim)
target_link_libraries(shoptwin_sim PUBLIC shoptwin_planner ${CCTZ_LIBRARY} PRIVATE PkgConfig::SIMGRID)
