#pragma once

#include "tools/server/form.hpp"
#include "tools/server/jobs/jobs.hpp"
#include "tools/server/revisions/page_shop.hpp"

namespace shoptwin::serve {

/// What all requests share: the shop with the page's files and jobs, and the way to call the program on them.
struct ServedScenario {
  /// The paths must hold from the scenario's folder. Each job uses `cores`, or all.
  ServedScenario(const api::ScenarioInput& input, std::string database, std::optional<int> cores)
      : files(input.file),
        calls(std::move(database), cores),
        jobs(files.jobs()),
        shop(input, files, calls, [this] { jobs.input_changed(); }) {}

  PageFiles files;
  Calls calls;
  Jobs jobs;
  PageShop shop;
  /// Held by whoever changes the shop or the notes, from reading them to saving them.
  std::mutex changing;
};

/// One request to the interface.
struct Call {
  Json body = Json::object();
  Form form{Json::object()};  ///< The fields of the body, or for a GET those of the address.
  int id = 0;                 ///< The number in its path, if that has one.
};

}  // namespace shoptwin::serve
