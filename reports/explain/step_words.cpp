#include "reports/explain/step_words.hpp"

#include <fmt/core.h>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

/// A step's name, less what only repeats its number: a table tells two steps of one name apart by that.
std::string name_without_number(const Product& part, OperationId id) {
  const std::string& name = part.operations[id].name;
  const int number = part.operations[id].number.value_or(-1);
  const std::string ending = fmt::format(" ({})", number);
  return name == fmt::format("op{}", number) ? ""
         : name.ends_with(ending)            ? name.substr(0, name.size() - ending.size())
                                             : name;
}

}  // namespace

int step_number_of(const Product& part, const Plan& plan, int setup) {
  return part.operations[plan[setup].cuts.front().operation].number.value_or(setup + 1);
}

std::string description_of(const Product& part, const Setup& setup) {
  constexpr std::size_t kMostOperations = 3;
  std::vector<std::string> operations;
  for (const Cut& cut : setup.cuts) operations.push_back(name_without_number(part, cut.operation));
  return listed(operations, "and", kMostOperations);
}

}  // namespace shoptwin
