#include "tools/server/revisions/older_files.hpp"

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/changes/added_orders.hpp"
#include "tools/server/revisions/page_shop.hpp"

namespace shoptwin::serve {
namespace {

constexpr int kNotesFormat = 2;

/// Those releases named an order's part only where they added the order.
std::vector<Json> changes_in(const std::string& yaml, const std::string& words) {
  return changes::with_orders_apart({{"kind", "edit"}, {"words", words}, {"yaml", yaml}},
                                    [](const Node& order) { return order.find("part") != nullptr; });
}

Json variant_from(const Json& old, int id) {
  Json variant{{"id", id}, {"name", old.at("name")}, {"changes", Json::array()}};
  for (const Json& change : old.at("changes")) {
    for (Json& piece : changes_in(changes::yaml_of(change.at("overlay")), change.at("words")))
      variant["changes"].push_back(std::move(piece));
  }
  if (old.contains("price") && !variant["changes"].empty()) variant["changes"][0]["price"] = old.at("price");
  if (old.contains("years")) variant["years"] = old.at("years");
  return variant;
}

std::vector<Json> changes_in_kept_file(const std::string& file, const Json& notes) {
  constexpr std::string_view kTitleMark = "# ";
  const std::string text = read_bytes(file, limits::kScenarioBytes, {});
  const std::string title =
      text.starts_with(kTitleMark) ? text.substr(0, text.find('\n')).substr(kTitleMark.size()) : file;
  std::vector<Json> all =
      file.ends_with("plans.yaml") ? std::vector{Json{{"kind", "plans"}, {"words", title}}} : changes_in(text, title);
  // A booked order's overlay may also keep a plan for it, and is one change all the same.
  if (title.find(", as promised on ") != std::string::npos && all.back().at("kind") == "booking") {
    all.erase(all.begin(), all.end() - 1);
    all.back().update({{"yaml", text}, {"words", title}});
  }
  for (Json& change : all) {
    change.update({{"file", file}, {"time", utc_time(saved_at(file).value_or(std::chrono::system_clock::now()))}});
    if (notes.contains("not_exported") && notes.at("not_exported").contains(file))
      change["not_in_edition"] = notes.at("not_exported").at(file);
    for (const Json& kept : notes.value("kept_jobs", Json::object())) {
      if (kept.at("file") == file) change["job"] = kept.at("job");
    }
  }
  return all;
}

/// The page compared nothing then, and the user has been working with these exports since.
Json reading_in(const Json& overlay) {
  Json reading = Json::object();
  for (const char* key : kReadingKeys) {
    if (!overlay.value(key, Json()).empty()) reading[key] = overlay.at(key);
  }
  if (!reading.contains("amend_tables")) return reading;
  for (Json& of_kind : reading["amend_tables"]) {
    for (Json& settings : of_kind) {
      if (settings.contains("file")) settings["confirmed"] = "true";
    }
  }
  return reading;
}

}  // namespace

Json in_present_format(Json notes) {
  if (notes.contains("format")) return notes;
  Json variants = Json::array();
  for (const Json& old : notes.value("variants", Json::array()))
    variants.push_back(variant_from(old, next_number(notes)));
  Json accepted = Json::object();
  for (const Json& name : notes.value("accepted", Json::array())) accepted[name.get<std::string>()] = nullptr;
  notes.erase("accepted");
  if (!notes.value("uploads", Json()).is_array()) notes["uploads"] = Json::array();
  notes.update(
      {{"format", kNotesFormat}, {"variants", variants}, {"accepted_until", accepted}, {"proposals", Json::array()}});
  return notes;
}

std::vector<Revision> revisions_of_older_files(const PageFiles& files) {
  const std::optional<std::chrono::system_clock::time_point> saved = saved_at(files.overlay_name());
  if (!saved) return {};
  // The empty line stands for the file's first, so that an error has the right line.
  Json overlay = changes::values_of_yaml("\n" + files.overlay_text(), files.overlay_name());
  const Json notes = files.notes();
  Revision now{.time = utc_time(*saved), .words = "What an earlier version of Shoptwin had stored"};
  now.state.reading = reading_in(overlay);
  now.state.is_start_in_doubt = notes.value("is_start_in_doubt", false);
  for (const Json& file : overlay.value("include", Json::array())) {
    for (Json& change : changes_in_kept_file(file, notes)) now.state.changes.push_back(std::move(change));
  }
  overlay.erase("include");
  for (const char* key : kReadingKeys) overlay.erase(key);
  if (!overlay.empty()) {
    now.state.changes.push_back({{"kind", "edit"},
                                 {"words", "What else " + files.overlay_name() + " said"},
                                 {"yaml", changes::yaml_of(overlay)},
                                 {"time", now.time}});
  }
  for (std::size_t i = 0; i < now.state.changes.size(); ++i) now.state.changes[i]["id"] = i + 1;
  if (!notes.contains("before")) return {now};

  Revision before = now;
  before.state.reading = reading_in(notes.at("before"));
  before.state.is_start_in_doubt = notes.at("before").value("is_start_in_doubt", false);
  now.words = "The last change to the exports, their columns or the start, in an earlier version of Shoptwin";
  now.undoes = 2;
  return {before, now};
}

}  // namespace shoptwin::serve
