#include "scenarios/import/cell_words.hpp"

#include <algorithm>

#include "scenarios/document/dates.hpp"
#include "scenarios/import/time_unit.hpp"
#include "scenarios/import/written_period.hpp"

namespace shoptwin {

bool stands_for_nothing(std::string_view cell) {
  return cell == "-" || cell == "NULL" || cell == "n/a" || cell == "N/A";
}

bool looks_like_number(std::string_view cell) {
  const std::string plain = plainly(cell);
  // A workbook's time cells come as seconds.
  const std::size_t end = plain.ends_with(".000s") ? plain.size() - 1 : std::string::npos;
  return std::ranges::any_of(plain, is_digit) &&
         plain.find_first_not_of("0123456789.,:' ", plain.starts_with('-') ? 1 : 0) == end;
}

std::optional<bool> tick_of(std::string_view cell) {
  const std::string word = plainly(cell);
  if (is_among(word, "1 1.0 x y yes true j ja wahr ✓ ✔")) return true;
  if (is_among(word, "0 0.0 n no false nein falsch")) return false;
  return std::nullopt;
}

std::optional<int> urgency_of(std::string_view cell) {
  // A word ranks by its own sound, so that it means the same in tomorrow's export, whatever other words that has.
  constexpr std::array<std::pair<std::string_view, int>, 8> kRanks{{
      {"lowest verylow sehrniedrig", -2},
      {"low minor noturgent niedrig gering nichtdringend", -1},
      {"normal medium standard regular routine mittel c", 0},
      {"high major important hoch wichtig b", 1},
      {"veryhigh highest sehrhoch a", 2},
      {"urgent rush hot expedite expedited express asap dringend eilig eilauftrag", 3},
      {"veryurgent critical sehrdringend kritisch", 4},
      {"emergency immediate aog notfall sofort", 5},
  }};
  std::vector<std::string> words = words_of(cell);
  std::erase_if(words, [](const std::string& word) { return all_digits(word) || is_among(word, "priority prio"); });
  for (const auto& [names, rank] : kRanks) {
    if (!words.empty() && is_among(run_together(words), names)) return rank;
  }
  return std::nullopt;
}

bool is_closed_status(std::string_view cell) {
  // SAP lists several statuses in one cell, and PCNF is only partly confirmed.
  const std::vector<std::string> words = words_of(cell);
  const auto any = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, list); });
  };
  return any("closed complete completed done finished shipped delivered invoiced cancel cancelled canceled cnf teco "
             "clsd "
             "dlv erledigt beendet abgeschlossen geschlossen fertig storniert abgebrochen rueck tabg") &&
         !any("not partly partially partial nicht teilweise");
}

std::optional<bool> flag_of(std::string_view cell) {
  if (const std::optional<bool> tick = tick_of(cell)) return tick;
  const std::vector<std::string> words = words_of(cell);
  const std::string word = run_together(words);
  if (is_among(word, "1 y yes true x on c j ja wahr") || is_closed_status(cell)) return true;
  const auto is_open = [](const std::string& one) {
    return is_among(
        one, "open started pending ready waiting progress planned released rel crtd pcnf offen frei truec geplant");
  };
  if (is_among(word, "0 n no false off o s nein falsch") || std::ranges::any_of(words, is_open)) return false;
  return std::nullopt;
}

bool could_be(Field::Type type, std::string_view cell) {
  const std::string plain = plainly(cell);
  const bool has_digit = std::ranges::any_of(plain, is_digit);
  switch (type) {
    case Field::Type::name:
      return true;
    case Field::Type::flag:
      return flag_of(plain).has_value();
    case Field::Type::instant:
    case Field::Type::time_of_day:
      return has_digit;
    case Field::Type::period:
      return parse_written_period(cell).has_value();
    case Field::Type::share:
      return plain.ends_with('%');
    case Field::Type::amount:
      return has_digit || plain == "unlimited";
    default:
      return has_digit && (all_digits(plain) || !parse_date(plain));
  }
}

}  // namespace shoptwin
