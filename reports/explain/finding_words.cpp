#include "reports/explain/finding_words.hpp"

#include <algorithm>
#include <array>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

/// What each code of the release check means.
constexpr auto kMeaningsOfCodes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"missing-operation", "a plan leaves an operation out"},
    {"repeated-operation", "a plan has an operation more than once"},
    {"precedence", "an operation comes before one that it must follow"},
    {"machine", "an operation is on a machine that cannot do it"},
    {"tool", "an operation has a tool that cannot cut it"},
    {"direction", "an operation is cut from a direction that is not possible"},
    {"clamping", "a setup breaks a rule of clamping"},
    {"same-setup", "operations that must share a setup are apart"},
    {"magazine", "a setup needs more tools than the magazine holds"},
    {"crew", "operations that need different people share a setup"},
    {"tool-life", "a cut takes longer than its tool lasts"},
    {"no-plan", "a part has no valid plan"},
    {"too-large", "a part fits no machine"},
    {"unmachined", "a part has faces that no operation makes"},
    {"outdated-correction", "a correction names something that a part's model does not have"},
    {"missing-tool", "a part needs tools that the shop does not list"},
    {"missing-fixture", "a part needs a fixture that the shop does not list"},
    {"tolerance", "a tolerance is too tight for two setups, and no one setup can hold it"},
    {"sharp-corners", "a part has inside corners that a mill cannot make sharp"},
    {"holding", "a part cannot be held clear of a tool"},
    {"stock", "a part's stock needs a look"},
    {"stuck", "the shop can never finish its work"},
    {"late", "orders miss their due dates"},
    {"overload", "a work centre is busier than max_utilization allows"},
    {"too-long", "the work takes longer than max_makespan allows"},
    {"accepted", "an order is late, and that is accepted"},
    {"short", "scrap may leave an order short of pieces"},
    {"left-out", "orders without a routing are in no figure"},
    {"unchecked", "the simulation ends before an order is done or due"},
});

}  // namespace

std::string verdict_text(const Verdict& verdict, const Run& run) {
  const auto errors = std::ranges::count(verdict.findings, Severity::error, &Diagnostic::severity);
  const auto accepted = std::ranges::count(verdict.findings, "accepted", &Diagnostic::code);
  const auto short_orders = std::ranges::count(verdict.findings, "short", &Diagnostic::code);
  const auto warnings = std::ssize(verdict.findings) - errors - accepted - short_orders;
  std::vector<std::string> counts;
  if (errors > 0) counts.push_back(counted(errors, "error"));
  if (accepted > 0) counts.push_back(counted(accepted, "late order") + " accepted");
  if (short_orders > 0) counts.push_back(counted(short_orders, "order") + " that scrap may leave short");
  if (warnings > 0) counts.push_back(counted(warnings, accepted + short_orders > 0 ? "other warning" : "warning"));
  if (errors > 0) return fmt::format("Not fit for release: {}.", listed(counts));
  return fmt::format("Fit for release: the plans are valid{}{}.",
                     run.has_results() ? " and every check is met" : ", but with no orders nothing was simulated",
                     counts.empty() ? "" : ", with " + listed(counts));
}

std::string findings_caption(Severity severity, std::string_view code, std::size_t count) {
  const std::string number = counted(static_cast<long long>(count), severity == Severity::error ? "error" : "warning");
  for (const auto& [known, meaning] : kMeaningsOfCodes) {
    if (known == code) return fmt::format("{}: {}", number, meaning);
  }
  // A database may hold a code from another version.
  return fmt::format("{} of the kind {}", number, code);
}

std::string hash_text(const std::string& hash) {
  return fmt::format("Hash of shop and plans: {} (this code changes when either of them does)", hash);
}

}  // namespace shoptwin
