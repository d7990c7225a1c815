#include "common/messages/finality.h"

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth {

std::string Finality::Extent() const {
  if (undecided_classes == 0) return "a limit cut the search";
  return Counted(undecided_classes, "class is", "classes are") + " undecided";
}

std::string Finality::Reason() const {
  if (!partial()) return "";
  return Printable(cut_by) + (undecided_classes == 0 ? "" : "; " + Extent());
}

std::string Finality::Line() const {
  return partial() ? absl::StrCat("Not final: ", Reason(), ".\n") : "";
}

Finality FinalityOf(const v1::Summary& summary) {
  return {summary.coverage().undecided_reason(),
          summary.coverage().undecided()};
}

}  // namespace ringsynth
