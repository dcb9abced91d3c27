#pragma once

#include "scenarios/load/variants.hpp"

namespace shoptwin {

/// Something that could be bought or changed: an overlay with a price.
struct Option {
  std::string name;
  double price = 0;
  Node overlay;
  std::uint64_t excludes = 0;           ///< A bit for each option that sets a value which this one sets too.
  std::optional<Duration> write_off{};  ///< The time over which the price of something lasting is spread.

  /// The part of the price that falls on a span from the start.
  double price_for(Duration span) const {
    return write_off && span < *write_off ? price * seconds(span) / seconds(*write_off) : price;
  }
};

/// The section `options`. Each is checked as it is laid over the base alone. Throws an InputError with all errors.
std::vector<Option> read_options(const Document& document, const Scenario& base, Problems& problems);

/// One more of each machine, person, fixture and counted tool, without prices, and named like `machines.mill`.
std::vector<Option> one_more_of_each(const Scenario& scenario);

/// One overlay for the base that takes these options. Their `extra`, `closed` and `maintenance` are
/// added to what is there.
Node overlay_of(std::span<const Option* const> taken, const Scenario& base);

/// The same for one option on any base: those lists are additions, like `extra: {add: [...]}`.
Node overlay_with_additions(const Option& option);

}  // namespace shoptwin
