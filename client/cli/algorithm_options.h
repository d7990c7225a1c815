// The operand and the options that name an algorithm, and --start.
#pragma once

#include "client/cli/problem_options.h"
#include "common/base/status.h"
#include "ringsynth/v1/verify.pb.h"

namespace ringsynth::cli {

Options AlgorithmOptions();

// "-" is standard input.
absl::StatusOr<v1::AlgorithmFile> LoadAlgorithmFile(const std::string& path,
                                                    int64_t most_bytes);

// The file in the first operand, or the server's strategy if there is none.
absl::StatusOr<v1::Algorithm> ReadAlgorithm(const Arguments& arguments);

// The file in the first operand, to go in one message. Empty if there is none.
absl::StatusOr<std::optional<v1::AlgorithmFile>> ReadSmallFile(
    const Arguments& arguments);

// A request with its problem, its strategy_id and its file.
template <typename Request>
absl::StatusOr<Request> ReadRequest(const Arguments& arguments, Places places) {
  Request request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments, places));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  ASSIGN_OR_RETURN(auto file, ReadSmallFile(arguments));
  if (file) *request.mutable_file() = *std::move(file);
  return request;
}

// What Verify and ExportPromela have in common, but for the problem.
template <typename Request>
absl::Status ReadExamination(const Arguments& arguments, Request& request) {
  const v1::Problem& problem = request.problem();
  // Such starts are not all to be served as they are written.
  if (!problem.any_start() && problem.last_nodes() == 0)
    *request.mutable_starts() = problem.starts();
  request.set_only_claimed(AsksForClaimed(arguments));
  ASSIGN_OR_RETURN(*request.mutable_algorithm(), ReadAlgorithm(arguments));
  return absl::OkStatus();
}

// On stderr, with or without --json.
void PrintWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings);

}  // namespace ringsynth::cli
