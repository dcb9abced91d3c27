// Tools, magazines, pools, skills and material dates that come from tables.
#include <gmock/gmock.h>

#include "scenarios/load/starter/starter.hpp"
#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kMillWithTools =
    "time_unit: min\nmachines: {saw: {}, mill: {tool_change_time: 1}}\ntools: {A: {}, B: {}, C: {}}";
constexpr const char* kMilledHub = "Part,Op,Machine,Run (min),Tool List\nhub,10,mill,6,T1\n";

/// The usual small shop with a table of tools.
Files with_tool_table(const std::string& tools, const std::string& routings = kMilledHub,
                      const std::string& settings = "") {
  Files files = Exports{routings}.files();
  files[0].second += fmt::format("  tools: {{file: t.csv, {}}}\n", settings);
  files.emplace_back("t.csv", tools);
  return files;
}

/// Like "A B", or with times "A:2 B:3".
std::string tool_set_in(const Shop& shop, std::size_t step = 0) {
  std::string text;
  for (const SetTool& one : shop.parts.at(0).operations.at(step).tool_set) {
    text += (text.empty() ? "" : " ") + shop.tools[one.tool].name;
    if (one.time) text += fmt::format(":{}", minutes(one.time->mean()));
  }
  return text;
}

Exports milled(const std::string& routings, const std::string& settings = "") {
  return {.routings = routings, .settings = settings, .yaml = kMillWithTools};
}

TEST(ToolTable, IsReadByItsUsualHeaders) {
  for (const char* tools :
       {"tool,life,replace_time,price,count,sisters,on_hand\nT1,90,3,12.5,4,2,7\n",
        "Tool No.,Description,Tool Life (h),Change Time (s),Unit Cost,Copies,Sister Tools,Qty on Hand\n"
        "T1,Drill,1.5,180,$12.50,4,2,7\n",
        "Werkzeugnr.;Bezeichnung;Standzeit (min);Wechselzeit (min);Preis;Anzahl;Schwesterwerkzeuge;Bestand\n"
        "t1;Bohrer;90;3;12,50 €;4;2;7\n",
        "ID,Name,Life,Life Unit,Replacement Time,Price (EUR),Qty,Sisters,Stock\n900,T1,5400,s,0:03:00,12.5,4,2,7\n"}) {
    std::string told;
    const Tool tool = simulated_files(with_tool_table(tools), &told).shop().tools.at(0);
    EXPECT_EQ(std::tuple(minutes(tool.life.value_or(kNoTime)), minutes(tool.replace_time.mean()), tool.price,
                         tool.count, tool.sisters, tool.on_hand, told),
              std::tuple(90, 3, 12.5, 4, 2, 7, ""))
        << tools;
  }
}

TEST(ToolTable, ItsToolsWearAndThePlainFileWins) {
  // Ten pieces of 6 minutes wear out a tool of 30 minutes once.
  Files files = with_tool_table("Tool,Life,Replace Time\nT1,30,5\n");
  EXPECT_EQ(minutes(outcome_of(simulated_files(files)).makespan), 65);
  files[0].second += "tools: {T1: {replace_time: 8}}";
  EXPECT_EQ(minutes(outcome_of(simulated_files(files)).makespan), 68);
}

TEST(ToolTable, BadCellsGetTheirLineAndAMend) {
  const auto said = [](const char* tools) { return said_of(with_tool_table(tools)); };
  EXPECT_THAT(said("Tool,Life\nT1,30\nT1,40\n"),
              HasSubstr("t.csv:3:1: error: tool 'T1' is given twice, first on line 2"));
  EXPECT_THAT(said("Tool,Life\nT1,30\n,40\n"), HasSubstr("t.csv:3:1: error: this row has no tool"));
  EXPECT_THAT(said("Tool,Life\nT1,long\n"), HasSubstr("t.csv:2:2: error: life: 'long'"));
  EXPECT_THAT(said("Tool,Life,Copies\nT1,30,1.5\n"), HasSubstr("t.csv:2:3: error: count: '1.5' is not a whole number"));
  EXPECT_THAT(said("Tool,Life,Price\nT1,30,-4\n"), HasSubstr("t.csv:2:3: error: price: '-4'"));
  EXPECT_THAT(said("Tool,Life\nT2,30\n"), HasSubstr("r.csv:2:5: error: there is no tool 'T1'"));
  for (const char* in_pieces :
       {"Tool,Life (pcs)\nT1,300\n", "Tool,Life\nT1,300 parts\n", "Tool,Life,Life Unit\nT1,300,pcs\n"})
    EXPECT_THAT(said(in_pieces), AllOf(HasSubstr("t.csv:2:2: error: life:"), HasSubstr("is in pieces"))) << in_pieces;
}

TEST(ToolTable, AsksOnceAboutWhatCouldBeMisread) {
  const auto said = [](const char* tools, const char* settings = "") {
    return said_of(with_tool_table(tools, kMilledHub, settings));
  };
  EXPECT_THAT(said("Tool,Life,Qty\nT1,30,4\n"),
              HasSubstr("if it is the new tools in stock, set `columns: {on_hand: Qty}`"));
  EXPECT_EQ(said("Tool,Life,Qty\nT1,30,4\n", "columns: {on_hand: Qty}"), "");
  EXPECT_THAT(said("Tool,Life,Copies\nT1,30,0\n"), HasSubstr("the count of 'T1' is 0, which is read as no limit"));
  EXPECT_EQ(said("Tool,Life,Copies\nT1,30,0\n", "values: {count: {0: \"\"}}"), "");
  EXPECT_EQ(std::ranges::count(said("Tool,Price\nT1,3\nT2,4\nT3,5\n"), '\n'), 1);
  EXPECT_EQ(said("Tool,Life,Price\nT1,30,3\nT2,0,4\nT3,,5\n"), "");
  EXPECT_THAT(said("Tool,Life,List Price\nT1,30,3\n"), HasSubstr("`columns: {price: List Price}`"));
  // In a control's table, this is the number of another tool.
  EXPECT_EQ(simulated_files(with_tool_table("Tool,Life,Sister Tool\nT1,30,17\n")).shop().tools.at(0).sisters, 0);
}

TEST(ToolList, BecomesASetHoweverItIsWritten) {
  for (const char* cell : {"A, B", "a;b", "A|B", "A B", "A + B", "A/B", "[A B]", "['A', 'B']", "A\nB"}) {
    const Exports listed =
        milled(fmt::format("Part,Machine,Run,WZ\nhub,mill,6,\"{}\"\n", cell), "columns: {tool_set: WZ}");
    // Ten pieces, and 19 changes between the two tools.
    EXPECT_EQ(std::tuple(tool_set_in(listed.shop()), listed.makespan(), listed.said()), std::tuple("A B", 79, ""))
        << cell;
  }
  const Files commas = with_tool_table("Tool;Life\nDrill 8,5;90\nTap M10;90\n",
                                       "Part;Machine;Run;Tool List\nhub;mill;6;Drill 8,5 | Tap M10\n");
  EXPECT_EQ(tool_set_in(simulated_files(commas).shop()), "Drill 8,5 Tap M10");
}

TEST(ToolList, IsReadUnaskedOnlyWhereThatIsClearlyWanted) {
  const auto under = [](const char* header) { return fmt::format("Part,Machine,Run,{}\nhub,mill,6,A|B\n", header); };
  for (const char* header : {"tool_set", "Tool Set"})
    EXPECT_EQ(std::pair(tool_set_in(milled(under(header)).shop()), milled(under(header)).said()),
              std::pair(std::string("A B"), std::string()));
  for (const char* header : {"Tool List", "Tools", "Werkzeuge"}) {
    EXPECT_EQ(milled(under(header)).makespan(), 60);
    EXPECT_THAT(milled(under(header)).said(), AllOf(HasSubstr(fmt::format("`columns: {{tool_set: {}}}`", header)),
                                                    HasSubstr(fmt::format("`columns: {{tools: {}}}`", header))));
    EXPECT_EQ(Exports{under(header)}.said(), "") << "a shop without tools has no use for them";
    EXPECT_EQ(tool_set_in(simulated_files(with_tool_table("Tool\nA\nB\n", under(header))).shop()), "A B");
  }
  EXPECT_EQ(said_of(with_tool_table("Tool\nA\nB\n", under("Tool List"))), "");
  EXPECT_THAT(said_of(with_tool_table("Tool\nA\nB\n", under("Tools"))), HasSubstr("is read as a `tool_set`"));
  EXPECT_EQ(milled("Part,Machine,Run,Tool Set\nhub,mill,6,TS-100\n").makespan(), 60);
}

TEST(ToolList, UnderToolsStillMeansAnyOneAndGetsOneWarning) {
  const std::string routings = "Part,Machine,Run,Tools\nhub,mill,6,A|B\nhub,mill,1,A/C\nhub,mill,1,C\n";
  const Exports any = milled(routings, "columns: {tools: Tools}");
  EXPECT_EQ(any.makespan(), 80);
  EXPECT_THAT(any.said(), AllOf(HasSubstr("r.csv:2:4: warning: the column 'Tools' lists several tools here (and on 1 "
                                          "more line)"),
                                HasSubstr("`tool_set`"), HasSubstr("`any_tool: true`")));
  EXPECT_EQ(std::ranges::count(any.said(), '\n'), 1);
  const Exports confirmed = milled(routings, "columns: {tools: Tools}, any_tool: true");
  EXPECT_EQ(std::tuple(confirmed.makespan(), confirmed.said()), std::tuple(80, ""));
  EXPECT_THAT(milled("Part,Machine,Run\nhub,mill,6\n", "any_tool: true").said(), HasSubstr("`any_tool` has no effect"));
}

TEST(ToolList, MayHaveARowForEachTool) {
  const std::string header = "Part,Op,Description,Machine,Setup,Run,tool_set\n";
  const std::string own_times =
      header + "hub,5,Cut,saw,,1,\nhub,10,Face,mill,20,2,A\nhub,10,Drill,mill,0,3,B\nhub,10,Finish,mill,,1,A\n";
  EXPECT_THAT(milled(own_times).said(),
              AllOf(HasSubstr("r.csv:4:6: error:"), HasSubstr("`columns: {tool_time: Run}`")));
  const Exports by_tool = milled(own_times, "columns: {tool_time: Run}");
  EXPECT_EQ(std::tuple(tool_set_in(by_tool.shop(), 1), by_tool.makespan(), by_tool.said()),
            std::tuple("A:3 B:3", 10 + 20 + 79, ""));
  EXPECT_EQ(milled(own_times, "same_step: in-turn").route(), "saw > mill > mill > mill");

  const std::string repeated = header + "hub,10,Mill,mill,20,6,A\nhub,10,Mill,mill,20,6,B\n";
  EXPECT_EQ(std::tuple(tool_set_in(milled(repeated).shop()), milled(repeated).makespan()), std::tuple("A B", 99));
  EXPECT_THAT(milled(repeated).said(), HasSubstr("repeat its time, which counts once"));
  EXPECT_EQ(milled(repeated, "columns: {time: Run}").said(), "");

  const auto said = [&](const char* rows) { return milled(header + rows, "columns: {tool_time: Run}").said(); };
  EXPECT_THAT(said("hub,10,,mill,20,2,A\nhub,10,,mill,30,3,B\n"), HasSubstr("differ in their setup_time"));
  EXPECT_THAT(said("hub,10,,mill,20,2,A\nhub,10,,mill,20,,B\n"), HasSubstr("only one of them has a time"));
  EXPECT_THAT(said("hub,10,,mill,20,2,A\nhub,10,,mill,20,2,A\n"), HasSubstr("is given twice"));
  EXPECT_THAT(said("hub,10,,mill,20,5,\nhub,10,,mill,,2,A\n"), HasSubstr("and so has each of its tools"));
  EXPECT_THAT(said("hub,10,,mill,20,2,A\nhub,10,,saw,20,3,A\n"),
              HasSubstr("takes its tools and their times from line 2"));
}

Exports tooled_cell(const char* orders, const char* routings, const char* machines) {
  return {.routings = fmt::format("Part,Machine,Run,{}\nhub,mill,6,30,Fitters,setters,2\n", routings),
          .orders = fmt::format("Job,Part,Qty,{}\nJ1,hub,10,2027-01-05\n", orders),
          .yaml = "time_unit: min\ncrews: {fitters: {count: 2}, setters: {}}\ntools: {A: {}, B: {}, C: {}}",
          .machines = fmt::format("Machine,{}\nmill,40,A B,C,6,15\nsaw,0,,,0,0\n", machines)};
}

TEST(OfferedColumns, AreReadUnderTheirKeys) {
  const Exports cell = tooled_cell("material_date", "prepare_time,crew,setup_crew,people",
                                   "tool_load_time (s),loaded,resident,pool,prove_out_time");
  const Shop shop = cell.shop();
  const MachineGroup& mill = shop.machines.at(0);
  const Operation& step = shop.parts.at(0).operations.at(0);
  EXPECT_EQ(cell.said(), "");
  EXPECT_EQ(shop.orders.at(0).material_date, kDay);
  EXPECT_EQ(std::tuple(minutes(step.prepare_time.mean()), step.crew, step.setup_crew, step.people),
            std::tuple(30, std::vector{CrewId(0)}, std::vector{CrewId(1)}, 2));
  EXPECT_EQ(std::tuple(seconds(mill.tool_load_time.value_or(RandomDuration()).mean()), mill.loaded.size(),
                       mill.resident, mill.pool, minutes(mill.prove_out_time.mean())),
            std::tuple(40, 2U, std::vector{ToolId(2)}, 6, 15));
  EXPECT_FALSE(shop.machines.at(1).keeps_tools());
}

TEST(OfferedColumns, ChangeNothingUnderTheirUsualHeadersButGetAQuestion) {
  const Exports cell = tooled_cell("Material Date", "Preset Time,Skill,Setter,Crew Size",
                                   "Tool Load Time (s),Loaded Tools,Standard Tools,Pallet Pool,Prove-Out");
  EXPECT_EQ(cell.makespan(), 60);
  for (const char* setting :
       {"material_date: Material Date", "prepare_time: Preset Time", "crew: Skill", "setup_crew: Setter",
        "people: Crew Size", "tool_load_time: \"Tool Load Time (s)\"", "loaded: Loaded Tools",
        "resident: Standard Tools", "pool: Pallet Pool", "prove_out_time: Prove-Out"})
    EXPECT_THAT(cell.said(), HasSubstr(fmt::format("`columns: {{{}}}`", setting)));

  const Exports other_things{.routings = "Part,Machine,Setup,Run,crew,people\nhub,mill,0,6,Blue,2\n",
                             .machines = "Machine,loaded,pool\nmill,Busy,North\nsaw,Idle,South\n"};
  EXPECT_EQ(std::tuple(other_things.makespan(), other_things.said()), std::tuple(60, ""));
}

TEST(OfferedColumns, AMaterialDateTakesNoTimeOfDayFromTheRelease) {
  const Exports dated{.routings = kMilledHub,
                      .orders = "Job,Part,Start Date,Start Time,Stock In\nJ1,hub,2027-01-04,08:00,05.01.2027\n",
                      .order_settings = "columns: {material_date: Stock In}"};
  EXPECT_EQ(dated.shop().orders.at(0).material_date, kDay);
}

TEST(OfferedColumns, BadCellsGetTheirLine) {
  const auto said = [](const char* machines) { return Exports{.routings = kMilledHub, .machines = machines}.said(); };
  EXPECT_THAT(said("Machine,pool,Pallets\nmill,6,2\n"),
              HasSubstr("m.csv:2:2: error: pool: '6' does not go with `pallets`"));
  EXPECT_EQ(said("Machine,pool,Pallets\nmill,6,1\n"), "");
  EXPECT_THAT(said("Machine,tool_load_time\nmill,soon\n"), HasSubstr("m.csv:2:2: error: tool_load_time: 'soon'"));
  EXPECT_THAT(milled("Part,Machine,Run,N\nhub,mill,6,2\n", "columns: {people: N}").said(),
              HasSubstr("r.csv:2:4: error: people: '2' needs a `crew`"));
}

Starter starter_from(const Files& files) {
  const Folder folder;
  std::vector<std::filesystem::path> paths;
  for (const auto& [name, text] : files) paths.push_back(folder.write(name, text));
  return starter_for(paths, folder / "shop");
}

TEST(StarterWithTools, FindsTheirTableAndTakesAListForASet) {
  const std::pair<std::string, std::string> orders{"o.csv", "Job,Part,Qty,Material Date\nJ1,hub,10,2027-01-05\n"};
  const std::pair<std::string, std::string> routings{"r.csv", "Part,Op,Machine,Run (min),Tools\nhub,10,mill,6,A;B\n"};
  for (const char* tools : {"Tool,Price\nA,3\n", "ID,Item,Name,Life (min)\n1,X-1,A,30\n",
                            "Machine,Tool No,Tool Life (pcs)\nmill,A,300\n"}) {
    const Starter starter = starter_from({orders, routings, {"t.csv", tools}});
    EXPECT_THAT(starter.text, AllOf(HasSubstr("  tools:\n    file: ../t.csv"), HasSubstr("tools:\n  B: {}  # a guess"),
                                    HasSubstr("columns: {material_date: Material Date}")));
    EXPECT_TRUE(starter.obstacles.empty()) << starter.text;
  }
  EXPECT_THAT(starter_from({orders, routings}).text,
              AllOf(HasSubstr("columns: {tool_set: Tools}"), HasSubstr("A: {}")));
  EXPECT_THAT(
      starter_from({orders, {"r.csv", "Part,Op,Machine,Run (min),Tool\nhub,10,mill,6,A\nhub,10,mill,2,B\n"}}).text,
      HasSubstr("columns: {tool_time: \"Run (min)\", tool_set: Tool}"));
}

TEST(StarterWithTools, LeavesAColumnThatWouldBringAnError) {
  const Starter starter = starter_from({{"o.csv", "Job,Part,Qty\nJ1,hub,10\n"},
                                        {"r.csv", "Part,Op,Machine,Run (min)\nhub,10,mill,6\n"},
                                        {"m.csv", "Machine,Prove Out (min),Tool Load Time (s)\nmill,15,40\n"}});
  EXPECT_TRUE(starter.obstacles.empty());
  EXPECT_THAT(starter.text, AllOf(HasSubstr("    columns: {tool_load_time: \"Tool Load Time (s)\"}"),
                                  Not(HasSubstr("    columns: {prove_out_time"))));
}

}  // namespace
}  // namespace shoptwin
