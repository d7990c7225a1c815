#include "client/cli/session_source.h"

#include <unistd.h>

#include "client/cli/progress_bar.h"
#include "common/base/status.h"

namespace ringsynth::cli {

absl::StatusOr<v1::Summary> SessionSource::Synthesize(
    const v1::SynthesizeRequest& request) {
  ASSIGN_OR_RETURN(const Client client, session_.Connect());
  return client.Synthesize(request);
}

absl::Status SessionSource::ExportStrategy(
    const v1::ExportStrategyRequest& request,
    exports::Sink<v1::ExportStrategyResponse> sink) {
  ASSIGN_OR_RETURN(const Client client, session_.Connect());
  ProgressBar bar;
  const bool rows_on_screen =
      isatty(STDOUT_FILENO) && !session_.arguments().Has("--output");
  int64_t rows = 0;
  return client.ExportStrategy(request, [&](const auto& chunk) {
    RETURN_IF_ERROR(sink(chunk));
    rows += chunk.rows_size() + chunk.rules_size();
    if (!rows_on_screen) bar.Show("export", rows, chunk.classes());
    return absl::OkStatus();
  });
}

absl::Status SessionSource::ExportArena(
    const v1::ExportArenaRequest& request,
    exports::Sink<v1::ExportArenaResponse> sink) {
  ASSIGN_OR_RETURN(const Client client, session_.Connect());
  return client.ExportArena(request, sink);
}

absl::Status SessionSource::ExportEvidence(
    const v1::ExportEvidenceRequest& request,
    exports::Sink<v1::ExportEvidenceResponse> sink) {
  ASSIGN_OR_RETURN(const Client client, session_.Connect());
  return client.ExportEvidence(request, sink);
}

}  // namespace ringsynth::cli
