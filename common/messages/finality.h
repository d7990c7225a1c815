// A limit may cut a search, and leave a strategy that is sound but partial.
#pragma once

#include <string>

#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth {

struct Finality {
  bool partial() const { return !cut_by.empty(); }
  // "28 classes are undecided".
  std::string Extent() const;
  // The limit, and how far the search came. Empty if the strategy is final.
  std::string Reason() const;
  // "Not final: ...", with its newline; empty if it is final.
  std::string Line() const;

  std::string cut_by;  // Empty if the strategy is final.
  int64_t undecided_classes = 0;
};

Finality FinalityOf(const v1::Summary& summary);

}  // namespace ringsynth
