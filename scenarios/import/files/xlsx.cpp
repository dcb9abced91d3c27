#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/files/formats.hpp"
#include "scenarios/import/files/number_format.hpp"
#include "scenarios/import/files/package.hpp"

namespace shoptwin {
namespace {

int whole(std::string_view text) {
  int value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

bool is_true(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

/// The number that exactly so many hexadecimal digits spell at a place.
std::optional<unsigned> hexadecimal(std::string_view text, std::size_t at, std::size_t digits) {
  unsigned value = 0;
  if (at + digits > text.size()) return std::nullopt;
  const char* end = text.data() + at + digits;
  return std::from_chars(text.data() + at, end, value, 16).ptr == end ? std::optional(value) : std::nullopt;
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

/// ECMA-376 writes what XML cannot hold as `_xHHHH_`, one for each UTF-16 unit.
std::string unescaped(std::string text) {
  if (text.find("_x") == std::string::npos) return composed(std::move(text));
  std::string plain;
  std::u16string units;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto unit = text.compare(at, 2, "_x") == 0 ? hexadecimal(text, at + 2, 4) : std::nullopt;
    if (unit && text[at + 6] == '_') {
      units += static_cast<char16_t>(*unit);
      at += 6;
    } else {
      plain += from_utf16(std::exchange(units, {})) + text[at];
    }
  }
  return composed(plain + from_utf16(units));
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
  std::string take() { return unescaped(std::exchange(text, {})); }
};

/// The parts that one part refers to, by their ids and by the last word of their types.
class Relationships {
 public:
  Relationships(const Package& package, const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    package.read((folder / "_rels" / (part.filename().string() + ".rels")).string(),
                 [&](const Package::Element& element) {
                   const std::string_view written = element["Target"];
                   std::string target;
                   for (std::size_t at = 0; at < written.size(); ++at) {
                     const auto byte = written[at] == '%' ? hexadecimal(written, at + 1, 2) : std::nullopt;
                     target += byte ? static_cast<char>(*byte) : written[at] == '\\' ? '/' : written[at];
                     at += byte ? 2 : 0;
                   }
                   const std::string_view type = element["Type"];
                   target = (folder / target).lexically_normal().string();
                   by_id_[std::string(element["Id"])] = target;
                   by_type_.try_emplace(std::string(type.substr(type.rfind('/') + 1)), target);
                 });
  }

  std::string with_id(std::string_view id) { return by_id_[std::string(id)]; }
  std::string of_type(const char* type, const char* usual) const {
    return by_type_.contains(type) ? by_type_.at(type) : usual;
  }

 private:
  std::map<std::string, std::string> by_id_;
  std::map<std::string, std::string> by_type_;
};

class Xlsx : public Workbook {
 public:
  Xlsx(const Package& package, const Source& source) : package_(package), source_(source) {
    const std::string main = Relationships(package, "").of_type("officeDocument", "xl/workbook.xml");
    Relationships parts(package, main);
    package_.read(main, [&](const Package::Element& element) {
      if (element.name == "workbookPr" && is_true(element["date1904"])) day_zero_ = kMacDayZero;
      if (element.name == "calcPr") awaits_computing_ = is_true(element["fullCalcOnLoad"]);
      if (element.name != "sheet") return;
      tabs.push_back({unescaped(std::string(element["name"])), element["state"].ends_with("idden")});
      parts_.push_back(parts.with_id(element["id"]));
      if (tabs.size() > limits::kFiles) throw package_.damaged();
    });
    if (tabs.empty()) throw package_.damaged();
    read_styles(parts.of_type("styles", "xl/styles.xml"));
    RichText string;
    package_.read(
        parts.of_type("sharedStrings", "xl/sharedStrings.xml"),
        [&](const Package::Element& element) { string.opens(element.name); },
        [&](std::string_view name, const std::string& text) {
          string.closes(name, text);
          if (name == "si") strings_.push_back(string.take());
          if (strings_.size() > limits::kTableCells) throw package_.damaged();
        });
  }

  Grid read(std::size_t tab) const override {
    Grid grid(source_);
    Stored cell;
    bool hidden = false;
    RichText string;
    std::vector<Grid::Merge> merges;
    const auto opens = [&](const Package::Element& element) {
      if (element.name == "c") {
        if (const std::string_view place = element["r"]; !place.empty()) cell.column = place_of(place).second;
        cell.type = element["t"];
        cell.style = whole(element["s"]);
        cell.value.clear();
        cell.formula = false;
      } else if (element.name == "row") {
        cell.line = element["r"].empty() ? cell.line + 1 : std::clamp(whole(element["r"]), 1, 100'000'000);
        cell.column = 0;
        hidden = is_true(element["hidden"]);
      } else if (element.name == "mergeCell") {
        const std::string_view range = element["ref"];
        const auto [line, column] = place_of(range);
        merges.push_back({line, column, place_of(range.substr(range.find(':') + 1)).first});
      } else {
        string.opens(element.name);
        cell.formula = cell.formula || element.name == "f";
      }
    };
    const auto closes = [&](std::string_view name, const std::string& text) {
      if (name == "v") {
        cell.value = text;
      } else if (name == "c") {
        if (cell.type == "inlineStr") cell.value = string.take();
        add(grid, cell);
        ++cell.column;
      } else if (name == "row" && hidden) {
        grid.hide(cell.line);
      } else {
        string.closes(name, text);
      }
    };
    if (!package_.read(parts_[tab], opens, closes)) throw package_.damaged();
    grid.fill(merges);
    return grid;
  }

 private:
  /// A cell as the sheet's XML has it.
  struct Stored {
    int line = 0;
    std::size_t column = 0;
    std::string type;
    std::size_t style = 0;
    std::string value;
    bool formula = false;
  };

  void add(Grid& grid, const Stored& cell) const {
    const NumberFormat& format = cell.style < formats_.size() ? formats_[cell.style] : general_;
    const std::string_view type = cell.type;
    const std::string_view value = cell.value;
    if (type == "e" || (cell.formula && value.empty() && type != "str")) {
      grid.add(cell.line, cell.column, {value.empty() ? Grid::kFormula : value, Grid::Type::broken});
    } else if (cell.formula && awaits_computing_ && value == "0") {
      grid.add(cell.line, cell.column, {value, Grid::Type::placeholder});
    } else if (type == "s" && !value.empty()) {
      if (static_cast<std::size_t>(whole(value)) >= strings_.size()) throw package_.damaged();
      format.add_text(grid, cell.line, cell.column, strings_[whole(value)]);
    } else if (type.empty() || type == "n") {
      format.add_number(grid, cell.line, cell.column, value, day_zero_);
    } else if (const auto serial = type == "d" ? serial_of_iso(value, day_zero_) : std::nullopt) {
      (format.shows_date_or_time() ? format : any_date_).add_number(grid, cell.line, cell.column, *serial, day_zero_);
    } else if (type == "b") {
      grid.add(cell.line, cell.column, {is_true(value) ? "TRUE" : "FALSE"});
    } else {
      format.add_text(grid, cell.line, cell.column, type == "str" ? unescaped(cell.value) : cell.value);
    }
  }

  void read_styles(const std::string& part) {
    // Four times what Excel allows, and its longest code.
    constexpr std::size_t kMostStyles = 4 * 65'536;
    constexpr std::size_t kLongestCode = 255;
    std::map<int, NumberFormat> custom;
    bool cell_formats = false;
    package_.read(
        part,
        [&](const Package::Element& element) {
          const int id = whole(element["numFmtId"]);
          cell_formats = cell_formats || element.name == "cellXfs";
          if (element.name == "numFmt") custom.try_emplace(id, element["formatCode"].substr(0, kLongestCode));
          if (element.name == "xf" && cell_formats)
            formats_.push_back(custom.contains(id) ? custom[id] : NumberFormat::built_in(id));
          if (std::max(custom.size(), formats_.size()) > kMostStyles) throw package_.damaged();
        },
        [&](std::string_view name, const std::string&) { cell_formats = cell_formats && name != "cellXfs"; });
  }

  const Package& package_;
  const Source& source_;
  LocalDate day_zero_ = kWindowsDayZero;
  /// The program that wrote it computes nothing, and asks the first reader to.
  bool awaits_computing_ = false;
  std::vector<std::string> parts_;
  std::vector<NumberFormat> formats_;
  NumberFormat general_;
  NumberFormat any_date_{"yyyy-mm-dd"};
  std::vector<std::string> strings_;
};

}  // namespace

std::unique_ptr<Workbook> open_xlsx(const Package& package, const Source& source) {
  return std::make_unique<Xlsx>(package, source);
}

}  // namespace shoptwin
