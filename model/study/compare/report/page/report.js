// The list of images, the table of suites, and the keys. `RESULTS.images` comes worst first.
"use strict";

const VERDICTS = ["exact", "close", "worse"];
/** The end of a long name stays in view, because that is where the names in a suite differ. */
const NAME_TAIL = 12;

const detail = new Detail();
const suites = Map.groupBy(RESULTS.images, (image) => image.suite);
const shownVerdicts = new Set(VERDICTS);
const links = new Map();
const groups = new Map();

const tally = (images, verdict) => images.filter((image) => image.verdict === verdict).length;
const address = (image) => `#${image.id}`;

function bar(images) {
  const parts = VERDICTS.filter((verdict) => tally(images, verdict)).map((verdict) => {
    const part = element("span", verdict);
    part.style.flex = tally(images, verdict);
    return part;
  });
  return element("span", "bar", ...parts);
}

function label(name) {
  const letters = [...name];
  const tail = letters.splice(-NAME_TAIL).join("");
  const made = element("span", "label", element("span", "", letters.join("")), element("span", "", tail));
  return Object.assign(made, { title: name });
}

function buildList() {
  for (const [suite, images] of suites) {
    for (const image of images) {
      const { difference, verdict } = image;
      const distance = difference && `${difference.pixels.toLocaleString("en")} px ±${difference.largest}`;
      const figure = element("span", `figure ${verdict}`, distance ?? (verdict === "exact" ? "exact" : "digest"));
      const link = element("a", "", label(image.name.replace(/\.png$/i, "")), figure);
      links.set(image, Object.assign(link, { href: address(image) }));
    }
    const score = element("span", "figure faint", `${tally(images, "exact")}/${images.length}`);
    const summary = element("summary", "", label(suite), score, bar(images));
    const group = element("details", "", summary);
    // Beside failures the exact images are folded away, so that the next failing suite is in sight.
    const exact = tally(images, "exact");
    const rest = element("details", "rest", element("summary", "", count(exact, "exact image")));
    const folds = exact > 0 && exact < images.length;
    for (const image of images) (folds && image.verdict === "exact" ? rest : group).append(links.get(image));
    if (folds) group.append(rest);
    groups.set(suite, group);
  }
  for (const group of groups.values()) byId("list").append(group);

  for (const verdict of VERDICTS) {
    const button = element("button", verdict, `${VERDICT_NAMES[verdict]} (${tally(RESULTS.images, verdict)})`);
    button.value = verdict;
    button.onclick = () => {
      if (!shownVerdicts.delete(verdict)) shownVerdicts.add(verdict);
      applyFilter();
    };
    byId("verdicts").append(button);
  }
  byId("filter").oninput = applyFilter;
}

function applyFilter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const [image, link] of links) {
    const name = `${image.suite}/${image.name}`.toLowerCase();
    link.hidden = !shownVerdicts.has(image.verdict) || !words.every((word) => name.includes(word));
  }
  for (const [suite, images] of suites) {
    const shown = images.filter((image) => !links.get(image).hidden);
    const wanted = (image) => words.length > 0 || image.verdict !== "exact" || image === detail.image;
    Object.assign(groups.get(suite), { hidden: !shown.length, open: suites.size === 1 || shown.some(wanted) });
  }
  for (const rest of byId("list").querySelectorAll(".rest")) {
    Object.assign(rest, { hidden: !rest.querySelector("a:not([hidden])"), open: words.length > 0 });
  }
  for (const button of byId("verdicts").children) button.setAttribute("aria-pressed", shownVerdicts.has(button.value));
  byId("no-match").hidden = [...groups.values()].some((group) => !group.hidden);
}

function buildOverview() {
  const { images, errors, warnings } = RESULTS;
  const headline = `${tally(images, "exact").toLocaleString("en")} of ${count(images.length, "image")} exact`;
  byId("headline").textContent = byId("overview-title").textContent = headline;
  document.title = `dx8pipe: ${headline}`;
  if (errors.length) byId("headline").append(", ", element("span", "worse", count(errors.length, "error")));
  byId("total-bar").append(bar(images));
  const warning = ({ message, first, inputs }) => `${first}${inputs > 1 ? ` and ${inputs - 1} more` : ""}: ${message}`;
  for (const [id, lines] of Object.entries({ errors, warnings: warnings.map(warning).sort() })) {
    byId(id).hidden = !lines.length;
    byId(id).querySelector("pre").textContent = lines.join("\n");
  }
  for (const [suite, images] of suites) {
    const link = Object.assign(element("a", "", suite), { href: address(images[0]) });
    const cells = [link, bar(images), images.length].map((content) => element("td", "", content));
    const counts = VERDICTS.map((verdict) => element("td", tally(images, verdict) ? verdict : "faint", tally(images, verdict)));
    byId("suites").tBodies[0].append(element("tr", "", ...cells, ...counts));
  }
}

function route() {
  const image = RESULTS.images.find((image) => address(image) === location.hash);
  byId("list").querySelector("[aria-current]")?.removeAttribute("aria-current");
  byId("overview").hidden = Boolean(image);
  byId("detail").hidden = !image;
  if (!image) return;
  groups.get(image.suite).open = links.get(image).parentElement.open = true;
  links.get(image).setAttribute("aria-current", "true");
  links.get(image).scrollIntoView({ block: "nearest" });
  detail.show(image);
}

function step(direction) {
  const folded = (link) => link.closest(".rest:not([open])");
  const shown = [...links.keys()].filter((image) => !links.get(image).hidden && !folded(links.get(image)));
  const current = shown.findIndex((image) => address(image) === location.hash);
  const next = shown[current < 0 ? 0 : current + direction];
  if (next) location.replace(address(next));
}

const LIST_KEYS = {
  j: () => step(1),
  k: () => step(-1),
  o: () => (location.hash = ""),
  "/": () => byId("filter").select(),
};
const IMAGE_KEYS = {
  w: () => detail.visitNextWorst(),
  f: () => detail.setLayout(detail.layout === "flip" ? "side" : "flip"),
  " ": () => detail.flipByHand(),
  a: () => detail.setChannel(detail.channel === "3" ? "rgb" : "3"),
  i: () => byId("detail").classList.toggle("reading"),
  0: () => detail.viewer.fit(),
  "+": () => detail.viewer.zoomBy(2),
  "=": () => detail.viewer.zoomBy(2),
  "-": () => detail.viewer.zoomBy(0.5),
};

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("filter")) {
    if (event.key === "Enter") step(0);
    if (event.key === "Enter" || event.key === "Escape") event.target.blur();
    return;
  }
  // Space belongs to a control that the keyboard has reached.
  if (event.key === " " && event.target.matches("select, pre, :is(button, summary):focus-visible")) return;
  const action = LIST_KEYS[event.key] ?? (byId("detail").hidden ? null : IMAGE_KEYS[event.key]);
  if (!action) return;
  event.preventDefault();
  action();
}

buildList();
buildOverview();
applyFilter();
addEventListener("hashchange", route);
addEventListener("keydown", onKey);
const [worstImage] = RESULTS.images;
const worthOpening = worstImage && !RESULTS.errors.length && (worstImage.verdict !== "exact" || links.size === 1);
if (!location.hash && worthOpening) history.replaceState(null, "", address(worstImage));
route();
