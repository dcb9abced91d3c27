// A list of machines may have a row for each work centre, or one for each machine beside its work centre.
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_roles.hpp"
#include "scenarios/import/name_lists.hpp"

namespace shoptwin {
namespace {

std::string key_in(const OpenTable& table, std::size_t row, std::size_t place) {
  return spelling_key(table.grid.cell(row, place).as_shown());
}

/// Whether the column tells apart all rows that have the same work centre.
bool tells_rows_apart(const OpenTable& table, std::size_t place, std::size_t centre) {
  std::set<std::pair<std::string, std::string>> seen;
  return std::ranges::all_of(table.rows, [&](std::size_t row) {
    const std::string name = key_in(table, row, place);
    return !name.empty() && seen.emplace(key_in(table, row, centre), name).second;
  });
}

bool is_headed_as_centre(const OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  // A cost centre or a profit centre is the accountants' grouping, and says nothing of which machines are alike.
  if (heading.has_syllable("cost profit kosten")) return false;
  return heading.has_syllable("center centre ctr group grp gruppe") || heading.has_word("wc");
}

bool has_used_names(const OpenTable& table, std::size_t place, const MachineUse& use) {
  return any_cell(table, place, [&](std::string_view name) { return use.used.contains(spelling_key(name)); });
}

/// Whether this column has the machines of the work centres in `centre`, whose names repeat. Under a header like Work
/// Center, it is likelier that one machine is listed in two work centres, and to swap the roles would count it twice.
/// Such a column is taken only if the routings name its rows, each of which has a name of its own.
bool holds_machines_of(const OpenTable& table, std::size_t place, std::size_t centre, const MachineUse& use) {
  if (!is_headed_as_centre(table, place)) return tells_rows_apart(table, place, centre);
  return tells_rows_apart(table, place, place) && has_used_names(table, place, use);
}

/// Whether the routings name what is in this column, and it is not just another machine of the list, as an alternate
/// would be.
bool holds_used_centres(const OpenTable& table, std::size_t place, const MachineUse& use) {
  const std::size_t machine = table.header.find("machine")->place;
  // A count or a rate could equal a work centre's number by chance.
  if (!contains(table.header.places_for("machine"), place) && all_cells(table, place, looks_like_number)) return false;
  // A name that has a row of its own may equal a department's by chance, so it counts only if the headers agree.
  const bool headers_agree = is_headed_as_centre(table, place) && !is_headed_as_centre(table, machine);
  std::set<std::string> with_own_row;
  std::set<std::string> in_other_centre;
  for (const std::size_t row : table.rows) {
    with_own_row.insert(key_in(table, row, machine));
    if (key_in(table, row, machine) != key_in(table, row, place)) in_other_centre.insert(key_in(table, row, machine));
  }
  bool is_used = false;
  for (const std::size_t row : table.rows) {
    const std::string centre = key_in(table, row, place);
    if (centre == key_in(table, row, machine)) continue;
    if (in_other_centre.contains(centre)) return false;
    is_used = is_used || (use.used.contains(centre) && (headers_agree || !with_own_row.contains(centre)));
  }
  return is_used;
}

}  // namespace

MachineUse machine_use(OpenTables& tables, const RestOfScenario& known) {
  MachineUse use;
  for (const Node* machine : known.declared("machines")) {
    std::set<std::string>& keys = use.declared[spelling_key(machine->key)];
    for (const Node& value : machine->entries()) keys.insert(value.key);
  }
  std::vector<std::string_view> cells = known.used_machines();
  for (const auto& [kind, key] :
       {std::pair{TableKind::routings, "machine"}, {TableKind::machines, "first_piece_machine"}}) {
    const Column* column = tables[kind] != nullptr ? tables[kind]->header.find(key) : nullptr;
    if (column == nullptr) continue;
    for (const WrittenName& name : names_in(*tables[kind], column->place, key)) cells.push_back(name.text);
  }
  for (const std::string_view cell : std::set(cells.begin(), cells.end())) {
    use.used.try_emplace(spelling_key(cell), cell);
    for (const std::string& name : names_that_may_be_listed(cell)) use.used.try_emplace(spelling_key(name), name);
    if (const auto inside = within_brackets(cell)) use.used.try_emplace(spelling_key(*inside), cell);
  }
  return use;
}

void choose_work_centre_column(OpenTable& machines, const MachineUse& use) {
  Header& header = machines.header;
  const Column* machine = header.find("machine");
  if (machine == nullptr || header.find("work_centre") != nullptr) return;
  // Where the names repeat, they are the work centres, and another column has the machines.
  std::optional<std::size_t> repeated;
  if (const std::size_t first = machine->place;
      !machine->is_named_by_user() && !tells_rows_apart(machines, first, first)) {
    for (const std::size_t place : header.places_for("machine")) {
      if (repeated || !machines.is_free(place) || !holds_machines_of(machines, place, first, use)) continue;
      header.take_as(machines.field("machine"), place);
      repeated = first;
    }
  }
  // Columns with a header like Work Center are tried first.
  std::vector<std::size_t> places = header.places_for("machine");
  for (std::size_t place = 0; place < header.headings.size(); ++place) places.push_back(place);
  for (const std::size_t place : places) {
    if (machines.is_free(place) && holds_used_centres(machines, place, use))
      return header.take_as(machines.field("work_centre"), place);
  }
  if (repeated && !has_used_names(machines, header.find("machine")->place, use))
    header.take_as(machines.field("work_centre"), *repeated);
}

}  // namespace shoptwin
