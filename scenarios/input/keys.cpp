#include "scenarios/input/keys.hpp"

#include <stdexcept>

namespace shoptwin {

const std::vector<Keys>& all_keys() {
  static const std::vector<Keys> keys{
      {"order",
       "an order",
       {"part", "quantity", "release", "due", "priority", "lot_size", "plan", "customer", "routing", "at_setup",
        "at_step", "pieces_done", "progress", "closed", "back", "finished"}},
      {"step",
       "a routing's step",
       {"name", "machines", "time", "lot_time", "setup_time", "scrap", "tools", "directions", "fixture",
        "pieces_per_load", "feature", "stage", "after", "number", "planned_machine", "total_time"}},
      {"times", "a candidate machine", {"time", "lot_time", "setup_time", "total_time"}},
      {"operation",
       "an operation",
       {"feature", "stage", "machines", "directions", "tools", "time", "lot_time", "setup_time", "scrap", "after"}},
      {"scenario", "a scenario", {"format",    "name",   "include",  "start",    "timezone",   "time_unit",
                                  "calendars", "crews",  "machines", "fixtures", "tools",      "parts",
                                  "plans",     "orders", "arrivals", "planning", "simulation", "release_checks",
                                  "what_if",   "sweep",  "tables",   "left_out"}},
      {"calendar", "a calendar", {"shifts", "closed", "extra"}},
      {"shift", "a shift", {"days", "from", "to"}},
      {"period", "a period", {"from", "to"}},
      {"crew", "a crew", {"count", "calendar"}},
      {"machine",
       "a machine",
       {"count", "calendar", "setup_time", "load_time", "tool_change_time", "magazine", "crew", "setup_crew",
        "attended", "changeovers", "failures", "maintenance", "hourly_rate", "cost_per_operation"}},
      {"failures", "`failures`", {"between", "repair", "clock"}},
      {"maintenance", "`maintenance`", {"from", "to", "member"}},
      {"fixture", "a fixture", {"count", "setup_time", "load_time"}},
      {"tool", "a tool", {"count", "life", "replace_time", "price", "cost_per_operation"}},
      {"part", "a part", {"family", "clampings", "operations", "same_setup", "one_of", "routing"}},
      {"clamping", "a clamping", {"fixture", "directions", "machines", "after", "before", "pieces_per_load"}},
      {"setup", "a plan's setup", {"machine", "clamping", "operations"}},
      {"cut", "an operation in a plan", {"operation", "tool", "direction"}},
      {"arrival", "a stream of arrivals", {"every", "parts", "quantity", "due_after", "priority", "lot_size"}},
      {"planning",
       "`planning`",
       {"objective", "costs", "drops", "iterations", "rho_n", "rho_iwd", "first_velocity", "first_soil", "a_v", "b_v",
        "c_v", "a_s", "b_s", "c_s"}},
      {"costs", "`costs`", {"setup", "machine_change", "tool_change"}},
      {"simulation",
       "`simulation`",
       {"dispatch", "sequence", "preference", "move_time", "horizon", "warmup", "replications", "seed"}},
      {"release_checks", "`release_checks`", {"on_time", "max_utilization", "max_makespan"}},
      {"tables", "`tables`", {"orders", "routings", "machines"}},
      {"table",
       "a table",
       {"file", "sheet", "columns", "dates", "decimal", "encoding", "only", "except", "ignore", "values", "units",
        "priorities", "header", "hidden_rows", "unknown_parts", "fill_down", "replaces"}},
      {"exponential", "an exponential distribution", {"distribution", "mean"}},
      {"uniform", "a uniform distribution", {"distribution", "min", "max"}},
      {"triangular", "a triangular distribution", {"distribution", "min", "mode", "max"}},
      {"normal", "a normal distribution", {"distribution", "mean", "sd"}},
      {"lognormal", "a lognormal distribution", {"distribution", "mean", "sd"}},
      {"erlang", "an Erlang distribution", {"distribution", "mean", "k"}},
      {"weibull", "a Weibull distribution", {"distribution", "mean", "shape"}},
      {"empirical", "an empirical distribution", {"distribution", "values"}},
  };
  return keys;
}

const Keys& keys_of(std::string_view id) {
  for (const Keys& keys : all_keys()) {
    if (keys.id == id) return keys;
  }
  throw std::logic_error("no such kind of map");
}

}  // namespace shoptwin
