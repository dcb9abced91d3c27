// What the expansion of a CAD part leaves for the rest of the program to know.
#include "planner/core/words.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

constexpr std::string_view kUnmachinedCode = "unmachined";
constexpr std::string_view kOutdatedCode = "outdated-correction";

/// One that is named after its feature came from the model, and cuts only the part of that which can be reached.
bool has_own_operation(const Product& part, const std::string& feature) {
  return std::ranges::any_of(part.operations, [&](const Operation& one) {
    const bool is_from_model =
        std::ranges::any_of(one.features, [&](const std::string& name) { return one.name.starts_with(name + "-"); });
    return !is_from_model && contains(one.features, feature);
  });
}

}  // namespace

void read_cad_record(Reading& reading, const Value& entry, PartId part) {
  const Value written = entry["from_cad"];
  if (!written) {
    for (const char* key : {"solid", "material", "allowance", "stock", "features", "accept_faces"}) {
      if (!entry["cad"]) entry[key].warn_of_no_effect("without `cad`; name the part's STEP file, or remove this");
    }
    return;
  }
  const Product& product = reading.shop.parts[part];
  CadRecord& record = reading.scenario.cad_records[part];
  record.file = written.with_keys("from_cad")["file"].text().value_or("");
  record.material = written["material"].text().value_or("");
  record.stock = written["stock"].text().value_or("");
  record.stock_kg = written["stock_kg"].number(0, kMostMoney).value_or(0);
  record.stock_cost = written["stock_cost"].number(0, kMostMoney);
  record.too_large = written["too_large"].text().value_or("");
  const auto note = [&](std::string_view code, const std::string& message) {
    record.findings.emplace_back(Severity::warning, entry.node().key_origin(),
                                 fmt::format("part {}: {}", product.name, message), std::string(code));
  };
  std::vector<std::string> accepted;
  for (const Value& item : entry["accept_faces"].items()) accepted.push_back(item.text().value_or(""));
  for (const Value& feature : written["unmachined"].entries()) {
    if (contains(accepted, feature.key()) || has_own_operation(product, feature.key())) continue;
    record.unmachined.push_back(feature.key());
    note(kUnmachinedCode,
         fmt::format("{0} is unmachined: {1}; add an operation with `feature: {0}`, or list it under `accept_faces`",
                     feature.key(), feature.text().value_or("")));
  }
  for (const Value& code : written["findings"].entries()) {
    for (const Value& message : code.items()) note(code.key(), message.text().value_or(""));
  }
  for (const Value& item : written["missing_tools"].items()) record.missing_tools.push_back(item.text().value_or(""));
  if (!record.missing_tools.empty()) {
    note("missing-tool",
         fmt::format("the shop lists no fitting tool for some cuts, so the plan counts on {} that {} missing: {}; buy "
                     "{}, or list yours under `tools` with their `kind` and `diameter`",
                     counted(count_of(record.missing_tools), "standard tool"),
                     record.missing_tools.size() == 1 ? "is" : "are", listed(record.missing_tools, "and", 30),
                     record.missing_tools.size() == 1 ? "it" : "them"));
  }
}

Findings cad_findings(const Scenario& scenario, const std::vector<PartId>& parts) {
  Findings findings;
  for (const auto& [part, record] : scenario.cad_records) {
    if (contains(parts, part)) findings.insert(findings.end(), record.findings.begin(), record.findings.end());
  }
  return findings;
}

bool leaves_work_out(const Diagnostic& finding) {
  return finding.code == kUnmachinedCode || finding.code == kOutdatedCode;
}

}  // namespace shoptwin
