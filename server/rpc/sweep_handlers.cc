#include "server/rpc/sweep_handlers.h"

namespace ringsynth::handlers {

absl::Status SweepCell(Backend&, const Call&, const v1::SweepCellRequest&,
                       v1::Cell&) {
  return absl::UnimplementedError("SweepCell is not implemented");
}

}  // namespace ringsynth::handlers
