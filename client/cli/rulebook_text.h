// What commands print of a strategy by observation, as text or under --json.
#pragma once

#include <string>

#include "client/cli/session.h"
#include "common/base/text.h"
#include "common/ring/tuple.h"

namespace ringsynth::cli {

// "(0, 0, 6):aab", of a message that has gaps and lights.
template <typename Message>
std::string StartText(const Message& start) {
  return FormatTuple(start.gaps()) + (start.lights().empty() ? "" : ":") +
         Printable(start.lights());
}

// As Session::PrintedAsJson, with null for the fields that do not apply.
bool PrintedAsRulebookJson(Session& session,
                           const google::protobuf::Message& message,
                           absl::Span<const absl::string_view> unset);

void PrintRulebook(Session& session, const v1::Summary& summary);
void PrintAction(Session& session, const v1::NextMoveResponse& answer);
absl::Status PrintObservations(Session& session, const v1::Problem& problem,
                               const v1::ExplainResponse& answer);

}  // namespace ringsynth::cli
