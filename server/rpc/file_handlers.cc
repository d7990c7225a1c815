#include "server/rpc/file_handlers.h"

namespace ringsynth::handlers {

absl::Status Draw(Backend&, const Call&, const v1::DrawRequest&,
                  Writer<v1::FilePiece>) {
  return absl::UnimplementedError("Draw is not implemented");
}

absl::Status ExportFile(Backend&, const Call&, const v1::ExportFileRequest&,
                        Writer<v1::FilePiece>) {
  return absl::UnimplementedError("ExportFile is not implemented");
}

}  // namespace ringsynth::handlers
