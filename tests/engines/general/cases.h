// Questions as the command line writes them, and the checkers of evidence.
#pragma once

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "server/engines/general/synthesis.h"

namespace ringsynth::search::general {

// "-k 3 -n 7..9 --start 0,0,4:aab --task explore". --start may be a kind, or
// `some`; without it, as many as possible are wanted. A listed start's last gap
// grows with the ring. --graph may stand for -n.
Instance ParseQuestion(absl::string_view text);

// A row of tests/data/models.tsv.
struct Row {
  std::string instance;
  bool possible;
};

std::vector<Row> ExpectedRows();
// Those of tests/data/graphs.tsv.
std::vector<Row> ExpectedRowsOnGraphs();

struct ToolResult {
  int exit_code;
  std::string output;  // With its errors.
};

ToolResult Replay(const std::string& evidence);
ToolResult PicoSat(const std::string& evidence);

// The replay accepts every clause, and PicoSAT finds no model.
absl::Status CheckEvidence(const std::string& evidence);

}  // namespace ringsynth::search::general
