#pragma once

#include <array>
#include <bitset>
#include <string_view>
#include <vector>

namespace shoptwin {

/// The languages whose names of months and weekdays are known, by their ISO 639 codes. Where a word is one month in
/// one of them and another month in another, the earlier language is the likelier.
inline constexpr std::array<std::string_view, 29> kDateLanguages{
    "en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "no", "fi", "pl", "cs", "sk", "sl",
    "hr", "sr", "hu", "ro", "bg", "el", "tr", "ru", "uk", "et", "lt", "lv", "ca", "id"};
using Languages = std::bitset<kDateLanguages.size()>;

/// The month that a word stands for in some languages.
struct MonthMeaning {
  int month = 0;  ///< January is 1.
  Languages languages;

  /// The code of the likeliest of them.
  std::string_view first_language() const;
};

/// What a month's name or abbreviation means, in any letter case and with or without its accents; the likeliest first.
/// There is seldom more than one meaning, but "listopad" is November in Polish and October in Croatian.
std::vector<MonthMeaning> months_called(std::string_view word);
bool is_weekday_name(std::string_view word);

}  // namespace shoptwin
