// What commands print of a strategy by observation, as text or under --json.
#pragma once

#include <string>

#include "client/cli/session.h"

namespace ringsynth::cli {

// As Session::PrintedAsJson, with null for the fields that do not apply.
bool PrintedAsRulebookJson(Session& session,
                           const google::protobuf::Message& message,
                           absl::Span<const absl::string_view> unset);

void PrintRulebook(Session& session, const v1::Summary& summary);
void PrintAction(Session& session, const v1::NextMoveResponse& answer);
absl::Status PrintObservations(Session& session, const v1::Problem& problem,
                               const v1::ExplainResponse& answer);

}  // namespace ringsynth::cli
