#include "scenarios/document/diagnostics.hpp"

#include <algorithm>
#include <numeric>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

/// Letters added, dropped, changed or swapped with their neighbour.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

Diagnostic::Diagnostic(Severity level, const Origin& origin, std::string words, std::string finding_code)
    : severity(level),
      file(origin.source != nullptr ? origin.source->name : ""),
      line(origin.line),
      column(origin.column),
      message(std::move(words)),
      code(std::move(finding_code)) {}

std::string Diagnostic::text() const {
  std::string place = file.empty() ? "shoptwin" : file;
  if (line > 0) place += fmt::format(":{}", line);
  if (line > 0 && column > 0) place += fmt::format(":{}", column);
  return fmt::format("{}: {}: {}{}", place, severity == Severity::error ? "error" : "warning", message,
                     code.empty() ? "" : " [" + code + "]");
}

bool has_errors(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& one) { return one.severity == Severity::error; });
}

InputError::InputError(std::vector<Diagnostic> all)
    : std::runtime_error(all.at(0).text()), diagnostics(std::move(all)) {}

InputError InputError::in_file(const std::string& file, const std::string& message) {
  const Source source{file, {}};
  return {Origin{&source}, message};
}

void Problems::add(const Diagnostic& diagnostic) {
  std::size_t& count = diagnostic.severity == Severity::error ? errors_ : warnings_;
  // An alias or a variant repeats a fault without the user having written it twice.
  if (count < kMostShown && std::ranges::find(noted_, diagnostic) != noted_.end()) return;
  if (++count <= kMostShown) noted_.push_back(diagnostic);
}

void Problems::add_once(const std::string& cause, const Diagnostic& error) {
  const auto [entry, is_new] = causes_.try_emplace({error.file, cause}, Repeats{error});
  if (is_new) return add(error);
  ++repeated_errors_;
  if (error.line != entry->second.first.line) entry->second.lines.insert(error.line);
}

bool Problems::has_cause(const std::string& cause, const Origin& origin) const {
  return causes_.contains({origin.source != nullptr ? origin.source->name : "", cause});
}

void Problems::add_from(const InputError& failure, std::string_view noun, const std::string& name) {
  for (Diagnostic diagnostic : failure.diagnostics) {
    if (diagnostic.severity == Severity::error) diagnostic.message += fmt::format(" (in {} {})", noun, printable(name));
    add(diagnostic);
  }
}

void Problems::withdraw_warnings_that_end(std::string_view words) {
  warnings_ -= std::erase_if(noted_, [words](const Diagnostic& one) {
    return one.severity == Severity::warning && one.message.ends_with(words);
  });
}

std::vector<Diagnostic> Problems::take() {
  std::vector<Diagnostic> all = std::exchange(noted_, {});
  for (const auto& [cause, repeats] : std::exchange(causes_, {})) {
    const auto first = std::ranges::find(all, repeats.first);
    if (first != all.end() && !repeats.lines.empty())
      first->message += fmt::format(" (the same on {})", counted(std::ssize(repeats.lines), "more line"));
  }
  sort_stably(all, {}, [](const Diagnostic& one) { return std::tie(one.file, one.line, one.column); });
  if (errors_ > kMostShown)
    all.emplace_back(Severity::error, Origin{}, fmt::format("and {} more errors", errors_ - kMostShown));
  if (warnings_ > kMostShown) {
    all.emplace_back(Severity::warning, Origin{}, fmt::format("and {} more warnings", warnings_ - kMostShown));
  }
  errors_ = repeated_errors_ = warnings_ = 0;
  return all;
}

void Problems::stop_on_errors() {
  if (errors_ > 0) throw InputError(take());
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length < text.size() && (text[length] & 0xc0) == 0x80) ++length;
  return "'" + printable(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

std::optional<std::string> near_miss(std::string_view typed, const std::vector<std::string_view>& known) {
  const std::string wanted = lower_case(typed.substr(0, 100));
  std::string_view nearest;
  std::size_t least = std::min<std::size_t>(3, wanted.size() / 3 + (wanted.size() < 3 ? 1 : 0)) + 1;
  for (const std::string_view name : known) {
    if (name.size() >= wanted.size() + least || wanted.size() >= name.size() + least) continue;
    if (const std::size_t distance = edit_distance(wanted, lower_case(name)); distance < least) {
      least = distance;
      nearest = name;
    }
  }
  if (!nearest.empty()) return fmt::format("did you mean {}?", in_quotes(nearest));
  return std::nullopt;
}

std::string suggestion(std::string_view typed, const std::vector<std::string_view>& known) {
  if (auto question = near_miss(typed, known)) return std::move(*question);
  return known.empty() ? "" : "use " + listed({known.begin(), known.end()}, "or", 20);
}

}  // namespace shoptwin
