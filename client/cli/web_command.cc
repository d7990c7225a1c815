#include "client/cli/web_command.h"

#include <sys/random.h>

#include <array>
#include <iostream>

#include "absl/strings/escaping.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::cli {
namespace {

absl::StatusOr<std::string> NewToken() {
  std::array<char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) {
    return FileError("make", "a token");
  }
  return absl::BytesToHexString({bytes.data(), bytes.size()});
}

absl::StatusOr<Exit> RunWeb(Session& session) {
  const Arguments& arguments = session.arguments();
  if (const auto address = session.NamedServer()) {
    return BadInput(
        "web runs a private server, but --server or RINGSYNTH_SERVER names ",
        Quoted(*address),
        ".\nIf that one runs with --http-listen HOST:PORT, open that address "
        "in a browser.\nFor a private one, name no server.");
  }
  if (arguments.Has("--output")) {
    return BadInput(
        "--output is written when a command ends, and the link "
        "works only until then; redirect the output instead");
  }
  ASSIGN_OR_RETURN(
      const int64_t port,
      In("--port",
         ParseInteger(arguments.Get("--port").value_or("0"), 0, 65535)));
  // Every user of this machine can reach a port on loopback.
  ASSIGN_OR_RETURN(const std::string token, NewToken());
  PrivateServer server;
  ASSIGN_OR_RETURN(const std::string page,
                   server.StartWithPage(static_cast<int>(port), token));
  // A browser sends the fragment to no server, so it reaches no log.
  const std::string link = absl::StrCat(page, "#token=", token);
  if (arguments.Has("--json")) {
    session.out() << R"({"link":")" << link << R"(","url":")" << page
                  << R"(","token":")" << token << "\"}\n";
  } else {
    session.out() << link << "\n";
  }
  if (!session.out().flush()) return FileError("write", "the link");
  std::cerr << "Open that link in a browser. Ctrl-C stops the server.\n"
               "The page's token is the part after #token=. Links that you "
               "share from the page\nleave it out, and ask for it.\n";
  RETURN_IF_ERROR(server.AwaitInterrupt());
  return Exit::kDone;
}

}  // namespace

Command WebCommand() {
  return {.name = "web",
          .summary = "Explore in a browser: serve the page until Ctrl-C.",
          .synopsis = "[--port PORT]",
          .examples = "  ringsynth web\n  ringsynth web --port 8080\n",
          .options = {{"--port", "PORT",
                       "The port on 127.0.0.1. Default: a free one."}},
          .run = RunWeb};
}

}  // namespace ringsynth::cli
