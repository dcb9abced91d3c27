#pragma once

#include <atomic>
#include <filesystem>

#include "reports/text/json_text.hpp"

namespace shoptwin::serve {

enum class Decision { change, order, remedy, plans };

/// All that the page writes, which lies beside the scenario. For shop.yaml that is the overlay shop.page.yaml, and the
/// folder shop.page/. Neither is made before it is needed. Paths are relative to the scenario's folder, which is the
/// server's working directory.
class PageFiles {
 public:
  explicit PageFiles(const std::filesystem::path& scenario);

  const std::string& overlay_name() const { return overlay_; }
  /// Dropped exports. None is ever replaced or removed once it has been taken.
  std::filesystem::path exports() const { return folder_ / "exports"; }
  std::filesystem::path jobs() const { return folder_ / "jobs"; }
  std::filesystem::path scratch() const { return folder_ / "scratch"; }

  /// Empty if there is none. Throws an InputError if somebody has left it broken.
  Json overlay() const;
  void save_overlay(Json values);
  /// What the page remembers that changes no result until it is asked for, like the variants that are being tried.
  Json notes() const;
  void save_notes(const Json& values, bool shows_on_screen = true);
  /// Rises with each save that shows on a screen, so that other tabs can tell.
  int saves() const { return saves_; }

  /// A decision is a file of its own, which the overlay includes above the earlier ones. New plans take the place of
  /// the last.
  void keep(Decision kind, const std::string& title, const std::string& yaml);
  /// Each one's `file`, `title` and `is_order`, the oldest first.
  Json kept() const;
  /// Its file stays.
  void take_back(const std::string& file);

 private:
  std::string overlay_;
  std::filesystem::path folder_;
  std::atomic<int> saves_ = 0;
};

/// Today on this computer, like 2027-03-01.
std::string local_date();
/// A name in the folder that is not taken yet, and begins with today's date and a number. It makes the folder.
std::filesystem::path dated_name(const std::filesystem::path& folder, const std::string& name);

}  // namespace shoptwin::serve
