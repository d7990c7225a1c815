// Strategies, arenas and evidence: as messages, and as files.
#pragma once

#include "ringsynth/v1/arena_graph.pb.h"
#include "ringsynth/v1/files.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status ExportStrategy(Backend& backend, const Call& call,
                            const v1::ExportStrategyRequest& request,
                            Writer<v1::ExportStrategyResponse> write);

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write);

absl::Status ExportEvidence(Backend& backend, const Call& call,
                            const v1::ExportEvidenceRequest& request,
                            Writer<v1::ExportEvidenceResponse> write);

absl::Status ExportFile(Backend& backend, const Call& call,
                        const v1::ExportFileRequest& request,
                        Writer<v1::FilePiece> write);

}  // namespace ringsynth::handlers
