#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// A value read from text, or what is wrong with the text.
template <class Value>
struct Parsed {
  std::optional<Value> value;
  std::string fault;  ///< Reads on from the quoted text: "'5' has no unit; ...".

  static Parsed wrong(std::string why) { return {std::nullopt, std::move(why)}; }
};

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool all_digits(std::string_view text);
bool is_ascii(std::string_view text);
std::string lower_case(std::string_view text);
/// Without white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// With the full-width digits, letters and signs of East Asian keyboards as the ordinary ones.
std::string narrowed(std::string_view text);
/// Narrowed and in lower case, with the spaces, dashes and quotes of word processors as plain ones or gone.
std::string plainly(std::string_view text);
/// As `plainly`, for comparing words in any alphabet; a German umlaut equals its spelling with an e.
std::string folded(std::string_view text);
/// In lower case and without accents or umlauts, in any alphabet.
std::string without_accents(std::string_view text);
/// As `folded`, and without any spaces. Two names with the same key are two spellings of one name.
std::string spelling_key(std::string_view name);
/// As `spelling_key`, and without signs like - or . either. Such names may well be two, but one could be a slip.
std::string without_signs(std::string_view name);
/// The trimmed pieces between any of the separators, without the empty ones.
std::vector<std::string> split_list(std::string_view text, std::string_view separators);
/// Whether the word is among those of a list that spaces separate.
bool is_among(std::string_view word, std::string_view list);
/// With control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// A number with a decimal point, or with a decimal comma where that cannot be a thousands mark.
Parsed<double> parse_number(std::string_view text);
/// "min", "hours" and so on.
std::optional<Duration> parse_unit(std::string_view text);
/// What is wrong with a bare number where a duration is wanted.
inline constexpr std::string_view kHasNoUnit = "has no unit; add one (s, min, h or d), or set time_unit";
/// "90s", "1,5 h", "1h30min", "1:30:00"; a bare number is in `bare_unit`.
Parsed<Duration> parse_duration(std::string_view text, std::optional<Duration> bare_unit);
/// "2%" as 0.02.
Parsed<double> parse_share(std::string_view text, double least_percent = 0, double most_percent = 100);
/// Whether a duration is written with the unit of days, or is a bare number in it.
bool is_in_days(std::string_view text, std::optional<Duration> bare_unit);
/// The number in a step's name like op20, 0020 or "20 - Turn".
std::optional<int> step_number(std::string_view name);
/// One spelling for the usual ways to write an axis: "+Z" and "z+" are "+z". Other labels stay as they are.
std::string direction_label(std::string_view text);

}  // namespace shoptwin
