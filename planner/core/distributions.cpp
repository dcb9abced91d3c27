#include "planner/core/distributions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

namespace shoptwin {

double student_t_quantile(double degrees_of_freedom, double share) {
  return boost::math::quantile(boost::math::students_t(degrees_of_freedom), share);
}

double chi_squared_quantile(double degrees_of_freedom, double share) {
  return boost::math::quantile(boost::math::chi_squared(degrees_of_freedom), share);
}

double incomplete_beta(double a, double b, double x) { return boost::math::ibeta(a, b, x); }

}  // namespace shoptwin
