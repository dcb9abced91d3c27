#include <algorithm>
#include <charconv>
#include <map>

#include "planner/words.hpp"
#include "scenarios/input/limits.hpp"
#include "scenarios/input/spelling.hpp"
#include "scenarios/input/tables/grid.hpp"
#include "scenarios/input/tables/package.hpp"
#include "scenarios/input/text_file.hpp"
#include "sim/wall_clock.hpp"

namespace shoptwin {
namespace {

/// What a number format makes of a number.
struct Look {
  bool date = false;
  bool time = false;
  bool percent = false;
  std::size_t digits = 0;  ///< It is padded with zeros to so many.
};

int whole(std::string_view text) {
  int value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

Look look_of(std::string_view code) {
  std::string letters;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.size(), code.find(code[i] == '"' ? '"' : ']', i + 1));
      const std::string inside = lower_case(code.substr(i + 1, end - i - 1));
      if (code[i] == '[' && !inside.empty() && inside.find_first_not_of("hms") == std::string::npos) letters += 'h';
      i = end;
    } else {
      letters += code[i];
    }
  }
  letters = lower_case(letters);
  if (letters == "general" || letters == "standard") return {};
  const auto has = [&](const char* some) { return letters.find_first_of(some) != std::string::npos; };
  const bool zeros = !letters.empty() && letters.find_first_not_of('0') == std::string::npos;
  return {has("dy") || (has("m") && !has("hs")), has("hs"), has("%"), zeros ? letters.size() : 0};
}

/// The formats that ECMA-376 gives numbers in place of codes.
Look built_in_look(int id) {
  const bool time = (id >= 18 && id <= 22) || (id >= 45 && id <= 47) || id == 32 || id == 33;
  const bool date = id == 22 || (!time && ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)));
  return {date, time, id == 9 || id == 10, 0};
}

/// Line and column of a reference like "B7".
std::pair<int, std::size_t> place_of(std::string_view reference) {
  std::size_t column = 0;
  std::size_t i = 0;
  for (; i < std::min<std::size_t>(reference.size(), 3) && reference[i] >= 'A' && reference[i] <= 'Z'; ++i) {
    column = column * 26 + (reference[i] - 'A' + 1);
  }
  return {whole(reference.substr(i)), std::max<std::size_t>(column, 1) - 1};
}

/// Joins the runs of a string, without its phonetic hints.
struct RichText {
  std::string text;
  bool phonetic = false;

  void opens(std::string_view name) { phonetic = phonetic || name == "rPh"; }
  void closes(std::string_view name, const std::string& run) {
    if (name == "t" && !phonetic) text += run;
    if (name == "rPh") phonetic = false;
  }
  std::string take() {
    for (std::size_t at = 0; (at = text.find("_x000D_", at)) != std::string::npos; at += 7)
      text.replace(at, 7, "       ");
    return composed(std::exchange(text, {}));
  }
};

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
  };

  Workbook(const std::string& bytes, const Source& source) : package_(bytes, source), source_(source) {
    std::map<std::string, std::string, std::less<>> parts;
    package_.read("xl/_rels/workbook.xml.rels", [&](const Package::Element& element) {
      const std::string target(element["Target"]);
      parts[std::string(element["Id"])] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    });
    package_.read("xl/workbook.xml", [&](const Package::Element& element) {
      if (element.name == "workbookPr" && (element["date1904"] == "1" || element["date1904"] == "true"))
        day_zero_ = LocalDate(1904, 1, 1);
      if (element.name == "sheet") sheets.push_back({std::string(element["name"]), parts[std::string(element["id"])]});
    });
    if (sheets.empty() || sheets.size() > limits::kFiles) throw package_.damaged();
    read_styles();
    RichText string;
    package_.read(
        "xl/sharedStrings.xml", [&](const Package::Element& element) { string.opens(element.name); },
        [&](std::string_view name, const std::string& text) {
          string.closes(name, text);
          if (name == "si") strings_.push_back(string.take());
          if (strings_.size() > limits::kTableCells) throw package_.damaged();
        });
  }

  Grid read(const Sheet& sheet) const {
    Grid grid(source_);
    int line = 0;
    std::size_t column = 0;
    std::string type;
    std::size_t style = 0;
    std::string value;
    bool formula = false;
    RichText string;
    const auto opens = [&](const Package::Element& element) {
      string.opens(element.name);
      formula = formula || element.name == "f";
      if (element.name == "row") {
        line = element["r"].empty() ? line + 1 : std::clamp(whole(element["r"]), 1, 100'000'000);
        column = 0;
      } else if (element.name == "c") {
        if (!element["r"].empty()) column = place_of(element["r"]).second;
        type = element["t"];
        style = whole(element["s"]);
        value.clear();
        formula = false;
      }
    };
    const auto closes = [&](std::string_view name, const std::string& text) {
      string.closes(name, text);
      if (name == "v") value = text;
      if (name != "c") return;
      if (type == "inlineStr") value = string.take();
      if (type == "e" || (formula && value.empty() && type != "str")) {
        grid.add(line, column, value.empty() ? "=formula" : value, Grid::Type::broken);
      } else if (type == "s" && !value.empty()) {
        if (static_cast<std::size_t>(whole(value)) >= strings_.size()) throw package_.damaged();
        grid.add(line, column, strings_[whole(value)]);
      } else if (type.empty() || type == "n") {
        add_number(grid, line, column, value, style < looks_.size() ? looks_[style] : Look{});
      } else {
        grid.add(line, column, type == "b" ? (value == "1" ? "TRUE" : "FALSE") : value);
      }
      ++column;
    };
    if (!package_.read(sheet.part, opens, closes)) throw package_.damaged();
    return grid;
  }

  std::vector<Sheet> sheets;

 private:
  void read_styles() {
    std::map<int, Look> custom;
    bool cell_formats = false;
    package_.read(
        "xl/styles.xml",
        [&](const Package::Element& element) {
          const int id = whole(element["numFmtId"]);
          cell_formats = cell_formats || element.name == "cellXfs";
          if (element.name == "numFmt") custom.try_emplace(id, look_of(element["formatCode"].substr(0, 255)));
          if (element.name == "xf" && cell_formats)
            looks_.push_back(custom.contains(id) ? custom[id] : built_in_look(id));
        },
        [&](std::string_view name, const std::string&) { cell_formats = cell_formats && name != "cellXfs"; });
  }

  /// Adds a number as the text that means the same.
  void add_number(Grid& grid, int line, std::size_t column, const std::string& stored, const Look& look) const {
    const bool as_stored = !look.date && !look.time && !look.percent && look.digits <= stored.size();
    if (as_stored && all_digits(stored)) return grid.add(line, column, stored, Grid::Type::number);
    const std::optional<double> value = parse_number(stored).value;
    if (!value) return grid.add(line, column, stored);
    // A duration that was typed as 0:30 and later given a date format is still under a year from day zero.
    if (look.date && *value > 366 && *value < 3e6) {
      const LocalTime time = LocalTime(day_zero_) + std::llround(*value * 86'400);
      const std::string date = fmt::format("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
      if (time == LocalTime(LocalDate(time)))
        return grid.add(line, column, date, look.time ? Grid::Type::midnight : Grid::Type::text);
      grid.add(line, column, fmt::format("{} {:02}:{:02}:{:02}", date, time.hour(), time.minute(), time.second()));
    } else if (look.date || look.time) {
      grid.add(line, column, fmt::format("{:.3f}s", *value * 86'400), Grid::Type::number);
    } else if (look.percent) {
      grid.add(line, column, fmt::format("{:.12g}%", *value * 100), Grid::Type::number);
    } else {
      const std::string text = look.digits > 0 && *value >= 0 && *value == std::floor(*value)
                                   ? fmt::format("{:0{}.0f}", *value, look.digits)
                                   : fmt::format("{:.15g}", *value);
      grid.add(line, column, text, Grid::Type::number);
    }
  }

  Package package_;
  const Source& source_;
  LocalDate day_zero_{1899, 12, 30};
  std::vector<Look> looks_;
  std::vector<std::string> strings_;
};

}  // namespace

Grid read_workbook(const std::string& bytes, const std::string& sheet, const Source& source, const Fit& fit) {
  const Workbook workbook(bytes, source);
  std::vector<std::string_view> names;
  for (const auto& one : workbook.sheets) {
    if (!sheet.empty() && plainly(one.name) == plainly(sheet)) return workbook.read(one);
    names.push_back(one.name);
  }
  if (!sheet.empty())
    throw InputError({&source}, fmt::format("there is no sheet {}; {}", in_quotes(sheet), suggestion(sheet, names)));
  std::optional<Grid> found;
  std::vector<std::string> fitting;
  for (const auto& one : workbook.sheets) {
    Grid grid = workbook.read(one);
    const bool fits = fit(grid) > 0;
    if (fits) fitting.push_back(in_quotes(one.name));
    if (fits || !found || (fitting.empty() && found->rows() == 0)) found = std::move(grid);
  }
  if (fitting.size() > 1 || !found) {
    throw InputError({&source},
                     fmt::format("the sheets {} could each be this table; name one with `sheet:`", listed(fitting)));
  }
  return std::move(*found);
}

}  // namespace shoptwin
