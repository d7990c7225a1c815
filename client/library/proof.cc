// The calls about every ring size.
#include <optional>

#include "client/library/connection.h"

namespace ringsynth {

absl::StatusOr<v1::ProofReport> Client::Prove(
    const v1::ProveRequest& request,
    const Sink<v1::ProveResponse::Script>& each_script) const {
  std::optional<v1::ProofReport> report;
  const Sink<v1::ProveResponse> sink = [&](const auto& response) {
    if (response.has_report()) report = response.report();
    return response.has_script() && each_script ? each_script(response.script())
                                                : absl::OkStatus();
  };
  absl::Status status = connection_->Stream(&Connection::Stub::Prove, request,
                                            sink, /*restartable=*/true);
  if (!status.ok()) return status;
  if (!report) return absl::DataLossError("the server sent no verdict");
  return *std::move(report);
}

absl::StatusOr<v1::Generalization> Client::Generalize(
    const v1::GeneralizeRequest& request,
    const Sink<v1::GeneralizeResponse::Round>& each_round) const {
  std::optional<v1::Generalization> result;
  const Sink<v1::GeneralizeResponse> sink = [&](const auto& response) {
    if (response.has_result()) result = response.result();
    return response.has_round() && each_round ? each_round(response.round())
                                              : absl::OkStatus();
  };
  absl::Status status = connection_->Stream(
      &Connection::Stub::Generalize, request, sink, /*restartable=*/true);
  if (!status.ok()) return status;
  if (!result) return absl::DataLossError("the server sent no rules");
  return *std::move(result);
}

}  // namespace ringsynth
