// Pictures on the command line.
#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// --picture FILE, in the format that its extension names, and the options that
// shape those files.
Options PictureOptions();

bool NamesPicture(const std::string& path);

// Call it before the server is asked, so that a typing error costs no wait.
absl::Status CheckPictureOptions(const Arguments& arguments);

// Both write each --picture file, and unless --json is given print the
// terminal's picture.
absl::Status DrawPortrait(Session& session, const v1::Problem& problem,
                          const v1::ExplainResponse& answer);
absl::Status DrawRun(Session& session, const v1::Run& run);

}  // namespace ringsynth::cli
