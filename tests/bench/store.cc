// What a save costs, as the cache folder grows.
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "server/engines/exact/solver.h"
#include "server/engines/solution_file.h"
#include "server/store/solution_store.h"
#include "tests/bench/bench.h"

namespace ringsynth::bench {

void Store() {
  constexpr int kFiles = 10'000;
  constexpr int kSaves = 1000;
  std::string name =
      std::filesystem::temp_directory_path() / "ringsynth-XXXXXX";
  RINGSYNTH_CHECK(mkdtemp(name.data()) != nullptr);
  const std::filesystem::path folder = name;
  std::filesystem::create_directory(folder / "full");
  for (int nodes = 3; nodes < 3 + kFiles; ++nodes) {
    const SolvedGame game = Solve({{1, nodes}}).value();
    std::ofstream(folder / "full" / (FileStem(game.key()) + ".arena"))
        << game.Encode();
  }
  sync();
  SolutionStore full(folder / "full", 1 << 30);
  double into_empty = 0;
  double into_full = 0;
  // By turns, so that both meet the same disk.
  for (int i = 0; i < kSaves; ++i) {
    const SolvedGame game = Solve({{1, 3 + kFiles + i}}).value();
    SolutionStore empty(folder / "empty", 1 << 30);
    into_empty += Seconds([&] { empty.Save(game); });
    into_full += Seconds([&] { full.Save(game); });
    RINGSYNTH_CHECK(empty.Remove(game.key()).value());
  }
  RINGSYNTH_CHECK(full.List().size() == kFiles + kSaves);
  std::filesystem::remove_all(folder);
  std::puts(
      "| mean of 1,000 saves | empty folder | 10,000 files | ratio "
      "|\n|---|--:|--:|--:|");
  std::printf("| a save | %.2f ms | %.2f ms | %.2f |\n",
              1e3 * into_empty / kSaves, 1e3 * into_full / kSaves,
              into_full / into_empty);
}

}  // namespace ringsynth::bench
