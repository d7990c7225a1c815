#include "server/store/algorithm_store.h"

#include <fstream>

#include "tests/support/support.h"

namespace ringsynth {
namespace {

constexpr char kRules[] = "robots 3\n(a, b, c) if a < c -> forward\n";
// The first half of what sha256sum prints for kRules.
constexpr char kRulesId[] = "file-3077931da99dc0b2b2f7f4fed7cec091";

class AlgorithmStoreTest : public testing::Test {
 protected:
  AlgorithmStore Open() const { return {folder.path(), 100}; }
  static auto Read(AlgorithmStore& store) {
    return store.Read(kRulesId, {.nodes = 9}, {});
  }

  ScratchDir folder;
};

TEST_F(AlgorithmStoreTest, KeepsAFileUnderItsDigestUntilItIsRemoved) {
  EXPECT_EQ(Open().Add(kRules).value(), kRulesId);
  AlgorithmStore store = Open();
  EXPECT_EQ(Read(store).value()->robots(), 3);
  EXPECT_TRUE(store.Remove(kRulesId).value());
  EXPECT_EQ(store.Parsed(kRulesId, {.nodes = 9}), nullptr);
  EXPECT_THAT(Read(store), FailsWith(absl::StatusCode::kNotFound, "upload"));
  EXPECT_FALSE(store.Remove(kRulesId).value());
  EXPECT_THAT(store.Remove("../x"), IsBadInput("not the id"));
}

TEST_F(AlgorithmStoreTest, AFullStoreRefusesAndLosesNothing) {
  AlgorithmStore store = Open();
  ASSERT_TRUE(store.Add(kRules).ok());
  EXPECT_THAT(
      store.Add(std::string(80, '#')),
      FailsWith(absl::StatusCode::kResourceExhausted, "--algorithm-budget"));
  EXPECT_TRUE(store.Add(kRules).ok());
  EXPECT_THAT(store.List(), testing::ElementsAre(testing::Key(kRulesId)));
}

TEST_F(AlgorithmStoreTest, ADamagedFileIsNotServedAndAnUploadMendsIt) {
  AlgorithmStore store = Open();
  ASSERT_TRUE(store.Add(kRules).ok());
  std::ofstream(folder.path() / kRulesId) << "robots 3\n";
  EXPECT_THAT(Read(store), FailsWith(absl::StatusCode::kDataLoss, "damaged"));
  ASSERT_TRUE(store.Add(kRules).ok());
  EXPECT_TRUE(Read(store).ok());
}

// These lines stand for what users have stored. The second was cut short.
TEST_F(AlgorithmStoreTest, VerdictsOfVersionOneOpenAndAreAddedTo) {
  std::ofstream(folder.path() / absl::StrCat(kRulesId, ".verdicts-1"))
      << "\nk3-n9-fsync-moves 1 11 1 0 .\nk3-n10-fsync-moves 1 1";
  Open().Record(kRulesId, {{3, 11}}, {.holds = false, .starts = 16});
  AlgorithmStore store = Open();
  const FileVerdict nine = store.VerdictOn(kRulesId, {{3, 9}}).value();
  EXPECT_TRUE(nine.holds);
  EXPECT_EQ(nine.starts, 11);
  EXPECT_EQ(nine.kind, StartSet::Kind::kGatherable);
  EXPECT_FALSE(store.VerdictOn(kRulesId, {{3, 9}, Scheduler::kSsync}));
  EXPECT_FALSE(store.VerdictOn(kRulesId, {{3, 10}}));
  EXPECT_FALSE(store.VerdictOn(kRulesId, {{3, 11}}).value().holds);
}

}  // namespace
}  // namespace ringsynth
