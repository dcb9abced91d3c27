find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS shoptwin/*.cpp)
add_executable(shoptwin ${sources})
target_link_libraries(shoptwin PRIVATE shoptwin_reports CLI11::CLI11)
target_compile_options(shoptwin PRIVATE ${SHOPTWIN_WARNINGS})
set_target_properties(shoptwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BUILD_TESTING)
  add_executable(shoptwin-probe bench/probe.cpp)
  target_link_libraries(shoptwin-probe PRIVATE shoptwin_scenarios)
  target_compile_options(shoptwin-probe PRIVATE ${SHOPTWIN_WARNINGS})
  set_target_properties(shoptwin-probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
