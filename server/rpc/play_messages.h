// A match and a graph of classes, as messages.
#pragma once

#include "ringsynth/v1/play.pb.h"
#include "server/explain/class_graph.h"
#include "server/explain/match.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth {

// Empty for the worst adversary.
absl::StatusOr<std::optional<uint64_t>> SeedOf(v1::Adversary adversary,
                                               uint64_t seed);

std::vector<check::Pick> PicksIn(const v1::Run::Step& step);

// All but `problem`, `strategy_id` and `most_steps`. `file` may be null.
void FillMatch(const explain::Match::Record& record, const Algorithm& algorithm,
               const rules::AlgorithmFile* file, v1::PlayResponse& response);

// Its `classes`.
void FillClassGraph(Ring ring, const explain::ClassGraph& graph,
                    v1::GraphClassesResponse& response);

}  // namespace ringsynth
