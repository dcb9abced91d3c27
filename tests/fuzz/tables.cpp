#include "scenarios/import/tables.hpp"

#include <cstdint>

// The input is a file in any of the formats. It is read as each kind of table, and as a flat file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shoptwin;
  using enum TableKind;
  const Source source{"table", {}};
  for (const auto& kinds : {std::vector{orders}, {routings}, {machines}, {actuals}, {orders, routings}}) {
    Problems problems;
    try {
      read_tables({reinterpret_cast<const char*>(data), size}, kinds, source, Value(nullptr, problems));
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}
