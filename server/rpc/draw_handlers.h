// The files that the CLI writes, for any client.
#pragma once

#include "ringsynth/v1/files.pb.h"
#include "server/rpc/backend.h"

namespace ringsynth::handlers {

absl::Status Draw(Backend& backend, const Call& call,
                  const v1::DrawRequest& request, Writer<v1::FilePiece> write);

}  // namespace ringsynth::handlers
