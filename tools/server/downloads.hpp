#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

// With the field `save`, and for a workbook, the browser is told to save the file.

/// The report on the study that holds `run`, in the `format` html or xlsx, and perhaps on another `variant`.
Response report_download(ServedScenario& served, const Form& query);
/// The release pack that `job` has made.
Response pack_download(ServedScenario& served, const Form& query);

}  // namespace shoptwin::serve
