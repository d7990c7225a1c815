// Pictures on the command line.
#pragma once

#include "client/cli/session.h"
#include "client/pictures/storyboard.h"

namespace ringsynth::cli {

// --picture FILE, in the format that its extension names, and the options that
// shape those files.
Options PictureOptions();

bool NamesPicture(const std::string& path);

// Call it before the server is asked, so that a typing error costs no wait.
absl::Status CheckPictureOptions(const Arguments& arguments);

// Writes each --picture file, and unless --json is given prints the terminal's
// picture.
absl::Status Draw(Session& session, const pictures::Storyboard& board);
absl::Status DrawRun(Session& session, const v1::Run& run);

}  // namespace ringsynth::cli
