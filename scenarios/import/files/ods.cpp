#include <algorithm>
#include <charconv>
#include <set>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/files/formats.hpp"
#include "scenarios/import/files/number_format.hpp"
#include "scenarios/import/files/package.hpp"

namespace shoptwin {
namespace {

/// Past the end of any sheet; empty rows and cells are repeated up to about there.
constexpr int kFarthest = 100'000'000;

/// How often an attribute repeats something; once without it.
int times_of(std::string_view attribute) {
  int times = 1;
  std::from_chars(attribute.data(), attribute.data() + attribute.size(), times);
  return std::clamp(times, 1, kFarthest);
}

/// Reads the sheets of an OpenDocument spreadsheet, which are all in one part.
class OdsReader {
 public:
  OdsReader(const Package& package, const Source& source) : package_(package), source_(source) {}

  std::vector<Workbook::Tab> tabs;
  std::vector<Grid> grids;

  void opens(const Package::Element& element) {
    const std::string_view name = element.name;
    if (in_text_ && skipped_depth_ == 0) cell_.shown += element.text_before;
    if (skipped_depth_ > 0 || is_no_part_of_a_cell(element)) {
      ++skipped_depth_;
    } else if (name == "style") {
      style_ = element["name"];
    } else if (name == "table-properties" && element["display"] == "false") {
      hiding_styles_.insert(style_);
    } else if (name == "table") {
      if (tabs.size() == limits::kFiles) throw package_.damaged();
      tabs.push_back({std::string(element["name"]), hiding_styles_.contains(std::string(element["style-name"]))});
      grids.emplace_back(source_);
      line_ = 1;
    } else if (name == "table-row") {
      rows_ = times_of(element["number-rows-repeated"]);
      hidden_ = element["visibility"] == "collapse" || element["visibility"] == "filter";
      column_ = 0;
    } else if (name == "table-cell" || name == "covered-table-cell") {
      begin_cell(element);
    } else if (in_cell_ && is_paragraph(name)) {
      in_text_ = true;
      // An empty result has no type, only an empty paragraph.
      cell_.computed = true;
      if (!cell_.shown.empty()) cell_.shown += '\n';
    } else if (in_text_ && (name == "s" || name == "tab" || name == "line-break")) {
      cell_.shown.append(std::min<std::size_t>(times_of(element["c"]), 20), ' ');
    }
  }

  void closes(std::string_view name, const std::string& text) {
    if (skipped_depth_ > 0) {
      --skipped_depth_;
      return;
    }
    if (in_text_) cell_.shown += text;
    if (is_paragraph(name)) in_text_ = false;
    if (grids.empty()) return;
    if (name == "table-cell" || name == "covered-table-cell") {
      in_cell_ = false;
      column_ = std::min(kFarthest, column_ + cell_.columns);
      // A covered cell may still hold what it had before it was merged.
      const bool filled = !cell_.value.empty() || !trimmed(cell_.shown).empty() || (cell_.formula && !cell_.computed);
      if (name == "table-cell" && filled) row_.push_back(std::move(cell_));
      cell_ = {};
      if (row_.size() > limits::kTableCells / 100) throw too_much();
    }
    if (name == "table-row") end_row();
    if (name == "table") {
      grids.back().fill(std::exchange(merges_, {}));
      bytes_ += grids.back().bytes();
      if (bytes_ > 2 * limits::kSheetBytes) throw too_much();
    }
  }

 private:
  struct Stored {
    int column = 0;
    int columns = 1;
    std::string type;
    std::string value;
    std::string shown;
    bool formula = false;
    bool computed = false;
  };

  InputError too_much() const {
    return {{&source_}, "the sheets together are past the limit of a table; save the one that matters by itself"};
  }

  static bool is_paragraph(std::string_view name) { return name == "p" || name == "h"; }

  /// Comments and drawings have text of their own. There are many kinds of drawing, so a cell is known by what it may
  /// hold, and a drawing within a paragraph by its place on the page.
  bool is_no_part_of_a_cell(const Package::Element& element) const {
    if (in_text_)
      return is_among(element.name, "annotation note ruby-text frame g p") || !element["anchor-type"].empty();
    if (in_cell_) return !is_paragraph(element.name) && !is_among(element.name, "list list-item");
    return element.name == "shapes" || element.name == "tracked-changes" || element.name == "dde-links";
  }

  void begin_cell(const Package::Element& element) {
    in_cell_ = true;
    cell_.column = column_;
    cell_.columns = times_of(element["number-columns-repeated"]);
    cell_.type = element["value-type"];
    const std::string_view type = cell_.type;
    cell_.value = element[type == "date"      ? "date-value"
                          : type == "time"    ? "time-value"
                          : type == "boolean" ? "boolean-value"
                          : type == "string"  ? "string-value"
                                              : "value"];
    cell_.formula = !element["formula"].empty();
    cell_.computed = !type.empty();
    if (const int rows = times_of(element["number-rows-spanned"]); rows > 1)
      merges_.push_back({line_, static_cast<std::size_t>(column_), line_ + rows - 1});
  }

  void end_row() {
    for (int repeat = 0; repeat < rows_ && !row_.empty(); ++repeat) {
      for (const Stored& cell : row_) {
        for (int column = cell.column; column < cell.column + cell.columns; ++column) {
          if (++cells_ > limits::kTableCells) throw too_much();
          add(line_ + repeat, column, cell);
        }
      }
      if (hidden_) grids.back().hide(line_ + repeat);
    }
    line_ = std::min(kFarthest, line_ + rows_);
    row_.clear();
  }

  void add(int line, std::size_t column, const Stored& cell) {
    Grid& grid = grids.back();
    const std::string_view type = cell.type;
    const auto colons = std::ranges::count(cell.shown, ':');
    if (cell.formula && (cell.shown.starts_with('#') || cell.shown.starts_with("Err:"))) {
      grid.add(line, column, {cell.shown, Grid::Type::broken});
    } else if (cell.formula && !cell.computed) {
      grid.add(line, column, {Grid::kFormula, Grid::Type::broken});
    } else if (const auto serial = type == "date" ? serial_of_iso(cell.value, kWindowsDayZero) : std::nullopt) {
      (colons > 0 ? date_and_time_ : date_).add_number(grid, line, column, *serial, kWindowsDayZero);
    } else if (const auto days = type == "time" ? days_of_iso_duration(cell.value) : std::nullopt) {
      const auto shown_first = parse_number(cell.shown.substr(0, cell.shown.find(':'))).value;
      // The sum of hours and minutes may fall a hair short of a whole hour.
      constexpr double kHair = 1e-9;
      const bool as_clock = colons == 1 && shown_first == std::floor(*days * hours(kDay) + kHair);
      (as_clock ? clock_ : time_).add_number(grid, line, column, fmt::format("{}", *days), kWindowsDayZero);
    } else if (type == "percentage") {
      percent_.add_number(grid, line, column, cell.value, kWindowsDayZero);
    } else if (const auto number =
                   type == "float" || type == "currency" ? parse_number(cell.value).value : std::nullopt) {
      // Long numbers are shown with an exponent, which is nobody's name.
      const bool rounded = cell.shown.find("E+") != std::string::npos;
      grid.add(line, column,
               {fmt::format("{:.15g}", *number), Grid::Type::number, rounded ? std::string_view() : cell.shown});
    } else {
      grid.add(line, column, {composed(cell.shown.empty() || type == "boolean" ? cell.value : cell.shown)});
    }
  }

  const Package& package_;
  const Source& source_;
  NumberFormat date_{"yyyy-mm-dd"};
  NumberFormat date_and_time_{"yyyy-mm-dd h:mm"};
  NumberFormat clock_{"h:mm"};
  NumberFormat time_{"h:mm:ss"};
  NumberFormat percent_{"0%"};
  std::vector<Grid::Merge> merges_;
  std::vector<Stored> row_;
  Stored cell_;
  int line_ = 1;
  int column_ = 0;
  int rows_ = 1;
  bool hidden_ = false;
  bool in_cell_ = false;
  bool in_text_ = false;
  int skipped_depth_ = 0;  ///< The elements that are open within one that is no part of a cell.
  std::string style_;      ///< The last that was opened.
  std::set<std::string> hiding_styles_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
};

class Ods : public Workbook {
 public:
  Ods(const Package& package, const Source& source) {
    OdsReader reader(package, source);
    package.read(
        "content.xml", [&](const Package::Element& element) { reader.opens(element); },
        [&](std::string_view name, const std::string& text) { reader.closes(name, text); });
    if (reader.tabs.empty()) throw package.damaged();
    tabs = std::move(reader.tabs);
    grids_ = std::move(reader.grids);
  }

  Grid read(std::size_t tab) const override { return grids_[tab]; }

 private:
  std::vector<Grid> grids_;
};

}  // namespace

std::unique_ptr<Workbook> open_ods(const Package& package, const Source& source) {
  return std::make_unique<Ods>(package, source);
}

}  // namespace shoptwin
