#include "common/command_line/variables.h"

#include <unistd.h>

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kPrefix = "RINGSYNTH_";

// Each of the client's, with the server's that it is mistaken for.
constexpr struct Twin {
  absl::string_view client;
  absl::string_view server;
} kTwins[] = {{"RINGSYNTH_SERVER", "RINGSYNTH_LISTEN"},
              {"RINGSYNTH_TIMEOUT", ""},
              {"RINGSYNTH_TOKEN_FILE", "RINGSYNTH_TOKENS"},
              {"RINGSYNTH_TOKEN", "RINGSYNTH_TOKENS"},
              {"RINGSYNTH_CA", "RINGSYNTH_TLS_CLIENT_CA"},
              {"RINGSYNTH_CERT", "RINGSYNTH_TLS_CERT"},
              {"RINGSYNTH_KEY", "RINGSYNTH_TLS_KEY"}};

// Kubernetes sets these in every pod, for a Service whose name starts like
// ours.
bool IsServiceLink(absl::string_view name, absl::string_view value) {
  return absl::StrContains(name, "_SERVICE_") ||
         absl::StrContains(name, "_PORT_") ||
         (absl::EndsWith(name, "_PORT") && absl::StartsWith(value, "tcp://"));
}

std::vector<absl::string_view> SetBut(
    absl::Span<const absl::string_view> known) {
  std::vector<absl::string_view> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto [name, value] = std::pair<absl::string_view, absl::string_view>(
        absl::StrSplit(*entry, absl::MaxSplits('=', 1)));
    if (absl::StartsWith(name, kPrefix) && !value.empty() &&
        !IsServiceLink(name, value) &&
        std::ranges::find(known, name) == known.end()) {
      names.push_back(name);
    }
  }
  std::ranges::sort(names);
  return names;
}

// The common prefix must not count as likeness.
std::string NearestVariable(absl::string_view name,
                            std::vector<absl::string_view> known) {
  for (absl::string_view& each : known) each.remove_prefix(kPrefix.size());
  return absl::StrReplaceAll(
      DidYouMean(absl::StripPrefix(name, kPrefix), known),
      {{"mean ", "mean RINGSYNTH_"}, {" or ", " or RINGSYNTH_"}});
}

std::string Instead(absl::string_view twin) {
  return twin.empty() ? "" : DidYouMean(twin, {twin});
}

}  // namespace

std::vector<absl::string_view> ClientVariables() {
  std::vector<absl::string_view> names(std::size(kTwins));
  std::ranges::transform(kTwins, names.begin(), &Twin::client);
  return names;
}

std::vector<std::string> StrayServerVariables(const Options& options) {
  std::vector<std::string> own;
  for (const Option& option : options) {
    if (option.has_variable) own.push_back(VariableFor(option.name));
  }
  const std::vector<absl::string_view> known(own.begin(), own.end());
  // A private server warns for its client too.
  std::vector<absl::string_view> all = ClientVariables();
  all.insert(all.end(), known.begin(), known.end());
  std::vector<std::string> warnings;
  for (const absl::string_view name : SetBut(known)) {
    const Twin* twin = std::ranges::find(kTwins, name, &Twin::client);
    warnings.push_back(
        twin == std::end(kTwins)
            ? absl::StrCat(Printable(name), " is ignored: it is not a setting",
                           NearestVariable(name, all))
            : absl::StrCat(name, " is ignored: it is a setting of the client",
                           Instead(twin->server)));
  }
  return warnings;
}

std::vector<std::string> StrayClientVariables() {
  std::vector<absl::string_view> known = ClientVariables();
  // People set it once, for whenever they name no server.
  known.emplace_back("RINGSYNTH_CACHE_DIR");
  std::vector<std::string> warnings;
  for (const absl::string_view name : SetBut(known)) {
    const Twin* twin = std::ranges::find(kTwins, name, &Twin::server);
    warnings.push_back(absl::StrCat(
        Printable(name),
        " is ignored: it is not a setting of the client, and a named server "
        "has its own",
        twin == std::end(kTwins) ? NearestVariable(name, known)
                                 : Instead(twin->client)));
  }
  return warnings;
}

}  // namespace ringsynth
