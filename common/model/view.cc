#include "common/model/view.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/config_class.h"
#include "common/model/tuple.h"

namespace ringsynth {

absl::StatusOr<View> View::FromGaps(Ring ring, absl::Span<const int> gaps) {
  if (gaps.empty() || gaps.size() > ring.robots) {
    return BadInput(BriefTuple(gaps), " has ", Counted(gaps.size(), "gap"),
                    "; with k = ", ring.robots, " a view has ", ring.robots,
                    ", less one for each other robot on the asker's node");
  }
  RETURN_IF_ERROR(CheckOneTurn(ring, gaps));
  if (gaps.size() < ring.robots && (gaps.front() == -1 || gaps.back() == -1)) {
    return BadInput(BriefTuple(gaps),
                    " has -1 at an end; leave out every -1 of the asker's own "
                    "tower");
  }
  return View(LayOut(ring, gaps));
}

absl::StatusOr<View> View::FromOccupancy(Ring ring,
                                         absl::Span<const int> occupancy) {
  ASSIGN_OR_RETURN(Configuration configuration,
                   Configuration::FromOccupancy(ring, occupancy));
  if (occupancy[0] == 0) {
    return BadInput(BriefTuple(occupancy),
                    " starts with 0; the first count is the asker's own node, "
                    "so it is 1 or more");
  }
  return View(std::move(configuration));
}

View View::Of(const Configuration& configuration, int tower) {
  return View(Frame{tower, /*mirrored=*/false}.Read(configuration));
}

std::vector<int> View::Gaps() const {
  std::vector<int> gaps = configuration_.Gaps();
  gaps.erase(gaps.begin(),
             gaps.begin() + configuration_.towers()[0].robots - 1);
  return gaps;
}

View View::Mirrored() const {
  return View(Frame{0, /*mirrored=*/true}.Read(configuration_));
}

}  // namespace ringsynth
