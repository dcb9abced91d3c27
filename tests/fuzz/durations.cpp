#include <cstdint>
#include <cstdlib>

#include "scenarios/document/spelling.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shoptwin;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  parse_share(text);
  direction_label(text);
  printable(text);
  const Parsed<Duration> parsed = parse_duration(text, std::chrono::minutes(1));
  // Either it says what is wrong, or it gives a duration that reads back the same.
  if (parsed.value.has_value() != parsed.fault.empty()) std::abort();
  if (parsed.value && parse_duration(std::to_string(parsed.value->count()) + "ms", std::nullopt).value != parsed.value)
    std::abort();
  return 0;
}
