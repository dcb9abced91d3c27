#include "scenarios/document/spelling.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <memory>

namespace shoptwin {
namespace {

constexpr std::array<std::string_view, 9> kSpaces{" ",      "\t",     "\n",     "\r",    "\u00a0",
                                                  "\u202f", "\u2009", "\u3000", "\ufeff"};

bool is_letter(char letter) { return letter >= 'a' && letter <= 'z'; }

/// Takes the longest beginning whose letters all pass the test.
template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
  const std::string_view taken = text.substr(0, std::ranges::find_if_not(text, test) - text.begin());
  text.remove_prefix(taken.size());
  return taken;
}

/// The text under some of utf8proc's options; as it is if it is no UTF-8.
std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const auto length = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &result,
                                   static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owned(result, std::free);
  return length >= 0 ? std::string(reinterpret_cast<const char*>(result), length) : std::string(text);
}

Parsed<double> clock_seconds(std::string_view text) {
  const std::size_t first = text.find(':');
  const std::size_t second = text.find(':', first + 1);
  if (second == std::string_view::npos) {
    return Parsed<double>::wrong("could be hours or minutes; write it like 1:30:00 or with a unit, like 1h30min");
  }
  const auto whole_hours = parse_number(text.substr(0, first)).value;
  const auto minutes = parse_number(text.substr(first + 1, second - first - 1)).value;
  const auto rest = parse_number(text.substr(second + 1)).value;
  if (!all_digits(text.substr(0, first)) || !whole_hours || !minutes || !rest || std::min(*minutes, *rest) < 0 ||
      std::max(*minutes, *rest) >= 60) {
    return Parsed<double>::wrong("is not hours:minutes:seconds; write it like 1:30:00");
  }
  return {*whole_hours * 3600 + *minutes * 60 + *rest, ""};
}

Parsed<double> unit_seconds(std::string_view text) {
  double total = 0;
  Duration previous = kNever;
  while (!text.empty()) {
    const std::string_view digits = take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; });
    text = trimmed(text);
    const std::optional<Duration> unit = parse_unit(take_while(text, is_letter));
    if (text == ".") text = {};
    text = trimmed(text);
    if (digits.empty() || !unit || *unit >= previous) {
      return Parsed<double>::wrong("is not a duration; write a number and a unit, like 90s, 1.5min, 1h30min or 3d");
    }
    Parsed<double> number = parse_number(digits);
    if (!number.value) return number;
    total += *number.value * seconds(previous = *unit);
  }
  return {total, ""};
}

}  // namespace

bool all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; });
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return lower;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    if (text.front() > ' ' && text.back() > ' ' && ((text.front() | text.back()) & 0x80) == 0) break;
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.empty()) break;
  }
  return text;
}

std::string narrowed(std::string_view text) {
  // Unicode repeats ASCII from `!` to `~` in the same order, from U+FF01 on.
  constexpr utf8proc_int32_t kWideOffset = 0xff01 - '!';
  constexpr utf8proc_int32_t kWideSpace = 0x3000;
  std::string narrow;
  while (!text.empty()) {
    utf8proc_int32_t letter = 0;
    const auto length = std::max<utf8proc_ssize_t>(
        1, utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &letter));
    if (letter == kWideSpace) {
      narrow += ' ';
    } else if (letter - kWideOffset >= '!' && letter - kWideOffset <= '~') {
      narrow += static_cast<char>(letter - kWideOffset);
    } else {
      narrow += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return narrow;
}

std::string folded(std::string_view text) {
  std::string plain = plainly(text);
  if (is_ascii(plain)) return plain;
  plain = mapped(plain, UTF8PROC_CASEFOLD);
  for (const auto& [umlaut, spelt] : {std::pair{"ä", "ae"}, {"ö", "oe"}, {"ü", "ue"}})
    boost::replace_all(plain, umlaut, spelt);
  return plain;
}

std::string without_accents(std::string_view text) {
  if (is_ascii(text)) return lower_case(text);
  // Turkish has an i without a dot, whose capital is the plain I.
  return boost::replace_all_copy(mapped(text, UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE | UTF8PROC_STRIPMARK), "ı", "i");
}

std::string spelling_key(std::string_view name) {
  std::string key = folded(name);
  if (!is_ascii(key)) {
    // Unicode's compatibility forms undo width, but would also make a plain 1 of a circled one. So only the block of
    // half-width and full-width letters is mapped, U+FF00 to U+FFEF, which has three bytes for each.
    std::string same_width;
    for (std::string_view rest = key; !rest.empty();) {
      const bool in_block = rest.size() >= 3 && rest[0] == '\xef' && static_cast<unsigned char>(rest[1]) >= 0xbc;
      same_width +=
          in_block ? mapped(rest.substr(0, 3), UTF8PROC_COMPAT | UTF8PROC_DECOMPOSE) : std::string(1, rest[0]);
      rest.remove_prefix(in_block ? 3 : 1);
    }
    key = mapped(same_width, UTF8PROC_COMPOSE);
    for (const std::string_view space : kSpaces) boost::erase_all(key, space);
  }
  std::erase_if(key, [](char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; });
  return key;
}

std::string without_signs(std::string_view name) {
  std::string key = spelling_key(name);
  std::erase_if(key, [](char byte) { return (byte & 0x80) == 0 && !is_letter(byte) && !is_digit(byte); });
  return key;
}

std::vector<std::string> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.size(), text.find_first_of(separators, at));
    if (const std::string_view piece = trimmed(text.substr(at, end - at)); !piece.empty()) pieces.emplace_back(piece);
  }
  return pieces;
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.size(), list.find(' ', at));
    if (list.substr(at, end - at) == word) return true;
  }
  return false;
}

std::string plainly(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kFancy{{{"\u00a0", " "},
                                                                                  {"\u202f", " "},
                                                                                  {"\u2009", " "},
                                                                                  {"\u2212", "-"},
                                                                                  {"\u2013", "-"},
                                                                                  {"\u2014", "-"},
                                                                                  {"\u2011", "-"},
                                                                                  {"\u201c", ""},
                                                                                  {"\u201d", ""},
                                                                                  {"\u201e", ""},
                                                                                  {"\u2019", "'"}}};
  text = trimmed(text);
  if (is_ascii(text)) return lower_case(text);
  std::string plain;
  while (!text.empty()) {
    const auto* fancy = (text[0] & 0x80) == 0 ? kFancy.end() : std::ranges::find_if(kFancy, [&](const auto& pair) {
      return text.starts_with(pair.first);
    });
    plain += fancy == kFancy.end() ? text.substr(0, 1) : fancy->second;
    text.remove_prefix(fancy == kFancy.end() ? 1 : fancy->first.size());
  }
  return lower_case(narrowed(plain));
}

std::string printable(std::string_view text) {
  std::string shown(text);
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const auto byte = static_cast<unsigned char>(shown[i]);
    if (byte < ' ' || byte == 0x7f) shown[i] = byte == '\n' || byte == '\t' ? ' ' : '?';
    if (byte == 0xc2 && i + 1 < shown.size() && static_cast<unsigned char>(shown[i + 1]) < 0xa0)
      shown.replace(i, 2, "?");
  }
  return shown;
}

Parsed<double> parse_number(std::string_view text) {
  const auto as_number = [](std::string_view digits) {
    double value = 0;
    const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    const bool is_number = failure == std::errc() && end == digits.data() + digits.size() && std::isfinite(value);
    return is_number ? std::optional(value) : std::nullopt;
  };
  // Most cells of a large table are plain numbers already, and tidying them would take longer than reading them.
  if (const std::optional<double> value = as_number(text)) return {value, ""};
  std::string plain = plainly(text);
  if (plain.starts_with('+')) plain.erase(0, 1);
  if (const std::size_t comma = plain.find(','); comma != std::string::npos) {
    if (plain.size() - comma == 4 && comma > 0 && comma <= 3 && plain[0] != '0') {
      return Parsed<double>::wrong(
          "could have a decimal comma or a thousands mark; write it with a point or with neither");
    }
    plain[comma] = '.';
  }
  if (const std::optional<double> value = as_number(plain)) return {value, ""};
  return Parsed<double>::wrong("is not a number; write one like 12 or 1.5");
}

std::optional<Duration> parse_unit(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::int64_t>, 6> kUnits{{{" ms millisecond milliseconds ", 1},
                                                                             {" s sec secs second seconds ", 1000},
                                                                             {" m min mins minute minutes ", 60'000},
                                                                             {" h hr hrs hour hours ", 3'600'000},
                                                                             {" d day days ", 86'400'000},
                                                                             {" w wk week weeks ", 604'800'000}}};
  const std::string word = " " + plainly(text) + " ";
  if (std::ranges::count(word, ' ') != 2) return std::nullopt;
  for (const auto& [names, length] : kUnits) {
    if (names.find(word) != std::string_view::npos) return Duration(length);
  }
  return std::nullopt;
}

Parsed<Duration> parse_duration(std::string_view text, std::optional<Duration> bare_unit) {
  using Result = Parsed<Duration>;
  const std::string plain = plainly(text);
  if (plain.empty()) return Result::wrong("is empty; write a duration like 30min");
  if (plain.starts_with('-')) return Result::wrong("is negative; a duration is 0 or more");
  Parsed<double> total = parse_number(plain);
  if (total.value) {
    if (*total.value < 0) return Result::wrong("is negative; a duration is 0 or more");
    if (*total.value != 0 && !bare_unit) return Result::wrong(std::string(kHasNoUnit));
    *total.value *= seconds(bare_unit.value_or(kNoTime));
  } else {
    total = plain.find(':') != std::string::npos ? clock_seconds(plain) : unit_seconds(plain);
  }
  if (!total.value) return Result::wrong(total.fault);
  if (*total.value > seconds(kLongestRun)) return Result::wrong("is more than 100 years, the limit; check its unit");
  return {from_seconds(*total.value), ""};
}

Parsed<double> parse_share(std::string_view text, double least_percent, double most_percent) {
  const std::string plain = plainly(text);
  text = plain;
  const bool marked = text.ends_with('%');
  const Parsed<double> number = parse_number(marked ? text.substr(0, text.size() - 1) : text);
  if (!number.value || (!marked && *number.value != 0))
    return Parsed<double>::wrong("is not a percentage; write it with %, like 2%");
  if (*number.value < least_percent || *number.value > most_percent)
    return Parsed<double>::wrong(fmt::format("is not between {}% and {}%", least_percent, most_percent));
  return {*number.value / 100, ""};
}

bool is_in_days(std::string_view text, std::optional<Duration> bare_unit) {
  if (parse_number(text).value) return bare_unit == kDay;
  const auto unit = std::ranges::find_if(text, is_letter);
  return parse_unit(std::string_view(unit, std::find_if_not(unit, text.end(), is_letter))) == kDay;
}

std::optional<int> step_number(std::string_view name) {
  const std::string plain = plainly(name);
  const std::string_view digits = trimmed(std::string_view(plain).substr(plain.starts_with("op") ? 2 : 0));
  int number = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  const std::string_view rest = digits.substr(end - digits.data());
  const bool alone = rest.empty() || rest[0] == ' ' || rest[0] == '-' || rest == ".0" || rest == ".00";
  return failure == std::errc() && number >= 0 && alone ? std::optional(number) : std::nullopt;
}

std::string direction_label(std::string_view text) {
  std::string axis = plainly(text);
  if (axis.size() == 2 && is_letter(axis[0])) std::swap(axis[0], axis[1]);
  const bool is_axis = axis.size() == 2 && (axis[0] == '+' || axis[0] == '-') && is_letter(axis[1]);
  return is_axis ? axis : std::string(text);
}

}  // namespace shoptwin
