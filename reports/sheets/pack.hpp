#pragma once

#include "reports/sheets/sheets.hpp"
#include "scenarios/experiment/dispatch_lists.hpp"

namespace shoptwin {

/// What is asked of a release pack.
struct PackRequest {
  int days = kDefaultPackDays;
  std::vector<GroupId> machines;     ///< Empty: all, and the findings too.
  std::vector<std::string> notes{};  ///< Warnings that the planner wants beside the verdict.
};

/// What a picture of a setup shows. It points into the scenario.
struct SetupView {
  const CadPart* part = nullptr;
  const process::PlannedClamping* clamping = nullptr;  ///< Null for one that the user wrote.
  bool is_on_lathe = false;
  int direction = 0;                       ///< Of its first operation.
  std::map<int, int> number_of_feature{};  ///< Those that are cut here, with the number of their first operation.
  std::set<int> earlier_features{};        ///< Those that earlier setups have worked on.
  std::set<int> unmachined_features{};
};

/// How a setup is done.
struct SetupCard {
  std::string title;  ///< "housing, setup 1 of 2".
  std::vector<std::pair<std::string, std::string>> facts;
  Sheet cuts;
  Sheet tools;
  std::optional<SetupView> view{};
  bool tools_say_more = false;  ///< Than `cuts` does: it has a tool set, sisters or a resident tool.
};

/// A work centre's part of the pack.
struct PackCentre {
  std::string name;
  std::optional<Sheet> list;  ///< None if nothing was simulated.
  std::string until;
  std::vector<SetupCard> cards;
  Sheet station{};              ///< In a pool, a row for each lot's turn at the loading station.
  Sheet tool_moves{};           ///< A row for each changeover that takes tools out of a magazine or puts any in.
  std::string magazine_note{};  ///< What those rows assume.
};

/// What the release pack says, on a page and in a workbook alike.
struct Pack {
  std::string name;
  bool ok = false;
  std::string verdict;
  std::string hash;  ///< Its beginning.
  std::vector<PackCentre> centres;
  std::vector<Sheet> findings;  ///< And last, what it was made from.
  std::string notes{};          ///< They stand beside the verdict, wherever that does.
};

/// The notes are repeated on each page, and must leave room for the rest.
inline constexpr std::size_t kLongestPackNotes = 600;
inline constexpr const char* kAllCentres = "All work centres";
inline constexpr const char* kListNote =
    "Times are averages, without breakdowns or scrap; on the floor they will vary.";

Pack pack_of(const Study& study, const PackRequest& request);

Sheet station_sheet(const Run& run, const DispatchList& list);
Sheet tool_moves_sheet(const Run& run, const DispatchList& list);
/// What the group's magazines hold at the start, and what `tool_moves_sheet` leaves out.
std::string magazine_note(const Run& run, const DispatchList& list);
/// "2 of 3"; empty for an order's only lot, and for one that is made again.
std::string lot_text(const Order& order, int lot);
/// Without the year, which the page's head has.
Cell without_year(Cell cell);

/// `machine` does the setup, and may be an alternate. `users` are the orders that it is for.
SetupCard setup_card(const Run& run, const PlanEntry& entry, int setup, GroupId machine,
                     const std::vector<std::string>& users);
/// Whether its card would say more than a row of a dispatch list does.
bool is_worth_a_card(const Run& run, const PlanEntry& entry, int setup);

}  // namespace shoptwin
