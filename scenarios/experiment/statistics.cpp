#include "scenarios/experiment/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/core/distributions.hpp"

namespace shoptwin {
namespace {

double t_975(int degrees) {
  static std::map<int, double> known;
  const auto [entry, is_new] = known.try_emplace(degrees);
  if (is_new) entry->second = student_t_quantile(degrees, 0.975);
  return entry->second;
}

}  // namespace

bool Estimate::differs_from_zero() const { return mean && std::abs(*mean) > ci95.value_or(0) + 1e-9; }

Estimate estimate(std::span<const double> values, Gaps gaps) {
  // Counting from the first value makes the mean of equal values exactly that value, and their spread exactly 0.
  int count = 0;
  double first = 0;
  double sum = 0;
  for (const double value : values) {
    if (std::isnan(value) && gaps == Gaps::spoil) return {};
    if (std::isnan(value)) continue;
    if (count++ == 0) first = value;
    sum += value - first;
  }
  if (count == 0) return {};
  const double mean = first + sum / count;
  if (count == 1) return {mean, {}};
  double squares = 0;
  for (const double value : values) squares += std::isnan(value) ? 0 : (value - mean) * (value - mean);
  return {mean, t_975(count - 1) * std::sqrt(squares / (count - 1) / count)};
}

std::pair<double, double> wilson_interval(int hits, int trials) {
  constexpr double kZ = 1.959963984540054;
  const double centre = (hits + kZ * kZ / 2) / (trials + kZ * kZ);
  const double half =
      kZ / (trials + kZ * kZ) * std::sqrt(static_cast<double>(hits) * (trials - hits) / trials + kZ * kZ / 4);
  return {hits == 0 ? 0 : centre - half, hits == trials ? 1 : centre + half};
}

double percentile(std::vector<double> values, double share) {
  const auto rank = static_cast<std::ptrdiff_t>(std::ceil(share * static_cast<double>(values.size()) - 1e-9));
  const auto place = values.begin() + std::max<std::ptrdiff_t>(rank, 1) - 1;
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace shoptwin
