// A browser cannot be relied on to number pages or to put a work centre on each, so the pack is cut into pages here.
#include <algorithm>
#include <numeric>

#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/part_pictures.hpp"
#include "scenarios/experiment/planning.hpp"

namespace shoptwin {
namespace {

// What fits below the head of a page, on A4 and on Letter, in the type of style.css.
constexpr int kLinesAPage = 34;
constexpr std::size_t kLettersALine = 150;
/// Of a column's margins.
constexpr std::size_t kLettersBetween = 2;
constexpr int kLinesOfTitle = 2;
constexpr int kLinesOfUsualNote = 2;

/// In letters, once the widest columns are narrowed until the table fits.
std::vector<std::size_t> widths_of(const Sheet& sheet, std::size_t room = kLettersALine) {
  std::vector<std::size_t> widths;
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    widths.push_back(sheet.heading(c).size());
    for (const auto& row : sheet.rows) widths[c] = std::max(widths[c], std::min(row[c].text.size(), kLettersALine));
  }
  while (std::accumulate(widths.begin(), widths.end(), kLettersBetween * widths.size()) > room)
    --*std::ranges::max_element(widths);
  return widths;
}

/// A browser narrows all columns alike, and would break cells that are counted as one line here. If the letters are
/// wider than usual, it now makes the page smaller instead.
Json with_short_cells_whole(const Sheet& sheet) { return table_values(sheet, widths_of(sheet)); }

/// For each row, the lines that it takes.
std::vector<int> lines_of_rows(const Sheet& sheet, std::size_t room = kLettersALine) {
  const std::vector<std::size_t> widths = widths_of(sheet, room);
  std::vector<int> lines;
  for (const auto& row : sheet.rows) {
    std::size_t most = 1;
    for (std::size_t c = 0; c < row.size(); ++c) {
      // Breaking between words wastes about a fifth of a line.
      if (row[c].text.size() > widths[c]) most = std::max(most, 1 + row[c].text.size() * 5 / 4 / widths[c]);
    }
    lines.push_back(static_cast<int>(most));
  }
  return lines;
}

int lines_of(const Sheet& sheet, std::size_t room = kLettersALine) {
  const std::vector<int> lines = lines_of_rows(sheet, room);
  return lines.empty() ? 0 : std::accumulate(lines.begin(), lines.end(), 1);
}

class Paginator {
 public:
  /// `standing_letters` is the length of what each page says of the release check.
  explicit Paginator(std::size_t standing_letters = 0) : standing_letters_(standing_letters) {}

  /// What follows is for another work centre, or of another kind.
  void begin(const std::string& centre, const char* kind, const std::string& note = "") {
    head_ = {{"centre", centre}, {"kind", kind}, {"note", note}, {"blocks", Json::array()}};
    free_ = 0;
    // Those words are bold, and so about a fifth wider.
    const auto note_lines = static_cast<int>(1 + (standing_letters_ * 6 / 5 + note.size()) / kLettersALine);
    page_lines_ = kLinesAPage - std::max(0, note_lines - kLinesOfUsualNote);
  }

  void add_words(const std::string& words) {
    place({{"words", words}}, 1 + static_cast<int>(words.size() / kLettersALine));
  }

  /// It goes on over as many pages as it needs.
  void add_table(const Sheet& sheet, const std::string& title) {
    const std::vector<int> lines = lines_of_rows(sheet);
    const int head = 1 + (title.empty() ? 0 : kLinesOfTitle);
    for (std::size_t row = 0; row < lines.size();) {
      const std::string shown = row == 0 || title.empty() ? title : title + ", continued";
      // A few rows are not worth a head of their own.
      constexpr int kFewestRows = 3;
      const int room = free_ >= head + kFewestRows * lines[row] ? free_ : page_lines_;
      Sheet piece{"", sheet.headers, {}, 0, sheet.plain_headers};
      int used = head;
      for (; row < lines.size() && (piece.rows.empty() || used + lines[row] <= room); used += lines[row++])
        piece.rows.push_back(sheet.rows[row]);
      if (room > free_) free_ = 0;
      place({{"title", shown.empty() ? Json(false) : Json(shown)}, {"sheet", with_short_cells_whole(piece)}}, used);
    }
  }

  /// Its operations and tools stand side by side on one page, unless they are too many.
  void add_card(const SetupCard& card) {
    Json block{{"title", card.title}, {"facts", Json::array()}};
    std::size_t letters = 0;
    for (const auto& [label, value] : card.facts) {
      block["facts"].push_back({{"label", label}, {"value", value}});
      letters += label.size() + value.size() + 2 * kLettersBetween;
    }
    if (card.view) return add_card_with_picture(card, std::move(block));
    const int head = kLinesOfTitle + 1 + static_cast<int>(letters / kLettersALine);
    // Beside the tools, the operations have three fifths of a line, which a tool set can overrun. The tools' further
    // columns then break their headings.
    const int whole =
        head + (card.tools_say_more ? 1 + std::max(lines_of(card.cuts, kLettersALine * 3 / 5), lines_of(card.tools))
                                    : std::max(lines_of(card.cuts), lines_of(card.tools)));
    if (whole <= page_lines_) {
      block["pair"] = {{"cuts", table_values(card.cuts)}, {"tools", with_short_cells_whole(card.tools)}};
      return place(std::move(block), whole);
    }
    free_ = 0;
    place(std::move(block), head);
    add_table(card.cuts, card.title + ": operations");
    add_table(card.tools, card.title + ": tools");
  }

  std::size_t page_count() const { return pages_.size(); }
  Json pages() && { return std::move(pages_); }

 private:
  /// It has a page to itself: the picture and the facts, then the operations, then the tools. Long lists are set in
  /// smaller type, and what is too long even for that goes on over the page.
  void add_card_with_picture(const SetupCard& card, Json block) {
    constexpr std::size_t kRowsInUsualType = 28;
    constexpr std::size_t kRowsInSmallType = 42;
    Sheet cuts = Sheet(card.cuts).without("Times");
    if (contains(card.cuts.headers, "Times")) cuts.plain_headers["Each piece"] = "Estimated time";
    const Sheet directions = cuts.only({"Direction"});
    if (!directions.headers.empty() && std::ranges::all_of(directions.rows, [&](const auto& row) {
          return row[0].text == directions.rows[0][0].text;
        })) {
      block["facts"].push_back({{"label", "All is cut from"}, {"value", directions.rows[0][0].text}});
      cuts = std::move(cuts).without("Direction");
    }
    cuts.headers.insert(cuts.headers.begin(), "No.");
    for (std::size_t row = 0; row < cuts.rows.size(); ++row)
      cuts.rows[row].insert(cuts.rows[row].begin(), std::to_string(row + 1));
    Sheet tools = card.tools.only({"Tool", "Size", "Sisters", "Resident"});
    const auto take_first = [&](Sheet& sheet) {
      const auto count = static_cast<std::ptrdiff_t>(std::min(sheet.rows.size(), kRowsInSmallType));
      const Sheet first{"", sheet.headers, {sheet.rows.begin(), sheet.rows.begin() + count}, 0, sheet.plain_headers};
      sheet.rows.erase(sheet.rows.begin(), sheet.rows.begin() + count);
      return table_values(first, std::vector<std::size_t>(first.headers.size(), kLettersALine / 5));
    };
    const bool is_long = cuts.rows.size() > kRowsInUsualType;
    block["pictured"] = {{"picture", setup_picture(*card.view)},
                         {"is_long", is_long},
                         {"has_unmachined", !card.view->unmachined_features.empty()},
                         {"has_stock", card.view->clamping != nullptr && card.view->clamping->holds_stock},
                         {"lines", std::exchange(block["facts"], Json::array())},
                         {"cuts", take_first(cuts)},
                         {"tools", take_first(tools)}};
    free_ = 0;
    place(std::move(block), page_lines_);
    add_table(cuts, card.title + ": operations, continued");
    add_table(tools, card.title + ": tools, continued");
  }

  void place(Json block, int lines) {
    if (lines > free_) {
      pages_.push_back(head_);
      pages_.back()["number"] = pages_.size();
      free_ = page_lines_;
    }
    pages_.back()["blocks"].push_back(std::move(block));
    free_ -= lines;
  }

  std::size_t standing_letters_;
  int page_lines_ = kLinesAPage;  ///< Below the present head.
  Json pages_ = Json::array();
  Json head_;
  int free_ = 0;  ///< Lines, on the last page.
};

}  // namespace

std::string release_page(const Pack& pack) {
  Paginator paginator(pack.verdict.size() + pack.notes.size());
  for (const PackCentre& centre : pack.centres) {
    if (!centre.list) continue;
    paginator.begin(centre.name, "Dispatch list",
                    fmt::format("The work that begins before {}. {}", centre.until, kListNote));
    centre.list->rows.empty() ? paginator.add_words("No order begins here in that time.")
                              : paginator.add_table(*centre.list, "");
    paginator.add_table(centre.station, "The work at the loading station, where these lots take turns");
  }
  for (const PackCentre& centre : pack.centres) {
    if (centre.tool_moves.rows.empty()) continue;
    paginator.begin(centre.name, "Tools to take out and put in",
                    "This holds only while the work is done in the order of the dispatch list.");
    paginator.add_words(centre.magazine_note);
    paginator.add_table(centre.tool_moves, "");
  }
  for (const PackCentre& centre : pack.centres) {
    paginator.begin(centre.name, "Setup sheets");
    for (const SetupCard& card : centre.cards) paginator.add_card(card);
  }
  paginator.begin(kAllCentres, "Findings");
  for (const Sheet& sheet : pack.findings) paginator.add_table(sheet, sheet.caption());
  Json pages = std::move(paginator).pages();
  Json contents = Json::array();
  for (std::size_t i = 0; i < pages.size(); ++i) {
    const bool is_list = pages[i]["kind"] == "Dispatch list";
    const char* key = is_list ? "centre" : "kind";
    if (i == 0 || pages[i][key] != pages[i - 1][key]) contents.push_back({{"text", pages[i][key]}, {"number", i + 1}});
  }
  return fill_template("release.html", {{"name", pack.name},
                                        {"ok", pack.ok},
                                        {"verdict", pack.verdict},
                                        {"notes", pack.notes.empty() ? Json(false) : Json(pack.notes)},
                                        {"hash", pack.hash},
                                        {"contents", std::move(contents)},
                                        {"count", pages.size()},
                                        {"pages", std::move(pages)}});
}

std::string setup_sheets_page(const Run& run) {
  Paginator paginator;
  Json contents = Json::array();
  for (const PlanEntry& entry : plan_entries(run)) {
    contents.push_back({{"text", entry.title(run.shop())}, {"number", paginator.page_count() + 1}});
    const Plan& plan = entry.used->plan;
    for (int setup = 0; setup < count_of(plan); ++setup) {
      paginator.begin(run.shop().machines[plan[setup].machine].name, "Setup sheet");
      paginator.add_card(setup_card(run, entry, setup, plan[setup].machine, {}));
    }
  }
  const Findings findings = cad_findings(run);
  paginator.begin(kAllCentres, "Findings");
  if (!findings.empty()) contents.push_back({{"text", "Findings"}, {"number", paginator.page_count() + 1}});
  paginator.add_table(findings_sheet(findings).only({"Code", "Finding"}), "");

  const std::size_t count = paginator.page_count();
  return fill_template("release.html", {{"name", run.scenario().name},
                                        {"is_for_plans", true},
                                        {"ok", true},
                                        {"verdict", "These setups are planned, and not yet released."},
                                        {"contents", std::move(contents)},
                                        {"count", count},
                                        {"pages", std::move(paginator).pages()}});
}

}  // namespace shoptwin
