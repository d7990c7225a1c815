#include "server/rpc/conclusions.h"

#include "absl/strings/str_join.h"
#include "common/base/units.h"
#include "common/messages/problem_text.h"
#include "common/messages/word.h"
#include "common/model/names.h"
#include "common/wire/wire.h"
#include "server/serving/verification.h"

namespace ringsynth {
namespace {

using v1::Conclusion;

static_assert(ToWire(Outlook::kNotAsked) == v1::Outlook_MAX);
static_assert(ToWire(Engine::kFile) == v1::Engine_MAX);
static_assert(ToWire(Solvability::kUndecided) == Conclusion::VERDICT_UNDECIDED);
static_assert(static_cast<int>(Reason::kBadStart) == v1::REASON_BAD_START);

// About a second.
constexpr int64_t kStatesOfABriefVerification = 200'000;

Conclusion Begun(std::optional<Engine> engine,
                 const Solution::Shortfall& shortfall = {}) {
  Conclusion conclusion;
  if (engine) conclusion.set_engine(ToWire(*engine));
  conclusion.set_costs(engine == Engine::kExact ? Conclusion::COSTS_LEAST
                                                : Conclusion::COSTS_WORST_CASE);
  conclusion.set_final(true);
  if (shortfall.limit.empty()) return conclusion;
  PutLimit(shortfall.limit, conclusion);
  if (shortfall.undecided > 0) {
    absl::StrAppend(conclusion.mutable_limit(), "; ",
                    Counted(shortfall.undecided, "class is", "classes are"),
                    " undecided");
  }
  return conclusion;
}

void PutNamed(Conclusion::Scope scope, StartSet::Kind kind,
              Conclusion& conclusion) {
  conclusion.set_scope(scope);
  if (kind != StartSet::Kind::kListed)
    conclusion.set_start_kind(static_cast<v1::StartSet::Kind>(kind));
}

void PutScope(const Problem& asked, Conclusion& conclusion) {
  const StartSet& starts = asked.starts;
  const bool observing = conclusion.engine() == v1::ENGINE_GENERAL ||
                         !asked.model.in_paper() || asked.any_start;
  PutNamed(asked.any_start   ? Conclusion::SCOPE_ANY
           : starts.listed() ? Conclusion::SCOPE_LISTED
           : starts.named()  ? Conclusion::SCOPE_NAMED
                             : Conclusion::SCOPE_MOST,
           starts.chosen() ? starts.kind()
           : observing     ? StartSet::Kind::kTowerFree
                           : StartSet::Kind::kAll,
           conclusion);
  conclusion.set_starts(starts.listed()
                            ? "listed starts"
                            : NamedStartsText(Word(conclusion.start_kind()),
                                              asked.model.colours > 1,
                                              asked.any_start));
  if (asked.any_start && !asked.more_graphs.empty()) {
    absl::StrAppend(conclusion.mutable_starts(),
                    " in the rows and columns that all the graphs have");
  }
}

void PutVerdict(std::optional<bool> holds, Conclusion& conclusion) {
  conclusion.set_verdict(!holds   ? Conclusion::VERDICT_UNDECIDED
                         : *holds ? Conclusion::VERDICT_HOLDS
                                  : Conclusion::VERDICT_FAILS);
  if (holds == false) conclusion.set_reason(v1::REASON_COUNTEREXAMPLE);
}

void PutScope(const FileVerdict& verdict, const Model& model,
              Conclusion& conclusion) {
  PutNamed(verdict.claimed                           ? Conclusion::SCOPE_CLAIMED
           : verdict.kind == StartSet::Kind::kListed ? Conclusion::SCOPE_LISTED
                                                     : Conclusion::SCOPE_NAMED,
           verdict.kind, conclusion);
  conclusion.set_starts(verdict.claimed ? "starts that the algorithm claims"
                        : verdict.kind == StartSet::Kind::kListed
                            ? "listed starts"
                            : NamedStartsText(Name(verdict.kind),
                                              model.colours > 1,
                                              /*any_lights=*/false));
}

// The options that name the ring or the graph. Edges are too many to repeat.
std::vector<std::string> WhereOptions(const Problem& problem) {
  const Graph& graph = problem.model.graph;
  if (graph.is_ring()) return {"-n", absl::StrCat(problem.ring.nodes)};
  if (graph.Describe() != graph.Name()) return {};
  return {"--graph", graph.Name()};
}

// Where to read why these starts have no algorithm.
Advice WhereToLook(const SolutionKey& key, absl::Span<const Placement> blame) {
  if (key.searched()) {
    return {.command = "export",
            .options = {"--format", "dimacs"},
            .after = " writes the evidence."};
  }
  return {
      .command = "explain",
      .options = {"--scheduler", std::string(Name(key.problem.model.scheduler)),
                  "--config", absl::StrJoin(blame[0].gaps, ",")},
      .alone = true,
      .after = " shows why."};
}

void Offer(const SolutionKey& other, Conclusion& conclusion) {
  conclusion.set_verdict(Conclusion::VERDICT_POSSIBLE);
  conclusion.set_reason(v1::REASON_OTHER_STRATEGY);
  *conclusion.mutable_alternative() = ToWire(other);
  Advice advice{.before =
                    "This strategy has no rule for this start, but another one "
                    "is proved to "
                    "gather from it. The whole fleet must ask with ",
                .options = {"--method", "table-free"},
                .after = " to get that one."};
  if (other.problem.starts.chosen()) {
    advice.options.insert(advice.options.end(),
                          {"--start", other.problem.starts.Tag()});
  }
  conclusion.clear_text();
  Advise(advice, conclusion);
}

// The user named no starts, and may take "impossible" to be about all of them.
void OfferWider(Problem asked, Conclusion& conclusion) {
  const bool lights = asked.model.colours > 1;
  // A tower fails an exclusive task at once.
  const bool towers = !asked.model.exclusive;
  if (!towers && (!lights || asked.any_start)) return;
  asked.any_start = true;
  asked.starts = StartSet(StartSet::Kind::kAll);
  *conclusion.mutable_alternative() = ToWire(asked);
  Advise({.before = absl::StrCat(
              "That says nothing of other starts. To try those with ",
              towers ? "towers" : "", towers && lights ? " and " : "",
              lights ? "all lights" : "", ", give "),
          .options = {"--any-start", "--start", "all"},
          .after = ". "},
         conclusion);
}

Conclusion OfFile(const Problem& problem, const FileVerdict& verdict) {
  Conclusion conclusion = Begun(Engine::kFile);
  PutVerdict(verdict.holds, conclusion);
  PutScope(verdict, problem.model, conclusion);
  const std::string starts =
      verdict.claimed ? Counted(verdict.starts, "start") + " that it claims"
      : verdict.kind == StartSet::Kind::kListed
          ? Counted(verdict.starts, "listed start")
          : absl::StrCat(Counted(verdict.starts, "start"), " of the set ",
                         Name(verdict.kind));
  if (verdict.holds) {
    conclusion.set_text(
        absl::StrCat("The file is verified for this problem: it ",
                     Deed(ToWire(problem)), " from the ", starts, "."));
  } else {
    Advise({.before = absl::StrCat(
                "The file fails for this problem, from ",
                verdict.starts == 1 ? "the " : "some of the ", starts, "; "),
            .command = "verify",
            .options = WhereOptions(problem),
            .after = problem.model.graph.is_ring()
                         ? " shows a run."
                         : " with the same FILE or --strategy-id shows a run."},
           conclusion);
  }
  return conclusion;
}

Conclusion NotVerified(const Problem& problem, Advice why) {
  Conclusion conclusion = Begun(Engine::kFile);
  PutVerdict(std::nullopt, conclusion);
  if (problem.starts.chosen()) {
    PutScope(problem, conclusion);
  } else {
    PutScope({.kind = problem.starts.kind(), .claimed = true}, problem.model,
             conclusion);
  }
  if (!problem.starts.named()) conclusion.clear_start_kind();
  conclusion.set_reason(v1::REASON_NOT_VERIFIED);
  conclusion.set_text("The file is not verified for this problem");
  why.after += ".";
  Advise(why, conclusion);
  return conclusion;
}

}  // namespace

v1::Advice ToWire(const Advice& advice) {
  v1::Advice message;
  message.set_command(advice.command);
  message.mutable_options()->Assign(advice.options.begin(),
                                    advice.options.end());
  message.set_alone(advice.alone);
  return message;
}

void Advise(const Advice& advice, Conclusion& conclusion) {
  absl::StrAppend(conclusion.mutable_text(), advice.Text());
  if (advice.runs()) *conclusion.add_advice() = ToWire(advice);
}

void PutAdviceOf(const absl::Status& error, Conclusion& conclusion) {
  if (const std::optional<Advice> advice = AdviceOf(error))
    *conclusion.add_advice() = ToWire(*advice);
}

void PutLimit(absl::string_view limit, Conclusion& conclusion) {
  conclusion.set_final(false);
  conclusion.set_limit(std::string(limit));
  if (conclusion.reason() == v1::REASON_UNSPECIFIED)
    conclusion.set_reason(v1::REASON_LIMIT);
}

Conclusion ConclusionOf(const ServedStrategy& strategy) {
  Conclusion conclusion = Begun(strategy.key().engine, strategy.shortfall());
  const ClassTable* const table = strategy.classes();
  if (table != nullptr && table->costs() == ClassTable::Costs::kUnstated)
    conclusion.set_costs(Conclusion::COSTS_UNKNOWN);
  return conclusion;
}

Conclusion OnStarts(const Problem& asked, std::optional<Engine> engine,
                    Solvability verdict) {
  Conclusion conclusion = Begun(engine);
  conclusion.set_verdict(ToWire(verdict));
  PutScope(asked, conclusion);
  if (verdict == Solvability::kImpossible)
    conclusion.set_reason(v1::REASON_NO_ALGORITHM);
  return conclusion;
}

Conclusion OnStarts(const Problem& asked, const ServedStrategy& strategy,
                    Solvability verdict, absl::Span<const Placement> blame) {
  Conclusion conclusion = ConclusionOf(strategy);
  conclusion.set_verdict(ToWire(verdict));
  PutScope(asked, conclusion);
  if (verdict == Solvability::kImpossible) {
    conclusion.set_reason(v1::REASON_NO_ALGORITHM);
    if (!asked.starts.chosen() && strategy.key().by_observation())
      OfferWider(asked, conclusion);
    Advise(WhereToLook(strategy.key(), blame), conclusion);
  } else if (verdict == Solvability::kUndecided && conclusion.final()) {
    conclusion.set_reason(v1::REASON_NOT_COVERED);
    conclusion.set_text(
        "The strategy is not proved to serve all these starts.");
  }
  return conclusion;
}

Conclusion OnStart(const ServedStrategy& strategy, Outlook outlook,
                   const Configuration& start) {
  Conclusion conclusion = ConclusionOf(strategy);
  conclusion.set_scope(Conclusion::SCOPE_CONFIGURATION);
  conclusion.set_verdict(Conclusion::VERDICT_POSSIBLE);
  if (outlook == Outlook::kServed) {
    conclusion.clear_reason();
    return conclusion;
  }
  const Problem& problem = strategy.key().problem;
  conclusion.set_text(WhyNot(ToWire(problem), ToWire(outlook)));
  if (outlook == Outlook::kImpossible) {
    conclusion.set_verdict(Conclusion::VERDICT_IMPOSSIBLE);
    conclusion.set_reason(v1::REASON_NO_ALGORITHM);
  } else if (outlook == Outlook::kInConflict) {
    conclusion.set_reason(v1::REASON_IN_CONFLICT);
  } else if (outlook == Outlook::kNotAsked) {
    conclusion.set_verdict(Conclusion::VERDICT_UNDECIDED);
    conclusion.set_reason(v1::REASON_NOT_ASKED);
  } else if (const auto other = problem.model.graph.is_ring()
                                    ? ProvedFor(problem, ConfigClass::Of(start))
                                    : std::nullopt) {
    Offer(*other, conclusion);
  } else {
    conclusion.set_verdict(Conclusion::VERDICT_UNDECIDED);
    if (conclusion.final()) conclusion.set_reason(v1::REASON_NOT_COVERED);
  }
  return conclusion;
}

Conclusion OnRuns(const ServedStrategy& strategy, std::optional<bool> holds) {
  Conclusion conclusion = ConclusionOf(strategy);
  conclusion.set_scope(Conclusion::SCOPE_CONFIGURATION);
  PutVerdict(holds, conclusion);
  return conclusion;
}

std::optional<FileVerdict> FileVerdictOf(const VerifiedRings& verified) {
  const check::Report& report = verified.report;
  if (report.verdict == check::Report::Verdict::kUndecided) return std::nullopt;
  return FileVerdict{report.verdict == check::Report::Verdict::kHolds,
                     report.starts, verified.coverage.kind,
                     verified.coverage.claimed};
}

absl::StatusOr<Conclusion> OnFile(Backend& backend, const Call& call,
                                  const Resolved& asked) {
  const Problem& problem = asked.problem();
  if (!asked.holds_file()) {
    const auto verdict =
        backend.algorithms().VerdictOn(asked.question().pin, problem);
    if (verdict) return OfFile(problem, *verdict);
    std::vector<std::string> options = WhereOptions(problem);
    options.insert(options.end(), {"--strategy-id", asked.question().pin});
    return NotVerified(problem, {.before = "; to verify it, run ",
                                 .command = "verify",
                                 .options = std::move(options),
                                 .after = " with the same options"});
  }
  Limits limits = backend.JobLimits(call);
  limits.states = kStatesOfABriefVerification;
  absl::StatusOr<VerifiedRings> verified;
  RETURN_IF_ERROR(backend.RunJob(call, [&] {
    verified =
        Verification(backend.sources(), asked.question(),
                     {problem.starts.kind(), problem.starts.Listed()}, limits)
            .OnRings({problem}, [](const VerifiedRings&) { return true; });
    return absl::OkStatus();
  }));
  if (call.stop()) return absl::CancelledError("cancelled");
  // A rule that names no direction is an error here as in the verifier.
  if (FileFaultOf(verified.status())) return verified.status();
  if (!verified.ok()) {
    Conclusion conclusion = NotVerified(
        problem, {.before = absl::StrCat(": ", verified.status().message())});
    PutAdviceOf(verified.status(), conclusion);
    return conclusion;
  }
  if (const auto verdict = FileVerdictOf(*verified))
    return OfFile(problem, *verdict);
  return NotVerified(problem,
                     {.before = ", which is too large for a brief check; ",
                      .command = "verify",
                      .options = WhereOptions(problem),
                      .after = " goes further"});
}

Conclusion OnVerified(const VerifiedRings& verified) {
  Conclusion conclusion = Begun(verified.engine, verified.shortfall);
  conclusion.set_costs(Conclusion::COSTS_WORST_CASE);
  const std::optional<FileVerdict> verdict = FileVerdictOf(verified);
  PutVerdict(verdict ? std::optional(verdict->holds) : std::nullopt,
             conclusion);
  PutScope(
      {.kind = verified.coverage.kind, .claimed = verified.coverage.claimed},
      verified.problem.model, conclusion);
  if (!verified.report.cut_by.ok())
    PutLimit(verified.UndecidedReason(), conclusion);
  return conclusion;
}

std::string Caveat(const Conclusion& conclusion, absl::string_view open,
                   absl::string_view close) {
  if (!conclusion.final()) {
    return absl::StrCat(open, "Not final: ", conclusion.limit(),
                        ". Where this strategy fails, another may not.", close,
                        "\n");
  }
  if (conclusion.engine() != v1::ENGINE_FILE || conclusion.text().empty())
    return "";
  // A reason may quote the user's text, which must not end the comment.
  return absl::StrCat(open,
                      conclusion.reason() == v1::REASON_NOT_VERIFIED
                          ? "The file is not verified for this problem."
                          : conclusion.text(),
                      close, "\n");
}

}  // namespace ringsynth
