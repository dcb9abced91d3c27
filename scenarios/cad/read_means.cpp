#include "scenarios/cad/read_means.hpp"

#include "planner/core/words.hpp"
#include "planner/geometry/limits.hpp"
#include "planner/nc/program.hpp"

namespace shoptwin {
namespace {

using process::MachineKind;
using process::ToolKind;

/// A number, a fraction like 3/8, or both like 1 3/8.
Parsed<double> parse_mixed_number(std::string_view text) {
  const std::size_t stroke = text.find('/');
  if (stroke == std::string_view::npos) return parse_number(text);
  const std::size_t gap = text.find_last_of(" -", stroke);
  const bool has_whole = gap != std::string_view::npos && gap > 0;
  const Parsed<double> whole = parse_number(has_whole ? text.substr(0, gap) : "0");
  const Parsed<double> above =
      parse_number(has_whole ? text.substr(gap + 1, stroke - gap - 1) : text.substr(0, stroke));
  const Parsed<double> below = parse_number(text.substr(stroke + 1));
  if (!whole.value || !above.value || !(below.value > 0)) return Parsed<double>::wrong("is not a number");
  return {*whole.value + *above.value / *below.value, ""};
}

Parsed<double> parse_length(std::string_view typed) {
  // An ending comes before any that it ends with.
  constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>({{"mm", 1},
                                                                              {"cm", 10},
                                                                              {"um", 0.001},
                                                                              {"µm", 0.001},
                                                                              {"μm", 0.001},
                                                                              {"inches", 25.4},
                                                                              {"inch", 25.4},
                                                                              {"in", 25.4},
                                                                              {"\"", 25.4},
                                                                              {"m", 1000},
                                                                              {"", 1}});
  const std::string text = lower_case(trimmed(narrowed(typed)));
  const auto [unit, millimetres] =
      *std::ranges::find_if(kUnits, [&](const auto& one) { return text.ends_with(one.first); });
  const Parsed<double> number =
      parse_mixed_number(trimmed(std::string_view(text).substr(0, text.size() - unit.size())));
  if (!number.value)
    return Parsed<double>::wrong("is not a length; write millimetres like 12.5, or add a unit like 0.25in");
  // Nobody writes millimetres as a fraction.
  if (unit.empty() && text.find('/') != std::string::npos)
    return Parsed<double>::wrong("has no unit; add one, like 1/4in");
  return {*number.value * millimetres, ""};
}

void warn_without_kind(const Value& entry, std::initializer_list<const char*> keys, const char* kinds) {
  for (const char* key : keys) entry[key].warn_of_no_effect(fmt::format("without a `kind`; add one, like {}", kinds));
}

double read_bar_feeder(const Value& feeder, const process::Machine& machine) {
  const bool is_length = feeder.is(Node::Kind::text) && !feeder.node().text.empty() && is_digit(feeder.node().text[0]);
  const double thickest = is_length                       ? read_length(feeder).value_or(0)
                          : feeder.flag().value_or(false) ? geometry::kEndless
                                                          : 0;
  if (thickest > 0 && !machine.turns()) feeder.refuse("is for a lathe or a mill-turn; remove it");
  return thickest;
}

process::Machine read_cutting_machine(const Value& entry) {
  constexpr double kMostRpm = 1e6;
  constexpr double kMostKilowatts = 1000;
  process::Machine machine{entry.key(), entry["kind"].choice(process::kMachineKindNames, MachineKind::mill)};
  const bool is_lathe = machine.kind == MachineKind::lathe;
  machine.axes = entry["axes"].whole(is_lathe ? 2 : 3, 5).value_or(3);
  if (is_lathe && machine.axes > 2)
    entry["axes"].warn_of_no_effect("on a lathe; for driven tools, write `kind: mill-turn`");
  machine.travel = read_lengths(entry["travel"]);
  if (entry["travel"] && entry["travel"].items().size() != 3 &&
      !(machine.turns() && entry["travel"].items().size() == 2))
    entry["travel"].refuse(machine.turns() ? "takes the largest diameter and the longest piece, like [300, 500]"
                                           : "takes x, y and z, like [760, 400, 500]");
  if (machine.travel.size() < 2) machine.travel.clear();
  const Value spindle = entry["spindle"];
  machine.rpm = spindle.with_keys("spindle")["rpm"]
                    .number(1, kMostRpm)
                    .value_or(machine.turns() ? process::kUsualLatheRpm : process::kUsualMillRpm);
  machine.kilowatts = spindle["kw"].number(0.01, kMostKilowatts).value_or(process::kUsualKilowatts);
  Problems reported_with_the_machine;
  machine.rapid = Value(entry.node().find("rapid"), reported_with_the_machine)
                      .number(nc::Drives::kLeast, nc::Drives::kMost)
                      .value_or(nc::Drives::kDefaultRapid);
  machine.bar_feeder = read_bar_feeder(entry["bar_feeder"], machine);
  return machine;
}

/// People write an end mill as one word too.
std::optional<ToolKind> read_tool_kind(const Value& value) {
  const auto& names = process::kToolKindNames;
  const std::string typed = value.is(Node::Kind::text) ? without_signs(value.node().text) : "";
  const auto place = static_cast<std::size_t>(std::ranges::find(names, typed, without_signs) - names.begin());
  const std::optional<std::size_t> found = place < names.size() ? place : value.word(names);
  return found ? std::optional(static_cast<ToolKind>(*found)) : std::nullopt;
}

process::CuttingTool read_cutting_tool(const Value& entry) {
  const std::optional<ToolKind> kind = read_tool_kind(entry["kind"]);
  process::CuttingTool tool{entry.key(), kind.value_or(ToolKind::end_mill), read_length(entry["diameter"]).value_or(0),
                            read_length(entry["reach"]).value_or(geometry::kEndless)};
  const bool needs_size = !contains(std::array{ToolKind::turning, ToolKind::threading, ToolKind::parting,
                                               ToolKind::spot_drill, ToolKind::chamfer_mill},
                                    tool.kind);
  if (needs_size && kind) entry.needs("diameter");
  return tool;
}

std::vector<double> rising(std::vector<double> sizes) {
  std::ranges::sort(sizes);
  return sizes;
}

/// No solid is lighter than 0.1 or heavier than 25 g/cm3, so the number shows its unit.
std::optional<double> read_density(const Value& value) {
  constexpr double kHeaviest = 25;
  const std::optional<double> density = value.number(0.1, 1000 * kHeaviest);
  if (density > kHeaviest && density < 100)
    value.refuse("is neither in g/cm3, like 7.85, nor in kg/m3, like 7850; correct it");
  return density > kHeaviest ? *density / 1000 : density;
}

}  // namespace

std::optional<double> read_length(const Value& value, bool may_be_zero) {
  const std::optional<std::string> text = value.text();
  if (!text) return std::nullopt;
  const Parsed<double> length = parse_length(*text);
  constexpr double kShortest = 1e-4;
  if (length.value && *length.value >= (may_be_zero ? 0 : kShortest) && *length.value <= geometry::limits::kLargestPart)
    return length.value;
  value.refuse(!length.value               ? length.fault
               : *length.value > kShortest ? "is more than 100 m; check its unit"
               : may_be_zero               ? "is negative; give 0 or more"
                                           : "is too small; give more than zero");
  return std::nullopt;
}

std::vector<double> read_lengths(const Value& list) {
  std::vector<double> lengths;
  for (const Value& item : list.items()) lengths.push_back(read_length(item).value_or(geometry::limits::kLargestPart));
  return lengths;
}

process::Means read_means(const Value& root) {
  process::Means means;
  for (const Value& entry : root["machines"].entries()) {
    if (entry["kind"]) {
      means.machines.push_back(read_cutting_machine(entry));
    } else {
      warn_without_kind(entry, {"axes", "travel", "spindle", "bar_feeder"}, "mill or lathe");
    }
  }
  for (const Value& entry : root["tools"].entries()) {
    if (entry["kind"]) means.tools.push_back(read_cutting_tool(entry));
  }
  for (const Value& entry : root["fixtures"].entries()) {
    if (entry["kind"]) {
      means.holders.push_back({entry.key(), entry["kind"].choice(process::kHolderKindNames, process::HolderKind::vise),
                               read_length(entry["opening"]).value_or(geometry::kEndless)});
    } else {
      warn_without_kind(entry, {"opening"}, "vise");
    }
  }
  const Value sizes = root["stock_sizes"];
  const bool is_by_shape = sizes.is(Node::Kind::map);
  if (is_by_shape) sizes.with_keys("stock_sizes");
  means.bar_sizes = rising(read_lengths(is_by_shape ? sizes["bar"] : sizes));
  means.flat_sizes = rising(read_lengths(is_by_shape ? sizes["flat"] : sizes));
  means.reclamping_error = read_length(root["reclamping_error"], true).value_or(process::kUsualReclampingError);
  return means;
}

std::map<std::string, OwnMaterial> read_materials(const Value& root) {
  constexpr double kMost = 1e6;
  std::map<std::string, OwnMaterial> materials;
  for (const Value& entry : root["materials"].entries()) {
    const std::optional<std::string> like = entry.with_keys("material")["like"].text();
    const std::optional<process::Material> base = process::built_in_material(like.value_or(entry.key()));
    if (like && !base)
      entry["like"].refuse("is no built-in material; " + suggestion(*like, process::built_in_material_names()));
    process::Material material = base.value_or(*process::built_in_material("steel"));
    material.name = entry.key();
    material.density =
        read_density(base || like ? entry["density"] : entry.needs("density")).value_or(material.density);
    material.price_per_kg = entry["price_per_kg"].number(0, kMost);
    material.cutting_speed = entry["cutting_speed"].number(1, kMost).value_or(material.cutting_speed);
    material.feed_per_tooth = read_length(entry["feed_per_tooth"]).value_or(material.feed_per_tooth);
    material.cutting_force = entry["cutting_force"].number(1, kMost).value_or(material.cutting_force);
    materials[entry.key()] = {material, !base && !entry["cutting_speed"], entry.node().key_origin()};
  }
  return materials;
}

std::string tool_size_text(const Value& tool) {
  const process::CuttingTool read = read_cutting_tool(tool);
  const std::string_view kind = process::kToolKindNames[static_cast<std::size_t>(read.kind)];
  std::string text = tool["kind"] && !tool.key().starts_with(kind) ? std::string(kind) : "";
  std::ranges::replace(text, '-', ' ');
  if (read.diameter > 0) text += fmt::format("{}{:.5g} mm", text.empty() ? "" : ", ", read.diameter);
  if (read.reach < geometry::kEndless) text += fmt::format("{}reach {:.4g}", text.empty() ? "" : ", ", read.reach);
  return text;
}

}  // namespace shoptwin
