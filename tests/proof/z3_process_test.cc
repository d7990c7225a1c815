#include "server/proof/z3_process.h"

#include <sys/wait.h>

#include <csignal>
#include <fstream>

#include "server/proof/prover.h"
#include "tests/proof/fixtures.h"

namespace ringsynth::proof {
namespace {

using ::testing::Optional;

// Thirty pigeons in twenty-nine holes: far beyond Z3.
std::string Pigeonhole() {
  std::string script;
  std::string pigeons;
  for (int i = 0; i < 30; ++i) {
    absl::StrAppend(&script, "(declare-const p", i, " Int)(assert (< 0 p", i,
                    " 30))");
    absl::StrAppend(&pigeons, " p", i);
  }
  return absl::StrCat(script, "(assert (distinct", pigeons, "))");
}

// A shell script in the place of Z3.
Resources StandIn(const ScratchDir& folder, const std::string& commands) {
  Resources limits = TestLimits();
  const std::string real = limits.z3;
  limits.z3 = folder.path() / "z3";
  std::ofstream(limits.z3) << "#!/bin/sh\nz3='" << real << "'\n" << commands;
  permissions(limits.z3, std::filesystem::perms::owner_all);
  return limits;
}

TEST(Z3Process, ReadsModels) {
  EXPECT_THAT(FindModel("(declare-const x Int)(assert (= (+ x 7) 0))", {"x"},
                        TestLimits())
                  .value(),
              Optional(std::vector<std::string>{"-7"}));
  EXPECT_EQ(FindModel("(assert false)", {}, TestLimits()).value(),
            std::nullopt);
}

TEST(Z3Process, TakesNoAnswerThatFollowsAnError) {
  EXPECT_THAT(FindModel("(assert typo)(assert false)", {}, TestLimits()),
              FailsWith(absl::StatusCode::kResourceExhausted, "no answer"));
}

TEST(Z3Process, IsGoneOnceStopped) {
  Resources limits = TestLimits();
  limits.stop = [polls = 0]() mutable { return ++polls > 5; };
  EXPECT_TRUE(absl::IsCancelled(FindModel(Pigeonhole(), {}, limits).status()));
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
}

TEST(Z3Process, OutOfMemoryLeavesAProofUndecided) {
  Resources limits = TestLimits();
  limits.memory_bytes = 1 << 20;
  const Proof proof =
      Prove(Rules(Example("paper")), Scheduler::kFsync, limits).value();
  EXPECT_EQ(proof.verdict, Verdict::kUndecided);
  EXPECT_THAT(std::string(proof.obstacle()->cut_by.message()),
              ::testing::HasSubstr("memory limit of 1 MiB"));
}

TEST(Z3Process, AClaimThatMayBeEmptyIsNotProved) {
  const ScratchDir folder;
  const Resources limits = StandIn(folder, R"(read -r first
case $first in "; Obligation"*) exec "$z3" "$@" ;; *) echo unknown ;; esac
)");
  const Proof proof =
      Prove(Rules("robots 3\nnodes n < 3"), Scheduler::kFsync, limits).value();
  EXPECT_EQ(proof.obstacle(), nullptr);
  EXPECT_EQ(proof.verdict, Verdict::kUndecided);
  EXPECT_EQ(proof.optimal, std::nullopt);
  EXPECT_TRUE(absl::IsResourceExhausted(proof.some_start));
}

TEST(Z3Process, InheritsNoIgnoredSignal) {
  const ScratchDir folder;
  std::signal(SIGCHLD, SIG_IGN);
  const auto before = std::signal(SIGUSR1, SIG_IGN);
  EXPECT_THAT(RunZ3("", StandIn(folder, "kill -USR1 $$\n")),
              FailsWith(absl::StatusCode::kResourceExhausted,
                        absl::StrCat("signal ", SIGUSR1)));
  std::signal(SIGUSR1, before);
}

TEST(Z3Process, AMissingLibraryIsNamed) {
  const ScratchDir folder;
  EXPECT_THAT(
      RunZ3("", StandIn(folder, "echo libz3.so.4: No such file; exit 127\n")),
      FailsWith(absl::StatusCode::kInternal, "libz3.so.4"));
}

TEST(Z3Process, AMissingProgramIsNamed) {
  const ScratchDir empty;
  EXPECT_THAT(Prove(Rules(Example("paper")), Scheduler::kFsync,
                    {{}, empty.path() / "ringsynth-z3"}),
              FailsWith(absl::StatusCode::kInternal, "ringsynth-z3"));
}

}  // namespace
}  // namespace ringsynth::proof
