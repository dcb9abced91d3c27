#include "scenarios/experiment/shards.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/money.hpp"

namespace shoptwin {
namespace {

std::string identity(const Study& study) {
  std::string text = fmt::format("{} {}", study.version, study.shard.value_or(Shard()).count);
  for (const Run& run : study.runs) text += sha256(run.variant.name + "\n" + scenario_text(run) + plans_text(run));
  return text;
}

void check_set(const std::vector<std::pair<std::string, Study>>& shards) {
  std::vector<std::string> identities;
  for (const auto& [file, study] : shards) {
    if (!study.shard)
      throw InputError::in_file(file,
                                "its latest study is a whole one, not a shard; name only files made by `run --shard`");
    identities.push_back(identity(study));
  }
  // The odd one out is the foreign one, wherever it stands.
  const auto votes = [&](const std::string& one) { return std::ranges::count(identities, one); };
  const std::size_t model = std::ranges::max_element(identities, {}, votes) - identities.begin();
  const int count = shards[model].second.shard.value_or(Shard()).count;
  std::vector<Diagnostic> errors;
  std::map<int, std::string> files;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    const std::string& file = shards[i].first;
    const Shard shard = shards[i].second.shard.value_or(Shard());
    std::string fault;
    if (identities[i] != identities[model]) {
      fault = fmt::format(
          "this shard, {}/{}, is foreign to this study: its scenario, seed, shard count or program version differ from "
          "those of {}; run it again in the same way as the others",
          shard.index, shard.count, shards[model].first);
    } else if (const auto [first, is_new] = files.try_emplace(shard.index, file); !is_new) {
      fault = fmt::format("shard {}/{} is repeated: it is also in {}; name it once", shard.index, count, first->second);
    }
    if (!fault.empty()) errors.push_back(InputError::in_file(file, fault).diagnostics[0]);
  }
  std::vector<std::string> missing;
  for (int index = 1; index <= count; ++index) {
    if (!files.contains(index)) missing.push_back(fmt::format("{}/{}", index, count));
  }
  if (!missing.empty()) {
    errors.emplace_back(Severity::error, Origin{},
                        fmt::format("shard {} {} missing; name every shard's database", listed(missing),
                                    missing.size() == 1 ? "is" : "are"));
  }
  if (!errors.empty()) throw InputError(errors);
}

}  // namespace

Study merge_shards(std::vector<std::pair<std::string, Study>> shards) {
  check_set(shards);
  Study whole = std::move(shards[0].second);
  whole.shard.reset();
  for (std::size_t s = 1; s < shards.size(); ++s) {
    for (std::size_t r = 0; r < whole.runs.size(); ++r) {
      Run& run = whole.runs[r];
      Run& part = shards[s].second.runs[r];
      if (part.stuck_in > 0 && (run.stuck_in == 0 || part.stuck_in < run.stuck_in)) {
        run.stuck_in = part.stuck_in;
        run.findings = part.findings;
      }
      run.results.add(std::move(part.results));
      if (run.stuck_in > 0) run.results = {};
    }
  }
  // Each shard knew only its own makespans.
  for (Run& run : whole.runs) run.paid_until = kNoTime;
  pay_alike(whole.runs);
  return whole;
}

}  // namespace shoptwin
