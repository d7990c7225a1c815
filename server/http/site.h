#pragma once

#include <map>
#include <string>

#include "server/http/message.h"

namespace ringsynth::http {

// The files of the page. They are the same for everybody, and need no token.
class Site {
 public:
  Site();

  Response Answer(const Request& request) const;

 private:
  struct File {
    std::string content;
    std::string type;
    std::string etag;
  };

  void Add(const std::string& path, const std::string& content);

  std::map<std::string, File> files_;
};

}  // namespace ringsynth::http
