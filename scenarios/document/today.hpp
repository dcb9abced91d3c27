#pragma once

#include "scenarios/document/node.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

/// A scenario's time zone by its name; nothing if there is none of that name.
std::optional<cctz::time_zone> zone_named(const std::string& name);

/// The date in a zone when the program first asked, so that a study that runs past midnight keeps one start.
LocalDate today_in(const cctz::time_zone& zone);

/// The scenario with a `start` like "today 06:00" as that date in its own time zone.
Node with_today_as_date(const Node& scenario);

}  // namespace shoptwin
