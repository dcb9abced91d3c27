#include <algorithm>

#include "reports/explain/finding_words.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/sheets/workbook.hpp"

namespace shoptwin {
namespace {

/// A row for each operation, with the setup's facts under each other beside them.
Sheet cards_sheet(const PackCentre& centre) {
  Sheet sheet{centre.name + " setups",
              {"Setup", "Details", "Operation", "Tool", "Direction", "Each piece", "Each load", "Each lot", "Recipe"},
              {}};
  for (const SetupCard& card : centre.cards) {
    for (std::size_t line = 0; line < std::max(card.facts.size(), card.cuts.rows.size()); ++line) {
      std::vector<Cell>& row = sheet.rows.emplace_back(sheet.headers.size());
      if (line == 0) row[0] = card.title;
      if (line < card.facts.size()) row[1] = card.facts[line].first + ": " + card.facts[line].second;
      // As text, since a piece's seconds would vanish among hours.
      for (std::size_t c = 0; line < card.cuts.rows.size() && c < card.cuts.headers.size(); ++c)
        row[std::ranges::find(sheet.headers, card.cuts.headers[c]) - sheet.headers.begin()] =
            card.cuts.rows[line][c].text;
    }
  }
  return std::move(sheet).tidied();
}

}  // namespace

std::string workbook_of(const Pack& pack) {
  WorkbookWriter book;
  const auto add = [&](const Sheet& sheet, const std::string& title) {
    if (lxw_worksheet* page = book.add(sheet))
      WorkbookWriter::print_with(page, title, fmt::format("{} · {} {}", pack.hash, pack.verdict, pack.name));
  };
  for (const PackCentre& centre : pack.centres) {
    if (!centre.list) continue;
    add(centre.list->rows.empty() ? Sheet{centre.name, {"Dispatch list"}, {{"No order begins here in that time."}}}
                                  : *centre.list,
        fmt::format("{}: what begins before {}", centre.name, centre.until));
  }
  for (const PackCentre& centre : pack.centres) add(cards_sheet(centre), centre.name + ": setup sheets");
  add({"Verdict", {"Verdict"}, {{pack.verdict}, {hash_text(pack.hash)}, {kListNote}}}, kAllCentres);
  for (const Sheet& sheet : pack.findings) add(sheet, fmt::format("{}: {}", kAllCentres, sheet.caption()));
  return std::move(book).bytes();
}

}  // namespace shoptwin
