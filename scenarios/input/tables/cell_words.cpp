#include "scenarios/input/tables/cell_words.hpp"

#include <algorithm>

#include "scenarios/input/dates.hpp"
#include "scenarios/input/tables/time_unit.hpp"

namespace shoptwin {

bool stands_for_nothing(std::string_view cell) {
  return cell == "-" || cell == "NULL" || cell == "n/a" || cell == "N/A";
}

bool stands_for_no_date(std::string_view cell) {
  if (cell.size() > 1 && cell.find_first_not_of("0./-: ") == std::string_view::npos)
    return cell.find("00") != std::string_view::npos;
  const auto has = [&](const char* year) { return cell.find(year) != std::string_view::npos; };
  if (!has("1899") && !has("1900") && !has("1753") && !has("0001") && !has("9999")) return false;
  const std::optional<WrittenDate> date = parse_date(cell);
  return date && (date->year <= 1900 || date->year == 9999);
}

bool is_time_of_day(std::string_view cell) { return cell.find(':') <= 2 && parse_clock_time(cell); }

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
      return has_digit;
    case Field::Type::share:
      return plain.ends_with('%');
    case Field::Type::amount:
      return has_digit || plain == "unlimited";
    default:
      return has_digit && (all_digits(plain) || !parse_date(plain));
  }
}

}  // namespace shoptwin
