#pragma once

#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// The study that a single run would have made, from all of its shards, each with the name of its file.
/// Throws an InputError that names a shard which is missing, repeated or of another study.
Study merge_shards(std::vector<std::pair<std::string, Study>> shards);

}  // namespace shoptwin
