#include "scenarios/load/plan_writer.hpp"

namespace shoptwin {

Node plan_node(const Shop& shop, PartId part, const Plan& plan) {
  const Product& product = shop.parts[part];
  std::vector<Node> setups;
  for (const Setup& setup : plan) {
    std::vector<Node> cuts;
    for (const Cut& cut : setup.cuts) {
      Node name = Node::of(product.operations[cut.operation].name);
      std::vector<Node> keys;
      keys.push_back(Node(name).as("operation"));
      if (cut.tool) keys.push_back(Node::of(shop.tools[cut.tool].name).as("tool"));
      if (cut.direction) keys.push_back(Node::of(product.directions[cut.direction]).as("direction"));
      cuts.push_back(keys.size() == 1 ? std::move(name) : Node::map(std::move(keys)));
    }
    std::vector<Node> keys{Node::of(shop.machines[setup.machine].name).as("machine")};
    if (product.is_named(setup.clamping))
      keys.push_back(Node::of(product.clampings[setup.clamping].name).as("clamping"));
    keys.push_back((cuts.size() == 1 && product.is_step(setup.cuts[0].operation) ? std::move(cuts[0])
                                                                                 : Node::list(std::move(cuts)))
                       .as("operations"));
    if (setup.fixed) keys.push_back(Node::of("true").as("fixed"));
    setups.push_back(Node::map(std::move(keys)));
  }
  return Node::list(std::move(setups));
}

Node instant_node(const WallClock& clock, Instant instant) {
  const LocalTime at = clock.local(instant);
  return Node::of(fmt::format("{}-{:02}-{:02} {:02}:{:02}{}", at.year(), at.month(), at.day(), at.hour(), at.minute(),
                              at.second() == 0 ? "" : fmt::format(":{:02}", at.second())));
}

Node turns_node(const Shop& shop, const std::vector<OrderSetup>& turns) {
  std::vector<Node> items;
  items.reserve(turns.size());
  for (const OrderSetup& turn : turns)
    items.push_back(Node::of(fmt::format("{}/{}", shop.orders[turn.order].name, turn.setup + 1)));
  return Node::list(std::move(items));
}

}  // namespace shoptwin
