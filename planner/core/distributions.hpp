#pragma once

/// What statistics need of Boost.Math. Its templates take many seconds to compile, so only this folder includes them.
namespace shoptwin {

/// The value that this share of Student's t distribution lies below.
double student_t_quantile(double degrees_of_freedom, double share);
/// The value that this share of the chi-squared distribution lies below.
double chi_squared_quantile(double degrees_of_freedom, double share);
/// The regularized incomplete beta function, I_x(a, b).
double incomplete_beta(double a, double b, double x);

}  // namespace shoptwin
