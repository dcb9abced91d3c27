#pragma once

#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// "2/3", or for "auto" the place in a Slurm job array, an MPI launch or both. Throws an InputError.
Shard shard_of(const std::string& typed);

/// shoptwin.db as shoptwin-2-of-3.db.
std::filesystem::path shard_database(const std::filesystem::path& database, Shard shard);

}  // namespace shoptwin
