#include "server/rpc/questions.h"

#include "common/wire/wire.h"

namespace ringsynth {
namespace {

absl::StatusOr<AlgorithmStore::Setting> SettingOf(const v1::Problem& problem) {
  if (problem.method() != v1::METHOD_UNSPECIFIED)
    return BadInput("a method finds a strategy, so it does not go with a file");
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, GraphsIn(problem));
  if (problem.any_start() || problem.last_nodes() != 0 || graphs.size() > 1) {
    return BadInput(
        "any start, and one algorithm for several graphs, are for synthesis; "
        "they do not go with a file");
  }
  RETURN_IF_ERROR(CheckBeforeFile(problem));
  ASSIGN_OR_RETURN(const ModelOptions model, ModelOptionsIn(problem));
  ASSIGN_OR_RETURN(const int nodes, NodesIn(problem));
  return AlgorithmStore::Setting{problem.robots(), nodes, model};
}

absl::StatusOr<Question> AboutFile(const v1::Problem& message,
                                   AlgorithmStore::FilePtr file) {
  ASSIGN_OR_RETURN(const Objective objective, FromWire(message.objective()));
  ASSIGN_OR_RETURN(const int nodes, NodesIn(message));
  ASSIGN_OR_RETURN(Problem problem, Problem::Of({file->robots(), nodes},
                                                file->model(), objective));
  RETURN_IF_ERROR(ReadStarts(message.starts(), problem));
  return Question{.problem = std::move(problem), .file = std::move(file)};
}

}  // namespace

absl::StatusOr<Question> QuestionOf(const v1::Problem& problem,
                                    const std::string& pin) {
  ASSIGN_OR_RETURN(Problem read, FromWire(problem));
  return Question{std::move(read),
                  problem.method() == v1::METHOD_TABLE_FREE ? Method::kTableFree
                  : problem.method() == v1::METHOD_SEARCH   ? Method::kSearch
                                                            : Method::kDefault,
                  pin};
}

v1::Problem ToWire(const SolutionKey& key, bool cut) {
  v1::Problem message = ToWire(key.problem);
  if (const Method method = MethodFor(key, cut); method != Method::kDefault) {
    message.set_method(method == Method::kSearch ? v1::METHOD_SEARCH
                                                 : v1::METHOD_TABLE_FREE);
  }
  return message;
}

absl::Status CheckBeforeFile(const v1::Problem& problem) {
  RETURN_IF_ERROR(ModelOptionsIn(problem).status());
  ASSIGN_OR_RETURN(
      const Ring ring,
      RingIn(problem, problem.robots() == 0 ? 1 : problem.robots()));
  return rules::CheckAlgorithmRobots(ring);
}

absl::StatusOr<Question> QuestionOf(const v1::Problem& problem,
                                    v1::AlgorithmFile& file,
                                    const Limits& limits) {
  ASSIGN_OR_RETURN(const auto setting, SettingOf(problem));
  ASSIGN_OR_RETURN(
      rules::AlgorithmFile read,
      rules::AlgorithmFile::Read(
          file.name(), std::move(*file.mutable_content()), setting, limits));
  return AboutFile(problem,
                   std::make_shared<rules::AlgorithmFile>(std::move(read)));
}

absl::StatusOr<Question> ReadQuestion(Backend& backend, const Call& call,
                                      const v1::Problem& problem,
                                      const std::string& pin) {
  if (!AlgorithmStore::IsId(pin)) return QuestionOf(problem, pin);
  ASSIGN_OR_RETURN(const auto setting, SettingOf(problem));
  AlgorithmStore::FilePtr file = backend.algorithms().Parsed(pin, setting);
  if (file == nullptr) {
    // A robot's first query must not wait behind the researchers' jobs.
    ASSIGN_OR_RETURN(const Gate::Pass pass,
                     backend.sources().searches.Enter(call.stop));
    file = backend.algorithms().Parsed(pin, setting);
    if (file == nullptr) {
      ASSIGN_OR_RETURN(file, backend.algorithms().Read(
                                 pin, setting, backend.JobLimits(call)));
    }
  }
  ASSIGN_OR_RETURN(Question question, AboutFile(problem, std::move(file)));
  question.pin = pin;
  return question;
}

absl::StatusOr<Resolved> Resolved::Read(Backend& backend, const Call& call,
                                        const v1::Problem& problem,
                                        const std::string& pin,
                                        const v1::AlgorithmFile* file) {
  Resolved read(backend, call);
  read.holds_file_ = file != nullptr;
  if (file == nullptr) {
    ASSIGN_OR_RETURN(read.question_, ReadQuestion(backend, call, problem, pin));
  } else {
    RETURN_IF_ERROR(Require(call.role, Role::kSolve, "running a file"));
    if (!pin.empty()) return BadInput("strategy_id does not go with a file");
    RETURN_IF_ERROR(CheckBeforeFile(problem));
    RETURN_IF_ERROR(backend.RunJob(call, [&]() -> absl::Status {
      v1::AlgorithmFile copy = *file;
      ASSIGN_OR_RETURN(read.question_,
                       QuestionOf(problem, copy, backend.JobLimits(call)));
      read.question_.pin = AlgorithmStore::IdOf(file->content());
      return absl::OkStatus();
    }));
  }
  ASSIGN_OR_RETURN(read.resolution_, Resolve(read.question_));
  return read;
}

Asker Resolved::asker() const {
  return {call_->role >= Role::kSolve, call_->stop, LastMoment(*call_)};
}

absl::StatusOr<ServedStrategy> Resolved::ForQueries() const {
  RETURN_IF_ERROR(resolution_.obstacle);
  return ServedStrategy::ForQueries(backend_->sources(), question_, resolution_,
                                    asker());
}

absl::StatusOr<ServedStrategy> Resolved::Solved(
    const SolutionCache::Report& report) const {
  if (ReasonOf(resolution_.obstacle) == Reason::kNoStart)
    return resolution_.obstacle;
  return ServedStrategy::Solved(backend_->sources(), question_, resolution_,
                                asker(), report);
}

absl::StatusOr<ServedStrategy> Resolved::WithAlgorithm() const {
  RETURN_IF_ERROR(resolution_.obstacle);
  ASSIGN_OR_RETURN(ServedStrategy strategy, Solved());
  RETURN_IF_ERROR(strategy.HasAlgorithm());
  return strategy;
}

absl::StatusOr<Run> ReadStart(const Problem& problem, absl::string_view field,
                              const v1::Configuration& start) {
  absl::StatusOr<Run> run = RunFrom(problem, start);
  if (run.ok()) return run;
  return Because(Reason::kBadStart, In(field, run.status()));
}

absl::StatusOr<StartChoice> ReadStartChoice(const Problem& problem,
                                            const v1::StartSet& starts,
                                            bool only_claimed) {
  StartChoice choice{.only_claimed = only_claimed};
  ASSIGN_OR_RETURN(choice.kind, KindOf(starts));
  ASSIGN_OR_RETURN(choice.listed, ListedIn(problem, starts));
  return choice;
}

}  // namespace ringsynth
