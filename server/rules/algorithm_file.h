// A user's file of any kind, from its bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "server/rules/rule_algorithm.h"
#include "server/rules/table.h"

namespace ringsynth::rules {

inline constexpr int64_t kMaxFileBytes = 128 << 20;

// Fails for a file of more than kMaxFileBytes.
absl::Status CheckFileSize(int64_t bytes);

// Fails for more than kMaxAlgorithmRobots.
absl::Status CheckAlgorithmRobots(Ring ring);

// Immutable, so any number of threads may use it.
class AlgorithmFile {
 public:
  // What the user has said beside the file. It goes before what the file says.
  struct Setting {
    friend auto operator<=>(const Setting&, const Setting&) = default;

    int robots = 0;  // 0 to take the file's.
    int nodes;       // A table must be for this very ring.
    ModelOptions model;
  };

  // The content tells the format; the name's extension only settles which error
  // a broken file gets. Fails if the setting's robots cannot run the file.
  static absl::StatusOr<AlgorithmFile> Read(absl::string_view name,
                                            std::string bytes,
                                            const Setting& setting,
                                            const Limits& limits = {});

  // As far as can be told with no ring: all of a rule file, and the first row
  // of a table.
  static absl::Status CheckSyntax(absl::string_view name, std::string bytes);

  int robots() const { return robots_; }
  const Model& model() const { return model_; }

  // Null unless the file is of that kind.
  const RuleSet* rules() const { return rules_.get(); }
  const Table* table() const { return table_.get(); }

  // The lines that state its starts. Null for a table that has none.
  const RuleSet* claim() const { return claim_.get(); }
  // It is a table of classes whose starts are the rows that it marks as won, as
  // it is run under the scheduler that it was made for.
  bool claims_its_rows() const {
    return claims_its_rows_ && model_ == written_for_;
  }

  // What the robots of model() run. This must outlive it.
  std::shared_ptr<const Algorithm> On(Ring ring) const;

  // Fails unless robots on this graph can run it, as on that of model().
  absl::Status CheckRunsOn(const Graph& graph) const;
  bool ClaimsRing(Ring ring, const Graph& graph) const;
  // `lights` go with its Positions().
  bool Claims(const Configuration& start, const Graph& graph,
              const std::vector<Colour>& lights) const;

 private:
  absl::Status Settle(absl::string_view name, int stated_robots,
                      const Setting& setting);

  int robots_ = 0;
  std::string name_;
  // Empty for a table of views that does not say.
  std::optional<GraphClaim> graphs_;
  Model written_for_;
  Model model_;
  std::shared_ptr<const RuleSet> rules_;
  std::shared_ptr<const RuleSet> claim_;
  bool claims_its_rows_ = false;
  std::shared_ptr<const Matcher> matcher_;
  std::shared_ptr<const Table> table_;
};

}  // namespace ringsynth::rules
