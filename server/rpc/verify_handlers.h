// Does this algorithm gather: our answer, and the question put for Spin.
#pragma once

#include "ringsynth/v1/verify.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Verify(Backend& backend, const Call& call,
                    Reader<v1::VerifyRequest> read,
                    Writer<v1::VerifyResponse> write);

absl::Status ExportPromela(Backend& backend, const Call& call,
                           Reader<v1::ExportPromelaRequest> read,
                           Writer<v1::ExportPromelaResponse> write);

absl::Status UploadAlgorithm(Backend& backend, const Call& call,
                             const v1::UploadAlgorithmRequest& request,
                             v1::UploadAlgorithmResponse& response);

}  // namespace ringsynth::handlers
