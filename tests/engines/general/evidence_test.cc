// The replay accepts the evidence of every impossibility, and no forgery.
#include <regex>

#include "tests/engines/general/cases.h"
#include "tests/support/support.h"

namespace ringsynth::search::general {
namespace {

using testing::HasSubstr;

std::string EvidenceOf(const std::string& instance) {
  return Refute(ParseQuestion(instance)).value();
}

TEST(Evidence, ConfirmsEachKindOfTurnAndQuestion) {
  for (const char* instance : {
           "-k 3 -n 5 --start all --task exclusive-perpetual",
           "-k 2 -n 5 --start 0,3 --task exclusive-perpetual --crashes 1",
           "-k 2 -n 4 --start 0,2:ab --task explore --visibility 1 --colours 2 "
           "--crashes 1 --scheduler async",
           "-k 3 -n 6 --start 0,0,3 --task explore --visibility 1 --crashes 1 "
           "--scheduler round-robin",
           "-k 2 -n 6 --start 2,2 --chirality --scheduler ssync",
           "-k 2 -n 5 --start 0,3 --task explore --visibility 3 "
           "--scheduler ssync",
           "-k 2 -n 5..7 --start some --task explore --visibility 1",
           "-k 2 -n 6 --scheduler ssync --multiplicity none",
       }) {
    const absl::StatusOr<std::string> evidence =
        Refute(ParseQuestion(instance));
    EXPECT_EQ(evidence.ok() ? CheckEvidence(*evidence) : evidence.status(),
              absl::OkStatus())
        << instance;
  }
}

TEST(Evidence, SaysWhatItShows) {
  EXPECT_THAT(
      Replay(EvidenceOf("-k 2 -n 5..6 --start some --task perpetual "
                        "--visibility 1 --scheduler ssync"))
          .output,
      testing::EndsWith(
          "no algorithm for k = 2 (ssync, multiplicity strong, visibility 1) "
          "does the task perpetual from all of:\n"
          "  (0, 3) on 5 nodes and (0, 4) on 6 nodes\n"
          "    or (1, 2) on 5 nodes and (1, 3) on 6 nodes\n"));
}

TEST(Evidence, IsRefusedWhereThereIsAnAlgorithm) {
  EXPECT_THAT(Refute(ParseQuestion("-k 3 -n 7 --start tower-free")),
              FailsWith(absl::StatusCode::kFailedPrecondition, "an algorithm"));
}

TEST(Evidence, MayDeriveAClauseFromEarlierOnes) {
  const std::string file = R"(c ringsynth-evidence 2
c model robots=2 scheduler=fsync task=gather multiplicity=strong visibility=0 chirality=0 colours=1 crashes=0
c start 1 5 0a 1a
c state 2 5 0a 1a
p cnf 2 3
c wanted
1 0
c begin
-1 2 0
c derived )";
  EXPECT_EQ(Replay(file + "1 2\n2 0\n").exit_code, 0);
  EXPECT_THAT(Replay(file + "1 2\n-2 0\n").output, HasSubstr("do not imply"));
  EXPECT_THAT(Replay(file + "2 1\n0\n").output, HasSubstr("forces nothing"));
  EXPECT_THAT(Replay(file + "3\n-2 0\n").output,
              HasSubstr("no earlier clause"));
  EXPECT_THAT(Replay(file + "0\n-1 2 0\n").output, HasSubstr("no earlier"));
}

struct Forgery {
  const char* instance;
  const char* pattern;  // Its first match is replaced.
  const char* replacement;
  const char* objection;
};

constexpr char kAsync[] =
    "-k 4 -n 7 --start 0,0,0,3 --multiplicity weak --scheduler async";
constexpr char kBlind[] =
    "-k 3 -n 7 --start 0,0,4 --multiplicity none --scheduler ssync";
constexpr char kCrash[] =
    "-k 2 -n 8 --start 2,4 --multiplicity none --crashes 1";
constexpr char kExplore[] =
    "-k 3 -n 7 --start 0,0,4 --task explore --visibility 1 --scheduler ssync";
constexpr char kExclusive[] =
    "-k 3 -n 8 --start 0,1,4 --task exclusive-perpetual --scheduler async";
constexpr char kInTurns[] =
    "-k 3 -n 6 --start 0,0,3 --multiplicity none --scheduler round-robin";
constexpr char kTower[] = "-k 2 -n 5 --start -1,4 --task exclusive-perpetual";

constexpr Forgery kForgeries[] = {
    // The same clauses, claimed for robots that have an algorithm.
    {kAsync, "scheduler=async", "scheduler=ssync", "cannot go on"},
    {kAsync, "scheduler=async", "scheduler=sequential", "line"},
    {kAsync, "chirality=0", "chirality=1", "does not suit"},
    {kAsync, "colours=1", "colours=2", "choice is not whole"},
    {kAsync, "task=gather", "task=perpetual", "does not fail the task"},
    {kBlind, "multiplicity=none", "multiplicity=weak", "has no variable"},
    {kBlind, "scheduler=ssync", "scheduler=fsync", "line"},
    {kCrash, "crashes=1", "crashes=0", "one crash too many"},
    {kExplore, "visibility=1", "visibility=2", "line"},
    {kExplore, "task=explore", "task=gather", "no such watch"},
    {kExclusive, "task=exclusive-perpetual", "task=perpetual", "no such watch"},
    {kTower, "task=exclusive-perpetual", "task=explore", "no tower fails"},
    // Runs that the model does not have, or that do not fail.
    {kAsync, R"(c cycle \d>a )", "c cycle ", "starves a robot"},
    {kAsync, R"(c step (\d)\.)", "c step $1>a", "looks before it has acted"},
    {kAsync, R"(c step (\d)\.)", "c step", "leads elsewhere"},
    {kAsync, R"(c step (\d\.))", "c cycle $1", "does not close"},
    {kAsync, R"(c step (\d\.))", "c collision $1", "nothing collides"},
    {kAsync, R"(c step (\d\.))", "c watch", "only a perpetual task"},
    {kAsync, R"(c step \d\.)", "c step round", "has no rounds"},
    {kCrash, R"(c step (\d>a)\n)", "c step $1 $1\n", "looks twice"},
    {kCrash, R"(c step (\d)!\n)", "c step $1>a $1!\n", "splits a round"},
    {kInTurns, R"(c step (\d>a)\n)", "c step $1 $1\n", "is not due"},
    {kExplore, R"((c state \d+ 7) \da\?)", "$1 0a?", "node is occupied"},
    {kExclusive, R"(c step (\d\.))", "c collision $1", "nothing collides"},
    {kExclusive, R"(c step \d\.)", "c watch", "of another state"},
    // Clauses that say more than their reasons.
    {kAsync, R"((c step \d>a[+-]\n-\d+) -\d+)", "$1",
     "not the one that follows"},
    {kAsync, R"((c choice\n)\d+ )", "$1", "choice is not whole"},
    {kAsync, R"((c exclusion\n)-\d+ )", "$1", "not rival actions"},
    {kAsync, R"(c wanted\n1)", "c wanted\n-1", "only starts"},
    {kAsync, "c start 1 7 0a 1a 2a 3a", "c start 1 7 0a 1a 2a 4a", "not begin"},
    {kAsync, "c start 1 7 0a", "c start 1 7 0a>a+", "only nodes and lights"},
    // What a SAT solver would read otherwise than the replay.
    {kAsync, R"((c wanted\n1) 0)", "$1 0 -1 0", "must end at its 0"},
    {kAsync, "$", "c wanted\n0\n", "more clauses"},
    {kAsync, "c begin", "c trust me", "is no reason"},
};

TEST(Evidence, IsRejectedOnceTamperedWith) {
  std::map<std::string, std::string> files;
  for (const auto& [instance, pattern, replacement, objection] : kForgeries) {
    SCOPED_TRACE(absl::StrCat(pattern, " -> ", replacement));
    std::string& genuine = files[instance];
    if (genuine.empty()) {
      genuine = EvidenceOf(instance);
      ASSERT_EQ(CheckEvidence(genuine), absl::OkStatus());
    }
    const ToolResult replay =
        Replay(std::regex_replace(genuine, std::regex(pattern), replacement,
                                  std::regex_constants::format_first_only));
    EXPECT_EQ(replay.exit_code, 1);
    EXPECT_THAT(replay.output, HasSubstr(objection));
  }
}

}  // namespace
}  // namespace ringsynth::search::general
