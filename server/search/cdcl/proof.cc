#include "server/search/cdcl/proof.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"

namespace ringsynth::search {

LemmaId Proof::Add(Lemma lemma) {
  constexpr int64_t kBytesOfALemma = 128;
  std::erase(lemma.clause, No(kTrue));
  std::erase(lemma.clause, Yes(kFalse));
  budget_.Hold(kBytesOfALemma + sizeof(Lit) * lemma.clause.capacity() +
               sizeof(EdgeId) * lemma.edges.capacity() +
               sizeof(LemmaId) * lemma.premises.capacity());
  lemmas_.push_back(std::move(lemma));
  checked_.push_back(false);
  return lemmas_.size() - 1;
}

std::vector<LemmaId> Proof::Support(absl::Span<const LemmaId> goals) const {
  std::vector<bool> needed(lemmas_.size());
  for (const LemmaId goal : goals) needed[goal] = true;
  std::vector<LemmaId> support;
  for (LemmaId id = lemmas_.size(); id-- > 0;) {
    if (!needed[id]) continue;
    support.push_back(id);
    for (const LemmaId premise : lemmas_[id].premises) needed[premise] = true;
  }
  std::ranges::reverse(support);
  return support;
}

bool Proof::Follows(const Lemma& lemma) const {
  absl::flat_hash_set<Lit> lost(lemma.clause.begin(), lemma.clause.end());
  for (const LemmaId premise : lemma.premises) {
    int left = 0;
    Lit forced = 0;
    for (const Lit lit : lemmas_[premise].clause) {
      if (lost.contains(lit)) continue;
      ++left;
      forced = lit;
    }
    if (left != 1) return left == 0;
    lost.insert(Not(forced));
  }
  return false;
}

absl::Status Proof::Check(LemmaId goal) {
  std::vector<LemmaId> due = {goal};
  while (!due.empty()) {
    const LemmaId id = due.back();
    due.pop_back();
    if (checked_[id]) continue;
    RETURN_IF_ERROR(budget_.Poll());
    const Lemma& lemma = lemmas_[id];
    budget_.Spend(4 * std::ssize(lemma.premises));
    if (id == kUnproved ||
        (lemma.origin == Lemma::Origin::kDerived && !Follows(lemma)))
      return absl::InternalError("a refutation of the search does not hold");
    checked_[id] = true;
    due.insert(due.end(), lemma.premises.begin(), lemma.premises.end());
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::search
