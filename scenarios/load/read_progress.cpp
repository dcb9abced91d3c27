#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

class ProgressReader {
 public:
  ProgressReader(const Reading& reading, const Value& entry, Order& order)
      : reading_(reading), entry_(entry), order_(order), part_(reading.shop.parts[order.part]) {
    const auto own = reading.scenario.order_plans.find(OrderId(reading.shop.orders.size()));
    const auto& of_part = reading.scenario.plans[order.part];
    plan_ = own != reading.scenario.order_plans.end() ? &own->second.plan : of_part ? &of_part->plan : nullptr;
    through_.resize(std::max<std::size_t>(1, plan_ != nullptr ? plan_->size() : part_.operations.size()));
    closed_.resize(through_.size());
  }

  void read() {
    read_counts();
    const std::optional<int> present = read_present_step();
    for (int setup = 0; setup < present.value_or(0); ++setup) closed_[setup] = closed_[setup] || through_[setup] == 0;
    const Value done = entry_["pieces_done"];
    if (const int pieces = count_in(done); pieces > 0 && knows_setups(done))
      through_[present.value_or(0)] = std::max(through_[present.value_or(0)], pieces);
    const int finished = read_finished();
    const int alive = make_consistent(finished);
    // An order of which all that is left is finished stays whole, and is complete at the start.
    const int gone = finished < alive ? finished : 0;
    order_.lost = order_.quantity - alive;
    order_.quantity -= gone;
    order_.lot_size = std::min(order_.lot_size, order_.quantity);
    for (int& pieces : through_) pieces -= gone;
    read_back(present);
    const auto has_work = [&](int pieces) { return pieces < order_.pieces(); };
    const auto first = std::min(std::ranges::find_if(through_, has_work), through_.end() - 1);
    order_.at_setup = static_cast<int>(first - through_.begin());
    order_.through.assign(first, std::find(first, through_.end(), 0));
    check_release();
  }

 private:
  bool knows_setups(const Value& value) const {
    if (plan_ != nullptr || part_.routed) return true;
    value.refuse(
        fmt::format("needs to know the setups of {0}, which is planned from operations; pin its plan with `shoptwin "
                    "plan --part {0} "
                    "-o plans.yaml` on a scenario without this progress, and `include` that file",
                    printable(part_.name)));
    return false;
  }

  /// By its name, else its number, else its name in any letter case.
  OperationId operation_named(const std::string& typed) const {
    const PartNames& names = reading_.part_names[order_.part.index()];
    if (const auto found = names.operations.lookup(typed)) return OperationId(*found);
    if (const auto found = names.numbers.find(step_number(typed).value_or(-1)); found != names.numbers.end())
      return found->second;
    const auto alike =
        std::ranges::find(part_.operations, folded(typed), [](const Operation& one) { return folded(one.name); });
    return alike != part_.operations.end() ? OperationId(alike - part_.operations.begin()) : OperationId();
  }

  std::optional<int> setup_named(const std::string& typed, const Value& value, const Origin& origin) const {
    if (!knows_setups(value)) return std::nullopt;
    const OperationId operation = operation_named(typed);
    for (int setup = 0; operation && setup < count_of(through_); ++setup) {
      const auto cuts_it = [&](const Cut& cut) { return cut.operation == operation; };
      if (part_.routed ? OperationId(setup) == operation
                       : setup < count_of(*plan_) && std::ranges::any_of((*plan_)[setup].cuts, cuts_it))
        return setup;
    }
    std::vector<std::string> steps;
    for (const Operation& step : part_.operations) steps.push_back(step.name);
    for (const auto& [number, id] : reading_.part_names[order_.part.index()].numbers) {
      if (id.index() < steps.size() && !step_number(steps[id.index()]))
        steps[id.index()] = fmt::format("{} {}", number, steps[id.index()]);
    }
    reading_.problems().error(origin, "order {} cannot be at step {}, which {} does not have; its steps are {}",
                              in_quotes(order_.name), in_quotes(typed), printable(part_.name),
                              printable(listed(steps)));
    return std::nullopt;
  }

  /// Shops do make a few pieces more than were ordered.
  int count_in(const Value& value) const {
    const int pieces = value.whole(0, limits::kQuantity).value_or(0);
    if (pieces <= order_.quantity) return pieces;
    if (value.is_recorded()) {
      reading_.problems().warning(value.origin(),
                                  "{} pieces done are more than the quantity of order {}, so they count as {}", pieces,
                                  in_quotes(order_.name), order_.quantity);
    } else {
      value.refuse(fmt::format("is more than the quantity of {}; correct it", order_.quantity));
    }
    return order_.quantity;
  }

  void read_counts() {
    for (const Value& step : entry_["progress"].entries()) {
      const int pieces = count_in(step);
      const auto setup = setup_named(step.key(), step, step.node().key_origin());
      // A piece is through a setup when it is through all its operations.
      if (setup) through_[*setup] = through_[*setup] == 0 ? pieces : std::min(through_[*setup], pieces);
    }
    const std::vector<Value> closed = entry_["closed"].items();
    for (const Value& step : closed) {
      if (const auto setup = setup_named(step.text().value_or(""), step, step.origin())) closed_[*setup] = true;
    }
    for (std::size_t setup = 1; setup < closed_.size(); ++setup) {
      if (!closed_[setup] || through_[setup] > 0 || closed_[setup - 1] || through_[setup - 1] == order_.quantity)
        continue;
      reading_.problems().warning(
          closed.front().origin(),
          "order {} has a closed step with no pieces counted, after a step that is still open, so the steps before it "
          "count as done too; if the closed step was only cancelled, remove it",
          in_quotes(order_.name));
    }
  }

  std::optional<int> read_present_step() const {
    const Value at_setup = entry_["at_setup"];
    const Value at_step = entry_["at_step"];
    std::optional<int> setup = at_setup.whole(1, limits::kOperations);
    if (setup && --*setup > 0 && !knows_setups(at_setup)) return std::nullopt;
    if (setup >= count_of(through_)) {
      at_setup.refuse(fmt::format("is past the last setup of {}, which is {}; count the setups 1, 2, 3", part_.name,
                                  through_.size()));
      return std::nullopt;
    }
    const auto typed = at_step.text();
    // Exports give an order that has not begun the step 0.
    if (!typed || (step_number(*typed) == 0 && !operation_named(*typed))) return setup;
    const auto named = setup_named(*typed, at_step, at_step.origin());
    if (named && setup && named != setup) at_setup.refuse("names a different step from `at_step`; keep one of the two");
    const auto is_namesake = [&](const Operation& step) { return step.name.starts_with(*typed + " ("); };
    if (named && at_step.is_recorded() && std::ranges::any_of(part_.operations, is_namesake)) {
      reading_.problems().warning(at_step.origin(),
                                  "{} has several steps named {}, and the first is taken; export the step's number",
                                  printable(part_.name), in_quotes(*typed));
    }
    return named;
  }

  int read_finished() const {
    const Value finished = entry_["finished"];
    const int pieces = finished.whole(0, limits::kQuantity).value_or(0);
    if (pieces < order_.quantity) return pieces;
    finished.refuse(fmt::format("leaves nothing of the quantity of {} to make; remove the order", order_.quantity));
    return 0;
  }

  /// Gives each setup as many pieces as a later one has, and the pieces that closed steps have left over.
  int make_consistent(int finished) {
    const std::vector<int> given = through_;
    int later = finished;
    for (auto pieces = through_.rbegin(); pieces != through_.rend(); ++pieces)
      later = *pieces = std::max(*pieces, later);
    int alive = order_.quantity;
    std::size_t over = 0;
    for (std::size_t setup = 0; setup < closed_.size(); ++setup) {
      // A step that was closed with no count at all was not reported on; it did not scrap everything.
      if (closed_[setup] && given[setup] > 0) alive = std::min(alive, through_[setup]);
      if (closed_[setup]) over = setup + 1;
    }
    std::fill_n(through_.begin(), over, alive);
    return alive;
  }

  void read_back(std::optional<int> present) {
    const Value value = entry_["back"];
    const WallClock& clock = reading_.shop.clock;
    const std::optional<Instant> back = value.instant(clock, false);
    if (!back || !knows_setups(value)) return;
    const int all = order_.pieces();
    const int setup = present.value_or(static_cast<int>(std::ranges::count(through_, all)));
    if (setup == count_of(through_)) {
      if (*back > kNoTime)
        reading_.problems().warning(value.origin(),
                                    "order {} is through its last step, so it is taken to be back already; if it is "
                                    "still away, name that step with `at_step`",
                                    in_quotes(order_.name));
      return;
    }
    std::fill_n(through_.begin(), setup, all);
    // If all its pieces are counted at the step, that is how many were sent.
    if (through_[setup] == all && *back > kNoTime) std::fill(through_.begin() + setup, through_.end(), 0);
    if (through_[setup] == all) return;
    order_.back = std::max(*back, kNoTime);
    // A date alone is its beginning, which is no news on the day of the start.
    if (*back >= kNoTime || *back == clock.midnight(0)) return;
    reading_.problems().warning(
        value.origin(),
        "order {} was due back before the start, so it is taken to be back at the start; ask for a new date",
        in_quotes(order_.name));
  }

  void check_release() {
    if (order_.release <= kNoTime) return;
    const Value done = entry_["pieces_done"];
    const bool counted = done && done.whole(0, limits::kQuantity) > 0;
    if (!counted && !entry_["progress"] && !order_.is_away()) return;
    if (!counted && order_.setups_begun() == 0) return;
    const Value cause = counted ? done : entry_[order_.is_away() ? "back" : "progress"];
    if (cause.is_recorded() || entry_["release"].is_recorded()) {
      reading_.problems().warning(
          entry_["release"].origin(),
          "work on order {} has begun before this release, so it is released at the start; check `start`",
          in_quotes(order_.name));
    } else {
      cause.refuse("means that work has begun, but the release is after the start; remove one of the two");
    }
    order_.release = kNoTime;
  }

  const Reading& reading_;
  const Value& entry_;
  Order& order_;
  const Product& part_;
  const Plan* plan_ = nullptr;
  std::vector<int> through_;
  std::vector<bool> closed_;
};

}  // namespace

void read_progress(const Reading& reading, const Value& entry, Order& order) {
  static constexpr std::array<std::string_view, 7> kKeys{"at_setup", "at_step", "pieces_done", "progress",
                                                         "closed",   "back",    "finished"};
  const auto is_about_progress = [](const Node& value) { return contains(kKeys, std::string_view(value.key)); };
  if (order.part && std::ranges::any_of(entry.node().entries(), is_about_progress))
    ProgressReader(reading, entry, order).read();
}

}  // namespace shoptwin
