#pragma once

#include <functional>
#include <memory>

#include "scenarios/import/files/grid.hpp"

namespace shoptwin {

/// How well a grid's first rows pass for the table that is wanted.
struct HeaderFit {
  int columns = 0;         ///< Those found; 0 if a required one is not.
  bool likeliest = false;  ///< It looks more like this kind of table than like another.
};
using HeaderFitting = std::function<HeaderFit(const Grid&)>;

/// UTF-8 text whose cells are separated as its `sep=` line says, or else by whichever separator fits best.
Grid read_delimited(std::string_view text, const Source& source, const HeaderFitting& fit);

/// A file of sheets. Whatever is wrong with it throws an InputError.
class Workbook {
 public:
  struct Tab {
    std::string name;
    bool hidden = false;
  };

  virtual ~Workbook() = default;
  virtual Grid read(std::size_t tab) const = 0;

  std::vector<Tab> tabs;
};

class Package;
// What these are given must outlive the workbook.
std::unique_ptr<Workbook> open_xlsx(const Package& package, const Source& source);
std::unique_ptr<Workbook> open_ods(const Package& package, const Source& source);
std::unique_ptr<Workbook> open_xls(std::string_view bytes, const Source& source);

}  // namespace shoptwin
