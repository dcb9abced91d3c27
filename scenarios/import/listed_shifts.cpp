#include "scenarios/import/listed_shifts.hpp"

#include <algorithm>

namespace shoptwin {

void make_calendar_of_shift(OpenTable& table, RowValues& row, std::vector<Node>& calendars) {
  constexpr const char* kUsualDays = "mon-fri";
  std::optional<Node> from = row.take("shift_start");
  std::optional<Node> to = row.take("shift_end");
  const std::optional<Node> days = row.take("shift_days");
  if (!from && !to) return;
  if (!from || !to) {
    return table.problems().warning((from ? from : to)->origin,
                                    "this shift has no {0}, so it is not used; fill that in, or name its column with "
                                    "`columns: {{shift_{0}: HEADER}}`",
                                    from ? "end" : "start");
  }
  const Origin origin = from->origin;
  const Node weekdays = days.value_or(Node::of(kUsualDays, origin));
  const std::string note = "no column gives a shift's days, so it runs from Monday to Friday";
  if (!days && !contains(table.account.notes, note)) table.account.notes.push_back(note);

  const std::string name = fmt::format("{} {} to {}", weekdays.text, from->text, to->text);
  // The hours are more exact than the name of a calendar in the same row, which the scenario may not even have.
  row.take("calendar");
  row.values.push_back(Node::of(name, origin).as("calendar"));
  if (std::ranges::find(calendars, name, &Node::key) != calendars.end()) return;
  Node shift = Node::of(Node::Kind::map,
                        {Node(weekdays).as("days"), std::move(*from).as("from"), std::move(*to).as("to")}, origin);
  calendars.push_back(
      Node::of(Node::Kind::map, {Node::of(Node::Kind::list, {std::move(shift)}, origin).as("shifts")}, origin)
          .as(name));
}

}  // namespace shoptwin
