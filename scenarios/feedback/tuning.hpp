#pragma once

/// The feedback loop's settings. None follows from theory: they were found by trial on the shops of
/// tools/bench/feedback.py, which is what to run after changing one.
namespace shoptwin::tuning {

// Which move is tried, in percent. The rest reorder lots.
inline constexpr int kRuleMoves = 4;
inline constexpr int kPlanMoves = 51;

// The chances within a move.
inline constexpr double kAimAtChain = 0.6;           ///< It begins at a visit of the critical chain.
inline constexpr double kArrivalsOverOrders = 0.5;   ///< Where the plans of both can change.
inline constexpr double kOnlyOneOrder = 0.7;         ///< Otherwise two.
inline constexpr double kManyOrders = 0.3;           ///< In a large shop one order alone changes too little.
inline constexpr double kWholePlan = 0.75;           ///< Another plan from the pool, not one setup on another machine.
inline constexpr double kWholeRouting = 0.1;         ///< The same for a routing, whose setups stand alone.
inline constexpr double kWholePlanOfArrivals = 0.5;  ///< The same for a part that arrives.
inline constexpr double kTakeSiblingsAlong = 0.2;    ///< Orders that share a plan can share changeovers.
inline constexpr double kAllSiblings = 0.5;
inline constexpr double kKeepSequences = 0.3;     ///< Those that fitted the old plans make machines wait for the new.
inline constexpr double kSwitchStrictness = 0.2;  ///< Between a preference and sequences.
inline constexpr double kSaveChangeover = 0.15;   ///< A lot goes next to one of its own kind.
inline constexpr double kPassBlocker = 0.6;       ///< It changes places with the lot that held it up.
inline constexpr double kNearestLot = 0.5;        ///< Otherwise with one up to `kFurthestLot` places away.
inline constexpr double kWholeOrder = 0.35;       ///< Its order's other turns move just as far.
inline constexpr double kEitherWay = 0.5;

// How far a move looks.
inline constexpr int kFurthestLot = 6;
inline constexpr int kAimsAtBlockedVisit = 4;
inline constexpr int kPlansCompared = 4;
inline constexpr int kMachinesCompared = 2;
inline constexpr double kOrdersForOneMore = 10;  ///< So "many" is up to a tenth of the orders.

// Annealing. Temperatures are shares of the first energy.
inline constexpr double kHottestStart = 0.015;
inline constexpr double kCoolestStartShare = 0.1;
inline constexpr double kCooling = 0.05;      ///< What is left of the temperature at the end.
inline constexpr int kMostEmptyMoves = 2000;  ///< A shop in which nothing can change would never spend its allowance.

// Tabu search. A move is not undone for a time between these, in lengths of the critical chain.
inline constexpr double kShortestTenure = 0.5;
inline constexpr double kLongestTenure = 2;
inline constexpr int kMostIdleSteps = 50;

// The slopes that energies add to an objective's plateaus.
inline constexpr double kWeightOfNearlyLast = 0.5;
inline constexpr double kWeightOfFlow = 0.02;
inline constexpr double kWeightOfShortfall = 2;
inline constexpr double kWeightOfSetup = 1e-6;

// Prices of a second.
inline constexpr double kIdleMachinePrice = 0.5;
inline constexpr double kMovingPrice = 0.25;
inline constexpr double kPriceOfTimeInMoney = 0.01;  ///< An hour, so that free machines are not wasted.

// Rounds.
inline constexpr int kRounds = 10;
inline constexpr int kPartsARound = 16;
inline constexpr int kPlansAPart = 24;
/// Under chance, each chain searches on a few draws of its own, and all winners meet on one set three times as large.
inline constexpr int kSearchReplications = 8;
inline constexpr int kJudgingReplications = 3 * kSearchReplications;

// What a run takes on the benchmarks' computer. The default effort is reckoned from these, not from a clock.
inline constexpr double kRunNs = 8000;
inline constexpr double kOperationNs = 420;
inline constexpr double kInstantNs = 230;
inline constexpr double kTaskNs = 70;
inline constexpr double kDefaultEffortNs = 16e9;  ///< Eight seconds on two cores.

}  // namespace shoptwin::tuning
