#include "scenarios/decide/booking.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/value.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin {
namespace {

std::optional<Instant> instant_of(const char* flag, const std::optional<std::string>& typed, const WallClock& clock,
                                  bool end_of_day) {
  if (!typed) return std::nullopt;
  const Source source{flag, {}};
  const Node node = Node::of(*typed, {&source});
  Problems problems;
  const std::optional<Instant> instant = Value(&node, problems, "the date").instant(clock, end_of_day);
  problems.stop_on_errors();
  return instant;
}

std::string free_name(const std::optional<std::string>& wanted, const Scenario& base) {
  const auto is_taken = [&](const std::string& name) {
    return std::ranges::count(base.shop.orders, name, &Order::name) +
               std::ranges::count(base.left_out, name, &LeftOut::order) >
           0;
  };
  if (wanted && is_taken(*wanted))
    throw InputError(
        fmt::format("--name: there is an order {} already; give the new one another name", in_quotes(*wanted)));
  std::string name = wanted.value_or("NEW");
  for (int number = 2; is_taken(name); ++number) name = fmt::format("NEW-{}", number);
  return name;
}

/// Some exports have a routing for each order and none for a part. Then the longest of the part's is taken.
Node borrowed_routing(const std::string& part, const Document& document, const Scenario& base, Problems& problems) {
  const Product* longest = nullptr;
  std::vector<std::string_view> names;
  for (const Product& product : base.shop.parts) {
    if (product.owner) names.push_back(product.name);
    if (product.owner && product.name == part &&
        (longest == nullptr || product.operations.size() >= longest->operations.size()))
      longest = &product;
  }
  if (longest == nullptr) {
    for (const Value& entry : Value(document.root().find("parts"), problems).entries()) names.push_back(entry.key());
    const std::string hint = near_miss(part, names).value_or("add its routing first");
    throw InputError(fmt::format("--part: there is no part {}; {}", in_quotes(part), hint));
  }
  const std::string& owner = base.shop.orders[longest->owner].name;
  const Node& routing = *base.document.root().find("orders")->find(owner)->find("routing");
  if (yaml_line(routing).find("total_time:") != std::string::npos) {
    throw InputError(routing.origin, fmt::format("{} has only the routing of order {}, whose `total_time` is for that "
                                                 "quantity; give the part a routing with times for each piece",
                                                 in_quotes(part), owner));
  }
  problems.warning(routing.origin, "{} has no routing of its own, so the new order uses the routing of order {}", part,
                   owner);
  return routing;
}

}  // namespace

Booking::Booking(const Enquiry& enquiry, const Document& document, const Scenario& base, Problems& problems)
    : base_(&base),
      name_(free_name(enquiry.name, base)),
      has_given_plan_(enquiry.plan.has_value()),
      quantity_(enquiry.quantity),
      making_{quantity_, std::min(quantity_, enquiry.lot_size.value_or(quantity_))} {
  const WallClock& clock = base.shop.clock;
  if (enquiry.quantity < 1 || enquiry.quantity > limits::kQuantity)
    throw InputError(fmt::format("--quantity must be from 1 to {}", limits::kQuantity));
  if (enquiry.lot_size && (*enquiry.lot_size < 1 || *enquiry.lot_size > limits::kQuantity))
    throw InputError(fmt::format("--lot-size must be from 1 to {}", limits::kQuantity));
  earliest_ =
      writable(clock, std::max(kNoTime, instant_of("--release", enquiry.release, clock, false).value_or(kNoTime)));
  asked_ = instant_of("--due", enquiry.due, clock, true).value_or(kNever);
  if (asked_ <= earliest_) {
    throw InputError(fmt::format("--due: {} is not after {}, when the order can begin; give a later date",
                                 clock.deadline_text(asked_), clock.text(earliest_)));
  }
  terms_ = {Node::of(enquiry.part).as("part")};
  if (enquiry.plan) terms_.push_back(Node(*enquiry.plan).as("plan"));
  const Node* parts = document.root().find("parts");
  if (parts == nullptr || parts->find(enquiry.part) == nullptr)
    terms_.push_back(borrowed_routing(enquiry.part, document, base, problems));
}

void Booking::make_it(const Making& making) {
  making_ = making;
  own_plan_.reset();
  kept_plans_.clear();
}

bool Booking::keep_plans(const Run* before, const Run& booked) {
  const Shop& shop = booked.shop();
  const PartId part = shop.orders[new_order(shop)].part;
  const Plan* plan = &booked.plans.of(shop, new_order(shop));
  // A part is planned for its mean lot, which the new order changes.
  for (const auto& [id, used] : before != nullptr ? before->plans.of_parts : std::map<PartId, UsedPlan>()) {
    if (shop.parts[part].owner || before->shop().parts[id].name != shop.parts[part].name) continue;
    const auto planned_anew = booked.plans.of_parts.find(part);
    if (planned_anew == booked.plans.of_parts.end() || planned_anew->second.plan == used.plan) continue;
    plan = &before->plans.of_parts.at(id).plan;
    kept_plans_.push_back(plan_node(shop, part, *plan).as(shop.parts[part].name));
  }
  if (!shop.parts[part].routed && !has_given_plan_) own_plan_ = plan_node(shop, part, *plan).as("plan");
  return !kept_plans_.empty() || (own_plan_ && base_->document.root().find("advice") != nullptr);
}

std::string Booking::overlay(const Place& place, Instant due) const {
  const WallClock& clock = base_->shop.clock;
  std::vector<Node> order{terms_.front(), Node::of(std::to_string(making_.pieces)).as("quantity")};
  if (making_.lots() > 1) order.push_back(Node::of(std::to_string(making_.lot_size)).as("lot_size"));
  if (making_.remake) order.push_back(Node::of("true").as("remake"));
  order.insert(order.end(), terms_.begin() + 1, terms_.end());
  // What `optimize` has advised holds whole only for the orders that it lists.
  std::vector<Node> advised{terms_.front()};
  if (due != kNever) {
    for (std::vector<Node>* keys : {&order, &advised})
      keys->push_back(instant_node(clock, writable(clock, due)).as("due"));
  }
  if (own_plan_) advised.push_back(*own_plan_);
  if (place.release > kNoTime) order.push_back(instant_node(clock, place.release).as("release"));
  std::vector<Node> holds;
  for (const auto& [setup, until] : place.not_before)
    holds.push_back(instant_node(clock, until).as(std::to_string(setup + 1)));
  if (!holds.empty()) order.push_back(Node::map(std::move(holds)).as("not_before"));
  if (place.priority != 0) order.push_back(Node::of(std::to_string(place.priority)).as("priority"));
  if (goes_by_dates(base_->dispatching.rule)) order.push_back(instant_node(clock, place.rank_date).as("rank_date"));
  const auto under_orders = [&](std::vector<Node> keys) {
    return Node::map({Node::map(std::move(keys)).as(name_)}).as("orders");
  };
  std::vector<Node> sections{under_orders(std::move(order))};
  if (!kept_plans_.empty()) sections.push_back(Node::map(kept_plans_).as("plans"));
  if (base_->document.root().find("advice") != nullptr)
    sections.push_back(Node::map({under_orders(std::move(advised))}).as("advice"));
  const std::string comment =
      making_.pieces > quantity_
          ? fmt::format("# The quantity allows for scrap. {} must come out good.\n", counted(quantity_, "piece"))
          : "";
  return comment + yaml_document(Node::map(std::move(sections)));
}

}  // namespace shoptwin
