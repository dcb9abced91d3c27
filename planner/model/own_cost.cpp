#include "planner/model/own_cost.hpp"

#include <algorithm>
#include <numeric>

namespace shoptwin {
namespace {

double in_hours(double time_s) { return time_s / seconds(std::chrono::hours(1)); }

}  // namespace

double OwnCost::total() const { return std::accumulate(lines.begin(), lines.end(), 0.0); }

void OwnCost::add_machine_time(const MachineGroup& machine, Activity activity, double time_s) {
  const bool is_changeover = activity == Activity::changeover;
  (is_changeover ? changeover_s : work_s) += time_s;
  (*this)[is_changeover ? CostLine::setup : CostLine::run] += in_hours(time_s * machine.hourly_rate);
  (*this)[CostLine::overhead] += in_hours(time_s * machine.overhead_rate);
}

void OwnCost::add_person_time(const Equipment& equipment, CrewId crew, Activity activity, double time_s) {
  (*this)[activity == Activity::changeover ? CostLine::setup : CostLine::labour] +=
      in_hours(time_s * equipment.wage_of(crew));
}

void OwnCost::add_cutting(const Tool& tool, double time_s) {
  if (tool.life) (*this)[CostLine::tool_wear] += time_s * tool.price / seconds(*tool.life);
}

void OwnCost::add_purchase(const SupplierPrice& price, double pieces) {
  if (pieces > 0) (*this)[CostLine::outside] += std::max(price.for_lot_at_least, pieces * price.for_piece);
}

void OwnCost::add_material(const Part& part, double pieces_begun) {
  (*this)[CostLine::material] += pieces_begun * part.material_cost.value_or(0);
}

void OwnCost::add(const OwnCost& more, double times) {
  for (std::size_t line = 0; line < lines.size(); ++line) lines[line] += times * more.lines[line];
  changeover_s += times * more.changeover_s;
  work_s += times * more.work_s;
}

}  // namespace shoptwin
