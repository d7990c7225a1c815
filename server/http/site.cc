#include "server/http/site.h"

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/base/digest.h"
#include "common/base/text.h"
#include "nlohmann/json.hpp"
#include "server/http/embedded.h"
#include "server/http/framing.h"

namespace ringsynth::http {
namespace {

const char* MediaTypeOf(const std::string& path) {
  if (path.ends_with(".html")) return "text/html; charset=utf-8";
  if (path.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (path.ends_with(".css")) return "text/css; charset=utf-8";
  if (path.ends_with(".svg")) return "image/svg+xml";
  if (path.ends_with(".json")) return "application/json";
  return "text/plain; charset=utf-8";
}

}  // namespace

Site::Site() {
  const std::string folder = "/examples/";
  nlohmann::json examples = nlohmann::json::array();
  for (const EmbeddedFile& file : EmbeddedFiles()) {
    const std::string path(file.path);
    Add(path, std::string(file.content));
    if (path.starts_with(folder) && path.ends_with(".rules")) {
      examples.push_back(path.substr(folder.size()));
    }
  }
  Add(folder + "index.json", examples.dump() + "\n");
}

void Site::Add(const std::string& path, const std::string& content) {
  files_[path] = {content, MediaTypeOf(path),
                  absl::StrCat("\"", Digest(content), "\"")};
}

Response Site::Answer(const Request& request) const {
  const auto found =
      files_.find(request.path == "/" ? "/index.html" : request.path);
  if (found == files_.end()) {
    return ErrorResponse(absl::NotFoundError(
        absl::StrCat("there is nothing at ", Quoted(request.path),
                     "; the page is at /, and a call is POST "
                     "/ringsynth.v1.RingSynth/METHOD")));
  }
  if (request.method != "GET" && request.method != "HEAD") {
    return WrongMethod(request, "GET, HEAD");
  }
  const File& file = found->second;
  const bool unchanged =
      absl::StrContains(request.Header("if-none-match"), file.etag);
  // The library leaves out the body of a 304, and gives its length.
  return {.status = unchanged ? 304U : 200U,
          .headers = {{"Content-Type", file.type},
                      {"ETag", file.etag},
                      {"Cache-Control", "no-cache"}},
          .body = file.content};
}

}  // namespace ringsynth::http
