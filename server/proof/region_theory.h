// What a certificate claims of its cells, as questions for an SMT solver.
// ringsynth-certify writes the same terms, from the files alone.
#pragma once

#include <string>
#include <vector>

#include "server/proof/certificate.h"
#include "server/proof/obligations.h"
#include "server/proof/smt.h"

namespace ringsynth::proof {

// It is met if none of its cases can hold.
struct CaseList {
  Obligation Whole() const;

  std::string name;
  absl::string_view claim;
  std::string given;  // SMT-LIB commands.
  Terms cases;
};

// The starts lie in the start cells; each step leads into its targets; the
// robots of each cell decide as it says. The last two may come in several
// parts.
std::vector<CaseList> RegionTheory(const rules::RuleSet& set,
                                   const Certificate& certificate);

}  // namespace ringsynth::proof
