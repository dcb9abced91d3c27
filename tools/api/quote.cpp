#include "scenarios/quote/quote.hpp"

#include "reports/files/output_file.hpp"
#include "reports/pages/quote_page.hpp"
#include "reports/sheets/quote_sheets.hpp"
#include "scenarios/load/forecast.hpp"
#include "tools/api/commands.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

void refuse_contradictions(const QuoteRequest& request, Format format) {
  if (request.book && (request.output.empty() || format != Format::yaml))
    throw InputError("--book writes the order as an overlay for --with; add -o order.yaml");
  if (!request.book && !request.output.empty() && format == Format::yaml)
    throw InputError(
        "-o: a .yaml file is the booked order; add --book with its quantity, or write the quote as .html or .xlsx");
  if (!request.book && request.name) throw InputError("--name is for the booked order; add --book");
  if (request.no_date && request.with_demand)
    throw InputError("--with-demand is for the dates; leave out one of it and --no-date");
  if (request.no_date && request.release && !request.book)
    throw InputError("--release is for the dates and the booked order; leave out one of it and --no-date");
}

QuoteEnquiry enquiry_of(const QuoteRequest& request) {
  QuoteEnquiry enquiry{request.part,
                       {},
                       request.material,
                       request.lot_size,
                       {request.only, request.without},
                       !request.no_date,
                       request.release,
                       request.name};
  for (const Quantities& some : request.quantities)
    enquiry.quantities.insert(enquiry.quantities.end(), some.each.begin(), some.each.end());
  if (request.book && !contains(enquiry.quantities, *request.book)) enquiry.quantities.push_back(*request.book);
  return enquiry;
}

/// Empty if there is nothing to write.
std::string quote_file(const QuoteRequest& request, const Quote& quote, Format format) {
  if (request.output.empty() || quote.quantities.empty()) return "";
  if (format != Format::yaml) return format == Format::page ? quote_page(quote) : workbook_of(quote);
  const std::string& booking = std::ranges::find(quote.quantities, request.book, &QuotedQuantity::quantity)->booking;
  return booking.empty()
             ? ""
             : "# The order as `shoptwin quote` booked it, for use with --with after any other overlay.\n" + booking;
}

}  // namespace

QuoteResult quote(const QuoteRequest& request, const Execution& execution, Listener& listener) {
  const Format format = format_of(request.output, "a quote", {Format::page, Format::workbook, Format::yaml});
  refuse_contradictions(request, format);
  Problems problems;
  Document document = load_document(request.scenario, problems);
  // A price does not depend on the forecast, so without dates nobody need hear that it is left out.
  Problems unheard;
  if (!request.with_demand) document = without_forecast(document, request.no_date ? unheard : problems);
  const Variant base = load_base(document, problems, listener);
  std::vector<std::filesystem::path> inputs = document.files();
  inputs.emplace_back(request.part);
  OutputCheck(inputs).file(request.output);
  listener.work_begins();

  QuoteResult result{{}, shoptwin::quote(document, base, enquiry_of(request), execution, problems)};
  const std::string file = quote_file(request, result.quote, format);
  result.wrote_output = !file.empty();
  if (!request.output.empty() && file.empty())
    problems.warning({}, "there is no {}, so {} is not written", result.quote.quantities.empty() ? "price" : "date",
                     printable(request.output));
  listener.warned(problems.take());
  if (result.wrote_output) write_output(request.output, file);
  result.findings = result.quote.findings;
  result.is_yes = !has_errors(result.findings) && (request.output.empty() || result.wrote_output);
  return result;
}

}  // namespace shoptwin::api
