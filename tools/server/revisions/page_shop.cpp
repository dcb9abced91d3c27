#include "tools/server/revisions/page_shop.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "reports/pages/shop_facts.hpp"
#include "tools/changes/edit_words.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {
namespace {

/// Each is laid over the scenario whenever that is loaded.
constexpr std::size_t kMostChangesInForce = 2000;

Refusal refusal_with(const Json& findings) {
  const Json& first = findings.at(0);
  const std::string where = first.value("field", changes::path_in_words(first.value("path", changes::Path())));
  Refusal refusal((where.empty() ? "" : where + ": ") + first.at("message").get<std::string>());
  refusal.findings = findings;
  return refusal;
}

/// An export has an added order under its own name. That must be noted, or the order would come back once it is
/// shipped.
bool has_arrived(const Json& change, const Json& standing) {
  return standing.at("standing") == "exported" && !change.contains("exported_as");
}

}  // namespace

Json ShopAnswer::standing(std::size_t place) const {
  return facts.contains("standings") ? facts.at("standings").at(place) : Json{{"standing", "unknown"}, {"note", ""}};
}

Json variants_to_try(const Json& notes, const ShopState& state) {
  Json variants = Json::array();
  for (const Json& variant : notes.at("variants")) {
    const auto is_from_it = [&](const Json& change) { return change.value("variant", 0) == variant.at("id"); };
    if (std::ranges::none_of(state.changes, is_from_it)) variants.push_back(variant);
  }
  return variants;
}

Json successor_of(Json change, const Json& other_values) {
  change.erase("id");
  change.update(other_values);
  return change;
}

PageShop::PageShop(api::ScenarioInput input, PageFiles& files, Calls& calls, std::function<void()> overlay_saved)
    : revisions(files),
      input_(std::move(input)),
      files_(files),
      calls_(calls),
      overlay_saved_(std::move(overlay_saved)) {}

std::vector<std::filesystem::path> PageShop::files_behind(const ShopView* view) const {
  std::vector<std::filesystem::path> all = input_.overlays.with;
  all.emplace_back(input_.file);
  if (view == nullptr) return all;
  for (const Json& file : view->facts.value("files", Json::array())) {
    if (file != files_.overlay_name()) all.emplace_back(file.get<std::string>());
  }
  // The page looks at a file that an export has replaced too, and says so if that is saved anew.
  for (const Json& table : view->facts.value("named", Json::array())) {
    for (const char* key : {"named", "file"}) all.emplace_back(table.at(key).get<std::string>());
  }
  if (view->is_sound()) return all;
  // An error may be mended in a file that was not reached, or by adding one that is missing.
  all.emplace_back(".");
  for (const Json& message : view->facts.value("messages", Json::array()))
    all.emplace_back(message.at("file").get<std::string>());
  return all;
}

std::string PageShop::stamp_of(int revision, const Json& variants, const ShopView* view) const {
  // Midnight in the shop's zone need not be this computer's, but it falls on a quarter of an hour.
  using Quarters = std::chrono::duration<std::int64_t, std::ratio<900>>;
  std::string text =
      fmt::format("{} {}", std::chrono::floor<Quarters>(std::chrono::system_clock::now()).time_since_epoch().count(),
                  dumped(variants));
  for (const std::filesystem::path& file : files_behind(view)) {
    std::error_code absent;
    text += fmt::format(" {} {}", std::filesystem::last_write_time(file, absent).time_since_epoch().count(),
                        std::filesystem::file_size(file, absent));
  }
  return fmt::format("{}.{}", revision, digest_of(text));
}

std::shared_ptr<const ShopView> PageShop::kept_view(std::string* stamp) {
  const std::lock_guard lock(mutex_);
  if (stamp != nullptr) *stamp = view_stamp_;
  return view_;
}

std::shared_ptr<const ShopView> PageShop::keep(ShopAnswer answer, Revision revision) {
  const auto view = std::make_shared<const ShopView>(ShopView{std::move(answer), std::move(revision)});
  // A file that was saved while it was being read may say something else by now.
  const auto now = std::chrono::system_clock::now();
  const bool is_certain = std::ranges::none_of(files_behind(view.get()), [&](const std::filesystem::path& file) {
    return saved_at(file) > view->asked_at && saved_at(file) <= now;
  });
  const std::lock_guard lock(mutex_);
  view_stamp_ = is_certain ? stamp_of(view->revision.number, view->variants, view.get()) : "";
  return view_ = view;
}

std::string PageShop::stamp() { return stamp_of(revisions.latest_number(), files_.saves(), kept_view().get()); }

std::shared_ptr<const ShopView> PageShop::view() {
  const std::lock_guard lock(loading_);
  Revision revision = revisions.latest();
  std::string stamp;
  std::shared_ptr<const ShopView> kept = kept_view(&stamp);
  if (kept && stamp == stamp_of(revision.number, variants_to_try(files_.notes(), revision.state), kept.get()))
    return kept;
  ShopAnswer answer = has_scenario() ? try_out(revision.state) : ShopAnswer{Json::object(), ""};
  return keep(std::move(answer), std::move(revision));
}

std::shared_ptr<const ShopView> PageShop::sound_view() {
  std::shared_ptr<const ShopView> now = view();
  if (!has_scenario()) throw Refusal("There is no shop yet. Begin one under Today.", Status::conflict);
  if (!now->is_sound())
    throw Refusal("The scenario has errors. The screen Today lists them. Fix those first.", Status::conflict);
  return now;
}

ShopAnswer PageShop::try_out(const ShopState& state, const Json& more) {
  const auto asked_at = std::chrono::system_clock::now();
  Json request{{"overlay_name", files_.overlay_name()},
               {"reading", state.reading},
               {"changes", state.changes},
               {"variants", variants_to_try(files_.notes(), state)}};
  request.update(more);
  const std::string text =
      calls_.screen_text({.part = api::ScreenPart::shop, .input = input_, .details = dumped(request)});
  const std::size_t end = text.find('\n');
  ShopAnswer answer{.facts = nullptr, .scenario = text.substr(end + 1, text.size() - end - 2), .asked_at = asked_at};
  answer.facts = Json::parse(std::string_view(text).substr(0, end));
  answer.variants = std::move(request.at("variants"));
  if (answer.facts.contains("refused")) throw refusal_with(answer.facts.at("refused"));
  return answer;
}

ShopAnswer PageShop::try_changes(const ShopState& state, const Json& new_changes, Json more) {
  const std::shared_ptr<const ShopView> now = view();
  Json misfits = Json::array();
  for (std::size_t place = 0; place < now->revision.state.changes.size(); ++place) {
    if (now->standing(place).at("standing") == "misfit") misfits.push_back(now->revision.state.changes[place].at("id"));
  }
  more.update({{"new_changes", new_changes}, {"is_sound", now->is_sound()}, {"misfits", std::move(misfits)}});
  return try_out(state, more);
}

Revision PageShop::draft(std::string words) {
  Revision next = revisions.latest();
  next.undoes = ++next.number;
  next.words = std::move(words);
  next.departed = nullptr;
  return next;
}

void PageShop::commit(Revision revision) {
  ShopAnswer answer = try_out(revision.state);
  commit(std::move(revision), std::move(answer));
}

void PageShop::commit(Revision revision, ShopAnswer answer) {
  Json& changes = revision.state.changes;
  revision.time = utc_time();
  for (Json change : answer.facts.value("added", Json::array())) {
    change["time"] = revision.time;
    // An order that is in this export already cannot be the one that is added now.
    const Json standing = answer.standing(changes.size());
    if (standing.contains("orders_like_it"))
      change.update(
          {{"seen_export", answer.facts.at("orders_edition")}, {"other_orders", standing.at("orders_like_it")}});
    changes.push_back(std::move(change));
  }
  if (changes.size() > kMostChangesInForce) {
    throw Refusal(
        fmt::format("The page keeps at most {} changes. Download the scenario under Shop, and go on with that file.",
                    kMostChangesInForce),
        Status::too_many);
  }
  for (std::size_t place = 0; place < changes.size(); ++place) {
    if (has_arrived(changes[place], answer.standing(place)))
      changes[place] = successor_of(changes[place], {{"exported_as", changes[place].at("name")}});
  }
  // This throws if the overlay's name is taken, which must be known before the revision is stored.
  files_.overlay_text();
  const std::lock_guard lock(loading_);
  revisions.add(revision);
  save_overlay(*keep(std::move(answer), std::move(revision)));
}

void PageShop::save_overlay(const ShopAnswer& answer) {
  if (!answer.facts.contains("overlay")) return;
  revisions.save_migrated();
  if (files_.save_overlay(answer.facts.at("overlay"))) overlay_saved_();
}

api::ScenarioInput PageShop::input_for_job() {
  const std::shared_ptr<const ShopView> now = view();
  const Json& changes = now->revision.state.changes;
  for (std::size_t place = 0; place < changes.size(); ++place) {
    if (!has_arrived(changes[place], now->standing(place))) continue;
    // The scenario's own export was saved anew. Nobody asked for this revision, so Undo passes over it.
    Revision noted = draft(fmt::format("Order {} is in the export now", changes[place].at("name").get<std::string>()));
    noted.undoes = now->revision.undoes;
    commit(std::move(noted));
    break;
  }
  save_overlay(*view());
  api::ScenarioInput all = input_;
  if (std::filesystem::exists(files_.overlay_name())) all.overlays.with.emplace_back(files_.overlay_name());
  return all;
}

}  // namespace shoptwin::serve
