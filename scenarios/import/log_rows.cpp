// The rows of the table `actuals`.
#include <charconv>

#include "scenarios/document/limits.hpp"
#include "scenarios/import/rows.hpp"

namespace shoptwin {
namespace {

constexpr LocalTime kLogEpoch(1970, 1, 1);
constexpr int kLastLogYear = 2200;

/// A spreadsheet shows what follows an apostrophe as text, and a CSV file that is safe to open has it.
std::string_view without_text_mark(std::string_view name) {
  const bool is_marked = name.size() > 1 && name[0] == '\'' && std::string_view("=+-@").find(name[1]) != name.npos;
  return name.substr(is_marked ? 1 : 0);
}

class LogReader {
 public:
  explicit LogReader(OpenTable& table) : table_(table) {
    log_.counts_good = table.header.find("good") != nullptr;
    log_.counts_scrap = table.header.find("scrap") != nullptr;
    log_.done_at = table.settings.done_at;
    log_.rows.reserve(table.grid.rows());
  }

  WrittenLog read() && {
    read_rows(table_, [&](RowValues& values) {
      const std::string_view lack = add(values);
      if (!lack.empty()) log_.unusable.emplace_back(values.origin.line, lack);
      return lack;
    });
    drop_counter_bookings();
    return std::move(log_);
  }

 private:
  /// Gives what the row lacks, if it is of no use.
  std::string_view add(RowValues& values) {
    if (const Node* reversed = values.find("reversed"); reversed != nullptr && reversed->text == "true") {
      const WrittenLog::Row row = row_of(values, {}, {}, BookingKind::unsaid);
      if (row.good > 0 || row.scrap > 0) ++reversed_[{row.order, row.step, row.good, row.scrap}];
      return "it was reversed";
    }
    const std::optional<WrittenMoment> start = moment_of(values.find("start"), values.find("start_day"));
    const Node* end_day = values.find("end_day");
    std::optional<WrittenMoment> end = moment_of(values.find("end"), end_day ? end_day : values.find("start_day"));
    const BookingKind kind = kind_of(values.find("kind"));
    if (values.find("machine") == nullptr) return "it has no machine";
    if (kind != BookingKind::down && values.find("order") == nullptr) return "it has no order";
    if (kind != BookingKind::down && values.find("step") == nullptr) return "it has no step";
    if (!start) return "it has no start";
    if (end && end->since == start->since && end->time < start->time) {
      if (end_day != nullptr || !is_time_of_day(values.find("end")->text)) return "it ends before it starts";
      // A night shift has one date for both its times.
      end->time += kDay;
    }
    log_.rows.push_back(row_of(values, *start, end, kind));
    return "";
  }

  WrittenLog::Row row_of(RowValues& values, WrittenMoment start, std::optional<WrittenMoment> end, BookingKind kind) {
    return {start, end, values.origin.line, name_of(values.find("order")), name_of(values.find("part")),
            name_of(values.find("lot")), name_of(values.find("step")), name_of(values.find("machine")),
            name_of(values.find("person")), pieces_of(values.find("quantity"), 0),
            // A wrong count is taken back by a row with a negative one.
            pieces_of(values.find("good"), -limits::kQuantity), pieces_of(values.find("scrap"), -limits::kQuantity),
            kind};
  }

  /// Some systems mark a booking as reversed, and add one with the opposite counts too. That must not count either.
  void drop_counter_bookings() {
    constexpr std::string_view kReason = "it takes back a row that was reversed";
    if (reversed_.empty()) return;
    const std::size_t dropped = std::erase_if(log_.rows, [&](const WrittenLog::Row& row) {
      const auto match = reversed_.find({row.order, row.step, -row.good, -row.scrap});
      if (match == reversed_.end() || match->second == 0) return false;
      --match->second;
      log_.unusable.emplace_back(row.line, kReason);
      return true;
    });
    table_.account.rows -= dropped;
    if (dropped > 0) table_.account.skipped[std::string(kReason)] += dropped;
  }

  int name_of(const Node* cell) {
    if (cell == nullptr) return 0;
    const auto [entry, is_new] = numbers_.try_emplace(cell->text, count_of(log_.names));
    if (!is_new) return entry->second;
    if (cell->text.size() > limits::kNameBytes)
      refuse(*cell, fmt::format("is longer than {} bytes, the limit of a name; shorten it", limits::kNameBytes));
    log_.names.emplace_back(without_text_mark(cell->text));
    return entry->second;
  }

  int pieces_of(const Node* cell, int least) const {
    if (cell == nullptr) return 0;
    int pieces = 0;
    const char* end = cell->text.data() + cell->text.size();
    const auto [rest, failure] = std::from_chars(cell->text.data(), end, pieces);
    if (failure == std::errc() && rest == end && pieces >= least && pieces <= limits::kQuantity) return pieces;
    return Value(cell, table_.problems()).whole(least, limits::kQuantity).value_or(0);
  }

  BookingKind kind_of(const Node* cell) {
    if (cell == nullptr) return BookingKind::unsaid;
    const auto [entry, is_new] = kinds_.try_emplace(cell->text, BookingKind::unsaid);
    if (!is_new) return entry->second;
    if (const std::optional<BookingKind> kind = booking_kind_of(cell->text)) return entry->second = *kind;
    refuse(*cell, fmt::format("is not setup, run, rework or down; say which with `values: {{kind: {{{0}: run}}}}`, or "
                              "leave such rows out with `except: {{kind: {0}}}`",
                              as_typed(cell->text)));
    return BookingKind::unsaid;
  }

  std::optional<WrittenMoment> moment_of(const Node* cell, const Node* day) const {
    if (cell == nullptr) return std::nullopt;
    const bool is_clock = table_.header.find(cell->key)->clock && is_time_of_day(cell->text);
    if (is_clock && day == nullptr) return std::nullopt;
    const Node& dated = is_clock ? *day : *cell;
    const std::optional<WrittenDate> written = parse_date(dated.text);
    if (!written) {
      const auto after_start = parse_duration(dated.text, table_.grid.source().time_unit).value;
      if (after_start && !is_clock) return WrittenMoment{*after_start, WrittenMoment::Since::start};
      refuse(dated, "is not a date; write it like 2027-01-04 06:00");
      return std::nullopt;
    }
    const LocalDate date = written->date(DateOrder::unknown).value.value_or(LocalDate());
    if (date.year() < kLogEpoch.year() || date.year() > kLastLogYear)
      refuse(dated,
             fmt::format("is not between {} and {}, the limits; correct its year", kLogEpoch.year(), kLastLogYear));
    const std::chrono::seconds none(0);
    const std::chrono::seconds time = (is_clock ? parse_clock_time(cell->text) : written->time).value_or(none);
    return WrittenMoment{std::chrono::seconds(LocalTime(date) - kLogEpoch) + time - written->utc_offset.value_or(none),
                         written->utc_offset ? WrittenMoment::Since::utc_1970 : WrittenMoment::Since::local_1970};
  }

  void refuse(const Node& cell, std::string_view why) const { Value(&cell, table_.problems()).refuse(why); }

  OpenTable& table_;
  WrittenLog log_;
  std::unordered_map<std::string, int> numbers_;
  std::unordered_map<std::string, BookingKind> kinds_;
  std::map<std::array<int, 4>, int> reversed_;  ///< How many rows, by their order, step, good pieces and scrap.
};

}  // namespace

std::optional<BookingKind> booking_kind_of(std::string_view cell) {
  // In the order of the kinds. Single letters are left to `values`, because R is run in one system and rework in
  // another.
  constexpr std::array<std::string_view, kBookingKindNames.size()> kWords{
      "setup changeover ruesten ruestzeit", "run running production produktion bearbeiten bearbeitung fertigung",
      "rework nacharbeit", "down downtime breakdown failure repair stoerung stillstand"};
  const std::string word = run_together(words_of(cell));
  for (std::size_t kind = 0; kind < kWords.size() && !word.empty(); ++kind) {
    if (is_among(word, kWords[kind])) return static_cast<BookingKind>(kind);
  }
  return std::nullopt;
}

Instant WrittenMoment::instant(const WallClock& clock) const {
  if (since == Since::start) return time;
  const LocalTime written = kLogEpoch + std::chrono::duration_cast<std::chrono::seconds>(time).count();
  return since == Since::utc_1970 ? clock.instant_in_utc(written) : clock.instant(written);
}

WrittenLog log_of(OpenTable& table) { return LogReader(table).read(); }

}  // namespace shoptwin
