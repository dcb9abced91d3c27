// Reads --shard: "2/3", or for "auto" the place in a Slurm job array, in an MPI launch or in both.
#include "scenarios/document/spelling.hpp"
#include "tools/api/syntax/values.hpp"

namespace shoptwin::api {
namespace {

std::optional<int> whole(std::string_view text) {
  return all_digits(text) && text.size() <= 4 ? std::optional(std::stoi(std::string(text))) : std::nullopt;
}

std::optional<int> variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && all_digits(value) && std::string_view(value).size() <= 9 ? std::optional(std::stoi(value))
                                                                                      : std::nullopt;
}

/// `tasks` is the size of the whole study's array, if the user has given it.
std::optional<Shard> array_place(std::optional<int> tasks) {
  const auto id = variable("SLURM_ARRAY_TASK_ID");
  if (!id) return std::nullopt;
  if (tasks) return Shard{*id, *tasks};
  const int first = variable("SLURM_ARRAY_TASK_MIN").value_or(1);
  const int step = std::max(1, variable("SLURM_ARRAY_TASK_STEP").value_or(1));
  const auto last = variable("SLURM_ARRAY_TASK_MAX");
  const int spanned = last ? (*last - first) / step + 1 : 0;
  const int count = variable("SLURM_ARRAY_TASK_COUNT").value_or(spanned);
  // Slurm tells a task only of its own submission, so these would pass for a whole study.
  if (first > 1 || count == 1 || (last && count != spanned)) {
    throw InputError(
        "--shard auto needs a whole job array, like --array=1-8, and this is only some of one; to repeat single tasks, "
        "give the array's size, like --shard auto/8, or SHARDS=8 for shoptwin.sbatch");
  }
  return Shard{(*id - first) / step + 1, count};
}

/// Linking a real MPI is not possible beside SimGrid, which has its own; the launchers' variables are enough.
std::optional<Shard> launch_place() {
  for (const auto& [rank, size] : {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                   {"PMI_RANK", "PMI_SIZE"},
                                   {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}) {
    if (const auto place = variable(rank), count = variable(size); place && count) return Shard{*place + 1, *count};
  }
  return std::nullopt;
}

Shard shard_of(const std::string& typed) {
  constexpr int kMost = 9999;
  const auto valid = [](Shard shard) { return shard.index >= 1 && shard.index <= shard.count && shard.count <= kMost; };
  const std::optional<int> tasks = typed.starts_with("auto/") ? whole(typed.substr(typed.find('/') + 1)) : std::nullopt;
  if (typed == "auto" || tasks) {
    const Shard outer = array_place(tasks).value_or(Shard());
    const Shard inner = launch_place().value_or(Shard());
    if ((array_place(tasks) || (launch_place() && !tasks)) && valid(outer) && valid(inner)) {
      return {(outer.index - 1) * inner.count + inner.index, outer.count * inner.count};
    }
    throw InputError(
        "--shard auto finds no place in a Slurm job array or under mpirun; start it from one of them, or give --shard "
        "I/N");
  }
  const std::size_t slash = std::min(typed.find('/'), typed.size());
  const Shard shard{whole(typed.substr(0, slash)).value_or(0),
                    whole(typed.substr(std::min(slash + 1, typed.size()))).value_or(0)};
  if (!valid(shard))
    throw InputError(fmt::format("--shard: {} is not I/N with I from 1 to N and N up to {}; write it like 2/3",
                                 in_quotes(typed), kMost));
  return shard;
}

}  // namespace

void read_value(const std::string& /*flag*/, const std::string& text, ShardChoice& value) {
  value = {shard_of(text), text.starts_with("auto")};
}

std::string value_text(const ShardChoice& value) {
  return value.is_automatic ? "auto" : fmt::format("{}/{}", value.place.index, value.place.count);
}

}  // namespace shoptwin::api
