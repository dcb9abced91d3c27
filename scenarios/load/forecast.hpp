#pragma once

#include "scenarios/load/document.hpp"

namespace shoptwin {

/// For the commands that deal with firm orders only, unless they get `--with-demand`: the document without `demand`.
/// If it had a forecast, a warning says so, and errors in it are thrown all the same. Whatever else names a forecast
/// order, such as advice or a sequence, is passed over when the result is read.
Document without_forecast(const Document& document, Problems& problems);

}  // namespace shoptwin
