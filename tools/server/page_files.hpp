#pragma once

#include <atomic>
#include <filesystem>

#include "reports/text/json_text.hpp"

namespace shoptwin::serve {

/// All that the page writes, which lies beside the scenario. For shop.yaml that is the overlay shop.page.yaml, and the
/// folder shop.page/. Neither is made before it is needed. Paths are relative to the scenario's folder, which is the
/// server's working directory.
class PageFiles {
 public:
  explicit PageFiles(const std::filesystem::path& scenario);

  const std::string& overlay_name() const { return overlay_; }
  std::filesystem::path revisions() const { return folder_ / "revisions"; }
  /// Dropped exports, and other uploads. None is ever replaced or removed once it has been used.
  std::filesystem::path exports() const { return folder_ / "exports"; }
  /// Adopted plans, and copies of what would otherwise be lost.
  std::filesystem::path kept() const { return folder_ / "kept"; }
  std::filesystem::path jobs() const { return folder_ / "jobs"; }
  std::filesystem::path scratch() const { return folder_ / "scratch"; }

  /// Without its first line. Empty if there is none. Throws an InputError if it is not a file that the page wrote.
  std::string overlay_text() const;
  /// False if the file says that already. What somebody else has written into it is first copied to `kept`.
  bool save_overlay(const std::string& text);

  /// What the page remembers that changes no result: `variants`, `proposals`, `uploads`, and the late orders that are
  /// `accepted_until` a date. Throws an InputError if the file is damaged.
  Json notes() const;
  void save_notes(const Json& values);
  /// Rises with each save of the notes, so that other tabs can tell.
  int saves() const { return saves_; }

 private:
  std::string overlay_;
  std::filesystem::path folder_;
  std::atomic<int> saves_ = 0;
};

/// The next number for a variant, a proposal or an added shift, which is counted in the notes.
int next_number(Json& notes);

/// The day of a moment on this computer, like 2027-03-01.
std::string local_date(std::chrono::system_clock::time_point moment = std::chrono::system_clock::now());
/// Like 2027-03-01T05:00:00Z.
std::string utc_time(std::chrono::system_clock::time_point moment = std::chrono::system_clock::now());
/// When the file was last saved; nothing if it is not there.
std::optional<std::chrono::system_clock::time_point> saved_at(const std::filesystem::path& file);

/// A name in the folder that is not taken yet, and begins with today's date and a number. It makes the folder.
std::filesystem::path dated_name(const std::filesystem::path& folder, const std::string& name);
/// A file's name as the user knows it: without its folder, and without what `dated_name` has put before it.
std::string name_as_dropped(const std::filesystem::path& file);

}  // namespace shoptwin::serve
