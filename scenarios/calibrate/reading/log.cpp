#include "scenarios/calibrate/reading/log.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/document/name_spellings.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/load/scenario.hpp"

namespace shoptwin::calibration {
namespace {

/// Stands for the part of orders that name none.
constexpr const char* kAnyPart = "any part";

void add_keys(NameSpellings& names, const Node* map) {
  for (const Node& entry : map != nullptr ? map->entries() : std::span<const Node>()) {
    if (!entry.is(Node::Kind::null)) names.add(entry.key);
  }
}

/// The work centre of each machine in the scenario's lists of machines. A name that stands under several work centres,
/// like a machine "1" in each, does not tell which is meant, and is left out.
std::map<std::string, std::string> centres_of_listed_machines(const Document& document) {
  std::map<std::string, std::set<std::string>> centres_by_spelling;
  std::map<std::string, std::string> centre_of;
  for (const TableAccount& table : document.tables()) {
    for (const auto& [machine, centres] : table.contents->centres_of_machine) {
      centres_by_spelling[spelling_key(machine)].insert(centres.begin(), centres.end());
      centre_of[machine] = *centres.begin();
    }
  }
  std::erase_if(centre_of,
                [&](const auto& entry) { return centres_by_spelling.at(spelling_key(entry.first)).size() > 1; });
  return centre_of;
}

/// Gathers the names of one kind of thing from several tables, and numbers them in their order.
template <class Key>
class Numbering {
 public:
  explicit Numbering(const std::vector<const WrittenLog*>& tables) : tables_(tables) {
    for (const WrittenLog* table : tables) places_.emplace_back(table->names.size());
  }
  /// Each name in one field of the rows. It is spelt as `spellings` has it, or failing that as most rows do.
  void note(int WrittenLog::Row::*field, NameSpellings& spellings) {
    std::map<std::string_view, std::size_t> rows;
    std::vector<std::pair<std::size_t, int>> used;
    for (std::size_t table = 0; table < tables_.size(); ++table) {
      std::vector<std::size_t> counts(tables_[table]->names.size());
      for (const WrittenLog::Row& row : tables_[table]->rows) ++counts[row.*field];
      for (int name = 1; name < count_of(counts); ++name) {
        if (counts[name] == 0) continue;
        rows[tables_[table]->names[name]] += counts[name];
        used.emplace_back(table, name);
      }
    }
    std::vector<std::pair<std::string_view, std::size_t>> commonest(rows.begin(), rows.end());
    sort_stably(commonest, std::greater(), [](const auto& name) { return name.second; });
    for (const auto& [name, count] : commonest) spellings.find_or_add(name);
    for (const auto& [table, name] : used) {
      if (places_[table][name] == nullptr) places_[table][name] = &note(*spellings.find(tables_[table]->names[name]));
    }
  }
  const Key& note(const std::string& name) { return ids_[name]; }
  Table<Key, std::string> settle() {
    Table<Key, std::string> names;
    for (auto& [name, id] : ids_) id = names.add(name);
    return names;
  }
  Key of(std::size_t table, int name) const { return name != 0 ? *places_[table][name] : Key(); }
  Key of(const std::string& name) const { return ids_.at(name); }

 private:
  const std::vector<const WrittenLog*>& tables_;
  std::map<std::string, Key> ids_;
  std::vector<std::vector<const Key*>> places_;
};

class LogJoiner {
 public:
  LogJoiner(const Document& document, std::vector<const WrittenLog*> tables, Log& log)
      : tables_(std::move(tables)), log_(log) {
    const Node& root = document.root();
    add_keys(machine_spellings_, root.find("machines"));
    for (const auto& [machine, centre] : centres_of_listed_machines(document)) {
      machine_spellings_.add_alias(machine, centre);
      log_.listed_machines.push_back(machine);
    }
    add_keys(order_spellings_, root.find("orders"));
    for (const Node& part : root.find("parts") != nullptr ? root.find("parts")->entries() : std::span<const Node>()) {
      if (!part.is(Node::Kind::null)) part_spellings_.add(*given_parts_.insert(part.key).first);
    }
    for (const Node& order :
         root.find("orders") != nullptr ? root.find("orders")->entries() : std::span<const Node>()) {
      if (const Node* part = order.find("part"))
        given_parts_.insert(part_of_order_[order.key] = part_spellings_.find_or_add(part->text));
    }
  }

  void join() {
    number_names();
    for (std::size_t file = 0; file < tables_.size(); ++file) {
      const auto place = static_cast<std::uint16_t>(file);
      for (const WrittenLog::Row& row : tables_[file]->rows) add(place, row);
      for (const auto& [line, lack] : tables_[file]->unusable) log_.set_aside.push_back({place, line, lack});
    }
    const std::string& usual = given_parts_.size() == 1 ? *given_parts_.begin() : kAnyPart;
    for (LoggedOrder& order : log_.orders) {
      // The scenario knows which part's routing an order follows, whatever the log calls it.
      if (const auto given = part_of_order_.find(order.name); given != part_of_order_.end())
        order.part = names_.of(given->second);
      if (!order.part) order.part = names_.of(usual);
    }
  }

 private:
  void number_names() {
    using Written = WrittenLog::Row;
    orders_.note(&Written::order, order_spellings_);
    machines_.note(&Written::machine, machine_spellings_);
    NameSpellings booked_spellings;
    booked_machines_.note(&Written::machine, booked_spellings);
    booked_machines_.settle();
    names_.note(&Written::part, part_spellings_);
    for (int Written::*field : {&Written::lot, &Written::step, &Written::person}) {
      NameSpellings only_the_logs;
      names_.note(field, only_the_logs);
    }
    for (const std::string& part : given_parts_) names_.note(part);
    names_.note(kAnyPart);
    log_.names = names_.settle();
    log_.machines = machines_.settle();
    for (std::string& name : orders_.settle()) log_.orders.add({std::move(name), {}});
  }

  void add(std::uint16_t file, const WrittenLog::Row& written) {
    const Row row{.start = written.start.instant(log_.clock),
                  .end = written.end ? written.end->instant(log_.clock) : kNever,
                  .order = orders_.of(file, written.order),
                  .lot = names_.of(file, written.lot),
                  .step = names_.of(file, written.step),
                  .machine = machines_.of(file, written.machine),
                  .booked_on = booked_machines_.of(file, written.machine),
                  .person = names_.of(file, written.person),
                  .good = written.good,
                  .scrap = written.scrap,
                  .line = written.line,
                  .file = file,
                  .kind = written.kind};
    if (row.end < row.start) return log_.set_aside.push_back({file, row.line, "it ends before it starts"});
    log_.rows.push_back(row);
    if (!row.order) return;
    // Where its rows disagree, the greatest counts, which does not depend on their order.
    LoggedOrder& order = log_.orders[row.order];
    order.part = std::max(order.part, names_.of(file, written.part));
    order.quantity = std::max(order.quantity, written.quantity);
  }

  std::vector<const WrittenLog*> tables_;
  Log& log_;
  NameSpellings machine_spellings_;
  NameSpellings part_spellings_;
  NameSpellings order_spellings_;
  std::set<std::string> given_parts_;
  std::unordered_map<std::string, std::string> part_of_order_;
  Numbering<NameId> names_{tables_};
  Numbering<MachineId> machines_{tables_};
  Numbering<BookedMachineId> booked_machines_{tables_};
  Numbering<LogOrderId> orders_{tables_};
};

}  // namespace

Log read_log(const Document& document, Problems& problems) {
  Log log;
  std::vector<const WrittenLog*> tables;
  for (const TableAccount& table : document.tables()) {
    if (table.kind != TableKind::actuals) continue;
    const WrittenLog& written = *tables.emplace_back(&table.contents->log);
    log.files.push_back(table.source);
    log.filtered += table.rows_skipped() - written.unusable.size();
    log.counts_good = log.counts_good || written.counts_good;
    log.counts_scrap = log.counts_scrap || written.counts_scrap;
    if (written.done_at) log.done_at = written.done_at;
  }
  if (tables.empty()) {
    throw InputError(document.root().origin,
                     "there is no log to learn from; name the shop's confirmations like `tables: {actuals: log.csv}`");
  }
  log.clock = read_scenario(document.only({"start", "timezone"}), problems).shop.clock;
  LogJoiner(document, std::move(tables), log).join();
  return log;
}

}  // namespace shoptwin::calibration
