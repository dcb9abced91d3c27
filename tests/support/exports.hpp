#pragma once

#include "tests/support/scenarios.hpp"

namespace shoptwin {

/// A small shop given by its tables. Unless a test says otherwise, there is one order for ten hubs, and bare numbers
/// are minutes.
struct Exports {
  std::string routings;
  std::string settings{};  ///< Of the routings.
  std::string orders = "Job,Part,Qty\nJ1,hub,10\n";
  std::string order_settings{};
  std::string yaml = "time_unit: min\nmachines: {saw: {}, lathe: {}, mill: {}}";
  std::string machines{};

  Files files() const {
    return {{"shop.yaml",
             fmt::format(
                 "start: 2027-01-04\n{}\ntables:\n  orders: {{file: o.csv, {}}}\n  routings: {{file: r.csv, {}}}\n{}",
                 yaml, order_settings, settings, machines.empty() ? "" : "  machines: m.csv")},
            {"o.csv", orders},
            {"r.csv", routings},
            {"m.csv", machines}};
  }
  std::string said() const { return said_of(files()); }
  Shop shop() const { return simulated_files(files()).shop(); }
  double makespan() const { return minutes(outcome_of(simulated_files(files())).makespan); }
  /// The first order's steps, like "saw > lathe|mill".
  std::string route() const {
    const Shop read = shop();
    std::string text;
    for (const Operation& step : read.parts[read.orders.at(0).part].operations) {
      for (const MachineOption& on : step.machines)
        text += (&on != &step.machines.front() ? "|" : text.empty() ? "" : " > ") + read.machines[on.machine].name;
    }
    return text;
  }
};

}  // namespace shoptwin
