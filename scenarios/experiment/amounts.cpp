#include "scenarios/experiment/amounts.hpp"

#include <cmath>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

/// Nobody counts orders or setups in hundredths, unless that is all there is.
constexpr double kTenth = 0.1;

/// The last digit is at most half of the interval's half-width, so that this keeps one or two digits itself.
double last_digit(Measure measure, double half) {
  const double most = half / 2;
  const auto power_of_ten = [](double value) { return std::pow(10, std::floor(std::log10(value))); };
  constexpr double kFinestShare = 0.001;
  constexpr double kHundredth = 0.01;
  const double finest = measure == Measure::share                         ? kFinestShare
                        : measure == Measure::count && half >= kTenth / 2 ? kTenth
                                                                          : kHundredth;
  if (measure != Measure::duration) return std::max(power_of_ten(most), finest);
  if (most >= seconds(kDay)) return seconds(kDay) * power_of_ten(most / seconds(kDay));
  for (const double step_s : {3600, 600, 60, 10, 1}) {
    if (most >= step_s) return step_s;
  }
  return power_of_ten(most);
}

std::string with_thousands_marks(std::string digits) {
  const std::size_t first = digits.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(digits.find('.'), digits.size()); at > first + 3;) digits.insert(at -= 3, 1, ',');
  return digits;
}

}  // namespace

std::string with_thousands(std::int64_t number) { return with_thousands_marks(std::to_string(number)); }

std::string exact_money_text(double amount, const std::string& currency, int decimals) {
  // Half a cent is rounded up, as in commerce, even where binary dust has left it a little less.
  constexpr double kDustShare = 1e-12;
  const double parts = std::pow(10, decimals);
  const std::string digits =
      with_thousands_marks(fmt::format("{:.{}f}", std::round(amount * parts * (1 + kDustShare)) / parts, decimals));
  return currency.empty() ? digits : currency + " " + digits;
}

Amounts::Amounts(Measure measure, std::optional<double> half, std::string currency)
    : measure_(measure), half_(half.value_or(0)), currency_(std::move(currency)) {
  // Equal values can differ from their mean by the dust of its sum.
  constexpr double kDust = 1e-6;
  if (half_ > kDust) step_ = last_digit(measure, half_);
}

std::string Amounts::bare(double value) const {
  const double step = step_ > 0 && measure_ == Measure::count && std::abs(value) >= 1 ? std::max(step_, kTenth) : step_;
  // Adding zero turns a negative zero into a plain one.
  if (step > 0) value = std::round(value / step) * step + 0.0;
  if (measure_ == Measure::duration) return spoken(from_seconds(value));
  const double scale = measure_ == Measure::share ? 100 : 1;
  const bool is_whole = std::abs(value - std::round(value)) < (measure_ == Measure::money ? 0.005 : 1e-9);
  const int decimals = step > 0 ? std::max(0, -static_cast<int>(std::lround(std::log10(step * scale))))
                       : measure_ == Measure::share                        ? 1
                       : is_whole                                          ? 0
                       : measure_ == Measure::money || std::abs(value) < 1 ? 2
                                                                           : 1;
  const std::string digits = fmt::format("{:.{}f}", value * scale, decimals);
  return measure_ == Measure::money ? with_thousands_marks(digits) : measure_ == Measure::share ? digits + "%" : digits;
}

std::string Amounts::text(double value) const {
  return measure_ != Measure::money || currency_.empty() ? bare(value) : currency_ + " " + bare(value);
}

std::string Amounts::interval() const { return step_ > 0 ? " ± " + bare(std::max(half_, step_)) : ""; }

}  // namespace shoptwin
