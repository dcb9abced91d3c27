#pragma once

#include "planner/core/random_stream.hpp"

namespace shoptwin {

/// What a random sample is for; part of its key. New purposes go at the end, or every stored run's samples would
/// change.
enum class Purpose : std::uint64_t {
  machine_setup,
  fixture_setup,
  operation_setup,
  family_change,
  lot_time,
  machine_load,
  fixture_load,
  replacement,
  tool_change,
  cut,
  scrap,
  move,
  failure,
  repair,
  gap,
  part,
  order,
  stream,
  needs_rework,
  rework,
  wait,
  own_move,
  load_work,
  pallet_change,
  inspection,
  wait_left,
  pace,
  mount,
  tool_load,
  prove_out,
  preparation,
  indexing,
};

constexpr std::uint64_t key_for(std::uint64_t owner, Purpose purpose, std::int64_t number = 0) {
  constexpr std::uint64_t kMostPurposes = 32;
  return subkey(owner, static_cast<std::uint64_t>(number) * kMostPurposes + static_cast<std::uint64_t>(purpose));
}

}  // namespace shoptwin
