#include "scenarios/import/files/table_file.hpp"

#include <array>

#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

/// Many systems export a web page or XML and call it .xls, because Excel opens it all the same.
void refuse_markup(std::string_view text, const Source& source) {
  const std::string head = lower_case(trimmed(text.substr(0, 4096)));
  const auto has = [&](const char* tag) { return head.find(tag) != std::string::npos; };
  const bool tagged = head.starts_with('<');
  const bool page = head.starts_with("mime-version:") || (tagged && (has("<html") || has("<!doctype html")));
  const bool xml = !page && tagged && (has("<?xml") || has("<workbook"));
  if (!page && !xml && !(tagged && (has("<table") || has("<style") || has("<meta")))) return;
  throw InputError(
      {&source},
      fmt::format("this is {}, whatever its name says; open it in a spreadsheet program, and save it as .xlsx or CSV",
                  xml ? "an XML document" : "a web page (HTML)"));
}

/// Before compound files, a workbook began with its first record, number 9 with the version in its high byte.
bool is_ancient_workbook(std::string_view bytes) {
  return bytes.size() > 8 && bytes[0] == 9 && static_cast<unsigned char>(bytes[1]) <= 8 && bytes[2] >= 4 &&
         bytes[2] <= 16 && bytes[3] == 0 && bytes[6] == 16;
}

}  // namespace

TableFile::TableFile(std::string bytes, const Source& source, const std::string& encoding, Problems& problems)
    : bytes_(std::move(bytes)), source_(source) {
  if (bytes_.starts_with("\xd0\xcf\x11\xe0")) {
    workbook_ = open_xls(bytes_, source);
  } else if (bytes_.starts_with("PK\x03\x04")) {
    const Package& package = package_.emplace(bytes_, source);
    workbook_ = package.is_open_document() ? open_ods(package, source) : open_xlsx(package, source);
  } else if (is_ancient_workbook(bytes_)) {
    throw InputError({&source},
                     "this workbook is in a format from before Excel 5; open it, and save it as .xlsx or CSV");
  } else {
    bytes_ = decode_text(std::move(bytes_), encoding, source, "name the right one with `encoding:`", problems);
    refuse_markup(bytes_, source);
  }
}

std::vector<std::string> TableFile::sheets() const {
  if (!workbook_) return {""};
  std::vector<std::string> names;
  for (const Workbook::Tab& tab : workbook_->tabs) {
    if (!tab.hidden) names.push_back(tab.name);
  }
  return names;
}

Grid TableFile::read_tab(std::size_t tab) const {
  Grid grid = workbook_->read(tab);
  grid.sheet = workbook_->tabs[tab].name;
  return grid;
}

Grid TableFile::read(const std::string& sheet, const HeaderFitting& fit) const {
  if (!workbook_) return read_delimited(bytes_, source_, fit);
  const std::vector<Workbook::Tab>& tabs = workbook_->tabs;
  if (!sheet.empty()) {
    std::vector<std::string_view> names;
    for (const Workbook::Tab& tab : tabs) {
      if (folded(tab.name) == folded(sheet)) return read_tab(names.size());
      names.push_back(tab.name);
    }
    throw InputError({&source_}, fmt::format("there is no sheet {}; {}", in_quotes(sheet), suggestion(sheet, names)));
  }
  Grid best(source_);
  std::array<bool, 4> best_fitness{};
  std::vector<std::string> equals;
  for (std::size_t tab = 0; tab < tabs.size(); ++tab) {
    Grid grid = read_tab(tab);
    const HeaderFit found = fit(grid);
    // Where none fits, the first with any rows gives the most helpful error.
    const std::array fitness{found.columns > 0, found.likeliest, grid.rows() > 0, !tabs[tab].hidden};
    if (fitness > best_fitness) {
      best = std::move(grid);
      best_fitness = fitness;
      equals.clear();
    }
    if (fitness == best_fitness && found.columns > 0) equals.push_back(in_quotes(tabs[tab].name));
  }
  if (equals.size() > 1) {
    throw InputError({&source_},
                     fmt::format("the sheets {} could each be this table; name one with `sheet:`", listed(equals)));
  }
  return best;
}

}  // namespace shoptwin
