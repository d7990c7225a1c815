#include "server/store/solution_store.h"

#include <fstream>

#include "server/engines/exact/game_file.h"
#include "server/engines/exact/solver.h"
#include "tests/store/solutions.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

namespace fs = std::filesystem;

const Problem kFixture{{4, 9}};
constexpr char kFixtureName[] = "k4-n9-fsync-moves-s1.arena";

class StoreTest : public testing::Test {
 protected:
  void Put(const std::string& bytes) const {
    std::ofstream(file, std::ios::binary) << bytes;
  }

  ScratchDir folder;
  const fs::path file = folder.path() / kFixtureName;
  const std::string fixture =
      ReadWhole(SourcePath("tests/data") / kFixtureName);
  SolutionStore store{folder.path(), 1 << 30};
};

// The fixture stands for what users have stored. Never regenerate it.
TEST_F(StoreTest, TheFixtureOfVersionOneOpensWhole) {
  Put(fixture);
  const SolvedGame stored = AsSolvedGame(store.Load(KeyOf(kFixture)));
  const SolvedGame solved = Solve(kFixture).value();
  EXPECT_EQ(stored.totals(), solved.totals());
  EXPECT_TRUE(stored.table() == solved.table());
  EXPECT_EQ(stored.In(WithGaps({0, 0, 0, 5}))->cost, 14);
  EXPECT_EQ(EncodeGame(solved), fixture);
}

TEST_F(StoreTest, NoFlippedBitOrCutIsAccepted) {
  for (size_t bit = 0; bit < 8 * fixture.size(); ++bit) {
    std::string bytes = fixture;
    bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ (1 << bit % 8));
    ASSERT_FALSE(DecodeGame(bytes, nullptr).ok()) << bit;
  }
  for (size_t size = 0; size < fixture.size(); ++size) {
    ASSERT_TRUE(absl::IsDataLoss(
        DecodeGame(fixture.substr(0, size), nullptr).status()));
  }
  EXPECT_FALSE(DecodeGame(fixture + "x", nullptr).ok());
}

TEST_F(StoreTest, AFileUnderAnotherNameIsSetAside) {
  Put(EncodeGame(Solve({{4, 9}, Scheduler::kSsync}).value()));
  EXPECT_FALSE(store.Load(KeyOf(kFixture)));
  EXPECT_FALSE(fs::exists(file));
  EXPECT_TRUE(fs::exists(file.native() + "-damaged"));
  EXPECT_EQ(store.counts().damaged_files, 1);
}

TEST_F(StoreTest, ANewerFileIsLeftAloneByEverything) {
  std::string newer = fixture;
  newer[8] = 99;
  Put(newer);
  EXPECT_FALSE(store.Load(KeyOf(kFixture)));
  store.Save(Solve(kFixture).value());
  EXPECT_FALSE(store.Remove(KeyOf(kFixture)).value());
  EXPECT_TRUE(SolutionStore(folder.path(), 0).List().empty());
  EXPECT_EQ(ReadWhole(file), newer);
}

TEST_F(StoreTest, TheBudgetEvictsTheLeastRecentlyUsedAndNothingForeign) {
  std::ofstream(folder.path() / "notes.txt") << std::string(5000, 'x');
  SolutionStore small(folder.path(), 300);  // Two of these arenas, not three.
  const auto age = [&](const char* name, int hours) {
    fs::last_write_time(folder.path() / name, fs::file_time_type::clock::now() -
                                                  std::chrono::hours(hours));
  };
  small.Save(Solve({{3, 4}}).value());
  small.Save(Solve({{3, 5}}).value());
  age("k3-n4-fsync-moves-s1.arena", 2);
  age("k3-n5-fsync-moves-s1.arena", 1);
  ASSERT_TRUE(small.Load(KeyOf({{3, 4}})));
  small.Save(Solve({{3, 6}}).value());
  EXPECT_TRUE(small.Load(KeyOf({{3, 4}})));
  EXPECT_FALSE(small.Load(KeyOf({{3, 5}})));
  EXPECT_TRUE(small.Load(KeyOf({{3, 6}})));
  EXPECT_TRUE(fs::exists(folder.path() / "notes.txt"));
}

TEST_F(StoreTest, ALoadedSolutionOutlivesWhateverHappensToItsFile) {
  const SolvedGame solved = Solve({{2, 300'001}}).value();
  store.Save(solved);
  const SolvedGame stored = AsSolvedGame(store.Load(solved.key()));
  fs::resize_file(folder.path() / "k2-n300001-fsync-moves-s1.arena", 0);
  EXPECT_TRUE(stored.table() == solved.table());
}

TEST_F(StoreTest, ManyFilesKeepTheBudgetAndTheNewestStay) {
  SolutionStore small(folder.path(), 12'000);  // About a hundred of these.
  for (int nodes = 3; nodes < 300; ++nodes) {
    small.Save(Solve({{1, nodes}}).value());
    int64_t bytes = 0;
    for (const auto& entry : fs::directory_iterator(folder.path()))
      bytes += static_cast<int64_t>(entry.file_size());
    ASSERT_LE(bytes, 12'000);
    ASSERT_TRUE(nodes < 150 || bytes > 11'000) << nodes;
  }
  EXPECT_TRUE(small.Load(KeyOf({{1, 250}})));
}

TEST_F(StoreTest, AFailedWriteIsNotRemembered) {
  std::ofstream(folder.path() / "blocked")
      << "a file where the folder should be";
  SolutionStore blocked(folder.path() / "blocked", 1 << 20);
  const SolvedGame arena = Solve(kFixture).value();
  blocked.Save(arena);
  EXPECT_EQ(blocked.counts().failed_writes, 1);
  fs::remove(folder.path() / "blocked");
  blocked.Save(arena);
  EXPECT_TRUE(blocked.Load(KeyOf(kFixture)));
}

}  // namespace
}  // namespace ringsynth
