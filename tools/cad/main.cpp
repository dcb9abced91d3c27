// shoptwin-cad: reads one solid of a STEP file, finds its features, and writes the model to standard output.
//
// It is a program of its own because OpenCASCADE crashes on some damaged files, prints where it likes, and is slow to
// load. Only `shoptwin` starts it, so its arguments and its output are no promise to users.
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "planner/geometry/limits.hpp"
#include "planner/geometry/model_bytes.hpp"
#include "tools/cad/refusal.hpp"
#include "tools/cad/step_solid.hpp"
#include "tools/cad/tolerances.hpp"

namespace shoptwin::cad {
namespace {

void limit(int resource, rlim_t most) {
  rlimit allowed{};
  getrlimit(resource, &allowed);
  allowed.rlim_cur = std::min(allowed.rlim_cur, most);
  setrlimit(resource, &allowed);
}

void limit_this_process() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_CPU, geometry::limits::kSeconds);
  // The address sanitizer reserves terabytes that it never touches.
#ifndef __SANITIZE_ADDRESS__
  limit(RLIMIT_AS, geometry::limits::kMemoryBytes);
#endif
}

std::string model_in(const char* path, const char* choice) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  const StepText file(std::move(bytes).str());
  geometry::Solid solid = read_solid(file, choice);
  read_tolerances(file, solid);
  return geometry::bytes_of(geometry::recognise(std::move(solid)));
}

/// The model, or the reason why there is none.
std::pair<std::string, bool> answer_for(const char* path, const char* choice) {
  const std::string out_of_memory = "reading it takes more than " +
                                    std::to_string(geometry::limits::kMemoryBytes >> 20) +
                                    " MiB of memory, the limit; simplify the model";
  try {
    return {model_in(path, choice), true};
  } catch (const Refusal& refusal) {
    return {refusal.what(), false};
  } catch (const std::bad_alloc&) {
    return {out_of_memory, false};
  } catch (const Standard_OutOfMemory&) {
    return {out_of_memory, false};
  } catch (const Standard_Failure&) {
    return {
        "the file is damaged, so that its geometry cannot be worked out; repair the solid in the CAD system, and "
        "export it again",
        false};
  }
}

}  // namespace
}  // namespace shoptwin::cad

int main(int count, char** arguments) {
  if (count != 3) {
    std::fputs("shoptwin-cad is started by shoptwin; try `shoptwin features FILE.step`\n", stderr);
    return shoptwin::geometry::kRefusedExitCode;
  }
  shoptwin::cad::limit_this_process();
  // Whatever the library prints must not get into the answer.
  std::FILE* output = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
  const auto [answer, is_model] = shoptwin::cad::answer_for(arguments[1], arguments[2]);
  std::fwrite(answer.data(), 1, answer.size(), output);
  std::fclose(output);
  return is_model ? 0 : shoptwin::geometry::kRefusedExitCode;
}
