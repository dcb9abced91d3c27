pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET GLOBAL simgrid>=3.32)
find_library(CCTZ_LIBRARY cctz REQUIRED)

shoptwin_folder(model USES planner/model)
target_link_libraries(sim-model PUBLIC ${CCTZ_LIBRARY})
shoptwin_folder(estimate USES sim/model)
shoptwin_folder(engine USES sim/estimate LIBRARIES PkgConfig::SIMGRID)

# As one unit the floor's small functions are inlined across its files.
target_compile_options(sim-engine PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${SHOPTWIN_SANITIZE}>>>:-O3>)
# A run's time is spread over many small functions, and by default GCC leaves those that are a little larger as calls.
# It also stops inlining once the unit has grown by a set share, so code for rare rules would slow down the common ones.
set(more_inlining --param=max-inline-insns-auto=280 --param=max-inline-insns-single=280
                  --param=inline-unit-growth=1000 --param=large-function-growth=300)
target_compile_options(sim-engine PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>,$<NOT:$<BOOL:${SHOPTWIN_SANITIZE}>>>:${more_inlining}>")
