#include "scenarios/quote/quote.hpp"

#include <algorithm>
#include <filesystem>

#include "planner/core/words.hpp"
#include "planner/model/lot_cost.hpp"
#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/yaml_reader.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/plan_writer.hpp"
#include "scenarios/load/reading.hpp"
#include "scenarios/quote/cad_defaults.hpp"
#include "scenarios/quote/prices.hpp"

namespace shoptwin {
namespace {

void check_enquiry(const QuoteEnquiry& enquiry) {
  if (enquiry.quantities.empty())
    throw InputError("--quantity is needed; give one like 100, or several like 10,100,1000");
  if (enquiry.quantities.size() > limits::kQuantitiesQuoted)
    throw InputError(fmt::format("--quantity takes at most {} quantities; give fewer", limits::kQuantitiesQuoted));
  for (const int quantity : enquiry.quantities) {
    if (quantity < 1 || quantity > limits::kQuantity)
      throw InputError(fmt::format("--quantity must be from 1 to {}", limits::kQuantity));
    if (std::ranges::count(enquiry.quantities, quantity) > 1)
      throw InputError(fmt::format("--quantity has {} twice; give each quantity once", quantity));
  }
}

bool has_part(const Document& document, const std::string& name) {
  const Node* parts = document.root().find("parts");
  return parts != nullptr && parts->find(name) != nullptr;
}

/// Makes a quote step by step. The scenario is read again for each thing that the enquiry adds to it.
class Quoter {
 public:
  Quoter(const Document& document, const Variant& base, const QuoteEnquiry& enquiry, Problems& problems)
      : document_(document), base_(base), enquiry_(enquiry), problems_(problems), part_name_(enquiry.part) {
    if (!has_part(document, enquiry.part) && names_step_file(enquiry.part)) {
      add_part_from_model();
    } else if (enquiry.material) {
      throw InputError(fmt::format("--material is for a STEP file as --part; for {}, use --set parts.{}.material=NAME",
                                   in_quotes(enquiry.part), printable(enquiry.part)));
    }
  }

  /// Gives a quote that has its scenario and its part, and any findings that keep it from having a price.
  Quote find_part() {
    Quote quote = with_enquiry();
    std::vector<GroupId> left_out = machines_left_out(quote.shop(), enquiry_.machines);
    if (const std::optional<Node> other = overlay_for_other_machines(*quote.scenario, {quote.part}, left_out)) {
      add_to_document(*other);
      quote = with_enquiry();
    }
    check_times(*quote.scenario, quote.part, problems_);
    problems_.stop_on_errors();
    quote.findings = lack_of_machines(*quote.scenario, quote.part, left_out);
    if (quote.findings.empty() && enquiry_.machines.only.empty()) leave_out_absent_machines(quote, left_out);
    if (!left_out.empty()) quote.scenario = std::make_shared<Scenario>(without_machines(*quote.scenario, left_out));
    add_cad_findings(quote);
    return quote;
  }

  void add_dates(Quote& quote, const Execution& execution) {
    std::vector<Enquiry> enquiries;
    for (const QuotedQuantity& one : quote.quantities) enquiries.push_back(enquiry_for(quote, one));
    const std::vector<Decision> decisions = promise_each(document_, base_, enquiries, execution, problems_);
    for (std::size_t place = 0; place < decisions.size(); ++place) {
      const Decision& decision = decisions[place];
      quote.quantities[place].promise = decision.study.promise.value_or(Promise());
      if (!decision.overlay.empty()) quote.quantities[place].booking = with_additions(decision.overlay);
      for (const Run& run : decision.study.runs) {
        for (const Diagnostic& finding : run.findings) {
          if (!contains(quote.findings, finding)) quote.findings.push_back(finding);
        }
      }
    }
  }

  void add_bookings_without_dates(Quote& quote) {
    for (QuotedQuantity& one : quote.quantities) {
      Problems heard_before;
      const Booking booking(enquiry_for(quote, one), document_, *base_.scenario, heard_before);
      // As with a date, the order is for the whole quantity in good pieces.
      std::vector<Node> terms;
      if (yield_of(quote.product(), one.plan.plan) < 1) terms.push_back(Node::of("true").as("remake"));
      one.booking =
          with_additions(booking.overlay({0, booking.earliest(), booking.earliest()}, kNever),
                         Node::map({Node::map({Node::map(std::move(terms)).as(booking.name())}).as("orders")}));
    }
  }

  const Document& document() const { return document_; }

 private:
  void add_to_document(const Node& overlay) {
    additions_ = additions_ ? lay_over(*additions_, overlay) : overlay;
    document_ = document_.with(overlay, problems_);
    base_ = read_base(document_, problems_);
  }

  void add_part_from_model() {
    const std::filesystem::path file = enquiry_.part;
    part_name_ = file.stem().string();
    if (has_part(document_, part_name_)) {
      throw InputError(
          fmt::format("--part: the scenario has a part {0} already; to quote that, give --part {1}. To quote "
                      "this file as a new part, rename it",
                      in_quotes(part_name_), printable(part_name_)));
    }
    if (!enquiry_.material)
      throw InputError("a STEP file does not say what the part is made of; add --material, like --material aluminium");
    // The booking may be written to any folder, so it names the model by its whole path.
    const std::string path = std::filesystem::absolute(file).lexically_normal().string();
    // Nodes point to their source, and these outlive the enquiry.
    static const Source part_flag{"--part", {}};
    static const Source material_flag{"--material", {}};
    Node part = Node::of(
        Node::Kind::map,
        {Node::of(path, {&part_flag}).as("cad"), Node::of(*enquiry_.material, {&material_flag}).as("material")},
        {&part_flag});
    add_to_document(Node::map({Node::map({std::move(part).as(part_name_)}).as("parts")}));
  }

  /// Only a scenario with an order for the part is sure to have it. The routing of a part that nobody orders is not
  /// read from a table, and a part may have no routing but those of its orders.
  Quote with_enquiry() {
    const Booking booking({part_name_, 1, enquiry_.name, enquiry_.release, {}, enquiry_.lot_size}, document_,
                          *base_.scenario, problems_);
    release_ = booking.earliest();
    Problems repeated;
    const std::string order = booking.overlay({0, booking.earliest(), booking.earliest()}, kNever);
    const Variant booked = read_base(document_.with_text(order, "the new order", repeated), repeated);
    // The warnings of that routing are new. The order gets its due date later.
    repeated.withdraw_warnings_that_end(kWhileNoDueDate);
    for (const Diagnostic& warning : repeated.take()) problems_.add(warning);
    const Table<OrderId, Order>& orders = booked.scenario->shop.orders;
    return {booked.scenario, std::ranges::find(orders, booking.name(), &Order::name)->part};
  }

  /// A machine that is yet to be bought, or has been sold, must not set the price of a part that can do without it.
  void leave_out_absent_machines(Quote& quote, std::vector<GroupId>& left_out) const {
    const Shop& shop = quote.shop();
    for (const GroupId id : shop.machines.ids()) {
      const auto can_use_it = [&](const Operation& operation) {
        return std::ranges::count(operation.machines, id, &MachineOption::machine) > 0;
      };
      const bool is_candidate = !contains(left_out, id) && std::ranges::any_of(quote.product().operations, can_use_it);
      if (!is_candidate || shop.machines[id].count_at(release_) > 0) continue;
      left_out.push_back(id);
      if (!lack_of_machines(*quote.scenario, quote.part, left_out).empty()) {
        left_out.pop_back();
        continue;
      }
      quote.findings.emplace_back(
          Severity::warning, quote.scenario->part_origins[quote.part],
          fmt::format("the quote leaves out {}, because by its `count_from` the shop has none on {}; to quote on it, "
                      "give a --release on which the shop has one",
                      in_quotes(shop.machines[id].name), shop.clock.text(release_)));
    }
  }

  static void add_cad_findings(Quote& quote) {
    const auto record = quote.scenario->cad_records.find(quote.part);
    if (record == quote.scenario->cad_records.end()) return;
    for (Diagnostic finding : record->second.findings) {
      if (finding.code == "unmachined") finding.severity = Severity::error;
      quote.findings.push_back(std::move(finding));
    }
    if (!record->second.too_large.empty()) {
      quote.findings.emplace_back(Severity::error, quote.scenario->part_origins[quote.part],
                                  fmt::format("part {}: {}", quote.product().name, record->second.too_large),
                                  "too-large");
    }
  }

  Enquiry enquiry_for(const Quote& quote, const QuotedQuantity& one) const {
    // The date is for the lots that were priced. Left to itself, a promise might split the order to be sooner.
    return {part_name_,
            one.quantity,
            enquiry_.name,
            enquiry_.release,
            {},
            enquiry_.lot_size.value_or(limits::kQuantity),
            plan_node(quote.shop(), quote.part, one.plan.plan)};
  }

  /// A booking, with what the enquiry has added to the scenario.
  std::string with_additions(const std::string& booking, const std::optional<Node>& on_top = {}) const {
    if (!additions_ && !on_top) return booking;
    Problems none;
    const Source source{"the booking", {}};
    Node all = read_yaml(booking, source, none);
    if (additions_) all = lay_over(*additions_, all);
    return yaml_document(on_top ? lay_over(all, *on_top) : all);
  }

  Document document_;
  Variant base_;
  const QuoteEnquiry& enquiry_;
  Problems& problems_;
  std::string part_name_;
  Instant release_ = kNoTime;
  std::optional<Node> additions_;
};

}  // namespace

Quote quote(const Document& document, const Variant& base, const QuoteEnquiry& enquiry, const Execution& execution,
            Problems& problems) {
  check_enquiry(enquiry);
  Quoter quoter(document, base, enquiry, problems);
  Quote made = quoter.find_part();
  if (!has_errors(made.findings)) add_prices(made, enquiry, execution);
  if (has_errors(made.findings)) return made;
  made.defaults = cad_defaults(made, quoter.document().root());
  if (enquiry.with_dates) {
    quoter.add_dates(made, execution);
  } else {
    quoter.add_bookings_without_dates(made);
  }
  return made;
}

}  // namespace shoptwin
