#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/import/open_table.hpp"
#include "scenarios/import/written_period.hpp"

namespace shoptwin {

/// One of the different texts that name a period in a table of demand.
struct PeriodText {
  std::string text;
  Origin origin;
  std::optional<WrittenPeriod> period{};
};

/// Reads the texts together, because each can settle what another leaves open: the order of day and month, the
/// language, whether 27 is a year, and whether dates stand for weeks or months. Afterwards each `period` has a kind and
/// a number, and a year unless it was written without one. One that cannot be read gets an error, and is left empty.
///
/// `kind` is what the header of a column of periods says that they are.
void settle_periods(OpenTable& table, std::vector<PeriodText>& texts, std::optional<DemandPeriod::Kind> kind);

}  // namespace shoptwin
