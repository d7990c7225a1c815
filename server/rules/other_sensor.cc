#include "server/rules/other_sensor.h"

#include <algorithm>
#include <optional>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"

namespace ringsynth::rules {
namespace {

constexpr int kMostCompletions = 10'000;

std::string DescribeSight(const Sensor& sensor, const Graph& graph) {
  return sensor.short_sighted() ? absl::StrCat("visibility ", sensor.visibility)
         : graph.is_ring()      ? "sight of the whole ring"
                                : "sight of the whole graph";
}

}  // namespace

absl::Status CheckCanRun(const Model& written_for, const Model& model) {
  const Sensor& ours = written_for.sensor;
  const Sensor& theirs = model.sensor;
  const auto refuse = [](absl::string_view written, absl::string_view asked) {
    return BadInput(
        "it is written for ", written, ", not ", asked,
        "; a file states its sensor and colours in its first lines");
  };
  if (ours.visibility != theirs.visibility)
    return refuse(DescribeSight(ours, model.graph),
                  DescribeSight(theirs, model.graph));
  if (!model.graph.is_ring() && !ours.chirality && theirs.chirality)
    return refuse("robots without chirality", "with it");
  if (ours.chirality && !theirs.chirality)
    return refuse("chirality", "robots without it");
  if (written_for.colours != model.colours)
    return refuse(Counted(written_for.colours, "colour"),
                  absl::StrCat(model.colours));
  const bool counts_less = theirs.CountsUpTo(true) <= ours.CountsUpTo(true) &&
                           theirs.CountsUpTo(false) <= ours.CountsUpTo(false);
  if (ours.multiplicity == theirs.multiplicity ||
      (counts_less && !ours.short_sighted() && model.graph.is_ring()))
    return absl::OkStatus();
  return refuse(absl::StrCat("multiplicity ", Name(ours.multiplicity)),
                Name(theirs.multiplicity));
}

// Asks the algorithm for each place where the uncounted robots may be.
class OtherSensor::Completions {
 public:
  Completions(const OtherSensor& of, const Observation& seen)
      : of_(of), seen_(seen), whole_(seen) {}

  absl::StatusOr<Ruling> Agreed() {
    int hidden = of_.ring_.robots;
    for (int i = 0; i < seen_.sightings.size(); ++i) {
      const Sighting& sighting = seen_.sightings[i];
      hidden -= sighting.robots;
      if (sighting.robots == of_.model_.sensor.CountsUpTo(sighting.offset == 0))
        full_.push_back(i);
    }
    RETURN_IF_ERROR(full_.empty() ? Ask() : Share(0, hidden));
    return *agreed_;
  }

 private:
  absl::Status Share(size_t next, int hidden) {
    if (next == full_.size()) return Ask();
    const Sighting& counted = seen_.sightings[full_[next]];
    const int most = of_.written_for_.sensor.CountsUpTo(counted.offset == 0);
    for (int more = next + 1 == full_.size() ? hidden : 0; more <= hidden;
         ++more) {
      whole_.sightings[full_[next]].robots =
          static_cast<int16_t>(std::min(counted.robots + more, most));
      RETURN_IF_ERROR(Share(next + 1, hidden - more));
    }
    return absl::OkStatus();
  }

  absl::Status Ask() {
    const absl::string_view sensor = Name(of_.model_.sensor.multiplicity);
    if (++asked_ > kMostCompletions) {
      return OverLimit("with multiplicity ", sensor,
                       ", a view stands for more than the limit of ",
                       FormatCount(kMostCompletions), " of the file's views");
    }
    ASSIGN_OR_RETURN(const Ruling ruling, of_.written_->Decide(whole_));
    if (!agreed_) {
      agreed_ = ruling;
      first_ = whole_;
    }
    if (ruling.action == agreed_->action) return absl::OkStatus();
    return BadInput("the file asks for what multiplicity ", sensor,
                    " cannot see: ", Told(first_, *agreed_),
                    " looks the same as ", Told(whole_, ruling));
  }

  std::string Told(const Observation& seen, const Ruling& ruling) const {
    return absl::StrCat(Quoted(FormatObservation(seen, of_.model_)), " (",
                        Name(ruling.action.move), ", by ",
                        ruling.rule == Ruling::kNoRule
                            ? "no rule"
                            : Quoted(of_.Label(ruling.rule)),
                        ")");
  }

  const OtherSensor& of_;
  const Observation& seen_;
  Observation whole_;
  std::vector<int> full_;  // The sightings that may hide robots.
  int asked_ = 0;
  Observation first_;
  std::optional<Ruling> agreed_;
};

absl::StatusOr<Ruling> OtherSensor::Decide(const Observation& seen) const {
  absl::StatusOr<Ruling> ruling =
      written_for_.sensor.multiplicity == model_.sensor.multiplicity
          ? written_->Decide(seen)
          : Completions(*this, seen).Agreed();
  if (ruling.ok() && model_.sensor.chirality &&
      ruling->action.move == Move::kEither) {
    ruling->action.move = Move::kForward;
  }
  return ruling;
}

}  // namespace ringsynth::rules
