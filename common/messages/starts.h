// What becomes of the starts that a user names. A search is made for them; the
// one strategy of a game serves all, and only reports on them.
#pragma once

#include "absl/status/statusor.h"
#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth {

// As Problem::by_observation().
bool ByObservation(const v1::Problem& problem);

// Under ASYNC, or by observation.
bool IsSearched(const v1::Problem& problem);

// For a problem that is searched: makes these its starts, unless its method
// takes none, and clears them if they are not all to be served as written.
void AdoptStarts(v1::StartSet& starts, v1::Problem& problem);

// One strategy of a game serves all starts, so a question about a named set
// goes to the search by observation. Does nothing to any other problem.
void SearchForSet(const v1::StartSet& starts, v1::Problem& problem);

// What `synth` asks, of a problem that has adopted the starts if it is
// searched.
absl::StatusOr<v1::SynthesizeRequest> SynthesisOf(const v1::Problem& problem,
                                                  const v1::StartSet& starts);

}  // namespace ringsynth
