#include "tools/server/revisions/revisions.hpp"

#include <fstream>

#include "reports/files/output_file.hpp"
#include "tools/server/revisions/older_files.hpp"

namespace shoptwin::serve {
namespace {

constexpr int kRevisionFormat = 1;
constexpr const char* kDamagedRevision =
    "this revision is damaged; restore it from a backup, or delete it and all with higher numbers to go back to the "
    "one before";

}  // namespace

std::filesystem::path Revisions::file_of(std::size_t number) const {
  return files_.revisions() / fmt::format("{}.json", number);
}

void Revisions::read_new_files() {
  if (records_.size() > saved_ && std::filesystem::exists(file_of(1))) records_.clear();
  for (std::filesystem::path file; std::filesystem::exists(file = file_of(records_.size() + 1)); ++saved_) {
    try {
      Json record = Json::parse(std::ifstream(file));
      if (record.at("format") > kRevisionFormat)
        throw InputError::in_file(file.string(), "a newer Shoptwin wrote this revision; install that");
      remember(std::move(record));
    } catch (const std::logic_error&) {
      throw InputError::in_file(file.string(), kDamagedRevision);
    } catch (const Json::exception&) {
      throw InputError::in_file(file.string(), kDamagedRevision);
    }
  }
  if (!records_.empty()) return;
  for (Revision& revision : revisions_of_older_files(files_)) remember(record_of(revision));
}

Json Revisions::record_of(Revision& revision) {
  ShopState& state = revision.state;
  Json ids = Json::array();
  Json added = Json::array();
  int last_id = changes_.empty() ? 0 : changes_.rbegin()->first;
  for (Json& change : state.changes) {
    if (!change.contains("id")) change["id"] = ++last_id;
    if (!changes_.contains(change.at("id"))) added.push_back(change);
    ids.push_back(change.at("id"));
  }
  return {{"format", kRevisionFormat},
          {"time", revision.time},
          {"words", revision.words},
          {"undoes", revision.undoes},
          {"reading", state.reading},
          {"changes", std::move(ids)},
          {"is_start_in_doubt", state.is_start_in_doubt},
          {"start_set_on", state.start_set_on},
          {"known_words", state.known_words},
          {"rounds", state.rounds},
          {"round_day", state.round_day},
          {"round_kinds", state.round_kinds},
          {"departed", revision.departed},
          {"added", std::move(added)}};
}

void Revisions::remember(Json record) {
  for (Json& change : record.at("added")) {
    const int id = change.at("id");
    changes_[id] = std::move(change);
  }
  record.erase("added");
  // Whatever is missing from it shows now, and not when somebody returns to it.
  revision_in(record, static_cast<int>(records_.size()) + 1);
  records_.push_back(std::move(record));
}

Revision Revisions::revision_in(const Json& record, int number) const {
  Json changes = Json::array();
  for (const Json& id : record.at("changes")) changes.push_back(changes_.at(id));
  ShopState state{.is_start_in_doubt = record.at("is_start_in_doubt"),
                  .start_set_on = record.at("start_set_on"),
                  .rounds = record.at("rounds"),
                  .round_day = record.at("round_day"),
                  .round_kinds = record.at("round_kinds")};
  state.reading = record.at("reading");
  state.changes = std::move(changes);
  state.known_words = record.at("known_words");
  Revision revision{number, record.at("time"), record.at("words"), record.at("undoes"), std::move(state)};
  revision.departed = record.at("departed");
  if (revision.undoes < 0 || revision.undoes > number || revision.state.rounds.empty())
    throw std::out_of_range("revision");
  return revision;
}

void Revisions::save_unsaved() {
  for (; saved_ < records_.size(); ++saved_) {
    Json record = records_[saved_];
    record["added"] = Json::array();
    for (const Json& id : record.at("changes")) record["added"].push_back(changes_.at(id));
    std::filesystem::create_directories(files_.revisions());
    write_output(file_of(saved_ + 1), dumped(record) + "\n");
  }
}

int Revisions::latest_number() {
  const std::lock_guard lock(mutex_);
  read_new_files();
  return static_cast<int>(records_.size());
}

Revision Revisions::at(int number) {
  const std::lock_guard lock(mutex_);
  return number == 0 ? Revision() : revision_in(records_.at(number - 1), number);
}

Json Revisions::list(std::size_t most) {
  const std::lock_guard lock(mutex_);
  read_new_files();
  Json all = Json::array();
  for (std::size_t number = records_.size(); number > 0 && all.size() < most; --number)
    all.push_back(
        {{"number", number}, {"time", records_[number - 1].at("time")}, {"words", records_[number - 1].at("words")}});
  all.push_back({{"number", 0}, {"time", nullptr}, {"words", Revision().words}});
  return all;
}

void Revisions::add(Revision& revision) {
  const std::lock_guard lock(mutex_);
  read_new_files();
  if (revision.number != static_cast<int>(records_.size()) + 1)
    throw InputError("Another server has changed this shop at the same moment. Try again.");
  save_unsaved();
  Json record = record_of(revision);
  std::filesystem::create_directories(files_.revisions());
  write_output(file_of(records_.size() + 1), dumped(record) + "\n");
  remember(std::move(record));
  ++saved_;
}

void Revisions::save_migrated() {
  const std::lock_guard lock(mutex_);
  read_new_files();
  save_unsaved();
}

}  // namespace shoptwin::serve
