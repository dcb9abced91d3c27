// The people that a step needs in place of its machine's, or besides them.

#include <fmt/format.h>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// Each crew once. A cell of a table may name several.
std::vector<CrewId> read_skill(const Reading& reading, const Value& list) {
  std::vector<CrewId> crews;
  for (const Value& item : list.items()) {
    for (const CrewId crew :
         ids_in<CrewId>(item.text().value_or(""), item.origin(), reading.crews, reading.problems())) {
      if (!contains(crews, crew)) crews.push_back(crew);
    }
  }
  return crews;
}

int people_in(const Shop& shop, const std::vector<CrewId>& crews) {
  int people = 0;
  for (const CrewId crew : crews) people += shop.crews[crew].count;
  return people;
}

void check_people(const Shop& shop, const Value& people, const Operation& operation) {
  for (const MachineOption& on : operation.machines) {
    const MachineGroup& group = shop.machines[on.machine];
    const std::vector<CrewId>& crews = operation.crew.empty() ? group.crew : operation.crew;
    if (crews.empty()) {
      return people.refuse(
          fmt::format("needs a `crew`, and neither the step nor {} has one; name one, or remove this", group.name));
    }
    if (people_in(shop, crews) >= operation.people) continue;
    std::vector<std::string> names;
    for (const CrewId crew : crews) names.push_back(shop.crews[crew].name);
    return people.refuse(fmt::format("is more than the {} in {}; raise the crew's `count`, or ask for fewer",
                                     people_in(shop, crews), listed(names)));
  }
}

}  // namespace

void read_skills(const Reading& reading, const Value& step, Operation& operation) {
  const std::size_t errors = reading.problems().errors();
  operation.prepare_time = step["prepare_time"].random_duration();
  operation.crew = read_skill(reading, step["crew"]);
  operation.setup_crew = read_skill(reading, step["setup_crew"]);
  operation.crew_size = people_in(reading.shop, operation.crew);
  operation.people = step["people"].whole(1, limits::kCount).value_or(1);
  if (operation.people > 1 && errors == reading.problems().errors())
    check_people(reading.shop, step["people"], operation);
}

}  // namespace shoptwin
