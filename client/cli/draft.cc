#include "client/cli/draft.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <random>

#include "common/base/status.h"

namespace ringsynth::cli {
namespace {

// Static, because the handler may run on any thread at any time.
struct DraftSlot {
  std::atomic<bool> used;
  std::array<char, PATH_MAX> path;
};
std::array<DraftSlot, 8> draft_slots;

void RemoveDraftsAndEnd(int signal) {
  for (const DraftSlot& slot : draft_slots) {
    if (slot.used) unlink(slot.path.data());
  }
  // By the signal itself, or a shell's loop would go on.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void WatchSignals() {
  for (const int signal :
       {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU}) {
    // One that is ignored, as under nohup, stays so.
    struct sigaction old{};
    sigaction(signal, nullptr, &old);
    if (old.sa_handler == SIG_DFL) std::signal(signal, RemoveDraftsAndEnd);
  }
  // Then a write beyond ulimit -f is an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace

Draft::~Draft() {
  if (!started()) return;
  unlink(draft_slots[slot_].path.data());
  draft_slots[slot_].used = false;
}

Descriptor Draft::Start(const std::filesystem::path& target) {
  WatchSignals();
  // The target's name may have no room for more.
  const std::string path =
      target.parent_path() /
      absl::StrCat(target.filename().native().substr(0, 200), ".",
                   absl::Hex(std::random_device()()), ".part");
  if (path.size() >= PATH_MAX) {
    errno = ENAMETOOLONG;
    return Descriptor();
  }
  auto* const slot = std::ranges::find_if(
      draft_slots, [](const DraftSlot& each) { return !each.used; });
  RINGSYNTH_CHECK(!started() && slot != draft_slots.end());
  slot->path[path.copy(slot->path.data(), path.size())] = '\0';
  slot->used = true;
  Descriptor file(
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  slot->used = file.is_open();
  if (file.is_open()) slot_ = static_cast<int>(slot - draft_slots.begin());
  target_ = target;
  return file;
}

bool Draft::Publish() {
  if (std::rename(draft_slots[slot_].path.data(), target_.c_str()) != 0) {
    return false;
  }
  draft_slots[std::exchange(slot_, -1)].used = false;
  return true;
}

}  // namespace ringsynth::cli
