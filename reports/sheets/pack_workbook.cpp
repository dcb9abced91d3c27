#include <algorithm>

#include "reports/explain/finding_words.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/sheets/workbook.hpp"

namespace shoptwin {
namespace {

/// Copies a row into the last one of a sheet that has all its columns. As numbers, a piece's seconds would vanish among
/// hours.
void copy_as_text(const Sheet& from, std::size_t line, Sheet& to) {
  for (std::size_t c = 0; c < from.headers.size(); ++c)
    to.rows.back()[std::ranges::find(to.headers, from.headers[c]) - to.headers.begin()] = from.rows[line][c].text;
}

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
      if (line < card.cuts.rows.size()) copy_as_text(card.cuts, line, sheet);
    }
  }
  return std::move(sheet).tidied();
}

/// A row for each tool of those setups whose operations do not say it all.
Sheet card_tools_sheet(const PackCentre& centre) {
  Sheet sheet{centre.name + " tools",
              {"Setup", "Tool", "Cuts each piece", "Life", "Copies in the shop", "Sisters", "Resident"},
              {}};
  for (const SetupCard& card : centre.cards) {
    for (std::size_t line = 0; card.tools_say_more && line < card.tools.rows.size(); ++line) {
      std::vector<Cell>& row = sheet.rows.emplace_back(sheet.headers.size());
      row[0] = card.title;
      copy_as_text(card.tools, line, sheet);
    }
  }
  return std::move(sheet).tidied();
}

}  // namespace

std::string workbook_of(const Pack& pack) {
  WorkbookWriter book;
  const auto add = [&](const Sheet& sheet, const std::string& title) {
    if (lxw_worksheet* page = book.add(sheet))
      WorkbookWriter::print_with(
          page, title,
          fmt::format("{} · {}{} {}", pack.hash, pack.verdict,
                      pack.notes.empty() ? "" : " See the warning on the sheet Verdict.", pack.name));
  };
  for (const PackCentre& centre : pack.centres) {
    if (!centre.list) continue;
    add(centre.list->rows.empty() ? Sheet{centre.name, {"Dispatch list"}, {{"No order begins here in that time."}}}
                                  : *centre.list,
        fmt::format("{}: what begins before {}", centre.name, centre.until));
    add(centre.station, centre.name + ": the work at the loading station");
    add(centre.tool_moves, centre.name + ": tools to take out and put in");
  }
  Sheet verdict{"Verdict", {"Verdict"}, {{pack.verdict}, {hash_text(pack.hash)}, {kListNote}}};
  if (!pack.notes.empty()) verdict.rows.insert(verdict.rows.begin() + 1, {Cell(pack.notes).alarm(true)});
  for (const PackCentre& centre : pack.centres) {
    add(cards_sheet(centre), centre.name + ": setup sheets");
    add(card_tools_sheet(centre), centre.name + ": the tools of its setups");
    if (!centre.magazine_note.empty()) verdict.rows.push_back({centre.tool_moves.title + ": " + centre.magazine_note});
  }
  add(verdict, kAllCentres);
  for (const Sheet& sheet : pack.findings) add(sheet, fmt::format("{}: {}", kAllCentres, sheet.caption()));
  return std::move(book).bytes();
}

}  // namespace shoptwin
