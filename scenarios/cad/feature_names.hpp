#pragma once

#include "planner/process/process.hpp"
#include "scenarios/document/value.hpp"

namespace shoptwin {

/// Finds what the names in a user's corrections mean in today's model, which may have been revised since they were
/// written. A name that only nearly fits gets a warning with the right one. One that does not fit is outdated.
class FeatureNames {
 public:
  /// `part` is the user's entry. Both must outlive this.
  FeatureNames(const geometry::Model& model, const Value& part);

  /// The feature's place in the model. Nothing, and no message, if no feature fits the name.
  std::optional<int> feature_named(const std::string& name, const Origin& origin) const;
  /// An operation is named after its first feature, but any of its features' names will do.
  std::optional<int> operation_named(const std::string& name, const process::Process& process,
                                     const Origin& origin) const;
  /// As `feature_named`, but a name that fits nothing is noted as outdated.
  std::optional<int> needed_feature(const std::string& name, const Origin& origin);

  /// Notes that a correction is not applied. `why` reads on from its name.
  void note_outdated(const std::string& name, const std::string& why);
  const std::vector<std::string>& outdated() const { return outdated_; }

 private:
  std::optional<int> only_one_with(std::string_view beginning) const;
  /// `hole-3` is the third hole that `features` lists, and a bare number is a face's.
  std::optional<int> by_number(const std::string& name) const;

  const geometry::Model& model_;
  Problems& problems_;
  std::string written_;  ///< The user's entry as text, to see which names it uses.
  std::vector<std::string> outdated_;
};

/// A part's `features`, by their places in the model.
std::map<int, process::Requirements> read_requirements(const Value& features, const geometry::Model& model,
                                                       FeatureNames& names);

}  // namespace shoptwin
