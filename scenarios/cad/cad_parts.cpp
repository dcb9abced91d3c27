#include "scenarios/cad/cad_parts.hpp"

#include <fmt/format.h>

#include "planner/core/words.hpp"
#include "scenarios/cad/part_nodes.hpp"
#include "scenarios/cad/read_means.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

/// Those that the expansion uses up.
const std::initializer_list<std::string_view> kKeysOfModel{"cad",       "solid", "material",
                                                           "allowance", "stock", "features"};

class CadExpander {
 public:
  CadExpander(const Value& root, ModelCache& models, std::vector<std::filesystem::path>& files)
      : root_(root), models_(models), files_(files), means_(read_means(root)), materials_(read_materials(root)) {}

  /// Nothing if it has an error.
  std::optional<Node> expanded(const Value& part, CadParts& parts) {
    Problems& problems = part.problems();
    const std::size_t errors = problems.errors();
    if (part["routing"]) {
      part["routing"].refuse(
          "does not go with `cad`; put the steps before and after the machining under `first` and `last`");
      return std::nullopt;
    }
    try {
      const std::optional<process::Material> material = material_of(part);
      const std::shared_ptr<const geometry::Model> model = model_named(part["cad"], part["solid"].text().value_or(""));
      if (!model || !material) return std::nullopt;
      FeatureNames names(*model, part);
      process::Workpiece workpiece{model.get(), *material,
                                   read_length(part["allowance"], true).value_or(process::kUsualAllowance)};
      const std::shared_ptr<const geometry::Model> casting = read_stock(part, workpiece);
      workpiece.requirements = read_requirements(part["features"], *model, names);
      const process::Means means = means_for(part);
      if (problems.errors() > errors) return std::nullopt;
      const auto made = std::make_shared<const CadPart>(CadPart{model, process::plan_process(workpiece, means)});
      parts[part.key()] = made;
      // The file that `shoptwin part` writes is the whole expansion. Laid over the model, it leaves that only the
      // pictures.
      if (part["from_cad"]) return part.node().without(kKeysOfModel);
      return part_node(part, *made, *material, names);
    } catch (const InputError& error) {
      for (const Diagnostic& diagnostic : error.diagnostics) problems.add(diagnostic);
    } catch (const process::Unworkable& fault) {
      part[fault.key].refuse(
          fmt::format("{}{}", part[fault.key].is(Node::Kind::text) ? "cannot be planned: " : "", fault.message));
    }
    return std::nullopt;
  }

  /// The scenario's `tools`, and those that were proposed and that it does not have.
  Node tools() const {
    const Value own = root_["tools"];
    return own.is(Node::Kind::map) ? lay_over(own.node(), Node::map(proposed_)) : Node::map(proposed_).as("tools");
  }

 private:
  std::shared_ptr<const geometry::Model> model_named(const Value& value, const std::string& solid) {
    const std::optional<std::string> name = value.text();
    if (!name) return nullptr;
    const std::filesystem::path file = file_named(*name, value.origin());
    if (!contains(files_, file)) files_.push_back(file);
    return models_.model_of(file, solid, value.origin());
  }

  std::optional<process::Material> material_of(const Value& part) const {
    const std::optional<std::string> name = part.needs("material").text();
    if (!name) return std::nullopt;
    if (const auto own = materials_.find(*name); own != materials_.end()) {
      if (own->second.is_taken_for_steel)
        part.problems().warning(
            own->second.origin,
            "material {} has no cutting data, so it is cut like steel; add `like` or `cutting_speed`",
            in_quotes(*name));
      return own->second.material;
    }
    std::optional<process::Material> built_in = process::built_in_material(*name);
    std::vector<std::string_view> known = process::built_in_material_names();
    for (const auto& entry : materials_) known.push_back(entry.first);
    if (!built_in)
      part["material"].refuse(fmt::format("is neither built in nor under `materials`; {}", suggestion(*name, known)));
    return built_in;
  }

  /// Gives the casting, if there is one, which must outlive the workpiece.
  std::shared_ptr<const geometry::Model> read_stock(const Value& part, process::Workpiece& workpiece) {
    const Value stock = part["stock"];
    if (!stock) return nullptr;
    part["allowance"].warn_of_no_effect("where `stock` gives the sizes; remove one of the two");
    if (stock.is(Node::Kind::text)) {
      if (names_step_file(stock.node().text)) {
        std::shared_ptr<const geometry::Model> casting = model_named(stock, "");
        workpiece.casting = casting.get();
        return casting;
      }
    } else if (stock.is(Node::Kind::map)) {
      workpiece.stock_sizes = {read_length(stock.with_keys("bar").needs("diameter")).value_or(0),
                               read_length(stock.needs("length")).value_or(0)};
    } else {
      workpiece.stock_sizes = read_lengths(stock);
    }
    if (workpiece.stock_sizes.size() != 2 && workpiece.stock_sizes.size() != 3)
      stock.refuse(
          "takes a block like [110, 70, 25], a bar like {diameter: 45, length: 130}, or the .step file of a casting");
    return nullptr;
  }

  /// With only the part's own `machines`, if it names any.
  process::Means means_for(const Value& part) const {
    process::Means means = means_;
    std::vector<std::string> named;
    for (const Value& item : part["machines"].items()) named.push_back(item.text().value_or(""));
    std::erase_if(means.machines,
                  [&](const process::Machine& one) { return !named.empty() && !contains(named, one.name); });
    return means;
  }

  static std::string unmachined_text(const geometry::Model& model, int feature, const std::string& reason,
                                     double volume) {
    constexpr std::size_t kMostFaces = 8;
    const geometry::Feature& own = model.features[feature];
    std::vector<std::string> faces;
    for (const int face : own.hidden_faces.empty() ? own.faces : own.hidden_faces)
      faces.push_back(fmt::format("#{}", model.faces[face].number));
    return fmt::format("{} ({} {}), so {:.0f} mm3 are not removed", reason, faces.size() == 1 ? "face" : "faces",
                       listed(faces, "and", kMostFaces), volume);
  }

  Node record_of(const Value& part, const CadPart& made, const process::Material& material, const PartNodes& nodes,
                 const FeatureNames& names, const NodeMaker& make) const {
    const process::Process& process = made.process;
    const double kilograms = process.stock.volume * material.density / 1e6;
    std::vector<Node> keys{make.text(part["cad"].node().text).as("file"), make.text(material.name).as("material"),
                           make.text(process.stock.text()).as("stock"), make.number(kilograms).as("stock_kg")};
    if (material.price_per_kg) keys.push_back(make.number(kilograms * *material.price_per_kg).as("stock_cost"));
    std::vector<std::string> missing;
    for (const process::CuttingTool& tool : process.missing_tools) {
      const auto uses_it = [&](const Node& operation) {
        return operation.find("tools") != nullptr && operation.find("tools")->text == tool.name;
      };
      if (!root_["tools"][tool.name] && std::ranges::any_of(nodes.entries[0].entries(), uses_it))
        missing.push_back(tool.name);
    }
    if (!missing.empty()) keys.push_back(make.list(missing).as("missing_tools"));
    std::map<std::string, std::string> reasons;
    for (const int feature : nodes.without_operations)
      reasons[made.model->features[feature].name] =
          unmachined_text(*made.model, feature, "its operations are removed", made.model->features[feature].volume);
    for (const process::Unmachined& one : process.unmachined)
      reasons[made.model->features[one.feature].name] =
          unmachined_text(*made.model, one.feature, one.reason, one.volume);
    for (const std::string& feature : nodes.with_own_operations) reasons.erase(feature);
    std::vector<Node> unmachined;
    for (const auto& [feature, reason] : reasons) unmachined.push_back(make.text(reason).as(feature));
    if (!unmachined.empty()) keys.push_back(make.map(std::move(unmachined)).as("unmachined"));
    std::map<std::string, std::vector<std::string>> messages;
    for (const auto& [code, message] : process.cautions) messages[code].push_back(message);
    if (!names.outdated().empty()) messages["outdated-correction"] = names.outdated();
    std::vector<Node> findings;
    for (const auto& [code, all] : messages) findings.push_back(make.list(all).as(code));
    if (!findings.empty()) keys.push_back(make.map(std::move(findings)).as("findings"));
    if (!process.too_large.empty()) keys.push_back(make.text(process.too_large).as("too_large"));
    return make.map(std::move(keys));
  }

  std::optional<Node> part_node(const Value& part, const CadPart& made, const process::Material& material,
                                FeatureNames& names) {
    const NodeMaker make{part["cad"].origin()};
    PartNodes nodes = part_nodes(*made.model, made.process, part, names, make);
    if (nodes.entries[0].entries().empty()) {
      const std::vector<process::Unmachined>& left = made.process.unmachined;
      part["cad"].refuse(left.empty() ? "leaves nothing to cut, since the stock is the part already; give it an "
                                        "`allowance`, or a `routing` in place of `cad`"
                                      : fmt::format("has nothing that the shop can cut; {} is unmachined, because {}",
                                                    made.model->features[left[0].feature].name, left[0].reason));
      return std::nullopt;
    }
    for (const process::CuttingTool& tool : made.process.missing_tools) {
      if (root_["tools"][tool.name] || std::ranges::count(proposed_, tool.name, &Node::key) > 0) continue;
      std::vector<Node> keys{
          make.text(std::string(process::kToolKindNames[static_cast<std::size_t>(tool.kind)])).as("kind")};
      if (tool.diameter > 0) keys.push_back(make.number(tool.diameter).as("diameter"));
      if (tool.reach < geometry::kEndless) keys.push_back(make.number(tool.reach).as("reach"));
      proposed_.push_back(make.map(std::move(keys)).as(tool.name));
    }
    nodes.entries.push_back(record_of(part, made, material, nodes, names, make).as("from_cad"));
    return lay_over(
        part.node().without(kKeysOfModel).without({"operations", "clampings", "same_setup", "accept_faces"}),
        make.map(std::move(nodes.entries)));
  }

  const Value& root_;
  ModelCache& models_;
  std::vector<std::filesystem::path>& files_;
  process::Means means_;
  std::map<std::string, OwnMaterial> materials_;
  std::vector<Node> proposed_;
};

}  // namespace

bool names_step_file(const std::string& name) {
  const std::string ending = lower_case(std::filesystem::path(name).extension().string());
  return !ending.empty() && is_among(ending, ".step .stp .p21");
}

Node with_cad_expanded(const Node& root, ModelCache& models, std::vector<std::filesystem::path>& files, CadParts& parts,
                       Problems& problems) {
  const Node* written = root.find("parts");
  const auto has_model = [](const Node& part) { return part.find("cad") != nullptr; };
  if (written == nullptr || !written->is(Node::Kind::map) || std::ranges::none_of(written->entries(), has_model))
    return root;
  const Value scenario(&root, problems);
  CadExpander expander(scenario, models, files);
  std::vector<Node> all;
  for (const Node& part : written->entries()) {
    std::optional<Node> expanded = has_model(part) ? expander.expanded(Value(&part, problems), parts) : std::nullopt;
    // The corrections of a part that could not be expanded would only add errors that are none.
    all.push_back(expanded          ? std::move(*expanded)
                  : has_model(part) ? part.without({"operations", "clampings", "same_setup", "one_of", "routing"})
                                    : part);
  }
  std::vector<Node> sections;
  for (const Node& section : root.entries()) {
    if (section.key == "parts") {
      sections.push_back(written->with_entries(all));
    } else if (section.key != "tools" ||
               !(section.is(Node::Kind::map) || section.is(Node::Kind::blank) || section.is(Node::Kind::null))) {
      sections.push_back(section);
    }
  }
  if (std::ranges::count(sections, "tools", &Node::key) == 0) sections.push_back(expander.tools());
  return root.with_entries(std::move(sections));
}

}  // namespace shoptwin
