#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// The run's shop with `demand.scale` multiplied by a factor, so that the firm orders come off the new number of
/// pieces. It has the run's plans and no results. Throws an InputError if that shop passes a limit or has no plan.
Run with_scaled_forecast(const Run& run, double factor);

}  // namespace shoptwin
