// One image: its panes, the values under the pointer, and the inspector's view of its worst pixels.
"use strict";

const VERDICT_NAMES = { worse: "Worse", close: "Within 2", exact: "Exact" };
const FLIP_MILLISECONDS = 500;
const SAME_LEVELS = Uint8Array.from({ length: 256 }, (_, level) => level);
/** The least brightness of a difference that is amplified to fit, so that none is lost beside a large one. */
const FAINTEST_DIFFERENCE = 72;

const byId = (id) => document.getElementById(id);
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** Strings among `children` become text nodes, so no name is ever parsed as markup. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

class Detail {
  image = null;
  inspections = {};
  layout = "side";
  /** "rgb", or the index of one channel. */
  channel = "rgb";
  flipped = false;
  layers = null;

  constructor() {
    this.figures = [...byId("panes").children];
    const canvases = this.figures.map((figure) => figure.querySelector("canvas"));
    this.viewer = new Viewer(canvases, { onChange: () => this.showValues(), onPin: (place) => this.pin(place) });
    byId("layout").onclick = ({ target }) => target.value && this.setLayout(target.value);
    byId("channels").onclick = ({ target }) => target.value && this.setChannel(target.value);
    byId("gain").onchange = () => this.setChannel(this.channel);
    byId("zoom-in").onclick = () => this.viewer.zoomBy(2);
    byId("zoom-out").onclick = () => this.viewer.zoomBy(0.5);
    byId("zoom-fit").onclick = () => this.viewer.fit();
  }

  async show(image) {
    this.image = image;
    delete byId("detail").dataset.ready;
    this.describe(image);
    let pictures = null;
    let inspections = {};
    try {
      pictures = await Pictures.load(image);
      if (image.inspected) inspections = await loadScript(`${image.id}-inspected`);
    } catch (error) {
      if (this.image === image) byId("facts").replaceChildren(element("span", "worse", error.message));
    }
    if (this.image !== image) return;
    this.inspections = inspections;
    this.viewer.show(pictures);
    if (!pictures) return;

    const differs = pictures.largest.map(Boolean);
    for (const button of byId("channels").children) button.classList.toggle("differs", differs[button.value] === true);
    // Open on a channel that has something to show.
    const hidden = differs.includes(true) && !this.channels.some((channel) => differs[channel]);
    this.setChannel(hidden ? (differs.indexOf(true) === 3 ? "3" : "rgb") : this.channel);
    this.pin(image.worst[0]?.place ?? null);
    byId("detail").dataset.ready = image.id;
  }

  describe({ suite, name, verdict, passed, difference, area: [left, top, width, height], diagnosis, worst }) {
    byId("suite").textContent = `${suite} / `;
    byId("name").textContent = name;
    const tolerated = passed && verdict !== "exact" ? ", tolerated" : "";
    Object.assign(byId("verdict"), { className: verdict, textContent: VERDICT_NAMES[verdict] + tolerated });
    let facts = `No bit differs in ${count(width * height, "pixel")}.`;
    if (difference) {
      const { pixels, largest, first } = difference;
      facts = `${pixels.toLocaleString("en")} of ${count(width * height, "pixel")} differ${pixels === 1 ? "s" : ""}, `;
      facts += `by up to ${count(largest, "step")}. The first is at ${first.x},${first.y}.`;
    } else if (verdict !== "exact") {
      facts = "The digest differs. To see which pixels, point --images at a copy of the frames.";
    }
    const size = `${width}×${height}${left || top ? ` at ${left},${top}` : ""}`;
    byId("facts").replaceChildren(facts, " ", element("span", "faint", size));
    Object.assign(byId("diagnosis"), { hidden: !diagnosis, textContent: diagnosis });
    byId("worst").replaceChildren(
      ...worst.map(({ place, steps }) => {
        const button = element("button", "", `Zoom to ${place} `, element("span", "faint", `out by ${count(steps, "step")}`));
        return Object.assign(button, { value: place, onclick: () => this.visit(place) });
      }),
    );
  }

  get channels() {
    return this.channel === "rgb" ? [0, 1, 2] : [Number(this.channel)];
  }

  setChannel(channel) {
    const { pictures } = this.viewer;
    if (!pictures) return;
    this.channel = channel;
    const { channels } = this;
    const paint = (bytes, levels) => pictures.paint(bytes, [0, 1, 2].map((to) => channels[to] ?? channels[0]), levels);
    const layer = (title, bytes, levels) => bytes && { title, bytes, channels, canvas: paint(bytes, levels) };

    const gain = Number(byId("gain").value);
    const largest = Math.max(1, ...channels.map((channel) => pictures.largest[channel]));
    const toFit = (steps) => steps && FAINTEST_DIFFERENCE + ((255 - FAINTEST_DIFFERENCE) * steps) / largest;
    const amplified = Uint8ClampedArray.from(SAME_LEVELS, (steps) => (gain ? steps * gain : toFit(steps)));
    const title = gain ? `Difference ×${gain}` : `Difference, brightest at ${count(largest, "step")}`;
    const difference = this.image.difference && layer(title, pictures.steps, amplified);
    if (difference) difference.distant = paint(pictures.spreadSteps(), amplified);

    this.layers = {
      ours: layer("Model", pictures.ours, SAME_LEVELS),
      theirs: layer(RESULTS.theirs, pictures.theirs, SAME_LEVELS),
      difference,
    };
    this.setLayout(this.layout);
  }

  setLayout(layout) {
    this.layout = layout;
    clearInterval(this.flipper);
    if (layout === "flip") this.flipper = setInterval(() => this.flip(), FLIP_MILLISECONDS);
    this.arrange();
  }

  flip() {
    this.flipped = !this.flipped;
    this.arrange();
  }

  flipByHand() {
    this.layout = "flip";
    clearInterval(this.flipper);
    this.flip();
  }

  arrange() {
    if (!this.viewer.pictures) return;
    const { ours, theirs, difference } = this.layers;
    const pictures = this.layout === "flip" ? [(this.flipped && theirs) || ours] : [ours, theirs];
    this.viewer.layers = [...pictures, difference].filter(Boolean);
    this.figures.forEach((figure, index) => {
      figure.hidden = !this.viewer.layers[index];
      figure.firstChild.textContent = this.viewer.layers[index]?.title;
    });
    press(byId("layout"), this.layout);
    press(byId("channels"), this.channel);
    this.viewer.draw();
  }

  visit(place) {
    if (!this.viewer.pictures) return;
    this.pin(place);
    this.viewer.closeUp(place);
  }

  /** Zooms to the pinned pixel if it is one of the worst, and from there to the next. */
  visitNextWorst() {
    const places = this.image.worst.map(({ place }) => place);
    const current = places.findIndex((place) => String(place) === String(this.viewer.pinned));
    const next = this.viewer.zoom === null ? Math.max(current, 0) : (current + 1) % places.length;
    if (places.length) this.visit(places[next]);
  }

  pin(place) {
    this.viewer.pinned = place;
    press(byId("worst"), String(place));
    byId("command").textContent = place ? `${this.image.command} --pixel ${place}` : "";
    const hint = place ? "Run this command for every value on the way to the pixel." : "";
    byId("inspection").textContent = this.inspections[place] ?? hint;
    this.viewer.draw();
  }

  showValues() {
    const { pictures, hovered, pinned } = this.viewer;
    if (!pictures) return;
    const place = hovered ?? pinned;
    const at = place && pictures.offset(...place);
    const row = (label, bytes, text) => {
      const swatch = element("span", "swatch");
      if (place && bytes) swatch.style.background = `rgb(${bytes.subarray(at, at + 3)})`;
      const cell = (channel) =>
        place && pictures.bits[channel]
          ? element("td", pictures.steps?.[at + channel] ? "worse" : "", text(at + channel))
          : element("td", "faint", "–");
      return element("tr", "", element("td", "", bytes ? swatch : "", label), ...[0, 1, 2, 3].map(cell));
    };
    const signed = (steps) => (steps > 0 ? `+${steps}` : steps);
    const rows = [row("Model", pictures.ours, (at) => pictures.ours[at])];
    if (pictures.theirs) {
      rows.push(row(RESULTS.theirs, pictures.theirs, (at) => pictures.theirs[at]));
      rows.push(row("Steps", null, (at) => signed(pictures.signedSteps(at))));
    }
    byId("place").textContent = place ?? "Pixel";
    byId("readout").tBodies[0].replaceChildren(...rows);
    byId("zoom").textContent = `${Math.round(100 * this.viewer.scale)}%`;
  }
}

/** Marks the button of a group that has `value`. */
function press(group, value) {
  for (const button of group.children) button.setAttribute("aria-pressed", button.value === value);
}
