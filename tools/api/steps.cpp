#include "tools/api/steps.hpp"

#include "reports/files/output_file.hpp"
#include "scenarios/experiment/money.hpp"
#include "tools/api/output_format.hpp"

namespace shoptwin::api {

Document load_document(const ScenarioInput& input, Problems& problems) {
  return Document::from_file(input.file, input.overlays, problems);
}

std::vector<std::filesystem::path> files_before_loading(const Document& document) {
  // Loading will report the same problems, and finds the files in the cache.
  Problems reported_later;
  return document.expanded(reported_later).files();
}

Variant load_base(const Document& document, Problems& problems, Listener& listener) {
  Variant base = read_base(document, problems);
  listener.tables_read(base.scenario->document.tables());
  return base;
}

std::vector<PartId> parts_named(const Shop& shop, const std::string& name) {
  std::vector<std::string_view> names;
  std::vector<PartId> parts;
  for (const PartId id : shop.parts.ids()) {
    names.push_back(shop.parts[id].name);
    if (names.back() == name) parts.push_back(id);
  }
  if (parts.empty())
    throw InputError(fmt::format("--part: there is no part {}; {}", in_quotes(name), suggestion(name, names)));
  return parts;
}

OutputCheck::OutputCheck(std::vector<std::filesystem::path> inputs, const std::string& database)
    : needed_(std::move(inputs)) {
  for (const char* side_file : {"", "-wal", "-shm", "-journal"}) needed_.emplace_back(database + side_file);
}

void OutputCheck::file(const std::string& output) const {
  if (!output.empty()) check_output(output, needed_);
}

void OutputCheck::overlay(const std::string& output) const {
  file(output);
  if (!output.empty()) format_of(output, "an overlay for --with", {Format::yaml});
}

void OutputCheck::second_file(const std::string& output, const std::string& first) const {
  namespace fs = std::filesystem;
  file(output);
  if (output.empty() || first.empty()) return;
  if (fs::weakly_canonical(fs::absolute(output)) == fs::weakly_canonical(fs::absolute(first)))
    throw InputError::in_file(output, "two outputs have this name; give each its own");
}

Store writable_store(const std::filesystem::path& database) {
  Store store(database);
  store.check_writable();
  return store;
}

Answer answer_of(std::span<const Run> runs) {
  Findings findings;
  for (const Run& run : runs) {
    for (Diagnostic one : run.findings) {
      if (runs.size() > 1) one.message += fmt::format(" (in variant {})", run.variant.name);
      findings.push_back(std::move(one));
    }
  }
  return {!has_errors(findings), findings};
}

CompareResult runs_to_compare(const CompareRequest& request) {
  const Store store(request.database);
  CompareResult result{store.run(request.first), store.run(request.second)};
  const std::array both{&result.first, &result.second};
  for (const Run* run : both) {
    if (!run->has_results())
      throw InputError(fmt::format("run {} has no results to compare; `shoptwin runs` shows those that have", run->id));
  }
  // Otherwise the run that ends sooner would seem to save wages.
  pay_alike(both);
  return result;
}

}  // namespace shoptwin::api
