#pragma once

// The steps that several commands share.

#include "tools/api/commands.hpp"

namespace shoptwin::api {

Document load_document(const ScenarioInput& input, Problems& problems);
/// The files of a document whose scenario has not been read yet, including those that only its keys name.
std::vector<std::filesystem::path> files_before_loading(const Document& document);
/// Reads the scenario without its variants, and tells the listener of its tables.
Variant load_base(const Document& document, Problems& problems, Listener& listener);

/// For --part. Orders' own routings go by the name of their part, so there may be several. Throws an InputError if
/// there is none.
std::vector<PartId> parts_named(const Shop& shop, const std::string& name);

/// Refuses, before any work is done, an output that could not be written, or would overwrite something that is needed.
/// An empty name means no output, and passes.
class OutputCheck {
 public:
  explicit OutputCheck(std::vector<std::filesystem::path> inputs, const std::string& database = kDefaultDatabase);

  void file(const std::string& output) const;
  /// The name of an overlay must also not promise another kind of file.
  void overlay(const std::string& output) const;
  /// A command's second output must also differ from its first.
  void second_file(const std::string& output, const std::string& first) const;

 private:
  std::vector<std::filesystem::path> needed_;
};

/// Throws an InputError now if the study could not be stored later.
Store writable_store(const std::filesystem::path& database);

/// No if any run has an error. Where there are several runs, each finding names its variant.
Answer answer_of(std::span<const Run> runs);

/// Throws an InputError unless both runs have results.
CompareResult runs_to_compare(const CompareRequest& request);

}  // namespace shoptwin::api
