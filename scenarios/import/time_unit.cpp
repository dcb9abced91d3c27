#include "scenarios/import/time_unit.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

using Scope = TimeUnit::Scope;
constexpr Duration kOneMinute = std::chrono::minutes(1);
constexpr Duration kOneHour = std::chrono::hours(1);

std::optional<Duration> length_of(std::span<const std::string> words) {
  if (words.size() != 1) return std::nullopt;
  if (is_among(words[0], "sek sekunde sekunden")) return std::chrono::seconds(1);
  if (words[0] == "minuten") return kOneMinute;
  if (is_among(words[0], "std stunde stunden")) return kOneHour;
  if (is_among(words[0], "tag tage")) return kDay;
  return parse_unit(words[0]);
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  const auto is_small = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  std::string spaced;
  for (const char letter : narrowed(text)) {
    // One small letter makes no word, as in UoM.
    const bool after_word = spaced.size() >= 2 && is_small(spaced.back()) && is_small(spaced[spaced.size() - 2]);
    if (letter >= 'A' && letter <= 'Z' && after_word) spaced += ' ';
    spaced += letter;
  }
  std::vector<std::string> words(1);
  for (const char letter : folded(spaced)) {
    if (is_digit(letter) || is_small(letter) || (letter & 0x80) != 0) {
      words.back() += letter;
      continue;
    }
    if (!words.back().empty()) words.emplace_back();
    if (letter == '%' || letter == '/') words.insert(words.end() - 1, letter == '%' ? "%" : "per");
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::string run_together(std::span<const std::string> words, std::string_view gap) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : std::string(gap)) + word;
  return text;
}

std::optional<double> pieces_in(std::span<const std::string> words) {
  const bool named =
      !words.empty() &&
      is_among(words.back(), "piece pieces pc pcs part parts unit units ea each item items qty st stk stck stueck");
  if (named) words = words.first(words.size() - 1);
  if (words.empty()) return named ? std::optional(1.0) : std::nullopt;
  // A thousands mark splits the number into two words.
  const std::string digits = run_together(words);
  const std::optional<double> count = all_digits(digits) ? parse_number(digits).value : std::nullopt;
  return count > 0 && (words.size() == 1 || words.back() == "000") ? count : std::nullopt;
}

std::optional<TimeUnit> time_unit_of(std::span<const std::string> words) {
  if (is_among(run_together(words), "fixedhrs fixedhours")) return TimeUnit{kOneHour, Scope::lot};
  const auto per = std::ranges::find_if(words, [](const std::string& word) { return is_among(word, "per pro je"); });
  const std::span<const std::string> above(words.begin(), per);
  const std::optional<Duration> length = length_of(above);
  if (per == words.end()) return length ? std::optional(TimeUnit{*length}) : std::nullopt;
  const std::span<const std::string> below(per + 1, words.end());
  if (!length) {
    const bool counts = !above.empty() && !all_digits(above[0]) && pieces_in(above);
    return counts && length_of(below) ? std::optional(TimeUnit{*length_of(below), Scope::rate}) : std::nullopt;
  }
  if (is_among(run_together(below), "lot batch los charge")) return TimeUnit{*length, Scope::lot};
  const std::optional<double> pieces = run_together(below) == "c" ? 100 : pieces_in(below);
  return pieces ? std::optional(TimeUnit{*length, Scope::pieces, *pieces}) : std::nullopt;
}

std::optional<TimeUnit> epicor_unit_of(std::string_view code) {
  const std::string plain = plainly(code);
  if (plain == "hp" || plain == "mp") return TimeUnit{plain == "hp" ? kOneHour : kOneMinute};
  if (plain == "ph" || plain == "pm") return TimeUnit{plain == "ph" ? kOneHour : kOneMinute, Scope::rate};
  return plain == "hr" ? std::optional(TimeUnit{kOneHour, Scope::lot}) : std::nullopt;
}

}  // namespace shoptwin
