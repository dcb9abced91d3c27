#include "scenarios/load/starter/starter.hpp"

#include <algorithm>
#include <exception>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/today.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/scenario.hpp"
#include "scenarios/load/starter/exports.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

std::string quoted_if_needed(const std::string& text) { return yaml_line(Node::of(text)); }

std::span<const Node> entries_under(const Node& map, std::string_view key) {
  return map.find(key) != nullptr ? map.find(key)->entries() : std::span<const Node>();
}

/// The names of one kind of thing that the tables mention, in the order in which they do.
struct Mentioned {
  std::vector<std::string> names;
  std::set<std::string> seen;

  void add(const std::string& name) {
    if (seen.insert(narrowed(name)).second) names.push_back(name);
  }
};

/// A table with the settings that had to be guessed for it.
struct StarterTable {
  Export where;
  Node guessed = Node::map({});
  std::vector<std::string> reasons{};

  Node settings(const std::string& file) const {
    std::vector<Node> keys{Node::of(file).as("file")};
    if (!where.sheet.empty()) keys.push_back(Node::of(where.sheet).as("sheet"));
    for (const Node& setting : guessed.entries()) {
      // The headers to ignore are gathered as the keys of a map, so that they add up.
      std::vector<Node> headers;
      for (const Node& header : setting.entries()) headers.push_back(Node::of(header.key));
      keys.push_back(setting.key == "ignore" ? Node::list(std::move(headers)).as("ignore") : setting);
    }
    return Node::map(std::move(keys));
  }
};

/// A setting that would read a further column of one of the tables.
struct Suggestion {
  std::size_t table = 0;
  Node setting;
  std::string reason;
};

class StarterWriter {
 public:
  StarterWriter(const std::vector<Export>& exports, const fs::path& folder, const std::vector<Suggestion>& taken)
      : folder_(folder) {
    for (const Export& one : exports) {
      StarterTable& table = tables_.emplace_back(StarterTable{one});
      if (one.kind != TableKind::orders || one.names_orders.empty()) continue;
      const auto column = [&](const char* key) { return Node::of(one.names_orders).as(key); };
      table.guessed = Node::map({Node::map({column("order"), column("part")}).as("columns")});
      table.reasons.emplace_back("no column names the orders, so there is one for each part, which has its name");
    }
    for (const Suggestion& one : taken) {
      tables_[one.table].guessed = lay_over(tables_[one.table].guessed, one.setting);
      tables_[one.table].reasons.push_back(one.reason);
    }
  }

  /// Those that came up in `write`, even if that failed.
  std::vector<Suggestion> suggestions() const {
    std::vector<Suggestion> all;
    for (std::size_t i = 0; i < read_.tables.size(); ++i) {
      for (const auto& [setting, reason] : read_.tables[i].suggestions) all.push_back({i, setting, reason});
    }
    return all;
  }

  Starter write() {
    // Each guess lets more of a table be read, which may show that another is needed.
    constexpr int kRounds = 8;
    for (int round = 0; round < kRounds && guess_settings(); ++round) {
    }
    problems_.stop_on_errors();
    guess_unknown_parts();
    gather_names();
    const std::string head = head_text() + resources_text();
    starter_.text = head + tables_text(true);
    check(head + tables_text(false));
    return std::move(starter_);
  }

 private:
  /// Reads the tables with the guesses so far; true if that led to another guess.
  bool guess_settings() {
    std::vector<Node> section;
    for (const StarterTable& table : tables_)
      section.push_back(table.settings(table.where.file.string()).as(std::string(table_name(table.where.kind))));
    const Node settings = Node::map(std::move(section));
    std::vector<fs::path> files;
    problems_ = {};
    read_ = read_tables(Value(&settings, problems_), {}, sources_, files);
    bool more = false;
    for (std::size_t i = 0; i < tables_.size(); ++i) {
      for (const auto& [setting, reason] : read_.tables[i].lacks) {
        const std::string before = yaml_line(tables_[i].guessed);
        tables_[i].guessed = lay_over(setting, tables_[i].guessed);
        if (yaml_line(tables_[i].guessed).size() == before.size()) continue;
        if (!contains(tables_[i].reasons, reason)) tables_[i].reasons.push_back(reason);
        more = true;
      }
    }
    return more;
  }

  void guess_unknown_parts() {
    Names parts("", "");
    for (const Node& part : entries_under(read_.root, "parts")) parts.add(part.key);
    Mentioned unknown;
    for (const Node& order : entries_under(read_.root, "orders")) {
      const Node* part = order.find("part");
      if (part != nullptr && order.find("routing") == nullptr && !parts.lookup(part->text)) unknown.add(part->text);
    }
    skip_unknown(tables_.front(), "orders for {} are", unknown);
    Mentioned forecast;
    const Node* demand = read_.root.find("demand");
    for (const Node& part : demand != nullptr ? entries_under(*demand, "parts") : std::span<const Node>()) {
      if (!parts.lookup(part.key)) forecast.add(part.key);
    }
    skip_unknown(tables_.back(), "the demand for {} is", forecast);
  }

  static void skip_unknown(StarterTable& table, std::string_view what, const Mentioned& parts) {
    if (parts.names.empty()) return;
    table.guessed = lay_over(table.guessed, Node::map({Node::of("skip").as("unknown_parts")}));
    table.reasons.push_back(fmt::format(fmt::runtime(what), listed(parts.names, "and", 5)) +
                            " left out, because there is no routing for them");
  }

  /// The items of a list or the keys of a map, as far as no table of tools has them.
  void add_tools(std::span<const Node> tools) {
    for (const Node& tool : tools) {
      const std::string& name = tool.key.empty() ? tool.text : tool.key;
      if (!listed_tools_.lookup(name)) tools_.add(name);
    }
  }

  void gather_names() {
    for (const Node& tool : entries_under(read_.root, "tools")) listed_tools_.add(tool.key);
    Names listed_centres("", "");
    for (const Node& machine : entries_under(read_.root, "machines")) {
      machines_.add(machine.key);
      listed_centres.add(machine.key);
      // A list that gives each shift's hours brings its own calendars.
      const Node* calendar = machine.find("calendar");
      const Node* given = read_.root.find("calendars");
      if (calendar != nullptr && (given == nullptr || given->find(calendar->text) == nullptr))
        calendars_.add(calendar->text);
      for (const char* key : {"crew", "setup_crew"}) {
        for (const Node& crew : entries_under(machine, key)) crews_.add(crew.text);
      }
      for (const char* key : {"loaded", "resident"}) add_tools(entries_under(machine, key));
    }
    for (const char* section : {"parts", "orders"}) {
      for (const Node& owner : entries_under(read_.root, section)) {
        for (const Node& step : entries_under(owner, "routing")) {
          const Node& machines = *step.find("machines");
          for (const Node& cell : machines.is(Node::Kind::map) ? machines.entries() : machines.items()) {
            const std::string& text = machines.is(Node::Kind::map) ? cell.key : cell.text;
            for (const std::string& name : listed_centres.lookup(text) ? std::vector{text} : split_list(text, ",;|"))
              machines_.add(name);
          }
          if (const Node* fixture = step.find("fixture")) fixtures_.add(fixture->text);
          add_tools(entries_under(step, "tool_set"));
        }
      }
    }
  }

  /// Today, unless the orders show that the export is from another time.
  std::pair<std::string, std::string> guess_start() const {
    const auto date_in = [](const Node& order, const char* key) {
      const auto written = order.find(key) != nullptr ? parse_date(order.find(key)->text) : std::nullopt;
      return written ? written->date(DateOrder::unknown).value : std::nullopt;
    };
    std::set<LocalDate> begun_releases;
    std::set<LocalDate> dates;
    for (const Node& order : entries_under(read_.root, "orders")) {
      const Node* done = order.find("pieces_done");
      const bool begun =
          order.find("progress") != nullptr || order.find("back") != nullptr || (done != nullptr && done->text != "0");
      if (const auto release = date_in(order, "release"); begun && release) begun_releases.insert(*release);
      for (const char* key : {"release", "due"}) {
        if (const auto date = date_in(order, key)) dates.insert(*date);
      }
    }
    const LocalDate today = today_in(cctz::utc_time_zone());
    const bool stale = !dates.empty() && *dates.rbegin() < today;
    const bool any_begun = !begun_releases.empty();
    if (!stale && (!any_begun || *begun_releases.rbegin() <= today))
      return {"today", "the export is taken to be today's"};
    const LocalDate date = any_begun ? *begun_releases.rbegin() + 1 : *dates.begin();
    return {fmt::format("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()),
            any_begun ? "the start is the day after the last release of an order that has begun"
                      : "all dates are past, so the start is the earliest of them"};
  }

  std::string head_text() {
    const auto [date, reason] = guess_start();
    starter_.guesses.push_back(fmt::format("start: {} 06:00; {}", date, reason));
    return fmt::format(
        "# yaml-language-server: $schema=scenario.schema.json\n"
        "#\n"
        "# Written by `shoptwin init` for the exports named below. It runs as it is, but its figures mean little "
        "until\n"
        "# each guess is corrected. `shoptwin inspect` shows how the tables are read.\n"
        "format: 1\n"
        "name: My shop\n"
        "# A guess: {}. For each morning's export, write: today 06:00\n"
        "start: {} 06:00\n"
        "timezone: UTC  # a guess; write yours, like Europe/Berlin or America/Chicago\n",
        reason, date);
  }

  std::string resources_text() {
    const auto section = [](std::string_view key, const Mentioned& things, std::string_view value) {
      std::string text = things.names.empty() ? "" : fmt::format("\n{}:\n", key);
      for (const std::string& name : things.names)
        text += fmt::format("  {}: {}  # a guess\n", quoted_if_needed(name), value);
      return text;
    };
    calendars_.add("days");
    std::string text = section("calendars", calendars_, R"({shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]})") +
                       section("crews", crews_, "{count: 1}") + section("fixtures", fixtures_, "{count: 1}") +
                       section("tools", tools_, "{}");
    std::map<std::string_view, const Node*> in_table;
    for (const Node& machine : entries_under(read_.root, "machines")) in_table[machine.key] = &machine;
    std::string lines;
    int guessed = 0;
    for (const std::string& name : machines_.names) {
      const Node known = in_table.contains(name) ? *in_table[name] : Node();
      std::vector<std::string> keys;
      if (known.find("count") == nullptr) keys.emplace_back("count: 1");
      if (known.find("calendar") == nullptr) keys.emplace_back("calendar: days");
      if (keys.empty()) continue;
      lines += fmt::format("  {}: {{{}{}}}  # a guess\n", quoted_if_needed(name), keys[0],
                           keys.size() > 1 ? ", " + keys[1] : "");
      ++guessed;
    }
    starter_.guesses.emplace_back("every calendar is one day shift, Monday to Friday from 06:00 to 14:00");
    if (guessed > 0) {
      starter_.guesses.push_back(
          fmt::format("{} taken as one machine each on that shift, unless a table says otherwise; a supplier needs "
                      "`count: unlimited`",
                      counted(guessed, "work centre")));
      text += "\n# A supplier, who takes any number of lots at once, has `count: unlimited`.\nmachines:\n" + lines;
    }
    if (!crews_.names.empty() || !fixtures_.names.empty())
      starter_.guesses.emplace_back("there is one of each crew and fixture");
    if (!tools_.names.empty()) {
      constexpr std::size_t kMostNamed = 5;
      starter_.guesses.push_back(
          fmt::format("no table of tools has {}, so each machine has its own copy, which never wears",
                      listed(tools_.names, "or", kMostNamed)));
    }
    return text +
           "\n"
           "simulation:\n"
           "  alternates: free  # a waiting lot may take another machine that its step lists; `never` forbids that\n";
  }

  /// Nearby files are named from the scenario's folder, so that both can be moved together.
  std::string path_from_folder(const fs::path& file) const {
    const fs::path whole = fs::weakly_canonical(fs::absolute(file).parent_path()) / file.filename();
    const std::string relative = whole.lexically_relative(fs::weakly_canonical(fs::absolute(folder_))).string();
    return relative.starts_with("../../../") ? whole.string() : relative;
  }

  /// The folder may not exist yet, so the text that is only tried out names the files as the user did.
  std::string tables_text(bool for_folder) {
    std::string text = "\ntables:\n";
    for (std::size_t i = 0; i < tables_.size(); ++i) {
      const StarterTable& table = tables_[i];
      const std::string_view name = table_name(table.where.kind);
      const std::string file = for_folder ? path_from_folder(table.where.file) : table.where.file.string();
      text += fmt::format("  {}:\n", name);
      const Node settings = table.settings(file);
      bool guessing = false;
      for (const Node& setting : settings.entries()) {
        if (table.guessed.find(setting.key) != nullptr && !std::exchange(guessing, true)) {
          for (const std::string& reason : table.reasons)
            text += fmt::format("    # A guess: {}.\n", printable(reason));
        }
        text += fmt::format("    {}: {}\n", setting.key, yaml_line(setting));
      }
      for (const TableAccount::OpenPoint& point : read_.tables[i].open_points)
        text += fmt::format("    # To check: {}\n    # {}\n", printable(point.what), point.setting);
      if (!for_folder) continue;
      for (const std::string& reason : table.reasons) starter_.guesses.push_back(fmt::format("{}: {}", name, reason));
      for (const TableAccount::OpenPoint& point : read_.tables[i].open_points)
        starter_.guesses.push_back(fmt::format("{}: {}", name, point.what.substr(0, point.what.find(';'))));
    }
    return text;
  }

  void check(const std::string& text) {
    Problems problems;
    starter_.document = Document::from_text(text, "shop.yaml", problems).settled();
    try {
      check_for_simulation(read_scenario(starter_.document, problems), problems);
      problems.stop_on_errors();
    } catch (const InputError& error) {
      std::ranges::copy_if(error.diagnostics, std::back_inserter(starter_.obstacles),
                           [](const Diagnostic& one) { return one.severity == Severity::error; });
    }
  }

  const fs::path& folder_;
  std::vector<StarterTable> tables_;
  std::deque<Source> sources_;
  Problems problems_;
  Layer read_;
  Mentioned machines_;
  Mentioned calendars_;
  Mentioned crews_;
  Mentioned fixtures_;
  Mentioned tools_;
  Names listed_tools_{"", ""};
  Starter starter_;
};

/// What came of writing the scenario with some suggestions taken.
struct Attempt {
  std::optional<Starter> starter;
  std::exception_ptr failure;  ///< In place of a starter.
  std::vector<Suggestion> suggestions;

  Attempt(const std::vector<Export>& exports, const fs::path& folder, const std::vector<Suggestion>& taken) {
    StarterWriter writer(exports, folder, taken);
    try {
      starter = writer.write();
    } catch (const InputError&) {
      failure = std::current_exception();
    }
    suggestions = writer.suggestions();
  }

  bool is_no_worse_than(const Attempt& other) const {
    return !other.starter || (starter && starter->obstacles.size() <= other.starter->obstacles.size());
  }
};

}  // namespace

Starter starter_for(const std::vector<fs::path>& files, const fs::path& folder) {
  const std::vector<Export> exports = tell_apart(files);
  std::vector<Suggestion> taken;
  Attempt best(exports, folder, taken);
  // The scenario is to run as it is, so a further column is read only if that brings no error.
  std::set<std::string> tried;
  const auto is_new = [&](const Suggestion& one) { return !tried.contains(yaml_line(one.setting)); };
  for (auto next = best.suggestions.begin();
       (next = std::ranges::find_if(best.suggestions, is_new)) != best.suggestions.end();) {
    tried.insert(yaml_line(next->setting));
    taken.push_back(*next);
    if (Attempt attempt(exports, folder, taken); attempt.is_no_worse_than(best)) {
      best = std::move(attempt);
    } else {
      taken.pop_back();
    }
  }
  if (!best.starter) std::rethrow_exception(best.failure);
  return std::move(*best.starter);
}

}  // namespace shoptwin
