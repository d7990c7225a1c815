#include "tests/check/plain_board.h"

#include <algorithm>
#include <cstdlib>

namespace ringsynth::check {
namespace {

constexpr std::pair<int, int> kCompass[] = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}};

// `near` is on the straight way to `far`, and is neither end of it.
bool IsBefore(std::pair<int, int> near, std::pair<int, int> far) {
  const int along = near.first * far.first + near.second * far.second;
  return near.first * far.second == near.second * far.first && along > 0 &&
         along < far.first * far.first + far.second * far.second;
}

}  // namespace

int PlainCap(Multiplicity multiplicity, bool own_node) {
  switch (multiplicity) {
    case Multiplicity::kStrong:
      return kMaxRobots;
    case Multiplicity::kWeak:
      return 2;
    case Multiplicity::kLocalStrong:
      return own_node ? kMaxRobots : 1;
    case Multiplicity::kLocalWeak:
      return own_node ? 2 : 1;
    case Multiplicity::kNone:
      return 1;
  }
  return 0;
}

PlainBoard::PlainBoard(Model model)
    : model_(std::move(model)),
      rows_(model_.graph.rows()),
      columns_(model_.graph.columns()),
      neighbours_(model_.graph.nodes()) {
  const Graph& graph = model_.graph;
  for (int node = 0; node < graph.nodes(); ++node) {
    for (int port = 0; port < graph.Ports(node); ++port) {
      neighbours_[node].push_back(graph.is_lattice()
                                      ? From(node, kCompass[port])
                                      : graph.Neighbour(node, port));
    }
  }
  if (std::vector<int> images; !graph.is_lattice()) {
    AddAutomorphisms(images);
    return;
  }
  for (const Cell& south : kCompass) {
    for (const Cell& east : kCompass) {
      const int sense = south.first * east.second - south.second * east.first;
      if (sense == 0 || (sense < 0 && model_.sensor.chirality) ||
          (graph.kind() == Graph::Kind::kLine && east.second == 0))
        continue;
      frames_.push_back({south, east});
      AddLatticeSymmetries(frames_.back());
    }
  }
}

int PlainBoard::NodeAt(int row, int column) const {
  if (model_.graph.kind() == Graph::Kind::kTorus) {
    row = (row + 100 * rows_) % rows_;
    column = (column + 100 * columns_) % columns_;
  }
  const bool inside =
      row >= 0 && row < rows_ && column >= 0 && column < columns_;
  return inside ? row * columns_ + column : kNowhere;
}

int PlainBoard::From(int node, Cell offset) const {
  return NodeAt(node / columns_ + offset.first,
                node % columns_ + offset.second);
}

// The frame with each shift that keeps all nodes on the board.
void PlainBoard::AddLatticeSymmetries(Frame frame) {
  if (frame.east.second == 0 && rows_ != columns_) return;
  for (int origin = 0; origin < neighbours_.size(); ++origin) {
    std::vector<int> images(neighbours_.size());
    for (int node = 0; node < images.size(); ++node)
      images[node] = From(origin, frame({node / columns_, node % columns_}));
    if (std::ranges::count(images, kNowhere) == 0)
      symmetries_.push_back(images);
  }
}

void PlainBoard::AddAutomorphisms(std::vector<int>& images) {
  const int node = static_cast<int>(images.size());
  if (node == neighbours_.size()) symmetries_.push_back(images);
  for (int image = 0; image < neighbours_.size(); ++image) {
    bool fits = std::ranges::count(images, image) == 0;
    for (int other = 0; fits && other < node; ++other) {
      fits = std::ranges::count(neighbours_[node], other) ==
             std::ranges::count(neighbours_[image], images[other]);
    }
    if (!fits) continue;
    images.push_back(image);
    AddAutomorphisms(images);
    images.pop_back();
  }
}

std::vector<PlainBoard::Sight> PlainBoard::Sights(
    const std::vector<int>& nodes, const std::vector<Colour>& lights,
    int robot) const {
  const int here = nodes[robot];
  const int reach = model_.sensor.visibility;
  std::vector<Sight> sights;
  const auto note = [&](int node, int offset) {
    for (int colour = 0; colour < model_.colours; ++colour) {
      int count = 0;
      for (size_t i = 0; i < nodes.size(); ++i)
        count += nodes[i] == node && lights[i] == colour;
      count =
          std::min(count, PlainCap(model_.sensor.multiplicity, offset == 0));
      if (count == 0) continue;
      sights.back().seen.sightings.push_back(
          {offset, static_cast<Colour>(colour), static_cast<int16_t>(count)});
    }
  };
  if (reach == 0) {
    const int size = rows_ * columns_;
    for (const std::vector<int>& real : symmetries_) {
      const int place =
          static_cast<int>(std::ranges::find(real, here) - real.begin());
      sights.push_back(
          {{.nodes = size, .light = lights[robot], .place = place}});
      for (int offset = 0; offset < size; ++offset)
        note(real[(place + offset) % size], offset);
      for (const int next : neighbours_[place])
        sights.back().targets.push_back(next == kNowhere ? next : real[next]);
    }
    return sights;
  }
  const int height = model_.graph.kind() == Graph::Kind::kLine ? 0 : reach;
  std::vector<Cell> cells;
  for (int south = -height; south <= height; ++south) {
    for (int east = -reach; east <= reach; ++east) {
      if (std::abs(south) + std::abs(east) <= reach)
        cells.emplace_back(south, east);
    }
  }
  for (const Frame& frame : frames_) {
    sights.push_back({{.light = lights[robot]}});
    for (const Cell& cell : cells) {
      const auto hides = [&](Cell near) {
        return IsBefore(near, cell) &&
               std::ranges::count(nodes, From(here, frame(near))) > 0;
      };
      if (model_.sensor.opaque && std::ranges::any_of(cells, hides)) continue;
      const int node = From(here, frame(cell));
      const int offset = cell.first * Offset::kRow + cell.second;
      note(node, offset);
      if (node == kNowhere)
        sights.back().seen.sightings.push_back({offset, Sighting::kWall, 1});
    }
    for (const Cell& step : kCompass)
      sights.back().targets.push_back(From(here, frame(step)));
  }
  return sights;
}

}  // namespace ringsynth::check
