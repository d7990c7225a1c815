// Prints the figures of docs/results/performance.md: all, or the named
// sections.
#include <algorithm>
#include <cstdio>
#include <string_view>

#include "tests/bench/bench.h"

int main(int argc, char** argv) {
  namespace bench = ringsynth::bench;
  constexpr std::pair<std::string_view, void (*)()> kSections[] = {
      {"reference", bench::AgainstReference},
      {"floor", bench::AgainstFloor},
      {"memory", bench::Memory},
      {"audit", bench::Audit},
      {"no-table", bench::NoTable},
      {"serving", bench::Serving},
      {"store", bench::Store}};
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  int sections_run = 0;
  for (const auto& [name, run] : kSections) {
    if (argc > 1 && std::find(argv + 1, argv + argc, name) == argv + argc)
      continue;
    std::printf("\n## %s\n\n", std::string(name).c_str());
    run();
    ++sections_run;
  }
  if (argc == 1 || sections_run == argc - 1) return 0;
  std::fputs("Sections: reference floor memory audit no-table serving store\n",
             stderr);
  return 2;
}
