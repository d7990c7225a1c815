// Reads the question of a request, and finds what answers it.
#pragma once

#include "ringsynth/v1/verify.pb.h"
#include "server/rpc/backend.h"
#include "server/serving/start_choice.h"

namespace ringsynth {

// For the server's own strategy.
absl::StatusOr<Question> QuestionOf(const v1::Problem& problem,
                                    const std::string& pin = "");

// What is wrong with the problem whatever a file may state. Quick.
absl::Status CheckBeforeFile(const v1::Problem& problem);

// The problem is as the request and the file state it together. This is heavy
// work, and takes the content out of `file`.
absl::StatusOr<Question> QuestionOf(const v1::Problem& problem,
                                    v1::AlgorithmFile& file,
                                    const Limits& limits);

// For the server's strategy, or for the uploaded file that `pin` names.
absl::StatusOr<Question> ReadQuestion(Backend& backend, const Call& call,
                                      const v1::Problem& problem,
                                      const std::string& pin);

// A question, and the engine that answers it.
class Resolved {
 public:
  // Of a request with a problem, a strategy_id and perhaps a file.
  template <typename Request>
  static absl::StatusOr<Resolved> Read(Backend& backend, const Call& call,
                                       const Request& request) {
    const v1::AlgorithmFile* file = nullptr;
    if constexpr (requires { request.file(); }) {
      if (request.has_file()) file = &request.file();
    }
    return Read(backend, call, request.problem(), request.strategy_id(), file);
  }

  const Question& question() const { return question_; }
  const Problem& problem() const { return question_.problem; }
  const Resolution& resolution() const { return resolution_; }
  // The request itself holds the file.
  bool holds_file() const { return holds_file_; }

  // As ServedStrategy's. Both fail where it is plain that there is no start,
  // and the first where it is plain that there is no algorithm.
  absl::StatusOr<ServedStrategy> ForQueries() const;
  absl::StatusOr<ServedStrategy> Solved(
      const SolutionCache::Report& report = nullptr) const;
  // Solved(), but it fails unless there is an algorithm.
  absl::StatusOr<ServedStrategy> WithAlgorithm() const;

 private:
  Resolved(Backend& backend, const Call& call)
      : backend_(&backend), call_(&call) {}

  static absl::StatusOr<Resolved> Read(Backend& backend, const Call& call,
                                       const v1::Problem& problem,
                                       const std::string& pin,
                                       const v1::AlgorithmFile* file);
  Asker asker() const;

  Backend* backend_;
  const Call* call_;
  Question question_;
  Resolution resolution_;
  bool holds_file_ = false;
};

// What a request says to get this key. `cut` is as for MethodFor().
v1::Problem ToWire(const SolutionKey& key, bool cut = false);

// The start of a run that a request gives in `field`.
absl::StatusOr<Run> ReadStart(const Problem& problem, absl::string_view field,
                              const v1::Configuration& start);

absl::StatusOr<StartChoice> ReadStartChoice(const Problem& problem,
                                            const v1::StartSet& starts,
                                            bool only_claimed);

}  // namespace ringsynth
