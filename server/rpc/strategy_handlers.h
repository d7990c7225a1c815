// Whole strategies: their summary and their table.
#pragma once

#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Synthesize(Backend& backend, const Call& call,
                        const v1::SynthesizeRequest& request,
                        Writer<v1::SynthesizeResponse> write);

// The same for other handlers.
absl::StatusOr<v1::Summary> Summarize(
    Backend& backend, const Call& call, const v1::SynthesizeRequest& request,
    const std::function<void(const v1::Progress&)>& progress = nullptr);

absl::Status ExportStrategy(Backend& backend, const Call& call,
                            const v1::ExportStrategyRequest& request,
                            Writer<v1::ExportStrategyResponse> write);

absl::Status ExportEvidence(Backend& backend, const Call& call,
                            const v1::ExportEvidenceRequest& request,
                            Writer<v1::ExportEvidenceResponse> write);

}  // namespace ringsynth::handlers
