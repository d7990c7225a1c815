// The grammar of graphviz.org/doc/info/lang.html. Graphviz's own library only
// warns of some misreadings, and would bring all of Graphviz into the build.
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/text.h"
#include "common/graph_files/formats.h"

namespace ringsynth::graph_files {
namespace {

class DotReader {
 public:
  explicit DotReader(absl::string_view text) : text_(text), rest_(text) {}

  bool Begins() {
    Take("strict");
    directed_ = Take("digraph");
    return (directed_ || Take("graph")) &&
           (Take("{") || (Name().ok() && Take("{")));
  }

  absl::StatusOr<Drawing> Read() {
    const absl::Status status = WholeFile();
    if (status.ok()) return std::move(drawing_);
    return In(LineAt(text_, text_.size() - rest_.size()), status);
  }

 private:
  using Nodes = std::set<std::string>;
  // A subgraph that is opened again in the same place goes on.
  struct Scope {
    Nodes nodes;
    std::map<std::string, Scope> named;
  };

  static constexpr int kMostDepth = 100;

  static bool InWord(char c) {
    return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c);
  }

  void SkipBlanks() {
    for (;;) {
      rest_ = absl::StripLeadingAsciiWhitespace(rest_);
      size_t end = 0;
      if (absl::StartsWith(rest_, "#") || absl::StartsWith(rest_, "//")) {
        end = std::min(rest_.find('\n'), rest_.size());
      } else if (absl::StartsWith(rest_, "/*") &&
                 rest_.find("*/", 2) != rest_.npos) {
        end = rest_.find("*/", 2) + 2;
      }
      if (end == 0) return;
      rest_.remove_prefix(end);
    }
  }

  bool Sees(absl::string_view word) {
    SkipBlanks();
    return absl::StartsWithIgnoreCase(rest_, word) &&
           (!InWord(word[0]) || rest_.size() <= word.size() ||
            !InWord(rest_[word.size()]));
  }

  bool Take(absl::string_view word) {
    if (!Sees(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  absl::Status Expected(absl::string_view what) const {
    return BadInput("expected ", what, ", but found ",
                    rest_.empty() ? "the end of the file"
                                  : Quoted(rest_.substr(0, rest_.find('\n'))));
  }

  absl::StatusOr<std::string> InQuotes() {
    std::string name;
    do {
      if (!Take("\"")) return Expected("a text in quotes");
      while (!absl::ConsumePrefix(&rest_, "\"")) {
        if (rest_.empty()) return Expected("a closing quote");
        if (absl::ConsumePrefix(&rest_, "\\\n")) continue;
        if (absl::StartsWith(rest_, "\\\"")) rest_.remove_prefix(1);
        const size_t size = absl::StartsWith(rest_, "\\\\") ? 2 : 1;
        name.append(rest_.data(), size);
        rest_.remove_prefix(size);
      }
    } while (Take("+"));
    return name;
  }

  absl::StatusOr<std::string> Name() {
    if (Sees("\"")) return InQuotes();
    const auto is = [&](size_t at, auto test) {
      return at < rest_.size() && test(rest_[at]);
    };
    const auto numeral = [](char c) {
      return absl::ascii_isdigit(c) || c == '.';
    };
    const bool html = Sees("<");
    size_t end = html || (Sees("-") && is(1, numeral)) ? 1 : 0;
    if (html) {
      for (int open = 1; open > 0; ++end) {
        if (end == rest_.size()) return Expected("a closing >");
        open += (rest_[end] == '<') - (rest_[end] == '>');
      }
    } else {
      const bool number = is(end, numeral);
      while (number ? is(end, numeral) : is(end, InWord)) ++end;
      // Graphviz makes two nodes of 2a, and of a-1.
      if (end == 0 || is(end, InWord) || is(end, numeral) ||
          (is(end, [](char c) { return c == '-'; }) && is(end + 1, numeral)))
        return Expected("a word, a number or a name in quotes");
    }
    std::string name(html ? rest_.substr(1, end - 2) : rest_.substr(0, end));
    rest_.remove_prefix(end);
    return name;
  }

  absl::Status Attributes(bool of_edges, const Nodes& nodes) {
    while (Take("[")) {
      while (!Take("]")) {
        ASSIGN_OR_RETURN(const std::string key, Name());
        if (!Take("=")) return Expected("=");
        ASSIGN_OR_RETURN(const std::string value, Name());
        if (!Take(",")) Take(";");
        if (of_edges && key == "dir" && (value == "forward" || value == "back"))
          return BadInput("the graph is directed: an edge has dir=", value);
        if (of_edges && key == "style" && absl::StrContains(value, "invis")) {
          return BadInput(
              "an invisible edge may be meant for the layout only; remove it, "
              "or its style");
        }
        if (of_edges || key != "label" || value == "\\N") continue;
        for (const std::string& node : nodes) drawing_.labels[node] = value;
      }
    }
    return absl::OkStatus();
  }

  // A subgraph or a list of nodes. Nothing, if it was an attribute after all.
  absl::StatusOr<Nodes> End(Scope& scope, int depth) {
    if (Take("subgraph") || Sees("{")) {
      Scope unnamed;
      Scope* inner = &unnamed;
      if (!Sees("{")) {
        ASSIGN_OR_RETURN(const std::string name, Name());
        inner = &scope.named[name];
      }
      if (!Take("{")) return Expected("{");
      RETURN_IF_ERROR(Statements(*inner, depth + 1));
      return inner->nodes;
    }
    Nodes nodes;
    do {
      ASSIGN_OR_RETURN(const std::string name, Name());
      if (nodes.empty() && Take("=")) {
        RETURN_IF_ERROR(Name().status());
        break;
      }
      nodes.insert(name);
      while (Take(":")) RETURN_IF_ERROR(Name().status());  // A port.
    } while (Take(","));
    return nodes;
  }

  absl::Status Statement(Scope& scope, int depth) {
    if (Take("edge")) return Attributes(/*of_edges=*/true, {});
    if (Take("node") || Take("graph")) return Attributes(false, {});
    Nodes last;
    int ends = 0;
    do {
      ASSIGN_OR_RETURN(Nodes next, End(scope, depth));
      if (ends++ > 0 && next.empty()) return Expected("a node after --");
      scope.nodes.insert(next.begin(), next.end());
      if (scope.nodes.size() > kMaxListedNodes) {
        return OverLimit("the graph has more than the limit of ",
                         kMaxListedNodes, " nodes");
      }
      for (const std::string& from : last) {
        for (const std::string& to : next) edges_.emplace(from, to);
      }
      last = std::move(next);
      if (Sees("->")) return BadInput("the graph is directed: it has ->");
    } while (Take("--"));
    return Attributes(ends > 1, last);
  }

  absl::Status Statements(Scope& scope, int depth) {
    if (depth > kMostDepth)
      return BadInput("subgraphs are nested more than ", kMostDepth, " deep");
    while (!Take("}")) {
      if (rest_.empty()) return Expected("}");
      if (!Take(";")) RETURN_IF_ERROR(Statement(scope, depth));
    }
    return absl::OkStatus();
  }

  absl::Status WholeFile() {
    if (!Begins()) return Expected("graph {");
    if (directed_) return BadInput("the graph is directed: it is a digraph");
    Scope all;
    RETURN_IF_ERROR(Statements(all, 0));
    Take(";");
    SkipBlanks();
    if (!rest_.empty()) return Expected("the end of the file after one graph");
    drawing_.nodes.assign(all.nodes.begin(), all.nodes.end());
    drawing_.edges.assign(edges_.begin(), edges_.end());
    return absl::OkStatus();
  }

  const absl::string_view text_;
  absl::string_view rest_;
  bool directed_ = false;
  std::set<Graph::Edge> edges_;
  Drawing drawing_;
};

}  // namespace

bool IsDot(absl::string_view text) { return DotReader(text).Begins(); }

absl::StatusOr<Drawing> ReadDot(absl::string_view text) {
  return DotReader(text).Read();
}

}  // namespace ringsynth::graph_files
