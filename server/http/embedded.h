// The page and the example rules, as embed.cmake builds them into the program.
#pragma once

#include <span>
#include <string_view>

namespace ringsynth::http {

struct EmbeddedFile {
  std::string_view path;  // As in a URL: "/examples/paper.rules".
  std::string_view content;
};

std::span<const EmbeddedFile> EmbeddedFiles();

}  // namespace ringsynth::http
