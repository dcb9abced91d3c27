#include "tools/api/syntax/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "scenarios/document/spelling.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin::api {
namespace {

template <class Number>
void read_whole_number(const std::string& flag, const std::string& text, Number& value) {
  std::string_view digits = trimmed(text);
  if (digits.starts_with('+')) digits.remove_prefix(1);
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range)
    throw InputError(fmt::format("{}: {} has too many digits; give a smaller number", flag, in_quotes(text)));
  if (error != std::errc() || end != digits.data() + digits.size())
    throw InputError(fmt::format("{}: {} is not a whole number; give one like 30", flag, in_quotes(text)));
}

}  // namespace

void read_value(const std::string& /*flag*/, const std::string& text, std::string& value) { value = text; }
void read_value(const std::string& /*flag*/, const std::string& text, std::filesystem::path& value) { value = text; }
void read_value(const std::string& flag, const std::string& text, int& value) { read_whole_number(flag, text, value); }
void read_value(const std::string& flag, const std::string& text, std::int64_t& value) {
  read_whole_number(flag, text, value);
}

void read_value(const std::string& flag, const std::string& text, double& value) {
  const Source source{flag, {}};
  const Node typed = Node::of(text, {&source});
  Problems problems;
  value = read_money(Value(&typed, problems, "the amount"));
  problems.stop_on_errors();
}

void read_value(const std::string& flag, const std::string& text, Duration& value) {
  value = parse_duration(text, std::nullopt).value.value_or(kNoTime);
  if (value > kNoTime) return;
  throw InputError(fmt::format("{}: {} is not a duration above zero; give one with its unit, like 10s or 2min", flag,
                               in_quotes(text)));
}

void read_value(const std::string& flag, const std::string& text, DurationOrZero& value) {
  const Parsed<Duration> parsed = parse_duration(text, std::nullopt);
  if (!parsed.value || *parsed.value < kNoTime)
    throw InputError(fmt::format("{}: {} is not a duration; give one with its unit, like 5s", flag, in_quotes(text)));
  value = {*parsed.value};
}

void read_value(const std::string& flag, const std::string& text, DriveValue& value) {
  const Source source{flag, {}};
  const Node typed = Node::of(text, {&source});
  Problems problems;
  value = {Value(&typed, problems, "the value").number(nc::Drives::kLeast, nc::Drives::kMost).value_or(0)};
  problems.stop_on_errors();
}

void read_value(const std::string& flag, const std::string& text, Quantities& value) {
  for (std::size_t from = 0; from <= text.size();) {
    const std::size_t comma = std::min(text.find(',', from), text.size());
    const std::string digits(trimmed(std::string_view(text).substr(from, comma - from)));
    if (from > 0 && digits.size() > 1 && digits.starts_with('0')) {
      throw InputError(
          fmt::format("{}: in {}, a comma separates two quantities; write a thousand as 1000", flag, in_quotes(text)));
    }
    read_whole_number(flag, digits, value.each.emplace_back());
    from = comma + 1;
  }
}

std::string value_text(const std::string& value) { return value; }
std::string value_text(const std::filesystem::path& value) { return value.string(); }
std::string value_text(int value) { return std::to_string(value); }
std::string value_text(std::int64_t value) { return std::to_string(value); }
std::string value_text(double value) { return fmt::format("{:.2f}", value); }

std::string value_text(Duration value) {
  constexpr std::chrono::minutes kMinute(1);
  return value % kMinute == kNoTime ? fmt::format("{}min", value / kMinute) : fmt::format("{}ms", value.count());
}

std::string value_text(DurationOrZero value) { return value_text(value.value); }
std::string value_text(const Quantities& value) { return fmt::format("{}", fmt::join(value.each, ",")); }
std::string value_text(DriveValue value) { return fmt::format("{}", value.value); }

std::size_t place_among(std::span<const std::string_view> names, const std::string& flag, const std::string& text) {
  const auto found = std::ranges::find(names, lower_case(text));
  if (found != names.end()) return found - names.begin();
  throw InputError(
      fmt::format("{}: {} is not a choice; {}", flag, in_quotes(text), suggestion(text, {names.begin(), names.end()})));
}

}  // namespace shoptwin::api
