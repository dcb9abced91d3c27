#include "scenarios/quote/cad_defaults.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/compiled_setup.hpp"
#include "planner/nc/program.hpp"
#include "planner/process/cuts.hpp"
#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

/// The value at a path; null if any key on the way is not there.
const Node* found_at(const Node& root, std::initializer_list<std::string_view> path) {
  const Node* at = &root;
  for (const std::string_view key : path) at = at != nullptr ? at->find(key) : nullptr;
  return at;
}

class CadDefaults {
 public:
  CadDefaults(const Quote& quote, const Node& written)
      : quote_(quote), part_(quote.product()), record_(quote.scenario->cad_records.at(quote.part)), written_(written) {
    for (const QuotedQuantity& one : quote.quantities) {
      for (const Setup& setup : one.plan.plan) {
        if (!part_.is_step(setup.cuts.front().operation)) setups_.push_back(&setup);
      }
    }
  }

  std::vector<std::string> sentences() && {
    // A part that `shoptwin part` wrote out no longer says what it was derived with.
    if (of_part("from_cad") == nullptr) {
      add_stock_and_material();
      add_tolerances();
      add_speeds();
    }
    add_machine_times();
    add_tools_and_fixtures();
    add_other_work();
    return std::move(sentences_);
  }

 private:
  const Node* of_part(std::string_view key) const { return found_at(written_, {"parts", part_.name, key}); }

  template <class... Args>
  void say(fmt::format_string<Args...> text, Args&&... args) {
    sentences_.push_back(fmt::format(text, std::forward<Args>(args)...));
  }

  /// The names of the machines that cut the model and lack a key; empty if there are none.
  std::string machines_without(std::string_view key, std::string_view inner = {}) const {
    return machines_where([&](const Setup& /*setup*/, const MachineGroup& group) {
      const Node* value = found_at(written_, {"machines", group.name, key});
      return value == nullptr || (!inner.empty() && value->find(inner) == nullptr);
    });
  }
  template <class Test>
  std::string machines_where(Test test) const {
    std::vector<std::string> names;
    for (const Setup* setup : setups_) {
      const MachineGroup& group = quote_.shop().machines[setup->machine];
      if (test(*setup, group) && !contains(names, group.name)) names.push_back(group.name);
    }
    return names.empty() ? "" : listed(names);
  }

  void add_stock_and_material() {
    if (of_part("stock") == nullptr && of_part("allowance") == nullptr)
      say("The stock has {:g} mm to spare on each side (`allowance`, `stock`).", process::kUsualAllowance);
    if (of_part("stock") == nullptr && written_.find("stock_sizes") == nullptr)
      say("The stock can be bought in just that size (`stock_sizes`).");
    if (of_part("material_cost") == nullptr && record_.stock_cost)
      say("The material is the stock alone, with no saw cut and no offcuts (`material_cost`).");
    std::vector<std::string> built_in;
    for (const auto& [key, words] : {std::pair{"density", "density"},
                                     {"cutting_speed", "cutting speed"},
                                     {"feed_per_tooth", "feed"},
                                     {"cutting_force", "cutting force"}}) {
      if (found_at(written_, {"materials", record_.material, key}) == nullptr) built_in.emplace_back(words);
    }
    if (!built_in.empty())
      say("For {}, the {} {} built in (`materials`).", record_.material, listed(built_in),
          built_in.size() == 1 ? "is" : "are");
  }

  void add_tolerances() {
    const CadPart* const cad = quote_.scenario->document.cad_part(part_.name);
    const bool model_has_some = cad != nullptr && !cad->model->tolerances.empty();
    if (of_part("features") == nullptr)
      say(model_has_some
              ? fmt::format_string<>("Nothing has a thread, and the only tolerances are the model's own (`features`).")
              : fmt::format_string<>("Nothing has a thread, a fit or a tight tolerance (`features`)."));
    if ((model_has_some || of_part("features") != nullptr) && written_.find("reclamping_error") == nullptr)
      say("Clamping the part again is good to {:g} mm (`reclamping_error`).", process::kUsualReclampingError);
  }

  void add_speeds() {
    const auto is_mill_without_axes = [&](const Setup& /*setup*/, const MachineGroup& group) {
      const Node* kind = found_at(written_, {"machines", group.name, "kind"});
      return kind != nullptr && lower_case(kind->text) == "mill" &&
             found_at(written_, {"machines", group.name, "axes"}) == nullptr;
    };
    if (const std::string names = machines_where(is_mill_without_axes); !names.empty())
      say("There are three axes on {} (`axes`).", names);
    if (const std::string names = machines_without("travel"); !names.empty())
      say("The part fits on {} (`travel`).", names);
    if (const std::string names = machines_without("spindle", "rpm"); !names.empty())
      say("The spindle of {} has the usual speed, which is {:g} rpm on a mill and {:g} on a lathe (`spindle`).", names,
          process::kUsualMillRpm, process::kUsualLatheRpm);
    if (const std::string names = machines_without("spindle", "kw"); !names.empty())
      say("The spindle of {} has {:g} kW (`spindle`).", names, process::kUsualKilowatts);
    if (const std::string names = machines_without("rapid"); !names.empty())
      say("The rapid traverse of {} is {:g} mm/min (`rapid`).", names, nc::Drives::kDefaultRapid);
  }

  void add_machine_times() {
    if (const std::string names = machines_without("time_factor"); !names.empty())
      say("The estimated times have not been corrected by real ones on {} (`time_factor`).", names);
    const auto say_where = [&](const char* what, const char* key, auto takes_no_time) {
      const std::string names = machines_where([&](const Setup& setup, const MachineGroup& /*group*/) {
        return takes_no_time(CompiledSetup(part_, quote_.shop(), setup));
      });
      if (!names.empty()) say("{} takes no time on {} (`{}`).", what, names, key);
    };
    say_where("A changeover", "setup_time", [](const CompiledSetup& one) { return one.mean_changeover() == kNoTime; });
    say_where("Loading", "load_time", [](const CompiledSetup& one) { return !one.has_loading(); });
    say_where("A tool change", "tool_change_time", [](const CompiledSetup& one) {
      return one.tools.size() > 1 && one.group->tool_change_time.always_zero();
    });
    const std::string unindexed = machines_where([&](const Setup& setup, const MachineGroup& group) {
      const Node* axes = found_at(written_, {"machines", group.name, "axes"});
      const auto has_other_direction = [&](const Cut& cut) { return cut.direction != setup.cuts.front().direction; };
      return axes != nullptr && (axes->text == "4" || axes->text == "5") && group.index_time.always_zero() &&
             std::ranges::any_of(setup.cuts, has_other_direction);
    });
    if (!unindexed.empty()) say("Turning the table takes no time on {} (`index_time`).", unindexed);
    const std::string unstaffed = machines_where([&](const Setup& setup, const MachineGroup& group) {
      const Staffing staffing = Staffing::of(part_, group, setup.cuts);
      return staffing.crew == nullptr && staffing.setup_crew == nullptr;
    });
    if (!unstaffed.empty()) say("No wages come on top of the hourly rate of {} (`crew`).", unstaffed);
  }

  void add_tools_and_fixtures() {
    std::vector<std::string> missing;
    std::vector<std::string> without_reach;
    for (const Setup* setup : setups_) {
      for (const ToolId tool : tools_of(part_, *setup)) {
        const std::string& name = quote_.shop().tools[tool].name;
        if (contains(record_.missing_tools, name) && !contains(missing, name)) missing.push_back(name);
        const Node* const own = found_at(written_, {"tools", name});
        const bool has_size = own != nullptr && own->find("diameter") != nullptr;
        if (has_size && own->find("reach") == nullptr && !contains(without_reach, name)) without_reach.push_back(name);
      }
    }
    constexpr std::size_t kMostNamed = 8;
    if (!missing.empty())
      say("It needs {} that the shop does not list, and nothing is counted for buying {}: {} (`tools`).",
          counted(count_of(missing), "standard tool"), missing.size() == 1 ? "it" : "them",
          listed(missing, "and", kMostNamed));
    if (!without_reach.empty())
      say("There is no limit to how deep {} can reach (`reach`).", listed(without_reach, "and", kMostNamed));
    const std::string unheld = machines_where([&](const Setup& setup, const MachineGroup& /*group*/) {
      return setup.clamping && !part_.fixture_of(setup.clamping);
    });
    if (!unheld.empty()) say("What holds the part on {} is at hand, and takes no time to set up (`fixtures`).", unheld);
  }

  void add_other_work() {
    using std::ranges::none_of;
    if (of_part("first") == nullptr && of_part("last") == nullptr)
      say("There is no other work, such as sawing, deburring, coating or inspection (`first`, `last`).");
    if (none_of(part_.operations, [](const Operation& one) { return one.scrap > 0; }))
      say("No piece is scrapped (`scrap`).");
    if (of_part("one_time_cost") == nullptr)
      say("Nothing is counted for programming or special jaws (`one_time_cost`).");
  }

  const Quote& quote_;
  const Product& part_;
  const CadRecord& record_;
  const Node& written_;
  std::vector<const Setup*> setups_;  ///< Of the quoted plans, those that cut the model.
  std::vector<std::string> sentences_;
};

}  // namespace

std::vector<std::string> cad_defaults(const Quote& quote, const Node& written) {
  return quote.scenario->cad_records.contains(quote.part) ? CadDefaults(quote, written).sentences()
                                                          : std::vector<std::string>();
}

}  // namespace shoptwin
