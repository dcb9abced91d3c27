#pragma once

#include <mutex>

#include "tools/server/page_files.hpp"

namespace shoptwin::serve {

/// All that the page lays over the scenario's own files.
struct ShopState {
  Json reading = Json::object();  ///< The keys `start`, `tables` and `amend_tables`: which exports are read, and how.
  Json changes = Json::array();   ///< They lie above the exports, the oldest first; see tools/changes/change.hpp.
  bool is_start_in_doubt = false;
  std::string start_set_on{};         ///< The day on which a user last set or confirmed the start.
  Json known_words = Json::object();  ///< By table and header, those that a user has seen in a filtered column.

  /// A round is the exports that belong together, like one morning's orders and routings. It goes by the number of
  /// the revision that began it, and round 0 is the scenario's own exports. These led to this state, the latest last.
  std::vector<int> rounds{0};
  std::string round_day{};
  std::vector<std::string> round_kinds{};  ///< The tables that have been dropped in it.
};

struct Revision {
  int number = 0;      ///< Revision 0 is the scenario as its own files have it.
  std::string time{};  ///< In UTC.
  std::string words = "The scenario's own files";
  /// The revision that Undo takes back when this one is the latest, or 0 for none. After an undo that is an earlier
  /// one, so that pressing it again goes further back.
  int undoes = 0;
  ShopState state{};
  /// For new exports of orders: the `names` of the orders that they no longer have, their `file`, and their `start`.
  Json departed{};
};

/// The list of revisions, which only grows. Each is a file of its own that never changes, and holds only the changes
/// that are new in it. Any thread may call these functions. They throw an InputError for a damaged file.
class Revisions {
 public:
  explicit Revisions(const PageFiles& files) : files_(files) {}

  int latest_number();
  Revision latest() { return at(latest_number()); }
  /// The number must be from 0 to the latest.
  Revision at(int number);
  /// Each one's `number`, `time` and `words`, the newest first.
  Json list(std::size_t most);

  /// Stores it, and gives each change without an `id` its own. Its number must follow the latest.
  void add(Revision& revision);
  /// The revisions that were made of an older release's files are only in memory until this is called.
  void save_migrated();

 private:
  /// Also finds those that another server on the same scenario has added.
  void read_new_files();
  Json record_of(Revision& revision);
  Revision revision_in(const Json& record, int number) const;
  void remember(Json record);
  void save_unsaved();
  std::filesystem::path file_of(std::size_t number) const;

  const PageFiles& files_;
  std::mutex mutex_;
  std::vector<Json> records_;  ///< From revision 1 on. A record has only the ids of its changes.
  std::size_t saved_ = 0;      ///< So many of them are files.
  std::map<int, Json> changes_;
};

}  // namespace shoptwin::serve
