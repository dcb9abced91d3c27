#include "tests/support/deciding.hpp"

#include "scenarios/experiment/replications.hpp"

namespace shoptwin {
namespace {

Document document_in_minutes(const std::string& yaml, Problems& problems) {
  return Document::from_text("time_unit: min\n" + yaml, "shop.yaml", problems);
}

}  // namespace

Decision promised(const std::string& yaml, const Enquiry& enquiry, int jobs) {
  Problems problems;
  const Document document = document_in_minutes(yaml, problems);
  return promise(document, read_base(document, problems), enquiry, {jobs}, problems);
}

Decision remedied(const std::string& yaml, const RemedyRequest& request, int jobs) {
  Problems problems;
  const Document document = document_in_minutes(yaml, problems);
  return remedy(document, read_base(document, problems), request, {jobs}, problems);
}

Run simulated_with(const std::string& yaml, const std::string& overlay) {
  Problems problems;
  const Document document = document_in_minutes(yaml, problems).with_text(overlay, "overlay.yaml", problems);
  return std::move(run_variants({read_base(document, problems)}, {}, problems).front());
}

}  // namespace shoptwin
