#include "planner/search/progress.hpp"

namespace shoptwin {

UnitSet unit_set(const std::vector<int>& units) {
  UnitSet set;
  for (const int u : units) set.set(u);
  return set;
}

ProgressRules::ProgressRules(const SearchSpace& space) : space_(space), features_(space.feature_count) {
  for (int u = 0; u < space.size(); ++u) {
    const Unit& unit = space.units[u];
    earlier_.push_back(unit_set(unit.earlier));
    optional_[u] = unit.one_of >= 0;
    impossible_[u] = unit.choices.empty();
    watched_[u] = unit.feature >= 0 || unit.removes_grip || !unit.bonds.empty();
    if (unit.feature >= 0) features_[unit.feature].set(u);
  }
  for (const auto& group : space.one_of) alternatives_.push_back(unit_set(group));
  for (const auto& bond : space.bonds) bonds_.push_back(unit_set(bond));
  for (const Clamping& clamping : space.part.clampings) {
    auto& [after, before] = after_and_before_.emplace_back();
    for (const OperationId id : space.part.operations.ids()) {
      const auto is_it = [&](OperationId other) { return other == id; };
      after[id.index()] = static_cast<bool>(clamping.waits_for(is_it));
      before[id.index()] = static_cast<bool>(clamping.lost_to(is_it));
    }
  }
}

bool ProgressRules::skip(Progress& progress, const UnitSet& units) const {
  const UnitSet open = units & ~progress.settled & ~impossible_;
  if (open.none()) return true;
  if ((open & ~optional_).any()) return false;
  progress.settled |= open;
  for (const UnitSet& group : alternatives_) {
    if ((group & open).any() && (group & ~progress.settled).none()) return false;
  }
  return true;
}

std::optional<Progress> ProgressRules::end_setup(Progress progress) const {
  for (const UnitSet& bond : bonds_) {
    if ((bond & progress.cut).any() && !skip(progress, bond)) return std::nullopt;
  }
  return progress;
}

std::optional<Progress> ProgressRules::begin_setup(Progress progress, const Station& station) const {
  if (!station.in_turn) return progress;
  const auto& [after, before] = after_and_before_[station.clamping];
  if ((before & progress.cut).any() || !skip(progress, after)) return std::nullopt;
  return progress;
}

std::optional<Progress> ProgressRules::cut(Progress progress, int unit) const {
  if (progress.settled[unit] || !skip(progress, earlier_[unit])) return std::nullopt;
  progress.settled.set(unit);
  progress.cut[unit] = watched_[unit];
  if (const int group = space_.units[unit].one_of; group >= 0) progress.settled |= alternatives_[group];
  return progress;
}

}  // namespace shoptwin
