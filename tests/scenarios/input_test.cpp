#include <gmock/gmock.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "scenarios/document/keys.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/yaml_reader.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/fields.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;

constexpr const char* kOnePart = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1min}}}\n";

std::string file_errors(const std::string& text, const Overlays& overlays = {}) {
  const Folder folder;
  return errors_in([&] { loaded(folder.write("a.yaml", text), overlays); });
}

TEST(Errors, AllOfAFilesComeAtOnceWithLineAndMend) {
  EXPECT_THAT(
      errors_of("machines:\n  vmc: {setup_tme: 3}\nparts:\n  p: {routing: {machines: vnc, time: -1}}\n"
                "orders:\n  A: {part: p, quantity: 1.5}\n  A: {part: p}\n"),
      AllOf(HasSubstr("shop.yaml:2:9: error: a machine has no key 'setup_tme'; did you mean 'setup_time'?"),
            HasSubstr("shop.yaml:4:27: error: there is no machine 'vnc'; did you mean 'vmc'?"),
            HasSubstr("shop.yaml:4:38: error: time: '-1' is negative"), HasSubstr("shop.yaml:6:26: error: quantity"),
            HasSubstr("shop.yaml:7:3: error: 'A' is given twice")));
}

TEST(Errors, EachFaultIsNamed) {
  const std::string shop = kOnePart;
  const std::vector<std::pair<std::string, const char*>> faults{
      {shop, "nothing to simulate"},
      {"machines:\n\tm: {}\n", "shop.yaml:2:1: error: this line is indented with a tab"},
      {"machines: {m: {}\n", "not valid YAML"},
      {"format: 2", "newer format"},
      {"name: a\n---\nname: b", "remove any `---`"},
      {"timezone: localtime", "not a time zone"},
      {"machines: {m: {count:2}}", "put a space after the colon"},
      {"machines: {m: {setup_time: }}", "has no value"},
      {"machines: {m: {failures: {between: 0, repair: 1}}}", "would never work"},
      {"machines: {m: {maintenance: {from: 1, to: 2, member: 2}}}", "is not a machine of m"},
      {"machines: {m: {load_time: {distribution: uniform, min: 3, max: 2}}}", "min is above max"},
      {"machines: {m: {load_time: {distribution: exponential, mean: 3, sd: 1}}}", "has no key 'sd'"},
      {"machines: {m: {}}\nparts: {p: {routing: {machines: m}}}\norders: {A: {part: p}}", "has no time"},
      {shop + "orders: {A: {part: p, quantity: 1.000}}", "thousands mark"},
      {shop + "orders: {A: {part: p, at_setup: 2}}", "past the last setup"},
      {shop + "orders: {A: {part: p, at_step: op20}}", "its steps are op10"},
      {shop + "orders: {A: {part: p, progress: {op10: 2}}}", "more than the quantity"},
      {shop + "orders: {A: {part: p, finished: 1}}", "leaves nothing"},
      {shop + "orders: {A: {part: p, back: 2d, release: 1d}}", "work has begun"},
      {"machines: {m: {}}\nparts: {p: {operations: {a: {machines: m}}}}\norders: {A: {part: p, at_step: a}}",
       "shoptwin plan --part p"},
      {"machines: {m: {}, n: {}}\nparts: {p: {routing: {machines: m, planned_machine: n}}}", "not among the step's"},
      {"machines: {m: {}}\nparts: {p: {routing: {machines: m, total_time: 1}}}", "for an order's own routing"},
      {shop + "orders: {A: {part: p}}\nsimulation: {sequence: {m: A/2}}", "there is no A/2"},
      {shop + "orders: {A: {part: p}}\nsimulation: {sequence: {m: [A/1, A/1]}}", "more often than the order has lots"},
      {shop + "arrivals: {a: {every: 5, parts: p}}", "set simulation.horizon"},
      {shop + "arrivals: {a: {every: 5, parts: {p: 90%}}}\nsimulation: {horizon: 1d}", "add up to 90%"},
  };
  for (const auto& [yaml, message] : faults) EXPECT_THAT(errors_of(yaml), HasSubstr(message)) << yaml;
}

TEST(Limits, EachIsRefusedByName) {
  const std::string shop = kOnePart;
  std::string aliases = "a0: &a0 [x, x]\n";
  std::string steps;
  for (int i = 1; i < 40; ++i) aliases += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  for (int i = 0; i < 2001; ++i) steps += "{machines: m}, ";
  const std::vector<std::pair<std::string, const char*>> faults{
      {aliases, "aliases expanded"},
      {"name: &a [*a]", "inside its own anchor"},
      {"name: " + std::string(60, '[') + std::string(60, ']'), "nested more than 50"},
      {"name: " + std::string(100'000, '['), "nested more than 50"},
      {"machines: {m: {}}\nparts: {p: {routing: [" + steps + "]}}", "the limit is 2000"},
      {shop + "orders: {A: {part: p, quantity: 3000000, lot_size: 1}}", "more than 2000000 lots"},
      {shop + "orders: {A: {part: p, quantity: 90000000}}", "more than 100 years"},
      {shop + "simulation: {horizon: 40000d}", "100 years"},
      {shop + "arrivals: {a: {every: 0, parts: p}}\nsimulation: {horizon: 1d}", "gap of zero"},
      {shop + "arrivals: {a: {every: 1ms, parts: p}}\nsimulation: {horizon: 1d}", "orders would arrive"},
      {"machines: {m: {failures: {between: 1ms, repair: 1ms}}}\nparts: {p: {routing: {machines: m, time: "
       "9d}}}\norders: {A: {part: p}}",
       "fails more than"},
      {"machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 9000d}}}\norders: {A: {part: p, quantity: 9, "
       "lot_size: 1}}",
       "after 100 years"},
  };
  for (const auto& [yaml, message] : faults) EXPECT_THAT(errors_of(yaml), HasSubstr(message)) << yaml.substr(0, 200);
  EXPECT_THAT(file_errors(std::string(13 << 20, '#')), HasSubstr("larger than 12 MiB"));
  EXPECT_THAT(file_errors("include: a.yaml"), HasSubstr("in a loop"));
  const Folder folder;
  for (int i = 0; i < 30; ++i) folder.write(fmt::format("{}.yaml", i), fmt::format("include: {}.yaml", i + 1));
  EXPECT_THAT(errors_in([&] { loaded(folder / "0.yaml"); }), HasSubstr("20 deep"));
}

TEST(Yaml, NamesAreTextAsTypedAndMergeKeysWork) {
  const Variant variant =
      variant_of("machines:\n  0010: &a {count: 2, setup_time: 5}\n  no: {<<: *a, count: 3}\n  1.50:\n  null: {}\n");
  const auto& machines = variant.scenario->shop.machines;
  ASSERT_EQ(machines.size(), 4U);
  EXPECT_EQ(std::tie(machines.at(0).name, machines.at(1).name, machines.at(2).name, machines.at(3).name),
            std::tuple("0010", "no", "1.50", "null"));
  EXPECT_EQ(machines.at(1).count, 3);
  EXPECT_EQ(machines.at(1).setup_time.mean(), 5min);
}

TEST(Yaml, ADecimalCommaSurvivesBetweenBrackets) {
  const Variant variant = variant_of(
      "machines: {m: {setup_time: 1,5 h, load_time: {distribution: empirical, values: [0,5 h, 10,20]}, count: 2}}");
  const MachineGroup& machine = variant.scenario->shop.machines.at(0);
  EXPECT_EQ(machine.setup_time.mean(), 90min);
  EXPECT_EQ(machine.load_time.mean(), 20min);
  EXPECT_EQ(machine.count, 2);
}

TEST(Yaml, EncodingsAndLineEndsDoNotMatter) {
  const std::string latin = "name: Geh\xe4use\r\nmachines:\r  m: {}\r\n";
  std::string wide = "\xff\xfe";
  for (const char letter : latin) wide += {letter, '\0'};
  const Folder folder;
  for (const std::string& bytes :
       {latin, wide, wide.substr(2), std::string("\ufeffname: Gehäuse\nmachines:\n\u00a0\u00a0m: {}")}) {
    const Scenario scenario = loaded(folder.write("a.yaml", bytes));
    EXPECT_EQ(scenario.name, "Gehäuse");
    EXPECT_EQ(scenario.shop.machines.size(), 1U);
  }
}

TEST(Overlays, MapsMergeListsAndDistributionsReplaceAndNullRemoves) {
  const Folder folder;
  folder.write("sub/shop.yaml",
               "time_unit: h\ncrews: {a: {}, b: {}}\nmachines:\n  gone: {}\n"
               "  12.40: {setup_time: 2, crew: [a, b], load_time: {distribution: uniform, min: 1, max: 3}}");
  const auto main = folder.write(
      "main.yaml",
      "time_unit: min\ninclude: sub\\shop.yaml\nmachines: {gone: null, 12.40: {tool_change_time: 2, crew: b}}");
  const auto with =
      folder.write("with.yaml", "machines: {12.40: {count: 2, load_time: {distribution: exponential, mean: 5s}}}");
  const Scenario scenario = loaded(main, {{with}, {"machines.\"12.40\".count=3"}});
  ASSERT_EQ(scenario.shop.machines.size(), 1U);
  const MachineGroup& machine = scenario.shop.machines.at(0);
  EXPECT_EQ(machine.count, 3);
  EXPECT_EQ(machine.crew, std::vector{CrewId(1)});
  EXPECT_EQ(std::tuple(machine.setup_time.mean(), machine.tool_change_time.mean(), machine.load_time.mean()),
            std::tuple(2h, 2min, 5s));

  // Written out, each number keeps the unit of the file that it came from.
  const Scenario again = loaded(folder.write("whole.yaml", yaml_document(scenario.document.root())));
  EXPECT_EQ(std::pair(again.shop.machines.at(0).setup_time.mean(), again.shop.machines.at(0).tool_change_time.mean()),
            std::pair(Duration(2h), Duration(2min)));
}

TEST(Overlays, AnErrorPointsAtTheFileThatGaveTheValue) {
  const Folder folder;
  const auto with = folder.write("with.yaml", "\nmachines: {m: {setup_time: 5}}");
  EXPECT_THAT(file_errors(std::string("time_unit: min\n") + kOnePart, {{with}, {}}),
              HasSubstr("with.yaml:2:28: error: setup_time: '5' has no unit"));
  EXPECT_THAT(file_errors(kOnePart, {{}, {"machines.n.count=2"}}),
              HasSubstr("--set machines.n.count=2: error: there is no 'n' under machines"));
}

TEST(Overlays, APathSpellsItsNamesAsAFileDoes) {
  // A Mac writes a letter and its accent apart.
  EXPECT_THAT(split_path("machines.Du\u0308se.count", {}), testing::ElementsAre("machines", "D\u00fcse", "count"));
  EXPECT_THAT(split_path("orders.B\x01", {}), testing::ElementsAre("orders", "B\u2401"));
}

TEST(Reader, ReplacesAControlCharacterBehindADecimalComma) {
  const Source source{"a.yaml", {}};
  Problems problems;
  EXPECT_EQ(read_yaml("{a: 3,2\x1b}", source, problems).find("a")->text, "3,2\u241b");
}

TEST(Writer, KeepsABlankItemAtTheEndOfAList) {
  const Source source{"a.yaml", {}};
  Problems problems;
  const std::string written = yaml_document(read_yaml("a:\n- x\n-\n", source, problems));
  EXPECT_EQ(read_yaml(written, source, problems).find("a")->entries().size(), 2U);
}

TEST(Writer, AnyNameReadsBackAsItself) {
  const Folder folder;
  for (const char* name : {"a: b", "- x", "null", "#1", "\"q\" \\", "[x]", "two\nlines", " pad ", "*star", "<b>",
                           "=1+1", "Größe", "1,5 h", "~"}) {
    const Node root = Node::map({Node::map({Node::map({}).as(name)}).as("machines"), Node::of(name).as("name")});
    const Scenario scenario = loaded(folder.write("a.yaml", yaml_document(root)));
    EXPECT_EQ(scenario.name, name);
    EXPECT_EQ(scenario.shop.machines.at(0).name, name);
  }
}

std::string text_of(const std::filesystem::path& file) {
  std::ifstream stream(file);
  return {std::istreambuf_iterator<char>(stream), {}};
}

TEST(Keys, EachThatIsDeclaredIsReadAndInTheManual) {
  std::string readers;
  for (const std::string folder : {"document", "import", "cad", "load"}) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(SHOPTWIN_SOURCE "/scenarios/" + folder)) {
      if (file.is_regular_file() && file.path().extension() != ".json" && file.path().filename() != "fields.cpp")
        readers += text_of(file);
    }
  }
  const std::string manual = text_of(SHOPTWIN_SOURCE "/docs/scenario.md") + text_of(SHOPTWIN_SOURCE "/docs/tables.md") +
                             text_of(SHOPTWIN_SOURCE "/docs/planner.md") + text_of(SHOPTWIN_SOURCE "/docs/cad.md") +
                             text_of(SHOPTWIN_SOURCE "/docs/cad-times.md") +
                             text_of(SHOPTWIN_SOURCE "/docs/validating.md");
  const auto schema = nlohmann::json::parse(schema_text());
  for (const auto& [id, keys] : all_keys()) {
    EXPECT_EQ((id == "scenario" ? schema : schema.at("definitions").at(std::string(id))).at("additionalProperties"),
              false);
    for (const std::string_view key : keys.names) {
      EXPECT_NE(readers.find(fmt::format("\"{}\"", key)), std::string::npos) << key;
      EXPECT_NE(manual.find(key), std::string::npos) << key;
    }
  }
}

TEST(Keys, EachOfATablesColumnsGivesOneThatIsDeclared) {
  // The others say whose row it is, or are worked into another key.
  const std::set<std::string_view> others{"order",
                                          "part",
                                          "step",
                                          "machine",
                                          "rate",
                                          "per",
                                          "fixed_time",
                                          "release_clock",
                                          "due_clock",
                                          "work_centre",
                                          "done",
                                          "closed",
                                          "rework_time",
                                          "tool",
                                          "tool_time",
                                          "charge_pieces",
                                          "charge_wait",
                                          "first_piece_machine",
                                          "first_piece_time",
                                          "shift_start",
                                          "shift_end",
                                          "shift_days",
                                          "period",
                                          "year",
                                          "customer"};
  for (const auto& [kind, id] : {std::pair{TableKind::orders, "order"},
                                 {TableKind::routings, "step"},
                                 {TableKind::machines, "machine"},
                                 {TableKind::tools, "tool"},
                                 {TableKind::demand, "demanded_part"}}) {
    for (const Field& field : fields_of(kind))
      EXPECT_TRUE(others.contains(field.key) || contains(keys_of(id).names, field.key)) << field.key;
  }
}

}  // namespace
}  // namespace shoptwin
