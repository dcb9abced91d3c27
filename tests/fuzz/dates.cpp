#include "scenarios/document/dates.hpp"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shoptwin;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  parse_weekdays(text);
  if (const auto time = parse_clock_time(text); time && (*time < kNoTime || *time > kDay)) std::abort();
  const std::optional<WrittenDate> written = parse_date(text);
  if (!written) return 0;
  const WallClock clock;
  const auto guessed = written->instant(clock, DateOrder::unknown, true).value;
  // What is read without being told the order must be what one of the orders gives.
  if (guessed && guessed != written->instant(clock, DateOrder::day_first, true).value &&
      guessed != written->instant(clock, DateOrder::month_first, true).value) {
    std::abort();
  }
  return 0;
}
