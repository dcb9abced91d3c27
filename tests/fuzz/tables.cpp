#include "scenarios/input/tables/tables.hpp"

#include <cstdint>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shoptwin;
  const Source source{"table", {}};
  for (const bool orders : {true, false}) {
    Problems problems;
    try {
      read_table({reinterpret_cast<const char*>(data), size}, orders, source, Value(nullptr, problems));
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}
