// The ways in which one text gets saved.
#pragma once

#include <iconv.h>

#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"

namespace ringsynth::rules {

inline std::string Encoded(std::string text, const char* encoding) {
  iconv_t converter = iconv_open(encoding, "UTF-8");
  std::string bytes(4 * text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  size_t unread = text.size();
  size_t room = bytes.size();
  RINGSYNTH_CHECK(iconv(converter, &in, &unread, &out, &room) == 0);
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - room);
}

inline std::vector<std::string> WaysToSave(const std::string& text) {
  const std::string typeset = absl::StrReplaceAll(
      text, {{"->", "→"}, {"<=", "≤"}, {"-1", "−1"}, {", ", ",\u00a0"}});
  std::vector<std::string> ways = {
      "\ufeff" + text,
      typeset,
      absl::AsciiStrToUpper(text),
      absl::StrReplaceAll(text, {{"\n", "\r\n"}}),
      absl::StrReplaceAll(text, {{"\n", "\r"}}),
      absl::StrReplaceAll("\n" + text, {{"\n", " \n\n\t\n"}}),
      text.substr(0, text.size() - 1),
      Encoded(absl::StrReplaceAll(text, {{"-1", "–1"}}), "WINDOWS-1252")};
  for (const char* wide : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    ways.push_back(Encoded(typeset, wide));
    ways.push_back(Encoded("\ufeff" + typeset, wide));
  }
  return ways;
}

}  // namespace ringsynth::rules
