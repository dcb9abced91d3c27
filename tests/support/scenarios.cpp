#include "tests/support/scenarios.hpp"

#include <fstream>

#include "scenarios/experiment/replications.hpp"

namespace shoptwin {

Folder::Folder() {
  std::string name = (std::filesystem::temp_directory_path() / "shoptwin-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Folder::write(const std::string& name, std::string_view bytes) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

Variant variant_of(const std::string& yaml) {
  Problems problems;
  return read_base(Document::from_text(yaml + "\ntime_unit: min\n", "shop.yaml", problems), problems);
}

Run simulated(const std::string& yaml, int jobs) {
  Problems problems;
  Execution execution;
  execution.jobs = jobs;
  return run_variants({variant_of(yaml)}, execution, problems).front();
}

std::string errors_in(const std::function<void()>& call) {
  std::string text;
  try {
    call();
  } catch (const InputError& error) {
    for (const Diagnostic& one : error.diagnostics) text += one.text() + "\n";
  }
  return text;
}

std::string errors_of(const std::string& yaml) {
  return errors_in([&] { simulated(yaml); });
}

Run simulated_files(const Files& files, std::string* told) {
  const Folder folder;
  for (const auto& [name, bytes] : files) folder.write(name, bytes);
  Problems problems;
  const Variant base = read_base(Document::from_file(folder / files[0].first, {}, problems), problems);
  Run run = run_variants({base}, {}, problems).front();
  for (const Diagnostic& one : told != nullptr ? problems.take() : Findings()) *told += one.text() + "\n";
  return run;
}

std::string said_of(const Files& files) {
  std::string told;
  const std::string errors = errors_in([&] { simulated_files(files, &told); });
  return told + errors;
}

Scenario loaded(const std::filesystem::path& file, const Overlays& overlays) {
  Problems problems;
  return read_scenario(Document::from_file(file, overlays, problems), problems);
}

double minutes(Duration duration) { return seconds(duration) / 60; }

double completion(const Run& run, std::size_t order) { return minutes(outcome_of(run).orders.at(order).completion); }

double minutes_in(const Run& run, std::size_t machine, MachineState state) {
  return minutes(outcome_of(run).machines.at(machine).in(state));
}

double minutes_spent(const Run& run, std::size_t order, Cause cause) {
  Duration total{};
  for (const TimeSpent& spent : run.results.accounts.at(order)) total += spent.cause == cause ? spent.time : kNoTime;
  return minutes(total);
}

}  // namespace shoptwin
