#include "common/sweep/formats.h"

#include "common/base/status.h"
#include "common/model/names.h"

namespace ringsynth::sweep {

std::vector<absl::string_view> FormatNames() {
  std::vector<absl::string_view> names;
  for (const Format& format : kFormats) names.push_back(format.name);
  return names;
}

absl::StatusOr<Format> FormatNamed(absl::string_view name) {
  ASSIGN_OR_RETURN(const int index, ParseName(name, FormatNames()));
  return kFormats[index];
}

}  // namespace ringsynth::sweep
