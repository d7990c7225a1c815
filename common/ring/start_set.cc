#include "common/ring/start_set.h"

#include <algorithm>

#include "common/base/digest.h"
#include "common/base/status.h"
#include "common/ring/config_class.h"
#include "common/ring/tuple.h"

namespace ringsynth {

StartSet::StartSet(absl::Span<const Configuration> starts)
    : kind_(Kind::kListed) {
  RINGSYNTH_CHECK(!starts.empty());
  for (const Configuration& start : starts) {
    names_.push_back(ConfigClass::Of(start).rep().Gaps());
  }
  std::ranges::sort(names_);
  names_.erase(std::unique(names_.begin(), names_.end()), names_.end());
}

bool StartSet::Contains(const Configuration& rep, bool gatherable) const {
  const bool tower_free = rep.tower_count() == rep.ring().robots;
  switch (kind_) {
    case Kind::kAsManyAsPossible:
    case Kind::kGatherable:
      return gatherable;
    case Kind::kAll:
      return true;
    case Kind::kTowerFree:
      return tower_free;
    case Kind::kGatherableTowerFree:
      return gatherable && tower_free;
    case Kind::kListed:
      return std::ranges::binary_search(names_, rep.Gaps());
  }
  return false;
}

std::string StartSet::Tag() const {
  if (!chosen()) return "";
  if (kind_ != Kind::kListed) {
    return std::string(kStartSetNames[static_cast<int>(kind_) - 1]);
  }
  std::string text;
  for (const std::vector<int>& name : names_) text += FormatTuple(name);
  return "from" + Digest(text);
}

}  // namespace ringsynth
