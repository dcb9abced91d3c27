#pragma once

#include "tools/api/requests.hpp"
#include "tools/api/syntax/syntax.hpp"

namespace shoptwin::api {

/// The flags that are part of no request, because they change no result.
struct CommonFlags {
  std::optional<int> jobs{};
  bool json = false;
};

Syntax syntax_of(InitRequest& request, CommonFlags& common);
Syntax syntax_of(InspectRequest& request, CommonFlags& common);
Syntax syntax_of(FeaturesRequest& request, CommonFlags& common);
Syntax syntax_of(PartRequest& request, CommonFlags& common);
Syntax syntax_of(PlanRequest& request, CommonFlags& common);
Syntax syntax_of(ProgramRequest& request, CommonFlags& common);
Syntax syntax_of(RunRequest& request, CommonFlags& common);
Syntax syntax_of(OptimizeRequest& request, CommonFlags& common);
Syntax syntax_of(PromiseRequest& request, CommonFlags& common);
Syntax syntax_of(QuoteRequest& request, CommonFlags& common);
Syntax syntax_of(RemedyRequest& request, CommonFlags& common);
Syntax syntax_of(ValidateRequest& request, CommonFlags& common);
Syntax syntax_of(CalibrateRequest& request, CommonFlags& common);
Syntax syntax_of(BacktestRequest& request, CommonFlags& common);
Syntax syntax_of(ReportRequest& request, CommonFlags& common);
Syntax syntax_of(RunsRequest& request, CommonFlags& common);
Syntax syntax_of(CompareRequest& request, CommonFlags& common);
Syntax syntax_of(RerunRequest& request, CommonFlags& common);
Syntax syntax_of(MergeRequest& request, CommonFlags& common);
Syntax syntax_of(ScreenRequest& request, CommonFlags& common);

/// The shortest command line that the program reads as this request.
template <class Request>
Arguments arguments_of(Request request, CommonFlags common = {}) {
  Request default_request;
  CommonFlags default_flags;
  return arguments_from(syntax_of(request, common), syntax_of(default_request, default_flags));
}

}  // namespace shoptwin::api
