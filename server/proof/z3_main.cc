// ringsynth-z3 PARENT_PID MEMORY_BYTES: runs the SMT-LIB script on standard
// input. The server starts one for each question, so that Z3 can run out of
// memory, crash or be killed without harm.
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>
#include <z3.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <string>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "ringsynth-z3 is a part of ringsynthd; try ringsynth prove\n";
    return 2;
  }
  const rlim_t bytes = std::strtoull(argv[2], nullptr, 10);
  rlimit memory{};
  getrlimit(RLIMIT_AS, &memory);
  if (bytes < memory.rlim_cur) memory = {bytes, bytes};
  const rlimit no_core{0, 0};
  // A parent that died before prctl would never send the signal.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 ||
      getppid() != std::strtol(argv[1], nullptr, 10) ||
      setrlimit(RLIMIT_AS, &memory) != 0 ||
      setrlimit(RLIMIT_CORE, &no_core) != 0) {
    return 3;
  }

  const std::string script(std::istreambuf_iterator<char>(std::cin), {});
  Z3_context context = Z3_mk_context(Z3_mk_config());
  // Errors are part of the output.
  Z3_set_error_handler(context, nullptr);
  std::cout << Z3_eval_smtlib2_string(context, script.c_str()) << std::flush;
  // Freeing Z3's memory piece by piece would only take time.
  std::_Exit(std::cout ? 0 : 3);
}
