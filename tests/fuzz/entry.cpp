// What libFuzzer calls. The environment variable SHOPTWIN_READER chooses the harness.
#include <cstdint>
#include <cstdio>
#include <map>

#include "scenarios/document/diagnostics.hpp"
#include "tests/fuzz/harnesses.hpp"

namespace shoptwin::fuzz {
namespace {

using Harness = void (*)(const std::string&);

Harness chosen_harness() {
  const std::map<std::string_view, Harness> all{{"numbers", numbers},
                                                {"dates", dates},
                                                {"encodings", encodings},
                                                {"number_formats", number_formats},
                                                {"delimited", delimited},
                                                {"xlsx", xlsx},
                                                {"ods", ods},
                                                {"xls", xls},
                                                {"tables", tables},
                                                {"yaml", yaml},
                                                {"scenarios", scenarios},
                                                {"forms", forms},
                                                {"programs", programs}};
  const char* name = std::getenv("SHOPTWIN_READER");
  if (name != nullptr && all.contains(name)) return all.at(name);
  fmt::print(stderr, "Set SHOPTWIN_READER to one of these:\n");
  for (const auto& [known, harness] : all) fmt::print(stderr, "  {}\n", known);
  std::_Exit(EXIT_FAILURE);
}

}  // namespace
}  // namespace shoptwin::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const shoptwin::fuzz::Harness harness = shoptwin::fuzz::chosen_harness();
  try {
    harness({reinterpret_cast<const char*>(data), size});
  } catch (const shoptwin::InputError& refusal) {
    shoptwin::fuzz::require(shoptwin::has_errors(refusal.diagnostics));
  }
  return 0;
}
