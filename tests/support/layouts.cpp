#include "tests/support/layouts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

using Words = std::vector<std::string>;

const Words kCentres{"Saw", "Lathe 1", "Mill", "Grinder", "Oven"};
const Words kOperations{"Cut", "Turn", "Drill", "Tap", "Grind", "Harden"};

/// One row of the routings.
struct KnownStep {
  std::string part;
  int position;  ///< From 1.
  std::string centre;
  int setup_minutes;
  int run_minutes;
  bool is_fixed;  ///< The run time is for the whole order.
};

/// A table as columns, each a header above its cells.
class Layout {
 public:
  Layout(RandomStream& random, std::size_t rows) : random_(random), rows_(rows) {}

  void add(const std::string& header, const std::function<std::string(std::size_t)>& cell) {
    Words& column = columns_.emplace_back(Words{header});
    for (std::size_t row = 0; row < rows_; ++row) column.push_back(cell(row));
  }

  std::string text(char separator, bool shuffles_rows) {
    std::vector<std::size_t> lines(rows_);
    for (std::size_t row = 0; row < rows_; ++row) lines[row] = row + 1;
    if (shuffles_rows) shuffle(lines);
    lines.insert(lines.begin(), 0);
    shuffle(columns_);
    std::string text;
    for (const std::size_t line : lines) {
      for (const Words& column : columns_) text += column[line] + (&column == &columns_.back() ? '\n' : separator);
    }
    return text;
  }

 private:
  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[random_.below(left)]);
  }

  RandomStream& random_;
  std::size_t rows_;
  std::vector<Words> columns_;
};

class ShopWriter {
 public:
  explicit ShopWriter(int seed) : random_(seed), separator_(random_.pick(std::string(",;\t"))) {}

  LaidOutShop write() && {
    make_shop();
    const std::string machines = random_.chance(0.4) ? machine_list() : "";
    std::string yaml = "start: 2027-01-04\ntime_unit: min\nmachines:\n";
    for (const auto& [centre, count] : shop_.counts)
      yaml += fmt::format("  {}: {{{}}}\n", centre, machines.empty() ? fmt::format("count: {}", count) : "");
    yaml += fmt::format("tables: {{orders: o.csv, routings: r.csv{}}}", machines.empty() ? "" : ", machines: m.csv");
    shop_.files = {{"shop.yaml", yaml}, {"o.csv", orders()}, {"r.csv", routings()}, {"m.csv", machines}};
    return std::move(shop_);
  }

 private:
  void make_shop() {
    has_fixed_times_ = random_.chance(0.3);
    for (const std::string& centre : kCentres) shop_.counts[centre] = 1 + random_.below(3);
    for (int part = 0, parts = 1 + random_.below(4); part < parts; ++part) {
      const int quantity = quantities_.emplace_back(2 + random_.below(30));
      // No routing comes back to a work centre, so that each step has its changeover.
      const int first = random_.below(kCentres.size());
      for (int position = 1, steps = 2 + random_.below(4); position <= steps; ++position) {
        const KnownStep& step = steps_.emplace_back(
            KnownStep{fmt::format("Hub {}a", part), position, kCentres[(first + position) % kCentres.size()],
                      15 * random_.below(5), 3 * (1 + random_.below(9)), has_fixed_times_ && random_.chance(0.4)});
        shop_.minutes[step.centre] += step.setup_minutes + step.run_minutes * (step.is_fixed ? 1 : quantity);
        shop_.routes[fmt::format("J{}", part)].push_back(step.centre);
      }
    }
  }

  std::string one_of(const Words& words) { return random_.pick(words); }

  std::string number(double value) const {
    std::string text = fmt::format("{:g}", value);
    if (separator_ == ';') std::ranges::replace(text, '.', ',');
    return text;
  }

  std::string misspelt(std::string name) {
    if (random_.chance(0.1))
      std::ranges::transform(name, name.begin(), [](char letter) { return std::toupper(letter); });
    if (random_.chance(0.05)) std::erase(name, ' ');
    return name;
  }

  std::string orders() {
    Layout table(random_, quantities_.size());
    table.add(one_of({"Work Order", "Job", "Auftrag", "name"}),
              [](std::size_t row) { return fmt::format("J{}", row); });
    table.add(one_of({"Part", "Material", "product_id"}),
              [&](std::size_t row) { return misspelt(fmt::format("Hub {}a", row)); });
    table.add(one_of({"Qty", "Menge", "product_qty"}),
              [&](std::size_t row) { return std::to_string(quantities_[row]); });
    table.add("Due Date", [&](std::size_t) {
      return one_of({"2027-03-04", "4. März 2027", "31.12.99", "31.12.9999", ""});
    });
    if (random_.chance(0.3)) table.add("Released", [&](std::size_t) { return one_of({"0", "1"}); });
    return table.text(separator_, true);
  }

  std::string machine_list() {
    Words centres;
    for (const auto& [centre, count] : shop_.counts) centres.insert(centres.end(), count, centre);
    Layout table(random_, centres.size());
    const bool has_known_header = random_.chance(0.5);
    table.add(has_known_header ? "Work Center" : "Area", [&](std::size_t row) { return misspelt(centres[row]); });
    table.add(one_of({"Machine ID", "Resource", "Name"}), [](std::size_t row) { return fmt::format("M{}", row); });
    if (random_.chance(0.5)) table.add("Hourly Rate", [](std::size_t) { return "70"; });
    return table.text(separator_, true);
  }

  /// Whether the rows may come in any order.
  bool add_steps(Layout& table) {
    const auto tens = [&, zeros = random_.below(3)](std::size_t row) {
      const int step = 10 * steps_[row].position;
      return zeros == 0   ? std::to_string(step)
             : zeros == 1 ? fmt::format("{:04}", step)
                          : number(step + 0.5).substr(0, 3) + "0";
    };
    const auto names = [&](std::size_t row) { return kOperations[steps_[row].position]; };
    const auto constant = [value = one_of({"0", "100"})](std::size_t) { return value; };
    switch (random_.below(8)) {
      case 0:
        table.add("Sequence", constant);
        table.add(one_of({"Activity", "Operation/Activity", "Vorgang", "Op No", "Pos"}), tens);
        return true;
      case 1:
        table.add(one_of({"sequence", "Sequence ID"}), constant);
        if (random_.chance(0.7)) table.add(one_of({"name", "Operation"}), names);
        return false;
      case 2:
        // Steps two and three run side by side.
        table.add("Sequence ID", [&](std::size_t row) {
          return std::to_string(steps_[row].position == 3 ? 2 : steps_[row].position);
        });
        table.add(one_of({"Operation", "Description", "Task"}), names);
        return false;
      case 3:
        table.add(one_of({"Line", "Idx", "Position"}),
                  [&](std::size_t row) { return std::to_string(steps_[row].position); });
        if (random_.chance(0.5)) table.add("Operation", names);
        return true;
      case 4:
        // A header that says nothing, over numbers that could be anything; or one number for all rows.
        if (random_.chance(0.5)) {
          table.add(shop_.unclear.emplace_back("Krok"),
                    [&](std::size_t row) { return std::to_string(steps_[row].position); });
        } else {
          table.add(shop_.unclear.emplace_back("Op No"), [](std::size_t) { return "10"; });
        }
        return true;
      default:
        table.add(one_of({"Op No", "Operation", "OprSeq", "Vorgang", "Step"}), tens);
        if (random_.chance(0.5)) table.add("Description", names);
        return true;
    }
  }

  void add_times(Layout& table) {
    const bool in_hours = random_.chance(0.5);
    table.add(in_hours ? one_of({"Setup (h)", "EstSetHours"}) : one_of({"Setup (min)", "Setup_Time", "Rüstzeit"}),
              [&](std::size_t row) { return number(steps_[row].setup_minutes / (in_hours ? 60.0 : 1)); });
    const double base = !has_fixed_times_ && random_.chance(0.3) ? random_.pick(std::array{0.5, 2.5, 100.0}) : 1;
    if (base != 1) table.add(one_of({"Base Quantity", "Basismenge"}), [&](std::size_t) { return number(base); });
    std::string run = one_of(
        {"Run (min)", "Machine (min)", "Operation Time", "time_cycle_manual", "Manuelle Dauer", "Proc_Time_per_Unit"});
    if (random_.chance(0.03)) {
      // Where no header is known to be the time, SAP's Machine is the likeliest.
      shop_.unclear.emplace_back("Machine");
      run = shop_.unclear.emplace_back("Czas");
    }
    table.add(run, [&](std::size_t row) { return number(steps_[row].run_minutes * base); });
    if (!has_fixed_times_) return;
    const Words ticks = random_.pick(std::vector<Words>{{"0", "1"}, {"", "X"}, {"FALSE", "TRUE"}});
    table.add(random_.chance(0.8) ? "Fixed Time" : shop_.unclear.emplace_back("Pauschal"),
              [&](std::size_t row) { return ticks[steps_[row].is_fixed ? 1 : 0]; });
    // A column of ones says no more than one of plant numbers would.
    if (std::ranges::all_of(steps_, &KnownStep::is_fixed) && ticks[1] == "1")
      table.add("Fixed", [](std::size_t) { return "yes"; });
  }

  void add_misleading_columns(Layout& table) {
    const auto maybe = [&](const std::string& header, const Words& cells) {
      if (random_.chance(0.2)) table.add(header, [&](std::size_t) { return one_of(cells); });
    };
    maybe("Machine", {"2", "7", "12"});
    maybe("Machines", {"1", "2"});
    maybe("Resource (h)", {"1", "3"});
    maybe("Labor (min)", {"2", "5"});
    maybe("Batch Time", {"", "X"});
    maybe("Wait", {"", "X"});
    maybe("Plant", {"1"});
    maybe("Seq", {"0"});
    maybe("Operators", {"1", "2"});
    maybe("Qty per", {"1", "4"});
    maybe("Next Operation No.", {"", "20|30"});
  }

  std::string routings() {
    Layout table(random_, steps_.size());
    const std::string part = one_of({"Part", "Material", "Routing No.", "bom_id", "Stückliste/ID"});
    table.add(part, [&](std::size_t row) { return misspelt(steps_[row].part); });
    table.add(one_of({"Work Center", "Arbeitsplatz", "workcenter_id/name", "Workstation"}), [&](std::size_t row) {
      const std::string name = misspelt(steps_[row].centre);
      return random_.chance(0.1) ? "[" + name + "]" : name;
    });
    const bool may_shuffle = add_steps(table);
    // If all steps have one number, two spellings of a part look like two whole routings.
    if (contains(shop_.unclear, "Op No")) shop_.unclear.push_back(part);
    add_times(table);
    add_misleading_columns(table);
    return table.text(separator_, may_shuffle);
  }

  RandomStream random_;
  char separator_;
  LaidOutShop shop_;
  std::vector<KnownStep> steps_;
  std::vector<int> quantities_;
  bool has_fixed_times_ = false;
};

}  // namespace

LaidOutShop laid_out_shop(int seed) { return ShopWriter(seed).write(); }

}  // namespace shoptwin
