// Any command as a job. Its arguments go by the names of its flags, and are read by the command line's own syntax.
#include <algorithm>

#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/changes/respelling.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/jobs/tasks.hpp"

namespace shoptwin::serve {
namespace {

/// The server sets these itself, or they could name any file. An `overlay` takes the place of --with and --set.
constexpr std::string_view kFlagsNotOffered = "--db --jobs --json --with --set --shard --log --start-from";

/// Like "time_limit" for --time-limit, and "id" for the positional argument ID.
std::string argument_name(const api::Flag& flag) {
  std::string name = lower_case(flag.long_name().substr(flag.is_positional() ? 0 : 2));
  std::ranges::replace(name, '-', '_');
  return name;
}

/// What the flags' values are made of, beyond what the caller has sent.
struct Surroundings {
  ServedScenario& served;
  const Form& arguments;
  std::filesystem::path folder;
  bool has_scenario = false;  ///< The command's FILE is the served scenario, and no argument.
};

void read_argument(const api::Flag& flag, const std::string& name, const Surroundings& around) {
  if (name == "output" || name == "report") {
    // The caller says only which kind of file it is to be.
    const std::string ending = around.arguments.one_of(name, {"yaml", "html", "xlsx", "csv"});
    return flag.read((around.folder / fmt::format("{}.{}", name, ending)).string());
  }
  const std::vector<std::string>& values = around.arguments.texts(name);
  if (values.size() > 1 && flag.takes != api::Flag::Takes::one_each_time)
    throw Refusal::of_field(name, "It takes only one value.");
  for (const std::string& value : values) {
    if (name == "file" || (name == "part" && names_step_file(value))) confine_file(around.served, value, name);
    try {
      flag.read(value);
    } catch (const InputError& error) {
      const std::string& message = error.diagnostics.front().message;
      const std::string lead = flag.long_name() + ": ";
      throw Refusal::of_field(name, message.substr(message.starts_with(lead) ? lead.size() : 0));
    }
  }
}

void read_arguments(const api::Syntax& syntax, const Json& sent, const Surroundings& around) {
  std::vector<std::string> names;
  for (const api::Flag& flag : syntax.flags) {
    const std::string name = argument_name(flag);
    if (is_among(flag.long_name(), kFlagsNotOffered) || (name == "file" && around.has_scenario)) continue;
    names.push_back(name);
    if (flag.is_required && !around.arguments.has(name)) throw Refusal::of_field(name, "Fill this in.");
    if (around.arguments.has(name)) read_argument(flag, name, around);
  }
  for (const auto& [name, value] : sent.items()) {
    if (!contains(names, name))
      throw Refusal::of_field(name, fmt::format("{} has no such argument; {}.", syntax.command,
                                                suggestion(name, {names.begin(), names.end()})));
    if (value.is_object() || (value.is_array() && std::ranges::any_of(value, &Json::is_structured)))
      throw Refusal::of_field(name, "Give a text, a number, true, or a list of those.");
  }
}

/// The job's own overlay lies in its folder, and the files that it names would be looked for there.
Json with_files_from_here(Json overlay, const std::string& key) {
  const std::string last = key.substr(key.rfind('.') + 1);
  if (overlay.is_string() && changes::names_a_file(last, overlay))
    return std::filesystem::absolute(overlay.get<std::string>()).string();
  if (!overlay.is_structured()) return overlay;
  for (auto entry = overlay.begin(); entry != overlay.end(); ++entry) {
    const bool is_short_table = key == "tables" && entry->is_string();
    *entry = with_files_from_here(*entry, is_short_table ? "file" : overlay.is_object() ? entry.key() : key);
  }
  return overlay;
}

template <class Request>
int start_request(ServedScenario& served, const Call& call) {
  constexpr bool kHasScenario = requires(Request request) { request.scenario; };
  constexpr bool kHasOverlays = requires(Request request) { request.overlays; };
  const Json sent = call.body.value("arguments", Json::object());
  const Json overlay = call.body.value("overlay", Json::object());
  if (!sent.is_object()) throw Refusal::of_field("arguments", "Give an object, with a key for each flag.");
  confine_overlay(served, overlay);
  if (!overlay.empty() && !kHasScenario && !kHasOverlays)
    throw Refusal::of_field("overlay", "This command reads no scenario.");
  if (overlay.contains("amend_tables"))
    throw Refusal::of_field("overlay", "A job cannot amend the tables. Name a table under `tables`.");

  Request request;
  if constexpr (kHasScenario) request.scenario = served.shop.input_for_job();
  if constexpr (requires { request.database; }) request.database = served.calls.database();
  Json asked = asked_of(*served.shop.view());
  asked["title"] = call.form.text("command");
  return served.jobs.submit(Job::Kind::command, std::move(asked), [&](const std::filesystem::path& folder) {
    api::CommonFlags common{served.calls.cores(), true};
    read_arguments(api::syntax_of(request, common), sent, {served, Form(sent), folder, kHasScenario});
    const Json own = with_files_from_here(overlay, "");
    if constexpr (kHasScenario) add_overlay(request.scenario.overlays, folder / "overlay.yaml", own);
    if constexpr (kHasOverlays) add_overlay(request.overlays, folder / "overlay.yaml", own);
    return api::arguments_of(request, common);
  });
}

}  // namespace

int start_command(ServedScenario& served, const Call& call) {
  using Start = int (*)(ServedScenario&, const Call&);
  // `init` is a proposal in an empty folder, and `merge` needs databases from other computers.
  constexpr auto kCommands =
      std::to_array<std::pair<std::string_view, Start>>({{"inspect", start_request<api::InspectRequest>},
                                                         {"features", start_request<api::FeaturesRequest>},
                                                         {"part", start_request<api::PartRequest>},
                                                         {"plan", start_request<api::PlanRequest>},
                                                         {"program", start_request<api::ProgramRequest>},
                                                         {"run", start_request<api::RunRequest>},
                                                         {"optimize", start_request<api::OptimizeRequest>},
                                                         {"promise", start_request<api::PromiseRequest>},
                                                         {"quote", start_request<api::QuoteRequest>},
                                                         {"remedy", start_request<api::RemedyRequest>},
                                                         {"validate", start_request<api::ValidateRequest>},
                                                         {"calibrate", start_request<api::CalibrateRequest>},
                                                         {"backtest", start_request<api::BacktestRequest>},
                                                         {"report", start_request<api::ReportRequest>},
                                                         {"runs", start_request<api::RunsRequest>},
                                                         {"compare", start_request<api::CompareRequest>},
                                                         {"rerun", start_request<api::RerunRequest>}});
  std::vector<std::string_view> names;
  for (const auto& [name, start] : kCommands) names.push_back(name);
  return kCommands.at(call.form.choice<std::size_t>("command", names)).second(served, call);
}

}  // namespace shoptwin::serve
