#pragma once

#include "tools/server/visit.hpp"

namespace shoptwin::serve {

struct Screen {
  std::string_view name;  ///< Of its address and its template.
  std::string_view title;
  Json (*values)(Visit&);
  std::vector<Job::Kind> shows;  ///< It is loaded again when such a job ends.
};

/// In the order of the menu; the first is the home page. Null if there is none of that name.
const Screen* screen_named(std::string_view name);
std::string page_of(const Screen& screen, ServedScenario& served, const Form& query);
/// A page that only says why there is none.
std::string refusal_page(const Refusal& refusal);
/// What the page asks for while it is open: the jobs under way, and a `stamp` that changes when the screen would.
Json status_of(const Screen& screen, const ServedScenario& served);

}  // namespace shoptwin::serve
