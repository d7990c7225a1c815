#include "common/model/classes.h"
#include "tests/engines/general/cases.h"
#include "tests/support/support.h"

namespace ringsynth::search::general {
namespace {

using StartKind = StartSet::Kind;
using testing::ElementsAre;

std::vector<std::string> Texts(const std::vector<Placement>& starts) {
  std::vector<std::string> texts;
  texts.reserve(starts.size());
  for (const Placement& start : starts) texts.push_back(start.Text());
  return texts;
}

TEST(ListStarts, AgreesWithTheVerifier) {
  for (const StartKind kind :
       {StartKind::kAll, StartKind::kTowerFree, StartKind::kRigid,
        StartKind::kRigidTowerFree, StartKind::kAperiodic,
        StartKind::kAperiodicTowerFree}) {
    for (const Ring ring : {Ring{1, 3}, {2, 6}, {4, 3}, {4, 8}, {6, 9}}) {
      for (const bool chirality : {false, true}) {
        std::vector<Placement> expected;
        const auto add = [&](const Configuration& start) {
          if (StartSet(kind).Contains(start, true))
            expected.push_back({start.Gaps()});
          return absl::OkStatus();
        };
        ASSERT_TRUE(ListClasses(ring, {false, chirality}, {}, add).ok());
        const Model model{.sensor = {.chirality = chirality}};
        EXPECT_EQ(Texts(ListStarts(ring, model, kind).value()),
                  Texts(expected));
      }
    }
  }
}

TEST(ListStarts, RefusesWhatItCannotList) {
  EXPECT_THAT(ListStarts({3, 7}, {}, StartKind::kGatherable),
              IsBadInput("paper's model only"));
  EXPECT_THAT(ListStarts({12, 128}, {}, StartKind::kRigid),
              FailsWith(absl::StatusCode::kResourceExhausted, "10,000 starts"));
}

TEST(ListFormations, StretchesAWidestGap) {
  const Model model{.sensor = {.visibility = 1}, .colours = 2};
  const std::vector<RingStarts> rings =
      ListFormations(2, {4, 9}, model).value();
  EXPECT_THAT(Texts(rings.at(0).starts),
              ElementsAre("(0, 2)", "(0, 2):ba", "(0, 2):bb", "(1, 1)",
                          "(1, 1):ba", "(1, 1):bb"));
  EXPECT_THAT(Texts(rings.at(1).starts),
              ElementsAre("(0, 7)", "(0, 7):ba", "(0, 7):bb", "(1, 6)",
                          "(1, 6):ba", "(1, 6):bb"));
}

TEST(ListFormations, LeavesOutThoseWithNothingToDo) {
  const auto listed = [](Task task) {
    return Texts(
        ListFormations(3, {3}, {.task = task}, StartKind::kAll)->at(0).starts);
  };
  EXPECT_THAT(listed(Task::kGather), ElementsAre("(-1, 0, 1)", "(0, 0, 0)"));
  EXPECT_THAT(listed(Task::kExplore), ElementsAre("(-1, -1, 2)", "(-1, 0, 1)"));
}

TEST(Admit, NamesWhatIsWrong) {
  const auto refusal = [](const auto& spoil) {
    Instance instance = ParseQuestion("-k 2 -n 5..6 --visibility 1");
    EXPECT_TRUE(Admit(instance).ok());
    spoil(instance);
    return Synthesize(instance);
  };
  EXPECT_THAT(refusal([](Instance& q) { q.rings.clear(); }),
              IsBadInput("no ring"));
  EXPECT_THAT(refusal([](Instance& q) { q.model.sensor = {}; }),
              IsBadInput("needs a limited visibility"));
  EXPECT_THAT(refusal([](Instance& q) { q.rings[1] = q.rings[0]; }),
              IsBadInput("must ascend"));
  EXPECT_THAT(refusal([](Instance& q) { q.rings[1].starts.clear(); }),
              IsBadInput("on 6 nodes is empty"));
  EXPECT_THAT(refusal([](Instance& q) { q.rings[0].starts[0].gaps = {1, 1}; }),
              IsBadInput("gaps"));
  EXPECT_THAT(
      refusal([](Instance& q) { q.rings[0].starts[0].lights = {0, 1}; }),
      IsBadInput("1 colour"));
  EXPECT_THAT(refusal([](Instance& q) { q.wanted = Wanted::kSome; }),
              IsBadInput("a start on every ring"));
  EXPECT_THAT(refusal([](Instance& q) { q.model.crashes = 2; }),
              IsBadInput("crashes is 2"));
  EXPECT_THAT(refusal([](Instance& q) { q.rings[1].nodes = kMostNodes + 1; }),
              FailsWith(absl::StatusCode::kResourceExhausted, "128 nodes"));
}

}  // namespace
}  // namespace ringsynth::search::general
