#pragma once

#include "client/cli/session.h"
#include "common/exports/source.h"

namespace ringsynth::cli {

// The session's server, with a progress bar for its tables.
class SessionSource final : public exports::Source {
 public:
  explicit SessionSource(Session& session) : session_(session) {}

  absl::StatusOr<v1::Summary> Synthesize(
      const v1::SynthesizeRequest& request) override;
  absl::Status ExportStrategy(
      const v1::ExportStrategyRequest& request,
      exports::Sink<v1::ExportStrategyResponse> sink) override;
  absl::Status ExportArena(
      const v1::ExportArenaRequest& request,
      exports::Sink<v1::ExportArenaResponse> sink) override;
  absl::Status ExportEvidence(
      const v1::ExportEvidenceRequest& request,
      exports::Sink<v1::ExportEvidenceResponse> sink) override;

 private:
  Session& session_;
};

}  // namespace ringsynth::cli
