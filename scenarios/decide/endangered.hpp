#pragma once

#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// An order, or a stream of arrivals, that a new order endangers, with its figures in the scenario's own replications.
struct Endangered {
  std::string name;
  const Order* order = nullptr;  ///< Null for a stream.
  std::optional<double> on_time_before;
  std::optional<double> on_time_after;
  std::optional<double> delay_s;  ///< None for a stream, and for an order that may never be done.
};
/// By the order that a promise books. Those that were safe come first, and then the longest delays.
std::vector<Endangered> endangered_by(const Study& study);

}  // namespace shoptwin
