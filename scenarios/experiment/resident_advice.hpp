#pragma once

#include "scenarios/document/node.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// What one group did with one tool, as means over the replications, and whether the tool should stay in its magazine.
struct MagazineTool {
  enum class Advice {
    make_resident,
    is_resident,
    not_reloaded,    ///< No machine had to load it twice.
    too_few_copies,  ///< Its `count` would leave another machine without it.
    no_room,         ///< Some setup's other tools would no longer fit.
    no_gain,         ///< It could stay, but the trials found that no better.
  };

  ToolId tool;
  double lots = 0;
  double loads = 0;
  int pockets = 1;  ///< With its sisters.
  Advice advice = Advice::not_reloaded;
};

/// Which tools should stay in one group's magazines.
struct MagazineAdvice {
  GroupId machine;
  std::vector<MagazineTool> tools;  ///< Those that most lots need come first.
  int largest_setup = 0;            ///< In pockets, with the resident tools.
  int all_tools = 0;                ///< The pockets that would hold all the tools of its work at once.
  // The mean loads in the replications of the trial: as they were, and with the advice taken. Without any tool to make
  // resident, the latter is none.
  double loads_before = 0;
  std::optional<double> loads_after{};
  int first_loads = 0;  ///< To put the new resident tools in once. They are not among the `loads_after`.

  std::vector<ToolId> with(MagazineTool::Advice advice) const;
};

struct ResidentAdvice {
  std::vector<MagazineAdvice> magazines;  ///< Of the groups that keep their tools, and whose lots needed any.
  int trial_replications = 0;
  std::optional<Node> overlay{};  ///< It takes all the advice; none if nothing is to change.
};

/// The candidates are the tools that were loaded again and again, as far as pockets and copies allow. A resident tool
/// takes a pocket from all others, so its own loads do not say what it saves. Therefore the run's first few
/// replications are simulated again, up to five times, with more or fewer of the candidates resident.
ResidentAdvice resident_advice(const Run& run);

}  // namespace shoptwin
