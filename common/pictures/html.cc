#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/pictures/formats.h"
#include "common/pictures/legend.h"
#include "common/pictures/panel.h"
#include "common/pictures/svg.h"

namespace ringsynth::pictures {
namespace {

constexpr absl::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; font: 16px/1.4 system-ui, sans-serif; }
body { max-width: 32rem; margin: 1rem auto; padding: 0 1rem; text-align: center; }
h1 { font-size: 1.2rem; }
h2 { font-size: 1rem; margin: .6rem 0; }
svg { width: min(100%, 60vh); height: auto; }
p { margin: .3rem 0; overflow-wrap: anywhere; }
nav:not([hidden]) { display: flex; gap: .5rem; margin-top: .8rem; }
nav input { flex: 1; min-width: 0; }
button { font: inherit; min-width: 4rem; }
footer svg { margin-top: .6rem; }
section { min-height: calc(min(100vw, 32rem, 60vh) + 7rem); }
.loop svg rect { fill: #F3EEFB; }
</style>
)";

constexpr absl::string_view kPageControls = R"(<nav hidden>
<button id="back">Back</button>
<button id="play">Play</button>
<button id="next">Next</button>
<input id="slider" type="range" min="0" value="0" aria-label="Step">
</nav>
)";

// Holds no data: it only shows and hides what the page has. Without scripts,
// all scenes show one below the other.
constexpr absl::string_view kPageScript = R"(<script>
const scenes = [...document.querySelectorAll("section")];
const [back, play, next, slider] = document.querySelector("nav").children;
const last = scenes.length - 1;
const loop = scenes.findIndex(scene => scene.className === "loop");
let current = 0;
let timer = null;

function show(index) {
  current = Math.max(0, Math.min(last, index));
  scenes.forEach((scene, i) => { scene.hidden = i !== current; });
  slider.value = current;
  back.disabled = current === 0;
  next.disabled = current === last && loop < 0;
  if (next.disabled) pause();
}
function advance() { show(current === last && loop >= 0 ? loop : current + 1); }
function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

back.onclick = () => show(current - 1);
next.onclick = advance;
slider.max = last;
slider.oninput = () => show(slider.valueAsNumber);
play.onclick = () => {
  if (timer !== null) return pause();
  if (next.disabled) show(0);
  timer = setInterval(advance, 700);
  play.textContent = "Pause";
};
document.onkeydown = event => {
  const act = {ArrowLeft: back.onclick, ArrowRight: advance,
               Home: () => show(0), End: () => show(last)}[event.key];
  if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  act();
};
document.querySelector("nav").hidden = last === 0;
show(0);
</script>
</html>
)";

}  // namespace

std::string ToHtml(const Storyboard& board, const Options& options) {
  const auto element = [](absl::string_view tag, absl::string_view text) {
    return absl::StrFormat("<%1$s>%2$s</%1$s>\n", tag, EscapeMarkup(text));
  };
  std::string page =
      absl::StrCat(kPageHead, element("title", board.title),
                   options.title ? element("h1", board.title) : "",
                   options.captions ? element("p", board.Outcome()) : "",
                   kPageControls, "<main aria-live=\"polite\">\n");
  const PanelRoom room = PanelRoom::For(board);
  const double side = std::max(150.0, 1.2 * room.least_side());
  const bool ring = board.graph.is_ring();
  const double radius = ring ? room.RadiusIn(side)
                             : std::min(room.RadiusIn(side), room.most_radius);
  const double height = ring ? side : 2 * room.HalfHeight(radius);
  for (const Scene& scene : board.scenes) {
    Drawing panel{side, height};
    DrawPanel(board, scene, room, {side / 2, height / 2}, radius, panel);
    absl::StrAppend(
        &page, "<section", scene.in_loop ? R"( class="loop")" : "", ">\n",
        element("h2", scene.heading),
        SvgElement(panel, scene.heading.empty() ? board.title : scene.heading));
    for (const std::string& line : scene.caption) {
      if (options.captions) page += element("p", line);
    }
    page += "</section>\n";
  }
  page += "</main>\n";
  if (options.legend) {
    Drawing legend{230, 2};
    AddLegend(board,
              {.rings = true, .robots = true, .captions = options.captions},
              legend);
    legend.height += 2;
    absl::StrAppend(&page, "<footer>\n", SvgElement(legend, "Legend"),
                    "</footer>\n");
  }
  return absl::StrCat(page, kPageScript);
}

}  // namespace ringsynth::pictures
