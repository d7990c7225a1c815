// The calls about every ring size.
#include <optional>

#include "client/library/connection.h"

namespace ringsynth {

absl::StatusOr<v1::ProofReport> Client::Prove(
    const v1::ProveRequest& request,
    const Sink<v1::ProveResponse::Script>& each_script) const {
  std::optional<v1::ProofReport> report;
  v1::ProveResponse::Script certificate;
  const Sink<v1::ProveResponse> sink = [&](const auto& response) {
    if (response.has_certificate_piece()) {
      // A call that is tried again starts over.
      if (response.certificate_piece().offset() == 0) certificate.clear_text();
      certificate.mutable_text()->append(response.certificate_piece().text());
    }
    if (response.has_report()) report = response.report();
    return response.has_script() && each_script ? each_script(response.script())
                                                : absl::OkStatus();
  };
  absl::Status status = connection_->Stream(&Connection::Stub::Prove, request,
                                            sink, /*restartable=*/true);
  if (!status.ok()) return status;
  if (!report) return absl::DataLossError("the server sent no verdict");
  if (each_script && !certificate.text().empty()) {
    certificate.set_name("certificate");
    status = each_script(certificate);
    if (!status.ok()) return status;
  }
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
