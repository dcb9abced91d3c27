#pragma once

#include <cstddef>

/// What input may not exceed; docs/limits.md lists these for users. The limits of a run are in sim/model/shop.hpp.
namespace shoptwin::limits {

inline constexpr std::size_t kScenarioBytes = std::size_t{12} << 20;  ///< All YAML files of a scenario together.
inline constexpr std::size_t kTableBytes = std::size_t{64} << 20;
inline constexpr std::size_t kSheetBytes = std::size_t{256} << 20;  ///< One part of a workbook, unpacked.
inline constexpr std::size_t kTableRows = 500'000;
inline constexpr std::size_t kTableCells = 20'000'000;
inline constexpr std::size_t kLogBytes = std::size_t{256} << 20;  ///< These three are for the table `actuals`.
inline constexpr std::size_t kLogRows = 2'000'000;
inline constexpr std::size_t kLogCells = 40'000'000;
inline constexpr int kLogYears = 10;
inline constexpr std::size_t kLogSteps = 10'000;  ///< Of one part, each counted once for each of its machines.
inline constexpr std::size_t kNameBytes = 250;
inline constexpr std::size_t kNesting = 50;
inline constexpr std::size_t kValues = 2'000'000;  ///< In one file, with its aliases expanded.
inline constexpr std::size_t kExpandedBytes = std::size_t{128} << 20;
inline constexpr std::size_t kIncludeDepth = 20;
inline constexpr std::size_t kFiles = 1000;
inline constexpr int kOperations = 2000;
inline constexpr double kChoices = 1e6;     ///< Of a part: operations by machines by clampings by tools.
inline constexpr int kCount = 10'000;       ///< Machine groups; and machines, copies or people of one kind.
inline constexpr int kDirections = 30'000;  ///< Of a part.
inline constexpr int kToolsInSet = 1000;
inline constexpr int kSisters = 1000;
inline constexpr int kPool = 1000;  ///< The pallets of one machine,
inline constexpr int kFaces = 100;  ///< and the faces of one tombstone.
inline constexpr int kMachines = 100'000;
inline constexpr int kQuantity = 100'000'000;
inline constexpr int kLeadDays = 1000;
/// An order with this priority or a higher one is a rush order, and `promise` never puts a new order ahead of it.
inline constexpr int kRushPriority = 900'000'000;
inline constexpr double kLeastEfficiency = 1;  ///< In percent.
inline constexpr double kMostEfficiency = 1000;
inline constexpr double kLeastTimeFactor = 0.01;
inline constexpr double kMostTimeFactor = 100;
inline constexpr double kMostPremium = 1000;
inline constexpr double kLeastWeight = 0.001;
inline constexpr double kMostWeight = 1e6;
inline constexpr double kArrivals = 2e7;
inline constexpr std::size_t kForecastOrders = 500'000;
inline constexpr double kMostScale = 100'000;  ///< Of `demand`, in percent.
inline constexpr double kCuts = 5e8;
inline constexpr int kReplications = 100'000;
inline constexpr double kResultRows = 5e7;
inline constexpr std::size_t kVariants = 1000;
inline constexpr std::size_t kOptions = 60;
inline constexpr std::size_t kQuantitiesQuoted = 12;
inline constexpr std::size_t kCurrencyBytes = 12;

}  // namespace shoptwin::limits
