#pragma once

#include "tools/server/calls.hpp"
#include "tools/server/revisions/revisions.hpp"

namespace shoptwin::serve {

/// The keys of an overlay that belong to a state's `reading`, and not to a change.
inline constexpr std::array<const char*, 3> kReadingKeys{"start", "tables", "amend_tables"};

/// What `changes::shop_answer` has said of one state.
struct ShopAnswer {
  Json facts;
  std::string scenario;           ///< As JSON members, or as YAML if that was asked for.
  Json variants = Json::array();  ///< Those that were tried on it. `facts` has a fit for each.
  std::chrono::system_clock::time_point asked_at{};

  bool is_sound() const { return facts.value("ok", false); }
  /// Of the change at this place in the state; see `standings_of`. Unknown while the files cannot be read.
  Json standing(std::size_t place) const;
};

/// The shop as it is now.
struct ShopView : ShopAnswer {
  Revision revision;
};

/// The scenario's own files together with the page's revisions. Whoever changes it must hold
/// `ServedScenario::changing`.
class PageShop {
 public:
  /// `overlay_saved` is told whenever the overlay's file has changed.
  PageShop(api::ScenarioInput input, PageFiles& files, Calls& calls, std::function<void()> overlay_saved);

  const std::string& scenario_file() const { return input_.file; }
  /// It has none while the page waits for a new shop's first files.
  bool has_scenario() const { return std::filesystem::exists(input_.file); }

  /// It is worked out again only if a revision, a variant, a file or the date has changed.
  std::shared_ptr<const ShopView> view();
  /// The same, but it throws a Refusal if the scenario has errors.
  std::shared_ptr<const ShopView> sound_view();
  /// A text that changes whenever the view would. It never waits for a child process.
  std::string stamp();

  /// Loads a state that need not be the present one. `more` adds to the request; see `changes::shop_answer`. Throws a
  /// Refusal if that has `new_changes` which do not fit.
  ShopAnswer try_out(const ShopState& state, const Json& more = Json::object());
  /// The same, where the new changes must also leave all earlier ones their place, and a sound shop sound.
  ShopAnswer try_changes(const ShopState& state, const Json& new_changes, Json more = Json::object());

  /// The next revision, with the latest one's state, for the caller to change.
  Revision draft(std::string words);
  /// Makes it the latest, with the changes that `answer` has added. `answer` must be that of its state.
  void commit(Revision revision, ShopAnswer answer);
  void commit(Revision revision);

  /// The scenario with the page's overlay as its last, for a job. It first brings that file up to date.
  api::ScenarioInput input_for_job();

  Revisions revisions;

 private:
  std::vector<std::filesystem::path> files_behind(const ShopView* view) const;
  std::string stamp_of(int revision, const Json& variants, const ShopView* view) const;
  std::shared_ptr<const ShopView> kept_view(std::string* stamp = nullptr);
  std::shared_ptr<const ShopView> keep(ShopAnswer answer, Revision revision);
  void save_overlay(const ShopAnswer& answer);

  api::ScenarioInput input_;
  PageFiles& files_;
  Calls& calls_;
  std::function<void()> overlay_saved_;
  std::mutex loading_;  ///< Held while a view is worked out, so that several tabs share the work.
  std::mutex mutex_;    ///< For the two below.
  std::shared_ptr<const ShopView> view_;
  std::string view_stamp_;
};

/// The variants in the notes that no change of this state has been adopted from.
Json variants_to_try(const Json& notes, const ShopState& state);

/// A copy of a stored change, to be stored in its place. It has no id yet, since a stored change never changes.
Json successor_of(Json change, const Json& other_values);

}  // namespace shoptwin::serve
