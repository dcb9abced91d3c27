#pragma once

#include <chrono>
#include <cstdint>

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
inline constexpr double kShareTools = 0.4;        ///< Where tools are loaded, it goes next to one with many of its own.
inline constexpr double kPassBlocker = 0.6;       ///< It changes places with the lot that held it up.
inline constexpr double kNearestLot = 0.5;        ///< Otherwise with one up to `kFurthestLot` places away.
inline constexpr double kWholeOrder = 0.35;       ///< Its order's other setups move just as far.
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

// The slopes that energies add to an objective's plateaus.
inline constexpr double kWeightOfNearlyLast = 0.5;
inline constexpr double kWeightOfFlow = 0.02;
inline constexpr double kWeightOfHarm = 2;
inline constexpr double kWeightOfSetup = 1e-6;

// Prices of a second, for the planner.
inline constexpr double kIdleMachinePrice = 0.5;
inline constexpr double kMovingPrice = 0.25;
inline constexpr double kPriceOfTimeInMoney = 0.01;  ///< An hour, so that free machines are not wasted.

// Planning again.
inline constexpr int kPartsInFirstRound = 200;
inline constexpr int kPartsARound = 16;
inline constexpr int kPlansAtFirst = 4;
inline constexpr int kPlansLater = 2;
inline constexpr int kPlansAPart = 24;
inline constexpr int kNextCheapestRoutes = 2;
inline constexpr double kShareForCheapRoutes =
    0.1;  ///< Of all evaluations, for putting orders on their cheapest routes.
/// The planner's effort is this over the cube of a part's operations, up to those of a large part.
inline constexpr double kPlanningEffort = 1500;
inline constexpr double kMostPlanningEffort = 0.05;
inline constexpr int kLargePart = 70;

// The surrogate model.
inline constexpr auto kHoursLaidBeyond = std::chrono::days(30);
inline constexpr int kMeasuredReplications = 8;
inline constexpr double kLeastSpread = 0.02;  ///< Of visits' lengths, for a wait per changeover to be fitted.
inline constexpr std::size_t kLeftoversAGroup = 512;
/// So that a surrogate run can number the most machines that a shop may have.
inline constexpr int kMostLotsInACharge = 10;

// Tabu search. A move is not undone for a time between these, in lengths of the critical path.
inline constexpr double kShortestTenure = 0.3;
inline constexpr double kLongestTenure = 1.6;
inline constexpr int kMostIdleSteps = 50;
/// The search returns to its best after so many moves without a gain, for each step of the surrogate model.
inline constexpr std::int64_t kStepsBeforeReturn = 40;
inline constexpr int kMembersTried = 4;
inline constexpr std::size_t kFurthestOnPath = 30;
/// It goes on for as long as the floor's makespan is within this factor of its own.
inline constexpr double kBorneOut = 1.02;
inline constexpr double kRoundsBeforePath = 0.5;  ///< As a share of all, where there are plans to choose from.

// The evolution strategy. A pace is the mean time from one setup of a lot to the next.
inline constexpr double kOrderMutation = 7;         ///< In paces, at most: of all its dates together,
inline constexpr double kSetupMutation = 2.5;       ///< and of each.
inline constexpr double kLastMutationShare = 0.15;  ///< What is left of them at the end.
inline constexpr double kDateStep = 0.025;          ///< The share of a mutation that is kept, at the usual blame.
inline constexpr double kFavourStep = 0.02;
inline constexpr double kReachInPaces = 60;  ///< How long after an order is done others may still feel it.
inline constexpr std::size_t kCreditSlices = 256;
inline constexpr double kMostBlame = 3;  ///< In multiples of the usual.
inline constexpr int kPairsToWarmUp = 4;
inline constexpr double kFollowingShare = 0.05;  ///< Of the way to the latest value, for running means.
inline constexpr std::uint32_t kSurrogateRunsOfFirstDates = 8;
inline constexpr double kRoundsOfFreshDates = 0.5;  ///< As a share of all.
inline constexpr double kChoosingUntil = 0.7;       ///< Of the search. In the rest the dates settle to the plans.
/// At most. Twice this must pass the first disfavour, or no other plan is ever tried.
inline constexpr double kFavourMutation = 0.3;
inline constexpr int kPlansAnOrder = 6;
inline constexpr double kFirstDisfavour = 0.5;
inline constexpr double kMostDisfavour = 1;

// The search that keeps tools in. Its temperatures are shares of the usual rise in energy. After a
// change here, run tools/bench/tool_switching.py.
inline constexpr double kToolsHottest = 0.12;
inline constexpr double kToolsCoolestShare = 0.3;
inline constexpr double kToolsCooling = 0.3;  ///< What is left of the temperature at the end.
inline constexpr int kMovesAtOneTemperature = 8;
inline constexpr int kMovesToMeasure = 200;     ///< For the usual rise,
inline constexpr double kShareToMeasure = 0.1;  ///< but no more than this of the allowance.
inline constexpr int kPartnersCompared = 6;
inline constexpr double kAimAtTools = 0.8;  ///< The setup that moves can be on a group that loads tools.
inline constexpr double kToOtherGroup = 0.25;
inline constexpr double kExchangeGroups = 0.5;
inline constexpr double kAnywhereInLine = 0.6;  ///< Otherwise its partner is up to `kFurthestLot` places away.
inline constexpr double kTurnRound = 0.35;      ///< The setups between the two go in the opposite order.
inline constexpr double kChangePlaces = 0.15;   ///< In the rest of the moves, the partner goes in front of them.
inline constexpr double kMovesAlone = 0.2;      ///< The order's other setups keep their dates.
inline constexpr double kMovesWithAll = 0.3;    ///< Otherwise only those that load no tools move too.
inline constexpr double kPlayAnyway = 0.1;      ///< A move that adds tool loads may still help an urgent order.
/// What a second of changeover on every machine is charged, as a share of what a second's delay of all orders costs.
inline constexpr double kChangeoverInMakespan = 1;
inline constexpr double kChangeoverInOtherObjectives = 0.1;
inline constexpr double kFineForLateness = 1;      ///< For a second of lateness past the guard, in the same terms.
inline constexpr double kShareForTools = 0.85;     ///< Of each round that it takes part in.
inline constexpr double kRoundsBeforeTools = 0.7;  ///< The share of the rounds that pass without it.
/// It takes part from the first round if loading tools takes this share of the open time in which a group does not cut.
inline constexpr double kMostlyLoadingTools = 0.6;

// Shadow prices.
inline constexpr int kPricedPeriods = 16;
inline constexpr int kPairsBetweenPrices = 8;
inline constexpr double kPriceFollowing = 0.05;
inline constexpr double kPriceStep = 0.3;
inline constexpr double kStaying = 0.98;  ///< Times the cost of what an order began with.
inline constexpr double kStayingWithAdvice = 0.8;

// The objectives on the surrogate model.
inline constexpr double kWeightOfSurrogateFlow = 0.02;
inline constexpr double kNearlyLastInPaces = 1;    ///< An order that ends so long before the last counts 1/e as much.
inline constexpr double kLateOrderInPaces = 10;    ///< What one late order is worth,
inline constexpr double kLatenessStepInPaces = 1;  ///< of which half is reached when it is so late.
inline constexpr double kTardinessBesideLate = 0.05;
inline constexpr double kSlopeSpanInPaces = 1;
inline constexpr double kFirstFine = 0.1;
inline constexpr double kFineStep = 1.005;
inline constexpr double kFineRange = 100;
inline constexpr double kShareOfLateness = 0.95;  ///< Of the baseline's, above which the fine rises.

// Under chance, each stretch on the floor has a few replications of its own, and all winners meet on one larger set. A
// shop with more operations than a small one gets fewer of each.
inline constexpr int kSearchReplications = 8;
inline constexpr int kJudgingReplications = 3 * kSearchReplications;
inline constexpr int kMeanRace = 5;  ///< The replications that a candidate lasts in a stretch.
inline constexpr double kSmallShopOperations = 400;

// Taking changes back, as shares of the objective.
inline constexpr double kNoGainUnderChance = 0.001;
inline constexpr double kClearGain = 0.02;
inline constexpr std::size_t kFinalists = 4;
inline constexpr double kRoundsOnAdvisedPlans = 0.5;  ///< As a share of all.

// Sharing out the effort, in evaluations.
inline constexpr int kRounds = 10;
inline constexpr int kChains = 2;
inline constexpr int kMoreChains = 8;
inline constexpr double kShortestRound = 40;
inline constexpr double kShortestStretch = 3;
inline constexpr double kLongestStretch = 100'000;
inline constexpr int kEvaluationsForOneBack = 25;
inline constexpr int kMostTakenBack = 100;
inline constexpr double kLeastEffort = 2000;
inline constexpr double kEffortAPair = 300;  ///< Of operations.
inline constexpr double kFewestEvaluations = 40;
inline constexpr double kMostEvaluations = 2e6;
/// The floor's share of a round is the evaluations for each setup over one of these, within the two bounds.
inline constexpr double kTriesWithoutChance = 2000;
inline constexpr double kTriesUnderChance = 200;
inline constexpr double kTinyShopSetups = 60;
inline constexpr double kLeastShare = 0.05;
inline constexpr double kMostOnFloor = 0.5;
// The same under a time limit.
inline constexpr double kShareOfTimeForRounds = 0.98;
inline constexpr double kShareForPlans = 0.25;
inline constexpr double kRoundsForFirstPlans = 3;

// What things take on the benchmarks' computer. The default effort is reckoned from these, not from a clock.
inline constexpr double kSurrogateStepNs = 1000;
inline constexpr double kSurrogateSetupNs = 200;
inline constexpr double kGraphNodeNs = 60;
inline constexpr std::int64_t kLookNs = 20;  ///< At one setup's tools.
inline constexpr std::int64_t kToolMoveNs = 250;
inline constexpr std::int64_t kFillingSetupNs = 60;
inline constexpr double kDefaultEffortNs = 16e9;
inline constexpr double kEffortForMoreChainsNs = 60e9;

}  // namespace shoptwin::tuning
