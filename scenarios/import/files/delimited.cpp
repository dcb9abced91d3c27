#include <csv.h>

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/import/files/formats.hpp"

namespace shoptwin {
namespace {

/// Feeds libcsv a line at a time, so that each row knows the line on which it begins.
class Splitter {
 public:
  Splitter(const Source& source, char separator) : grid_(source) {
    grid_.separator = separator;
    csv_init(&parser_, CSV_STRICT_FINI);
    csv_set_delim(&parser_, static_cast<unsigned char>(separator));
    csv_set_blk_size(&parser_, 1 << 16);
  }
  ~Splitter() { csv_free(&parser_); }
  Splitter(const Splitter&) = delete;
  Splitter& operator=(const Splitter&) = delete;

  /// A `trial` reads the first lines only, and forgives what is wrong with them.
  Grid split(std::string_view text, int line, bool trial) {
    for (const int last = line + 200; !text.empty() && !(trial && line > last); ++line) {
      const std::string_view piece = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
      text.remove_prefix(piece.size());
      if (row_line_ == 0 && piece.find_first_not_of(" \n") == std::string_view::npos) continue;
      if (row_line_ == 0) row_line_ = line;
      csv_parse(&parser_, piece.data(), piece.size(), on_cell, on_row, this);
      store(trial);
    }
    if (!trial) {
      csv_set_opts(&parser_, CSV_STRICT | CSV_STRICT_FINI);
      if (csv_fini(&parser_, on_cell, on_row, this) != 0) throw open_quote();
      // Only a row without a line end is still open here. People leave out a row's last cells, and programs do not.
      constexpr std::size_t kFewestLikeRows = 5;
      grid_.is_cut_off = row_ended_ && column_ < last_width_ && like_rows_ >= kFewestLikeRows && !cells_.empty();
      store(trial);
    }
    return std::move(grid_);
  }

 private:
  // libcsv is C, so nothing may throw from these two.
  static void on_cell(void* text, std::size_t length, void* self) {
    Splitter& splitter = *static_cast<Splitter*>(self);
    if (length > 0 && splitter.cells_.size() <= limits::kTableCells / 10) {
      splitter.cells_.emplace_back(splitter.column_, std::string(static_cast<const char*>(text), length));
    }
    ++splitter.column_;
  }
  static void on_row(int /*last*/, void* self) { static_cast<Splitter*>(self)->row_ended_ = true; }

  InputError open_quote() const {
    return {{&grid_.source(), row_line_},
            "a quote opens in this row and is not closed, so it takes in the rows below it; close or remove it"};
  }

  void store(bool trial) {
    if (!std::exchange(row_ended_, false)) return;
    if (cells_.size() > limits::kTableCells / 10) {
      throw InputError({&grid_.source(), row_line_},
                       "this row has millions of cells, past the limit; check the file's line ends");
    }
    for (const auto& [column, text] : cells_) {
      const bool holds_rows = text.find('\n') != std::string::npos && column_ > 2 &&
                              std::ranges::count(text, grid_.separator) >= static_cast<std::ptrdiff_t>(column_) - 1;
      if (holds_rows && !trial && stray_quote(text)) throw open_quote();
      grid_.add(row_line_, column, {text});
    }
    like_rows_ = column_ == last_width_ ? like_rows_ + 1 : 1;
    last_width_ = column_;
    cells_.clear();
    column_ = 0;
    row_line_ = 0;
  }

  /// In a note that really has several lines, a space follows each comma or semicolon.
  bool stray_quote(std::string_view text) const {
    std::size_t cramped = 0;
    for (std::size_t i = 0; i + 1 < text.size(); ++i)
      cramped += text[i] == grid_.separator && text[i + 1] != ' ' ? 1 : 0;
    return cramped + 1 >= column_;
  }

  csv_parser parser_{};
  Grid grid_;
  std::vector<std::pair<std::size_t, std::string>> cells_;
  std::size_t column_ = 0;
  std::size_t last_width_ = 0;
  std::size_t like_rows_ = 0;  ///< The latest rows that all had so many cells.
  int row_line_ = 0;
  bool row_ended_ = false;
};

}  // namespace

Grid read_delimited(std::string_view text, const Source& source, const HeaderFitting& fit) {
  std::string_view first = text.substr(0, text.find('\n'));
  const std::size_t rest = std::min(text.size(), first.size() + 1);
  if (first.starts_with('"')) first.remove_prefix(1);
  if (first.size() >= 5 && lower_case(first.substr(0, 4)) == "sep=")
    return Splitter(source, first[4]).split(text.substr(rest), 2, false);
  char best = ',';
  std::pair<int, std::ptrdiff_t> best_fit{-1, 0};
  for (const char separator : {',', ';', '\t', '|'}) {
    const std::pair trial(fit(Splitter(source, separator).split(text, 1, true)).columns,
                          std::ranges::count(text.substr(0, 4000), separator));
    if (trial > best_fit) std::tie(best, best_fit) = std::pair(separator, trial);
  }
  return Splitter(source, best).split(text, 1, false);
}

}  // namespace shoptwin
