#include "reports/text/terminal.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/answer.hpp"
#include "reports/explain/cad_words.hpp"
#include "reports/explain/cost_words.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/explain/notes.hpp"
#include "reports/explain/order_words.hpp"
#include "reports/sheets/cell_sheets.hpp"
#include "reports/sheets/cost_sheets.hpp"
#include "reports/sheets/one_order.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/planned_setups.hpp"

namespace shoptwin {
namespace {

// The rows of tables, chosen so that an answer and its detail fit on one screen.
constexpr std::size_t kFewRows = 4;
constexpr std::size_t kSomeRows = 8;
constexpr std::size_t kManyRows = 14;
constexpr std::size_t kScreenRows = 30;
constexpr std::size_t kChangesOfAKind = 2;

/// The parts that are not empty, with an empty line between them.
std::string paragraphs(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text += text.empty() || part.empty() ? part : "\n" + part;
  return text;
}

std::string lines(const std::vector<std::string>& sentences, std::size_t most = kScreenRows) {
  std::string text;
  for (std::size_t i = 0; i < std::min(most, sentences.size()); ++i) text += printable(sentences[i]) + "\n";
  return sentences.size() > most ? fmt::format("{}... and {} more\n", text, sentences.size() - most) : text;
}

/// Nothing for a note that is empty.
std::string note_line(const std::string& note) { return note.empty() ? "" : lines({note}); }

std::string cost_line(const Run& run) { return estimate(run, figure("cost")).mean > 0 ? lines({cost_note(run)}) : ""; }

/// Only for pools and the like. `report` has the other machines that run on without people.
std::string unmanned_lines(const Run& run) {
  const Table<GroupId, char> is_cell = cell_machines(run);
  std::vector<std::string> sentences;
  for (const UnmannedRunning& group : unmanned_running(run)) {
    if (is_cell[group.all.machine] != 0) sentences.push_back(unmanned_sentence(run, group));
  }
  return lines(sentences, kFewRows);
}

}  // namespace

std::string Terminal::plans(const Run& run, bool in_full) const {
  std::vector<PlanEntry> entries = plan_entries(run);
  const auto is_routed = [&](const PlanEntry& entry) { return run.shop().parts[entry.part].routed; };
  std::size_t routed_rows = 0;
  for (const PlanEntry& entry : entries) routed_rows += is_routed(entry) ? 2 + entry.used->plan.size() : 0;
  const std::size_t unshown =
      in_full || entries.size() == 1 || routed_rows <= kScreenRows ? 0 : std::erase_if(entries, is_routed);
  std::string text;
  for (const PlanEntry& entry : entries) {
    const auto cad = run.scenario().cad_records.find(entry.part);
    const std::string of_model =
        cad == run.scenario().cad_records.end()
            ? ""
            : printable(stock_sentence(run.scenario(), cad->second)) + "\n" + piece_time_sentence(run, entry) + "\n";
    Sheet sheet = plan_sheet(run, entry, false);
    if (!has_estimates(run.shop().parts[entry.part], entry.used->plan)) sheet = std::move(sheet).without("Each piece");
    text +=
        fmt::format("{}{}: {}\n{}{}", text.empty() ? "" : "\n", styled(printable(entry.title(run.shop())), kBold),
                    plan_summary(run, entry), of_model,
                    table(sheet
                              .only({"Setup", "Machine", "Clamping", "Fixture", "Operation", "Tool", "Direction",
                                     "Each piece", "Preparation", "Setup crew", "Crew", "People", "Program", "Times"})
                              .tidied({"Preparation", "Setup crew", "Crew", "People", "Program", "Times"})));
  }
  if (unshown == 0) return text;
  return paragraphs(
      {text,
       fmt::format("Not shown: {}, in which each step is one setup. --part NAME shows one, and -o writes all plans.\n",
                   counted(static_cast<long long>(unshown), "routing"))});
}

std::string Terminal::title(const Run& run) const {
  const Scenario& scenario = run.scenario();
  std::string text =
      styled(printable(scenario.name), kBold) + (run.id > 0 ? fmt::format(": run {}", run.id) : ": the repeat");
  if (run.variant.name != kBaseName) text += fmt::format(" ({})", printable(run.variant.name));
  if (scenario.has_chance && run.has_results()) {
    text += fmt::format(", {}, seed {}", counted(run.results.replications(), "replication"), scenario.seed);
  }
  return text + "\n";
}

std::string Terminal::heading(const Run& run) const {
  return title(run) + note_line(replications_note(run)) + note_line(estimates_note(run));
}

std::string Terminal::orders(const Run& run, std::size_t most) const {
  auto [orders, at_risk] = orders_by_lateness(run);
  if (orders.size() > most) orders.resize(at_risk);
  return table(brief_orders_sheet(run, orders, most).without("Part"));
}

std::string Terminal::changes(const Run& a, const Run& b, std::size_t most_of_a_kind) const {
  if (a.shop().orders.empty() && b.shop().orders.empty()) return "";
  const std::vector<OrderChange> all = order_changes(a, b);
  const auto moving = all.size() - std::ranges::count(all, OrderChange::Kind::same, &OrderChange::kind);
  return lines({changes_text(all, b)}) + table(changes_sheet(all, b, moving <= kSomeRows ? kSomeRows : most_of_a_kind));
}

std::string Terminal::variants(const Study& study) const {
  const Run& base = study.runs.front();
  std::string text = table(side_by_side_sheet(study, kSomeRows + 1));
  text += lines({fmt::format("In brackets is the difference from {}. {}", base.variant.name,
                             terms_note(base, study.runs.back()))});
  text += note_line(cost_note(study, main_run(study)));
  text = paragraphs({text, table(cell_variants_sheet(study, kSomeRows + 1).first(kManyRows))});
  if (!base.has_results() || study.runs.size() > kSomeRows + 1) return text;
  if (study.runs.size() == 2 && study.runs[1].has_results()) return paragraphs({text, changes(base, study.runs[1], 1)});
  std::vector<std::string> sentences;
  for (const Run& run : std::span(study.runs).subspan(1)) {
    if (run.has_results() && !run.shop().orders.empty())
      sentences.push_back(run.variant.name + ": " + changes_text(order_changes(base, run), run));
  }
  return paragraphs({text, lines(sentences)});
}

std::string Terminal::run(const Study& study) const {
  const Run& run = main_run(study);
  if (!run.has_results()) return paragraphs({heading(run), "There are no results.\n"});
  Capacity no_periods;
  no_periods.first_days = {0};
  const std::string first = heading(run) + lines(answer(study, run, no_periods)) + unmanned_lines(run);
  if (study.runs.size() > 1) return paragraphs({first, variants(study), orders(run, kFewRows), kMoreInReport});
  return paragraphs(
      {first,
       table(figures_sheet(run), false) + note_line(terms_note(run)) + cost_line(run) + note_line(own_costs_note(run)),
       table(busiest_sheet(run).first(run.shop().orders.size() <= kFewRows ? kSomeRows : kFewRows + 1)),
       orders(run, kSomeRows), kMoreInReport});
}

std::string Terminal::optimization(const Study& study) const {
  if (!study.feedback) return run(study);
  const Feedback& feedback = *study.feedback;
  const std::string effort =
      fmt::format("The search made {} (trials of a schedule) in {}.\n", counted(feedback.evaluations, "evaluation"),
                  counted(std::max(0, count_of(feedback.rounds) - 1), "round"));
  const std::vector<std::string> moves(feedback.explanation.begin() + 1, feedback.explanation.end());
  return paragraphs({heading(study.runs[1]) + lines({feedback.explanation.front()}),
                     table(comparison_sheet(study.runs[0], study.runs[1], "Before (baseline)", "After (best)")) +
                         note_line(terms_note(study.runs[0], study.runs[1])) + cost_line(study.runs[1]),
                     feedback.improved ? changes(study.runs[0], study.runs[1], kChangesOfAKind) : "",
                     lines(moves, kFewRows) + effort});
}

std::string Terminal::promise(const Study& study) const {
  if (!study.promise) return paragraphs({heading(study.runs.back()), "There are no results.\n"});
  return paragraphs({heading(study.runs.back()) + lines(study.promise->explanation),
                     table(endangered_sheet(study).first(kManyRows))});
}

std::string Terminal::remedy(const Study& study) const {
  if (!study.remedy) return run(study);
  const Run& base = study.runs.front();
  Sheet front = front_sheet(*study.remedy, base);
  const auto choice = static_cast<std::size_t>(std::ranges::find(front.headers, "Choice") - front.headers.begin());
  // A long front keeps its ends and the best, and thins out in between.
  for (std::size_t row = 1; front.rows.size() > kManyRows; row = row + 2 < front.rows.size() ? row + 1 : 1) {
    if (front.rows[row][choice].text.empty()) front.rows.erase(front.rows.begin() + static_cast<std::ptrdiff_t>(row));
  }
  front.left_out = study.remedy->front.size() - front.rows.size();
  return paragraphs({heading(base) + lines(study.remedy->explanation), table(front),
                     table(helps_sheet(*study.remedy, base).first(front.rows.empty() ? kManyRows : kSomeRows)),
                     kMoreInReport});
}

std::string Terminal::validation(const Study& study, const std::string& pack) const {
  const Run& run = study.runs.front();
  const Verdict verdict = study.verdict.value_or(Verdict());
  std::string tables;
  for (auto& [code, sheet] : findings_by_kind(verdict, run)) {
    if (!is_tabled(verdict, code)) continue;
    const bool is_error = std::ranges::find(verdict.findings, code, &Diagnostic::code)->severity == Severity::error;
    const std::string title = fmt::format("{} [{}]\n", sheet.caption(), code);
    tables = paragraphs({tables, styled(title, kBold) +
                                     table(std::move(sheet).first(is_error ? kSomeRows : kFewRows).without("Part"))});
    if (code == "late")
      tables +=
          "Move their due dates, or try `optimize` or `remedy`. To release them late, list them under "
          "release_checks.accept_late.\n";
  }
  return paragraphs({heading(run), tables.empty() && run.has_results() ? orders(run, kManyRows) : tables,
                     pack.empty() ? "" : fmt::format("Wrote the release pack to {}.\n", printable(pack)),
                     fmt::format("{}\n{}\n", hash_text(verdict.short_hash()),
                                 styled(verdict_text(verdict, run), verdict.ok() ? kGreen : kRed))});
}

bool Terminal::is_tabled(const Verdict& verdict, const std::string& code) {
  constexpr int kMostLines = 3;
  return std::ranges::count(verdict.findings, code, &Diagnostic::code) > kMostLines;
}

std::string Terminal::comparison(const Run& a, const Run& b) const {
  return paragraphs(
      {title(a) + title(b) + note_line(replications_note(b.scenario().has_chance ? b : a)),
       changes(a, b, kChangesOfAKind),
       table(comparison_sheet(a, b, fmt::format("Run {}", a.id), b.id > 0 ? fmt::format("Run {}", b.id) : "Repeat")) +
           note_line(terms_note(a, b)) + lines(comparison_notes(a, b))});
}

std::string Terminal::order(const Run& run, OrderId id) const {
  const char* which = run.scenario().has_chance ? ", in the first simulated run" : "";
  return paragraphs({heading(run) + lines(order_story(run, id)),
                     fmt::format("Its way through the shop{}:\n{}", which, table(way_sheet(run, id))),
                     table(time_of_order_sheet(run, id)),
                     table(cost_of_order_sheet(run, id)) + note_line(order_cost_note(run, id))});
}

std::string Terminal::capacity(const Study& study, const Run& run, const Capacity& capacity) const {
  const std::string plan = capacity.plan ? months(study, run, *capacity.plan) : "";
  const std::string simulated = lines(answer(study, run, capacity));
  if (!capacity.is_led_by_plan()) return paragraphs({heading(run) + simulated, load(run, capacity), plan, cells(run)});
  return paragraphs({heading(run), plan, styled("The simulation", kBold) + "\n" + simulated,
                     capacity.length == PeriodLength::month ? kMoreInReport : load(run, capacity), cells(run)});
}

std::string Terminal::cells(const Run& run) const {
  const auto section = [&](const char* title, const std::vector<std::string>& sentences, const Sheet& sheet) {
    return sheet.rows.empty() ? "" : styled(title, kBold) + "\n" + lines(sentences) + table(sheet);
  };
  const std::vector<UnmannedRunning> unmanned = unmanned_running(run);
  std::vector<std::string> sentences;
  for (const UnmannedRunning& group : unmanned) sentences.push_back(unmanned_sentence(run, group));
  const ResidentAdvice advice = resident_advice(run);
  const Sheet tools = tools_sheet(run);
  return paragraphs({section("Unmanned running", sentences, unmanned_sheet(run, unmanned).first(kScreenRows)),
                     section("Which tools should stay in the magazines", magazine_sentences(run, advice),
                             magazines_sheet(run, advice, kSomeRows)),
                     advice.overlay ? lines({how_to_try_text(run)}) + yaml_document(*advice.overlay) : "",
                     contains(tools.headers, "In stock") ? section("Tools used up", {}, tools) : ""});
}

}  // namespace shoptwin
