#pragma once

#include <optional>
#include <string>
#include <vector>

namespace shoptwin {

inline constexpr int kDefaultPort = 8417;

/// The command line, as typed. Each command reads the members that it has flags for.
struct Options {
  std::string file;
  std::vector<std::string> with;
  std::vector<std::string> set;
  std::string database = "shoptwin.db";
  std::string output;
  std::string report;  ///< Where `output` is something else.
  std::string log;
  std::optional<std::string> seed;
  std::optional<std::string> replications;
  std::optional<std::string> time_limit;
  std::optional<std::string> shard;
  std::optional<std::string> period;
  std::optional<std::string> variant;
  std::optional<int> jobs;
  bool json = false;

  std::vector<std::string> parts;
  std::string algorithm = "iwd";
  bool replan = false;
  std::string objective = "makespan";
  std::optional<std::int64_t> evaluations;
  bool no_feedback = false;
  bool no_replanning = false;
  bool allow_late = false;
  std::string start_from;
  std::string part;
  int quantity = 0;
  std::optional<std::string> order_name;
  std::optional<std::string> release;
  std::optional<std::string> due;
  std::optional<std::string> budget;
  std::string remedy_objective = "late";
  std::optional<int> days;
  std::optional<std::string> until;
  std::string cut;
  bool no_progress = false;
  std::vector<std::string> machines;
  std::optional<std::int64_t> run;
  std::int64_t other_run = 0;
  std::vector<std::string> shards;
  std::string folder = ".";
  std::vector<std::string> exports;
  std::string screen;
  std::string sought;

  std::optional<std::string> served_database;  ///< Its default is not that of `database`.
  int port = kDefaultPort;
  std::optional<std::string> listen;
  std::vector<std::string> hosts;
  std::string key_file;
};

/// The exit codes.
enum class Exit { done = 0, no = 1, wrong = 2 };

using Command = Exit (*)(const Options&);
Exit inspect_command(const Options& options);
Exit plan_command(const Options& options);
Exit run_command(const Options& options);
Exit optimize_command(const Options& options);
Exit promise_command(const Options& options);
Exit remedy_command(const Options& options);
Exit validate_command(const Options& options);
Exit calibrate_command(const Options& options);
Exit backtest_command(const Options& options);
Exit report_command(const Options& options);
Exit runs_command(const Options& options);
Exit compare_command(const Options& options);
Exit rerun_command(const Options& options);
Exit merge_command(const Options& options);
Exit init_command(const Options& options);
Exit serve_command(const Options& options);
Exit screen_command(const Options& options);

/// Reads the arguments into `options`, and gives the command; or null where it has printed the help or the version.
/// Throws an InputError for a wrong call.
Command read_command_line(int count, const char* const* arguments, Options& options);

}  // namespace shoptwin
