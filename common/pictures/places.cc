#include "common/pictures/places.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>

namespace ringsynth::pictures {
namespace {

using Spot = std::complex<double>;
using Spots = std::vector<Spot>;

double Length(Spot spot) { return std::sqrt(std::norm(spot)) + 1e-12; }

// In the order of a depth-first walk, so that many edges are short.
Spots OnCircle(const Graph& graph) {
  Spots spots(graph.nodes());
  std::vector<int> stack = {0};
  for (int placed = 0; !stack.empty();) {
    const int node = stack.back();
    stack.pop_back();
    if (spots[node] != Spot()) continue;
    spots[node] = std::polar(
        1.0, std::numbers::pi * (2.0 * placed++ / graph.nodes() - 0.5));
    for (int port = graph.Ports(node) - 1; port >= 0; --port)
      stack.push_back(graph.Neighbour(node, port));
  }
  return spots;
}

// Stress majorization, after Gansner, Koren and North: nodes come to lie about
// as far apart as they are in the graph.
void Relax(const Graph& graph, Spots& spots) {
  constexpr int kRounds = 120;
  for (int round = 0; round < kRounds; ++round) {
    for (int node = 0; node < graph.nodes(); ++node) {
      Spot sum;
      double weights = 0;
      for (int other = 0; other < graph.nodes(); ++other) {
        if (other == node) continue;
        const double wanted = graph.Distance(node, other);
        const Spot away = spots[node] - spots[other];
        sum +=
            (spots[other] + away * (wanted / Length(away))) / (wanted * wanted);
        weights += 1 / (wanted * wanted);
      }
      spots[node] = sum / weights;
    }
  }
}

// Lays the longest axis level, or without one puts node 0 at the top.
void Level(Spots& spots) {
  Spot mean;
  for (const Spot spot : spots)
    mean += spot / static_cast<double>(spots.size());
  Spot axis;
  double spread = 0;
  for (Spot& spot : spots) {
    spot -= mean;
    axis += spot * spot;
    spread += std::norm(spot);
  }
  const Spot top = spots[Length(spots[0]) < 0.1 ? 1 : 0];
  Spot turn = std::polar(1.0, -std::numbers::pi / 2 - std::arg(top));
  if (Length(axis) > 0.02 * spread) {
    turn = std::polar(1.0, -std::arg(axis) / 2);
    if ((top * turn).real() > 0) turn = -turn;
  }
  for (Spot& spot : spots) spot *= turn;
}

std::vector<Point> Fitted(const Spots& spots) {
  const auto [left, right] =
      std::ranges::minmax(spots, {}, [](Spot spot) { return spot.real(); });
  const auto [top, bottom] =
      std::ranges::minmax(spots, {}, [](Spot spot) { return spot.imag(); });
  const Spot middle((left + right).real() / 2, (top + bottom).imag() / 2);
  const double half =
      std::max((right - left).real(), (bottom - top).imag()) / 2;
  std::vector<Point> places;
  for (const Spot spot : spots) {
    // Rounded, so that the last bits of a sine do not show.
    const Spot fine = (spot - middle) * (1e4 / half);
    places.push_back(
        {std::round(fine.real()) / 1e4, std::round(fine.imag()) / 1e4});
  }
  return places;
}

// High if distances are true, and no node seems to lie on another's edge.
double Merit(const Graph& graph, const std::vector<Point>& places) {
  const auto at = [&](int node) {
    return Spot(places[node].x, places[node].y);
  };
  double room = Closest(places);
  double sum = 0;
  double squares = 0;
  for (int from = 0; from < graph.nodes(); ++from) {
    for (int to = 0; to < from; ++to) {
      const Spot edge = at(to) - at(from);
      const double stretch = Length(edge) / graph.Distance(from, to);
      sum += stretch;
      squares += stretch * stretch;
      if (graph.Distance(from, to) > 1) continue;
      for (int node = 0; node < graph.nodes(); ++node) {
        if (node == from || node == to) continue;
        const Spot offset = at(node) - at(from);
        const double along = std::clamp((offset / edge).real(), 0.0, 1.0);
        room = std::min(room, 3 * Length(offset - edge * along));
      }
    }
  }
  const double pairs = graph.nodes() * (graph.nodes() - 1) / 2.0;
  const double stress = 1 - sum * sum / (pairs * squares);
  return std::sqrt(room) / (stress + 0.02);
}

}  // namespace

double Closest(const std::vector<Point>& places) {
  double least = 2;
  for (size_t i = 0; i < places.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      least = std::min(least, Length({places[i].x - places[j].x,
                                      places[i].y - places[j].y}));
    }
  }
  return least;
}

std::vector<Point> PlacesOf(const Graph& graph) {
  Spots spots = OnCircle(graph);
  std::vector<Point> best = Fitted(spots);
  double most = Merit(graph, best);
  // No layout may need a much larger picture than the circle does.
  const double tightest = std::min(0.15, 0.3 * Closest(best));
  std::mt19937 random(1);
  const auto draw = [&] { return static_cast<double>(random() % 1000) / 250; };
  for (int left = std::min(12, 256 / graph.nodes()); left > 0; --left) {
    Relax(graph, spots);
    Level(spots);
    std::vector<Point> places = Fitted(spots);
    const double merit = Closest(places) < tightest ? 0 : Merit(graph, places);
    if (merit > 1.01 * most) {
      most = merit;
      best = std::move(places);
    }
    for (Spot& spot : spots) spot = Spot{draw(), draw()};
  }
  return best;
}

}  // namespace ringsynth::pictures
