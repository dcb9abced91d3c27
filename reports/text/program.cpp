#include "reports/text/program.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/text/json_text.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

const char* machine_kind(const nc::ProgramTimes& times) { return times.is_for_lathe ? "lathe" : "mill"; }

Cell spoken_cell(double time_s) { return Cell::of(Cell::Type::duration, time_s); }

Sheet time_parts_sheet(const nc::ProgramTimes& times, Duration tool_change_time) {
  const auto length = [](double mm) { return Cell::count(std::llround(mm)); };
  const double without_changes_s = times.total_seconds(0, 0);
  const double rest_s = std::max(0.0, without_changes_s - times.feed_s - times.dwell_s);
  return {"",
          {"Part of the time", "Time", "Path (mm)"},
          {{"Cuts at the programmed feeds", spoken_cell(times.feed_s), length(times.feed_mm)},
           {"Rapid moves and acceleration", spoken_cell(rest_s), length(times.rapid_mm)},
           {"Dwells", spoken_cell(times.dwell_s), ""},
           {"Tool changes", spoken_cell(times.total_seconds(0, seconds(tool_change_time)) - without_changes_s), ""}}};
}

Sheet tool_calls_sheet(const nc::ProgramTimes& times) {
  constexpr std::size_t kMostRows = 30;
  Sheet sheet{"", {"Tool", "Time without its change"}, {}};
  for (std::size_t call = 0; call < std::min(times.tools.size(), kMostRows); ++call)
    sheet.rows.push_back({fmt::format("T{}", times.tools[call]), spoken_cell(times.seconds[0][call])});
  sheet.left_out = times.tools.size() - sheet.rows.size();
  return sheet;
}

}  // namespace

std::string program_text(const Terminal& terminal, const nc::ProgramTimes& times, Duration tool_change_time) {
  const std::string answer = fmt::format("{} runs for {} on a {}, with {}.\n", printable(times.files.front().string()),
                                         spoken(from_seconds(times.total_seconds(0, seconds(tool_change_time)))),
                                         machine_kind(times), counted(count_of(times.tools), "tool call"));
  return answer + "\n" + terminal.table(time_parts_sheet(times, tool_change_time)) +
         (times.tools.empty() ? "" : "\n" + terminal.table(tool_calls_sheet(times)));
}

std::string program_json(const nc::ProgramTimes& times, Duration tool_change_time,
                         const std::vector<Diagnostic>& warnings) {
  Json tools = Json::array();
  for (std::size_t call = 0; call < times.tools.size(); ++call)
    tools.push_back({{"number", times.tools[call]}, {"time_s", times.seconds[0][call]}});
  Json messages = Json::array();
  for (const Diagnostic& warning : warnings) messages.push_back(warning.text());
  JsonObject object;
  object.add_all({{"kind", machine_kind(times)},
                  {"feed_mm", times.feed_mm},
                  {"feed_s", times.feed_s},
                  {"rapid_mm", times.rapid_mm},
                  {"dwell_s", times.dwell_s},
                  {"tool_calls", times.tools.size()},
                  {"time_s", times.total_seconds(0, seconds(tool_change_time))},
                  {"tools", tools},
                  {"warnings", messages}});
  return finished(std::move(object));
}

}  // namespace shoptwin
