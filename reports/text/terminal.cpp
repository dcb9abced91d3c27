#include "reports/text/terminal.hpp"

#include <algorithm>

#include "planner/words.hpp"
#include "scenarios/input/spelling.hpp"

namespace shoptwin {
namespace {

constexpr const char* kBold = "1";
constexpr const char* kRed = "31";
constexpr const char* kGreen = "32";

/// The columns that the text takes up; fmt knows the wide letters.
std::size_t width_of(const std::string& text) {
  const std::size_t ample = 2 * text.size();
  return ample - (fmt::formatted_size("{:<{}}", text, ample) - text.size());
}

/// The parts that are not empty, with an empty line between them.
std::string paragraphs(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text += text.empty() || part.empty() ? part : "\n" + part;
  return text;
}

std::string lines(const std::vector<std::string>& sentences, std::size_t most = 100) {
  std::string text;
  for (std::size_t i = 0; i < std::min(most, sentences.size()); ++i) text += printable(sentences[i]) + "\n";
  return sentences.size() > most
             ? fmt::format("{}... and {} more; the report has them all.\n", text, sentences.size() - most)
             : text;
}

/// 20 places up to the capacity, and up to 10 beyond.
std::string bar(const Load& load) {
  const double share = load.available_s > 0 ? load.required_s / load.available_s : load.required_s > 0 ? 1.5 : 0;
  const long filled = std::lround(20 * std::min(share, 1.5));
  std::string text;
  for (long place = 0; place < std::max(20L, filled); ++place) {
    text += place < filled ? "█" : load.available_s > 0 ? "·" : " ";
    if (place == 19) text += "|";
  }
  return text;
}

}  // namespace

std::string Terminal::styled(const std::string& text, const char* code) const {
  return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string Terminal::table(const Sheet& sheet, bool with_headers) const {
  if (sheet.rows.empty()) return "";
  std::vector<std::size_t> widths;
  std::vector<bool> to_right;
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    widths.push_back(with_headers ? width_of(printable(sheet.headers[c])) : 0);
    for (const auto& row : sheet.rows) widths[c] = std::max(widths[c], width_of(printable(row[c].text)));
    const Cell::Type type = sheet.type_of(c);
    to_right.push_back(with_headers && type != Cell::Type::text && type != Cell::Type::date &&
                       type != Cell::Type::instant);
  }
  std::string text;
  const auto add_row = [&](const auto& row, const char* style) {
    std::size_t gap = 0;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Cell& cell = row[c];
      const std::string shown = printable(cell.text);
      const std::size_t padding = widths[c] - width_of(shown);
      gap += 2 + (to_right[c] ? padding : 0);
      if (!shown.empty())
        text += std::string(std::exchange(gap, 0), ' ') + (cell.alarming      ? styled(shown, kRed)
                                                           : style != nullptr ? styled(shown, style)
                                                                              : shown);
      gap += to_right[c] ? 0 : padding;
    }
    text += '\n';
  };
  if (with_headers) add_row(sheet.headers, kBold);
  for (const auto& row : sheet.rows) add_row(row, nullptr);
  return text;
}

std::string Terminal::plans(const Run& run) const {
  std::string text;
  for (const PlanEntry& entry : plan_entries(run)) {
    text +=
        fmt::format("{}{}: {}\n{}", text.empty() ? "" : "\n", styled(printable(entry.title(run.shop())), kBold),
                    plan_summary(run, entry),
                    table(plan_sheet(run, entry, false)
                              .only({"Setup", "Machine", "Clamping", "Fixture", "Operation", "Tool", "Direction"})));
  }
  return text;
}

std::string Terminal::heading(const Run& run) const {
  const Scenario& scenario = run.scenario();
  std::string text =
      styled(printable(scenario.name), kBold) + (run.id > 0 ? fmt::format(": run {}", run.id) : ": the repeat");
  if (run.variant.name != kBaseName) text += fmt::format(" ({})", printable(run.variant.name));
  if (scenario.has_chance && run.has_results()) {
    text += fmt::format(
        ", {}, seed {}{}", counted(run.results.replications(), "replication"), scenario.seed,
        run.results.replications() > 1 ? "; ± is a 95% interval" : "; one draw of many, so use more --replications");
  }
  return text + "\n";
}

std::string Terminal::orders(const Run& run, std::size_t most) const {
  const Sheet sheet = orders_sheet(run, most);
  std::string text = table(sheet.only({"Order", "Customer", "Due", "Done", "Median", "90% by", "On time"}));
  if (run.shop().orders.size() > most)
    text += fmt::format("  ... and {} more; `shoptwin report -o report.xlsx` has them all.\n",
                        run.shop().orders.size() - most);
  Sheet causes = sheet.only({"Order", "Customer", "Why late"});
  std::erase_if(causes.rows, [&](const std::vector<Cell>& row) {
    return causes.headers.back() != "Why late" || row.back().text.empty();
  });
  return paragraphs({text, table(causes)});
}

std::string Terminal::run(const Study& study) const {
  const Run& run = main_run(study);
  Sheet variants = study.runs.size() > 1 ? variants_sheet(study) : Sheet();
  for (std::size_t row = 0; row < variants.rows.size(); ++row) {
    if (row % study.runs.size() != 0) variants.rows[row][0] = Cell();
  }
  if (!run.has_results()) return paragraphs({heading(run), "There are no results.\n"});
  Capacity no_periods;
  no_periods.first_days = {0};
  std::vector<std::string> sentences = answer(study, run, no_periods);
  return paragraphs({heading(run) + lines(sentences), table(figures_sheet(run), false),
                     table(machines_sheet(run).only(
                         {"Machine", "Count", "Utilization", "Setups", "Failures", "Fill", "Ran unmanned"})),
                     table(resources_sheet(run).only({"Fixture or crew", "Count", "Utilization"})), orders(run, 15),
                     table(variants)});
}

std::string Terminal::optimization(const Study& study) const {
  if (!study.feedback) return run(study);
  const Feedback& feedback = *study.feedback;
  const std::string effort = fmt::format("{} in {}.\n", counted(feedback.evaluations, "evaluation"),
                                         counted(std::max(0, count_of(feedback.rounds) - 1), "round"));
  return paragraphs({heading(study.runs[1]) + effort,
                     table(comparison_sheet(study.runs[0], study.runs[1], "Baseline", "Best")),
                     lines(feedback.explanation, 30)});
}

std::string Terminal::validation(const Study& study, const std::string& pack) const {
  const Run& run = study.runs.front();
  const Verdict verdict = study.verdict.value_or(Verdict());
  return paragraphs({heading(run), run.has_results() ? orders(run, run.shop().orders.size()) : "",
                     pack.empty() ? "" : fmt::format("Wrote the release pack to {}.\n", printable(pack)),
                     fmt::format("Hash of shop and plans: {}\n{}\n", verdict.hash.substr(0, 12),
                                 styled(verdict_text(verdict, run), verdict.ok() ? kGreen : kRed))});
}

std::string Terminal::comparison(const Run& a, const Run& b) const {
  const char* how = !a.scenario().has_chance && !b.scenario().has_chance ? ""
                    : share_draws(a, b)
                        ? "The runs share their draws, so the differences are paired.\n"
                        : "The runs have different seeds, so chance does not cancel out of the differences.\n";
  return paragraphs(
      {heading(a) + heading(b),
       table(comparison_sheet(a, b, fmt::format("Run {}", a.id), b.id > 0 ? fmt::format("Run {}", b.id) : "Repeat")),
       how});
}

std::string Terminal::capacity(const Study& study, const Run& run, const Capacity& capacity) const {
  Sheet sheet = capacity_sheet(run, capacity);
  sheet.headers.emplace_back("Required against available");
  auto row = sheet.rows.begin();
  for (const GroupId id : run.shop().machines.ids()) {
    for (int period = 0; period < capacity.periods(); ++period, ++row) {
      row->push_back(Cell(run.shop().machines[id].unlimited ? "" : bar(capacity.loads[id][period]))
                         .alarm(capacity.overloaded(run.shop(), id, period)));
      if (period > 0) (*row)[0] = Cell();
    }
  }
  return paragraphs({heading(run) + lines(answer(study, run, capacity)),
                     fmt::format("Hours from {}:\n{}", capacity_span_text(run, capacity), table(sheet))});
}

}  // namespace shoptwin
