#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "planner/core/sorting.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/import/files/biff.hpp"
#include "scenarios/import/files/formats.hpp"
#include "scenarios/import/files/number_format.hpp"

namespace shoptwin {
namespace {

/// The records that matter here, by their names in [MS-XLS].
enum class Record : unsigned {
  formula = 0x06,
  eof = 0x0a,
  date_1904 = 0x22,
  file_pass = 0x2f,
  code_page = 0x42,
  bound_sheet = 0x85,
  mul_rk = 0xbd,
  rich_string = 0xd6,
  xf = 0xe0,
  merge_cells = 0xe5,
  sst = 0xfc,
  label_sst = 0xfd,
  number = 0x203,
  label = 0x204,
  bool_err = 0x205,
  string = 0x207,
  row = 0x208,
  rk = 0x27e,
  format = 0x41e,
  bof = 0x809,
};

/// An RK number has 30 bits of an integer or of a double, and two flags.
double from_rk(std::uint64_t bits) {
  const double value = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2 : std::bit_cast<double>(bits >> 2 << 34);
  return (bits & 1) != 0 ? value / 100 : value;
}

/// A workbook of Excel 5 to 2003.
class Xls : public Workbook {
 public:
  Xls(std::string_view bytes, const Source& source) : stream_(workbook_stream(bytes, source)), source_(source) {
    BiffRecords records(stream_, source);
    if (!records.next() || static_cast<Record>(records.type()) != Record::bof) throw damaged_xls(source);
    constexpr std::uint64_t kExcel97 = 0x600;
    if (records.number(2) < kExcel97) code_page_ = "CP1252";
    while (records.next() && static_cast<Record>(records.type()) != Record::eof) read_global(records);
    if (tabs.empty()) throw damaged_xls(source);
  }

  Grid read(std::size_t tab) const override {
    const auto following = starts_.upper_bound(offsets_[tab]);
    const std::size_t end = following == starts_.end() ? stream_.size() : *following;
    BiffRecords records(std::string_view(stream_).substr(offsets_[tab], end - offsets_[tab]), source_);
    Contents sheet;
    // A chart on the sheet has its own beginning and end, and copies of the cells that it shows.
    for (int depth = 0; records.next();) {
      const auto type = static_cast<Record>(records.type());
      depth += type == Record::bof ? 1 : type == Record::eof ? -1 : 0;
      if (depth <= 0) break;
      if (depth == 1) read_local(records, sheet);
    }
    sort_stably(sheet.cells, {}, [](const Stored& cell) { return std::pair(cell.line, cell.column); });
    Grid grid(source_);
    for (const Stored& cell : sheet.cells) {
      const NumberFormat& format = cell.style < styles_.size() ? *styles_[cell.style] : general_;
      const std::string_view text = cell.shared != nullptr ? *cell.shared : cell.text;
      if (cell.blank_formula && !sheet.has_results) {
        grid.add(cell.line, cell.column, {text.empty() ? Grid::kFormula : text, Grid::Type::placeholder});
      } else if (cell.type == Grid::Type::number) {
        format.add_number(grid, cell.line, cell.column, text, day_zero_);
      } else if (cell.type == Grid::Type::text) {
        format.add_text(grid, cell.line, cell.column, text);
      } else {
        grid.add(cell.line, cell.column, {text, cell.type});
      }
      if (sheet.hidden.contains(cell.line)) grid.hide(cell.line);
    }
    grid.fill(sheet.merges);
    return grid;
  }

 private:
  struct Stored {
    int line = 0;
    std::uint16_t column = 0;
    std::uint16_t style = 0;
    Grid::Type type = Grid::Type::text;
    bool blank_formula = false;  ///< Its result is 0 or nothing.
    const std::string* shared = nullptr;
    std::string text{};

    void set(double value) {
      type = Grid::Type::number;
      text = fmt::format("{}", value);
    }
    void set_flag(std::uint64_t value, bool is_error) {
      type = is_error ? Grid::Type::broken : Grid::Type::text;
      text = is_error ? "#error" : value != 0 ? "TRUE" : "FALSE";
    }
  };
  struct Contents {
    std::vector<Stored> cells;
    std::vector<Grid::Merge> merges;
    std::set<int> hidden;
    /// Some formula has a result. Programs that compute nothing give them all 0 or nothing.
    bool has_results = false;
  };

  void read_global(BiffRecords& records) {
    switch (static_cast<Record>(records.type())) {
      case Record::file_pass:
        throw damaged_xls(source_);
      case Record::date_1904:
        day_zero_ = records.number(2) != 0 ? kMacDayZero : kWindowsDayZero;
        break;
      case Record::code_page: {
        constexpr std::uint64_t kMacRoman = 10'000;
        const std::uint64_t page = records.number(2);
        if (!code_page_.empty() && page <= kMacRoman)
          code_page_ = page == kMacRoman ? "MACINTOSH" : fmt::format("CP{}", page);
        break;
      }
      case Record::format: {
        const auto id = static_cast<int>(records.number(2));
        formats_.insert_or_assign(id,
                                  NumberFormat(records.text(code_page_.empty() ? 2 : 1, code_page_).substr(0, 255)));
        break;
      }
      case Record::xf: {
        records.skip(2);
        const auto id = static_cast<int>(records.number(2));
        styles_.push_back(&formats_.try_emplace(id, NumberFormat::built_in(id)).first->second);
        break;
      }
      case Record::bound_sheet:
        read_tab(records);
        break;
      case Record::sst:
        records.skip(8);
        while (records.left() > 0 || records.continues()) strings_.push_back(records.text(2, ""));
        break;
      default:
        break;
    }
  }

  void read_tab(BiffRecords& records) {
    const std::size_t offset = records.number(4);
    const bool hidden = (records.number(1) & 3) != 0;
    const bool is_worksheet = records.number(1) == 0;
    if (offset >= stream_.size() || !starts_.insert(offset).second || starts_.size() > limits::kFiles)
      throw damaged_xls(source_);
    if (!is_worksheet) return;
    tabs.push_back({records.text(1, code_page_), hidden});
    offsets_.push_back(offset);
  }

  static Stored& begin_cell(BiffRecords& records, Contents& sheet) {
    Stored& cell = sheet.cells.emplace_back();
    cell.line = static_cast<int>(records.number(2)) + 1;
    cell.column = static_cast<std::uint16_t>(records.number(2));
    cell.style = static_cast<std::uint16_t>(records.number(2));
    return cell;
  }

  static void read_formula(BiffRecords& records, Contents& sheet) {
    enum Result { text, flag, error, nothing };
    Stored& cell = begin_cell(records, sheet);
    const std::uint64_t bits = records.number(8);
    // A result that is no number has all of its highest bits set, and its kind in the lowest.
    const bool is_number = bits >> 48 != 0xffff;
    const auto kind = static_cast<Result>(bits & 3);
    if (is_number) cell.set(std::bit_cast<double>(bits));
    if (!is_number && (kind == flag || kind == error)) cell.set_flag(bits >> 16 & 0xff, kind == error);
    cell.blank_formula = is_number ? bits == 0 : kind == nothing;
    sheet.has_results = sheet.has_results || !cell.blank_formula;
  }

  void read_local(BiffRecords& records, Contents& sheet) const {
    switch (static_cast<Record>(records.type())) {
      case Record::label_sst: {
        Stored& cell = begin_cell(records, sheet);
        const std::size_t index = records.number(4);
        if (index >= strings_.size()) throw damaged_xls(source_);
        cell.shared = &strings_[index];
        break;
      }
      case Record::label:
      case Record::rich_string:
        begin_cell(records, sheet);
        [[fallthrough]];
      case Record::string:  // It follows the formula whose result it is.
        if (!sheet.cells.empty()) sheet.cells.back().text = records.text(2, code_page_);
        break;
      case Record::number: {
        Stored& cell = begin_cell(records, sheet);
        cell.set(std::bit_cast<double>(records.number(8)));
        break;
      }
      case Record::rk:
      case Record::mul_rk:
        begin_cell(records, sheet);
        sheet.cells.back().set(from_rk(records.number(4)));
        while (records.left() >= 6) {
          const Stored& left = sheet.cells.back();
          sheet.cells.push_back(
              {left.line, static_cast<std::uint16_t>(left.column + 1), static_cast<std::uint16_t>(records.number(2))});
          sheet.cells.back().set(from_rk(records.number(4)));
        }
        break;
      case Record::bool_err: {
        Stored& cell = begin_cell(records, sheet);
        const std::uint64_t value = records.number(1);
        cell.set_flag(value, records.number(1) != 0);
        break;
      }
      case Record::formula:
        read_formula(records, sheet);
        break;
      case Record::row: {
        constexpr std::uint64_t kHidden = 0x20;
        const int line = static_cast<int>(records.number(2)) + 1;
        records.skip(10);
        if ((records.number(1) & kHidden) != 0) sheet.hidden.insert(line);
        break;
      }
      case Record::merge_cells:
        for (records.skip(2); records.left() >= 8; records.skip(2)) {
          const int first = static_cast<int>(records.number(2)) + 1;
          const int last = static_cast<int>(records.number(2)) + 1;
          sheet.merges.push_back({first, records.number(2), last});
        }
        break;
      default:
        break;
    }
  }

  std::string stream_;
  const Source& source_;
  std::string code_page_;  ///< Empty from Excel 97 on, whose strings are Unicode.
  LocalDate day_zero_ = kWindowsDayZero;
  std::vector<std::size_t> offsets_;  ///< Of each tab's records.
  std::set<std::size_t> starts_;      ///< The same, and those of charts and macros.
  std::map<int, NumberFormat> formats_;
  std::vector<const NumberFormat*> styles_;
  NumberFormat general_;
  std::vector<std::string> strings_;
};

}  // namespace

std::unique_ptr<Workbook> open_xls(std::string_view bytes, const Source& source) {
  return std::make_unique<Xls>(bytes, source);
}

}  // namespace shoptwin
