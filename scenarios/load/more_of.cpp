#include "scenarios/load/more_of.hpp"

#include "scenarios/document/limits.hpp"
#include "scenarios/document/value.hpp"

namespace shoptwin {

Node overlay_with_more(const Scenario& scenario, const char* section, const std::string& name, int more) {
  // The scenario has been read without errors.
  Problems none;
  const Value entry = Value(&scenario.document.root(), none)[section][name];
  const auto raised = [&](const Value& count, const std::string& key) {
    return Node::of(std::to_string(count.whole(0, limits::kCount).value_or(1) + more)).as(key);
  };
  std::vector<Node> keys{raised(entry["count"], "count")};
  std::vector<Node> dates;
  for (const Value& count : entry["count_from"].entries()) dates.push_back(raised(count, count.key()));
  if (!dates.empty()) keys.push_back(Node::map(std::move(dates)).as("count_from"));
  return Node::map({Node::map({Node::map(std::move(keys)).as(name)}).as(section)});
}

}  // namespace shoptwin
