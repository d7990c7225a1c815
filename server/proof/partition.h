// Divides the names of classes into cells, as far as samples show them. What it
// says of steps is a guess, until the solver has confirmed it.
#pragma once

#include <compare>
#include <deque>
#include <map>
#include <random>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "server/proof/certificate.h"
#include "server/proof/probe.h"

namespace ringsynth::proof {

// A decision tree that grows wherever a configuration arrives. Cells are its
// leaves, and keep their numbers.
class Partition {
 public:
  struct Leaf {
    Cell cell;
    bool start = false;
    bool unclear = false;
    int splits = 0;  // Among its ancestors.
    bool split = false;
    std::vector<Vector> samples;
  };

  // `set` must outlive this.
  Partition(const rules::RuleSet& set, const Model& model);

  // Whether these are the gaps of a ring that the file claims.
  bool Admits(const Vector& gaps) const;
  // For admitted gaps, in any reading.
  Target Locate(const Vector& gaps);
  void AddSample(const Vector& gaps);
  // And some more nearby, which spares questions to the solver.
  void AddSamplesAround(const Vector& gaps);

  // Where the samples of `cell` get by `shift`, ascending.
  std::vector<Target> Targets(int cell, const Vector& shift);
  // Parts the configurations that meet all of `literals` from the others.
  void Split(int cell, const std::vector<Literal>& literals);

  // References stay valid.
  const Leaf& operator[](int cell) const { return leaves_[cell].leaf; }
  int size() const { return static_cast<int>(leaves_.size()); }
  int64_t bytes() const;

 private:
  static constexpr int kNone = -1;

  struct Node {
    int cell = kNone;
    Literal question;
    int children[2] = {kNone, kNone};  // For no and yes.
  };

  struct Sampled {
    size_t samples = 0;
    std::vector<Target> targets;
  };

  struct Entry {
    Leaf leaf;
    int node;
    bool explored = false;
    std::map<Vector, Sampled> shifts;
  };

  int Descend(const Vector& name);
  int Grow(const Vector& name);
  int AddChild(int node, bool answer);
  void AddLeaf(int node, Leaf leaf);
  void Keep(int cell, Vector name);
  void Explore(int cell);
  Vector Near(Vector gaps);

  const rules::RuleSet& set_;
  const Model model_;
  std::vector<Node> nodes_;
  std::deque<Entry> leaves_;
  absl::flat_hash_set<Vector> sampled_;
  std::mt19937_64 random_;
};

}  // namespace ringsynth::proof
