// Where the content of an export comes from, and where its text goes.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/messages/finality.h"
#include "ringsynth/v1/arena_graph.pb.h"
#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth::exports {

// Returns an error to end the export with it.
template <typename Piece>
using Sink = absl::FunctionRef<absl::Status(const Piece&)>;

// The calls that an export makes: the CLI's go over the wire, to a server of
// any version, and the server's own go straight to its handlers.
class Source {
 public:
  virtual ~Source() = default;

  virtual absl::StatusOr<v1::Summary> Synthesize(
      const v1::SynthesizeRequest& request) = 0;
  virtual absl::Status ExportStrategy(
      const v1::ExportStrategyRequest& request,
      Sink<v1::ExportStrategyResponse> sink) = 0;
  virtual absl::Status ExportArena(const v1::ExportArenaRequest& request,
                                   Sink<v1::ExportArenaResponse> sink) = 0;
  virtual absl::Status ExportEvidence(
      const v1::ExportEvidenceRequest& request,
      Sink<v1::ExportEvidenceResponse> sink) = 0;
};

// One export.
struct Job {
  Source& source;
  const v1::Problem& problem;
  std::string strategy_id;  // If not empty, any other strategy is refused.
  Sink<std::string> write;
};

absl::StatusOr<v1::Summary> AskSummary(Source& source,
                                       const v1::Problem& problem,
                                       const std::string& strategy_id);

// Only for a search does it take a call.
absl::StatusOr<Finality> AskFinality(Source& source, const v1::Problem& problem,
                                     const std::string& strategy_id);

}  // namespace ringsynth::exports
