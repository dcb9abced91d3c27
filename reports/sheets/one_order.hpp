#pragma once

#include "reports/sheets/sheets.hpp"

namespace shoptwin {

// One order of a run that has results.

/// Throws an InputError if there is none of that name.
OrderId order_named(const Run& run, const std::string& name);
/// A row for each setup, with its machines and times in the first replication.
Sheet way_sheet(const Run& run, OrderId id);
/// Its mean time in the shop by cause, the longest first.
Sheet time_of_order_sheet(const Run& run, OrderId id);

}  // namespace shoptwin
