#include "scenarios/input/tables/columns.hpp"

#include <algorithm>

#include "planner/words.hpp"

namespace shoptwin {
namespace {

using Type = Field::Type;
using Need = Field::Need;

constexpr std::array<Field, 9> kOrderFields{{
    {"order", Type::name, Need::required,
     "workorder wo job productionorder prodorder shoporder manufacturingorder mo joborder ordername | id name"},
    {"part", Type::name, Need::required,
     "item itemcode partcode product productcode article sku pn | material partname"},
    {"quantity", Type::whole, Need::expected,
     "qty orderqty orderquantity qtyordered quantityordered orderedqty openqty openquantity requiredqty qtyrequired "
     "plannedqty plannedquantity prodqty jobqty targetqty | pieces pcs units amount"},
    {"release", Type::instant, Need::optional,
     "releasedate releasetime released releasedon | start startdate earlieststart plannedstart"},
    {"due", Type::instant, Need::expected,
     "duedate datedue duetime dueby dueon deadline | requireddate requiredby reqdate needdate needby needbydate "
     "deliverydate promisedate promiseddate shipdate finishdate enddate"},
    {"priority", Type::whole, Need::optional, "prio pri"},
    {"lot_size", Type::whole, Need::optional, "batchsize lotqty batchqty transferbatch transferqty"},
    {"at_setup", Type::whole, Need::optional, "currentsetup"},
    {"pieces_done", Type::whole, Need::optional,
     "pcsdone qtydone quantitydone doneqty qtycomplete qtycompleted completedqty"},
}};

constexpr std::array<Field, 9> kRoutingFields{{
    {"part", Type::name, Need::required,
     "item itemcode partcode product productcode article sku pn | material partname"},
    {"step", Type::whole, Need::required,
     "opno operationno opseq operationseq oprseq operno seq sequence | op oper operation"},
    {"name", Type::name, Need::optional,
     "stepname opname operationname opdescription operationdescription | description operation"},
    {"machine", Type::name, Need::required,
     "workcenter workcentre wc workctr resource resourcegroup machinegroup machines workstation | station"},
    {"setup_time", Type::duration, Need::expected, "setup changeover changeovertime stdsetup estsetup"},
    {"time", Type::duration, Need::expected,
     "runtime run cycletime cycle piecetime unittime unitruntime processtime processingtime machiningtime stdrun "
     "estrun | machinetime"},
    {"lot_time", Type::duration, Need::optional, "batchtime fixedtime timeperlot"},
    {"fixture", Type::name, Need::optional, "workholding jig"},
    {"scrap", Type::share, Need::optional, "scraprate scrapfactor"},
}};

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char letter : plainly(text)) {
    if (is_digit(letter) || (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0) {
      words.back() += letter;
      continue;
    }
    if (!words.back().empty()) words.emplace_back();
    if (letter == '%' || letter == '/') words.insert(words.end() - 1, letter == '%' ? "%" : "per");
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::string run_together(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += word;
  return text;
}

std::size_t find_word(std::string_view list, std::string_view word) {
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.size(), list.find(' ', at));
    if (list.substr(at, end - at) == word) return at;
  }
  return std::string_view::npos;
}

void drop_per_piece(std::vector<std::string>& words) {
  const std::initializer_list<std::string_view> pieces{"piece", "pc", "pcs", "part", "unit", "ea", "each", "item"};
  if (words.size() >= 2 && words[words.size() - 2] == "per" && contains(pieces, words.back()))
    words.resize(words.size() - 2);
}

/// A header's name in the form of Field::headers, and its unit.
std::pair<std::string, std::string> split_header(std::string_view header) {
  const std::size_t bracket = std::min(header.size(), header.find_first_of("(["));
  std::vector<std::string> name = words_of(header.substr(0, bracket));
  std::vector<std::string> unit = words_of(header.substr(bracket));
  drop_per_piece(name);
  drop_per_piece(unit);
  if (unit.empty() && name.size() > 1 &&
      (parse_unit(name.back()) || name.back() == "%" || name.back() == "percent" || name.back() == "pct")) {
    unit = {name.back()};
    name.pop_back();
    if (name.size() > 1 && name.back() == "in") name.pop_back();
  }
  if (unit.size() == 2 && unit[0] == "in") unit.erase(unit.begin());
  if (name.size() > 1 &&
      contains(std::initializer_list<std::string_view>{"number", "num", "nr", "nbr", "id"}, name.back()))
    name.back() = "no";
  const std::string mark = run_together(unit);
  return {run_together(name), mark == "percent" || mark == "pct" ? "%" : mark};
}

}  // namespace

std::span<const Field> order_fields() { return kOrderFields; }
std::span<const Field> routing_fields() { return kRoutingFields; }

HeaderSearch::HeaderSearch(std::span<const Field> fields, const Value& named) : fields_(fields) {
  std::vector<std::string_view> keys;
  for (const Field& field : fields) keys.push_back(field.key);
  for (const Value& entry : named.entries()) {
    if (const auto key = std::ranges::find(keys, entry.key()); key != keys.end()) {
      named_[*key] = entry.text().value_or("");
    } else {
      named.problems().error(entry.node().key_origin(), "this table has no column {}; {}", in_quotes(entry.key()),
                             suggestion(entry.key(), keys));
    }
  }
}

int HeaderSearch::rank(const Field& field, std::string_view header, const std::string& words) const {
  if (const auto named = named_.find(field.key); named != named_.end()) {
    if (words_of(named->second) == words_of(header)) return 5;
    return !words.empty() && run_together(words_of(named->second)) == words ? 4 : 0;
  }
  // "Part No." is a part, and so is "PartNumber".
  std::string bare = words;
  for (const std::string_view ending : {"number", "num", "no", "id"}) {
    if (bare == words && bare.size() > ending.size() && bare.ends_with(ending))
      bare.resize(bare.size() - ending.size());
  }
  std::string key(field.key);
  std::erase(key, '_');
  if (words == key) return 3;
  const bool numbered = (field.type == Type::name && key != "name") || key == "step";
  if (numbered && bare == key) return 2;
  const std::string_view usual = field.headers;
  std::size_t at = find_word(usual, words);
  if (at == std::string::npos && numbered) at = std::min(find_word(usual, bare + "no"), find_word(usual, bare));
  if (at == std::string::npos) return 0;
  return at < usual.find('|') ? 2 : 1;
}

std::vector<HeaderSearch::Match> HeaderSearch::matches(const Grid& grid, std::size_t row) const {
  std::vector<Match> found(fields_.size());
  for (std::size_t place = 0; place < std::min<std::size_t>(grid.width(row), 2000); ++place) {
    const std::string_view header = grid.cell(row, place).text;
    if (header.empty() || header.size() > 200) continue;
    const auto [words, unit] = split_header(header);
    for (std::size_t f = 0; f < fields_.size(); ++f) {
      const int sureness = rank(fields_[f], header, words);
      if (sureness > found[f].rank) {
        found[f] = {{&fields_[f], place, unit}, sureness, 0};
      } else if (sureness > 0 && sureness == found[f].rank) {
        found[f].rival = place + 1;
      }
    }
  }
  // One header serves one field: the one that it fits best, and among equals the first.
  for (Match& match : found) {
    for (const Match& other : found) {
      const bool stronger = other.rank > match.rank || (other.rank == match.rank && &other < &match);
      if (match.rank > 0 && other.rank > 0 && other.column.place == match.column.place && stronger) match = {};
    }
  }
  return found;
}

std::size_t HeaderSearch::best_row(const Grid& grid) const {
  std::size_t best = 0;
  std::pair<std::ptrdiff_t, std::size_t> most{0, 0};
  for (std::size_t row = 0; row < std::min<std::size_t>(grid.rows(), 100); ++row) {
    const auto found = matches(grid, row);
    const std::ptrdiff_t count = std::ranges::count_if(found, [](const Match& match) { return match.rank > 0; });
    const bool whole = std::ranges::all_of(fields_, [&](const Field& field) {
      return field.need != Need::required || found[&field - fields_.data()].rank > 0;
    });
    if (whole) return row;
    if (const std::pair merit(count, grid.width(row)); merit > most) std::tie(best, most) = std::pair(row, merit);
  }
  return best;
}

int HeaderSearch::fit(const Grid& grid) const {
  if (grid.rows() == 0) return 0;
  const auto found = matches(grid, best_row(grid));
  int count = 0;
  for (std::size_t f = 0; f < fields_.size(); ++f) {
    if (found[f].rank == 0 && fields_[f].need == Need::required) return 0;
    count += found[f].rank > 0 ? 1 : 0;
  }
  return count;
}

std::optional<HeaderSearch::Header> HeaderSearch::find(const Grid& grid, Problems& problems) const {
  if (grid.rows() == 0) {
    problems.error({&grid.source()}, "the table is empty; export it again, with its header row");
    return std::nullopt;
  }
  Header header{best_row(grid), {}};
  const auto found = matches(grid, header.row);
  const auto title = [&](std::size_t place) { return in_quotes(grid.cell(header.row, place).text); };
  std::vector<std::string> unused;
  for (std::size_t place = 0; place < grid.width(header.row) && unused.size() < 100; ++place) {
    const auto uses = [&](const Match& match) { return match.rank > 0 && match.column.place == place; };
    if (!grid.cell(header.row, place).text.empty() && std::ranges::none_of(found, uses)) unused.push_back(title(place));
  }
  const std::size_t errors = problems.errors();
  const Origin origin = grid.origin(header.row, 0);
  for (std::size_t f = 0; f < fields_.size(); ++f) {
    const Field& field = fields_[f];
    const std::string among = unused.empty() ? "" : " among " + listed(unused);
    if (found[f].rival > 0 && field.key != "name") {
      problems.error(origin, "both {} and {} could be the {}; say which with `columns: {{{}: HEADER}}`",
                     title(found[f].column.place), title(found[f].rival - 1), field.key, field.key);
    } else if (found[f].rank > 0) {
      header.columns.push_back(found[f].column);
    } else if (named_.contains(field.key)) {
      problems.error(origin, "there is no column {}{}; correct `columns`", in_quotes(named_.at(field.key)), among);
    } else if (field.need == Need::required) {
      problems.error(origin, "no column for the {} was found{}; name it with `columns: {{{}: HEADER}}`", field.key,
                     among, field.key);
    } else if (field.need == Need::expected && !unused.empty()) {
      problems.warning(origin,
                       "no column for `{}` was found{}; if one of them is, name it with `columns: {{{}: HEADER}}`",
                       field.key, among, field.key);
    }
  }
  return problems.errors() == errors ? std::optional(header) : std::nullopt;
}

}  // namespace shoptwin
