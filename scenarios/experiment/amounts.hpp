#pragma once

#include <cstdint>

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// Writes figures of one kind for people, with no more digits than a 95% interval bears.
class Amounts {
 public:
  /// `half` is that interval's half-width; without one, figures are exact.
  Amounts(Measure measure, std::optional<double> half, std::string currency = "");

  /// Like "228 d", "70.3", "57.3%" or "EUR 574,600".
  std::string text(double value) const;
  /// " ± 7 d"; nothing for an exact figure.
  std::string interval() const;

 private:
  std::string bare(double value) const;

  Measure measure_;
  double half_;
  std::string currency_;
  double step_ = 0;  ///< Of the last digit; 0 for an exact figure.
};

/// Like "12,500".
std::string with_thousands(std::int64_t number);
/// With so many decimals, as in a quote, even where they are all zero.
std::string exact_money_text(double amount, const std::string& currency, int decimals);

/// A price, or any other exact sum of money.
inline std::string money_text(double amount, const std::string& currency) {
  return Amounts(Measure::money, {}, currency).text(amount);
}

}  // namespace shoptwin
