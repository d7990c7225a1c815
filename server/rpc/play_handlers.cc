#include "server/rpc/play_handlers.h"

namespace ringsynth::handlers {

absl::Status Play(Backend&, const Call&, const v1::PlayRequest&,
                  v1::PlayResponse&) {
  return absl::UnimplementedError("Play is not implemented");
}

absl::Status GraphClasses(Backend&, const Call&, const v1::GraphClassesRequest&,
                          v1::GraphClassesResponse&) {
  return absl::UnimplementedError("GraphClasses is not implemented");
}

}  // namespace ringsynth::handlers
