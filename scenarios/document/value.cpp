#include "scenarios/document/value.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/document/keys.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin {

using Kind = Node::Kind;

std::size_t Names::add(const std::string& name) {
  const auto [entry, is_new] = numbers_.try_emplace(name, names_.size());
  if (is_new) names_.push_back(entry->first);
  if (is_new && !is_ascii(name)) narrowed_.try_emplace(narrowed(name), entry->second);
  return entry->second;
}

std::optional<std::size_t> Names::lookup(const std::string& name) const {
  if (const auto found = numbers_.find(name); found != numbers_.end()) return found->second;
  for (const auto* known : {&numbers_, &narrowed_}) {
    if (const auto found = known->find(narrowed(name)); found != known->end()) return found->second;
  }
  return std::nullopt;
}

std::vector<std::string> Names::split(const std::string& text) const {
  for (const char* separators : {",;|", ",;|/"}) {
    std::vector<std::string> names = lookup(text) ? std::vector<std::string>() : split_list(text, separators);
    if (!names.empty() && std::ranges::all_of(names, [&](const std::string& name) { return lookup(name).has_value(); }))
      return names;
  }
  // Where only some are known, the others are what an error should name.
  std::vector<std::string> names = lookup(text) ? std::vector<std::string>() : split_list(text, ",;|");
  const auto is_known = [&](const std::string& name) { return lookup(name).has_value(); };
  return std::ranges::any_of(names, is_known) ? names : std::vector{text};
}

std::optional<std::size_t> Names::find(const std::string& name, const Origin& origin, Problems& problems) const {
  if (const auto found = lookup(name)) return found;
  const std::string cause = fmt::format("there is no {} {}", noun_, in_quotes(name));
  std::optional<std::string> hint = problems.full() || problems.has_cause(cause, origin) ? "" : near_miss(name);
  if (!hint) hint = fmt::format("add it under {}{}{}", home_, names_.empty() ? "" : ", or ", suggestion(name, names_));
  Diagnostic error(Severity::error, origin, fmt::format("{}; {}", cause, *hint));
  error.unknown = {noun_, name};
  // In YAML each place may be a slip of its own, but an export only repeats the name.
  if (origin.source != nullptr && origin.source->is_record) {
    problems.add_once(cause, error);
  } else {
    problems.add(error);
  }
  return std::nullopt;
}

void Value::refuse(std::string_view why) const {
  // What is absent has had its error from `needs`, or from the map that should hold it.
  if (node_ == nullptr) return;
  const Diagnostic error(
      Severity::error, origin(),
      fmt::format("{}: {}{}", printable(label_), is(Kind::text) ? in_quotes(node_->text) + " " : "", why));
  if (why == kHasNoUnit) return problems_->add_once(std::string(why), error);
  problems_->add(error);
}

void Value::warn_of_no_effect(std::string_view why) const {
  if (node_ != nullptr) problems_->warning(node_->key_origin(), "`{}` has no effect {}", printable(label_), why);
}

bool Value::is_text() const {
  // In a list `null` removes nothing, so there it is a name like any other.
  if (node_ == nullptr || is(Kind::text) || is(Kind::null)) return node_ != nullptr;
  refuse(is(Kind::blank) ? "has no value; give it one, or remove the key"
                         : fmt::format("takes a single value, not a {}", is(Kind::map) ? "map" : "list"));
  return false;
}

bool Value::is_map(std::string_view keys) const {
  if (is(Kind::text) || is(Kind::null) || (is(Kind::list) && node_->children)) {
    refuse(fmt::format(
        "is not a map; write keys with their values, like {{key: value}}, with a space after each colon{}",
        keys.empty() ? ""
                     : ". It takes " + listed({keys_of(keys).names.begin(), keys_of(keys).names.end()}, "and", 20)));
  }
  return is(Kind::map);
}

const Value& Value::with_keys(std::string_view id) const {
  if (!is_map(id)) return *this;
  const Keys& keys = keys_of(id);
  for (const Node& entry : node_->entries()) {
    if (contains(keys.names, entry.key)) continue;
    const bool cramped = entry.key.find(':') != std::string::npos;
    problems_->error(entry.key_origin(), "{} has no key {}; {}", keys.noun, in_quotes(entry.key),
                     cramped             ? "put a space after the colon"
                     : problems_->full() ? ""
                                         : suggestion(entry.key, keys.names));
  }
  return *this;
}

Value Value::needs(std::string_view name) const {
  const Value found = (*this)[name];
  if (!found && (is(Kind::map) || is(Kind::blank))) {
    problems_->error(node_->key_origin(), "{}: `{}` is missing; add it", printable(label_), name);
  }
  return found;
}

std::vector<Value> Value::entries() const {
  std::vector<Value> all;
  if (!is_map()) return all;
  for (const Node& entry : node_->entries()) {
    if (entry.key.size() > limits::kNameBytes) {
      problems_->error(entry.key_origin(), "{} is longer than {} bytes, the limit of a name; shorten it",
                       in_quotes(entry.key), limits::kNameBytes);
    }
    if (!entry.is(Kind::null)) all.emplace_back(&entry, *problems_);
  }
  return all;
}

std::vector<Value> Value::items() const {
  std::vector<Value> all;
  if (node_ == nullptr) return all;
  for (const Node& item : node_->items()) all.emplace_back(&item, *problems_, label_);
  return all;
}

std::optional<std::string> Value::text() const { return is_text() ? std::optional(node_->text) : std::nullopt; }

std::optional<bool> Value::flag() const {
  constexpr std::array<std::string_view, 6> kWords{"true", "false", "yes", "no", "on", "off"};
  const auto place = word(kWords);
  return place ? std::optional(*place % 2 == 0) : std::nullopt;
}

std::optional<double> Value::number(double least, double most) const {
  const auto value = is_text() ? accept(parse_number(node_->text)) : std::nullopt;
  if (!value || (*value >= least && *value <= most)) return value;
  refuse(*value < least ? fmt::format("is too small; give {} or more", least)
                        : fmt::format("is too large; the limit is {}", most));
  return std::nullopt;
}

std::optional<int> Value::whole(int least, int most) const {
  const auto value = number(least, most);
  if (!value) return std::nullopt;
  const std::string_view typed = trimmed(node_->text);
  if (typed.size() > 4 && typed.size() <= 7 && typed[typed.size() - 4] == '.' && typed[0] != '0') {
    refuse("could have a decimal point or a thousands mark; write the whole number without either");
    return std::nullopt;
  }
  if (*value == std::floor(*value)) return static_cast<int>(*value);
  refuse("is not a whole number; round it");
  return std::nullopt;
}

std::optional<double> Value::share(double least_percent, double most_percent) const {
  return is_text() ? accept(parse_share(node_->text, least_percent, most_percent)) : std::nullopt;
}

std::optional<Duration> Value::duration() const {
  if (!is_text()) return std::nullopt;
  const auto unit = node_->origin.source != nullptr ? node_->origin.source->time_unit : std::nullopt;
  const auto value = accept(parse_duration(node_->text, unit));
  node_->in_time_unit = value && unit && parse_number(node_->text).value;
  return value;
}

std::optional<Duration> Value::positive_duration() const {
  const auto value = duration();
  if (value != kNoTime) return value;
  refuse("is zero; give more than zero");
  return std::nullopt;
}

RandomDuration Value::random_duration() const {
  return is(Kind::map) ? distribution() : RandomDuration(duration().value_or(kNoTime));
}

RandomDuration Value::distribution() const {
  enum class Shape { exponential, uniform, triangular, normal, lognormal, erlang, weibull, empirical };
  constexpr std::array<std::string_view, 8> kShapes{"exponential", "uniform", "triangular", "normal",
                                                    "lognormal",   "erlang",  "weibull",    "empirical"};
  const auto shape = needs("distribution").word(kShapes);
  if (!shape) return {};
  with_keys(kShapes[*shape]);
  bool whole = true;
  const auto given = [&](const Value& value) {
    const auto read = value.duration();
    whole = whole && read;
    return read.value_or(kNoTime);
  };
  const auto time = [&](std::string_view name) { return given(needs(name)); };
  switch (static_cast<Shape>(*shape)) {
    case Shape::exponential:
      return RandomDuration::exponential(time("mean"));
    case Shape::normal:
      return RandomDuration::normal(time("mean"), time("sd"));
    case Shape::lognormal:
      if (time("mean") == kNoTime && time("sd") > kNoTime && whole)
        refuse("a mean of 0 can have no sd (standard deviation); raise the mean");
      return RandomDuration::lognormal(time("mean"), time("sd"));
    case Shape::erlang:
      return RandomDuration::erlang(time("mean"), needs("k").whole(1, 1'000'000).value_or(1));
    case Shape::weibull:
      return RandomDuration::weibull(time("mean"), needs("shape").number(0.1, 1000).value_or(1));
    case Shape::empirical: {
      std::vector<Duration> values;
      for (const Value& item : needs("values").items()) values.push_back(given(item));
      if (!values.empty()) return RandomDuration::empirical(std::move(values));
      if ((*this)["values"]) refuse("`values` is empty; list the durations that were observed");
      return {};
    }
    default:
      break;
  }
  const bool peaked = static_cast<Shape>(*shape) == Shape::triangular;
  const Duration min = time("min");
  const Duration mode = peaked ? time("mode") : min;
  const Duration max = time("max");
  if (whole && min <= mode && mode <= max) {
    return peaked ? RandomDuration::triangular(min, mode, max) : RandomDuration::uniform(min, max);
  }
  if (whole) refuse(peaked ? "min, mode and max must rise in that order; swap them" : "min is above max; swap them");
  return {};
}

std::optional<Instant> Value::instant(const WallClock& clock, bool end_of_day) const {
  if (!is_text()) return std::nullopt;
  const std::string& typed = node_->text;
  if (const auto date = all_digits(typed) ? std::nullopt : parse_date(typed)) {
    return accept(date->instant(clock, DateOrder::unknown, end_of_day));
  }
  const bool has_unit = parse_unit(typed.substr(typed.find_last_of("0123456789") + 1)).has_value();
  if (has_unit || parse_duration(typed, kDay).value || parse_number(typed).value) return duration();
  refuse("is neither a date nor a duration after the start; write it like 2027-01-04 06:00 or 3d");
  return std::nullopt;
}

std::optional<std::size_t> Value::word(std::span<const std::string_view> words) const {
  if (!is_text()) return std::nullopt;
  std::string typed = plainly(node_->text);
  std::ranges::replace_if(
      typed, [](char letter) { return letter == '_' || letter == ' '; }, '-');
  if (const auto found = std::ranges::find(words, typed); found != words.end()) return found - words.begin();
  refuse("is not a choice here; " + suggestion(typed, {words.begin(), words.end()}));
  return std::nullopt;
}

}  // namespace shoptwin
