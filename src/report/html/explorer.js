"use strict";

/**
 * @typedef {{id: string, scaled: number[], shown: string[], within: boolean, adds: number[], drops: number[],
 *     against: string | null}} Plan
 * @typedef {{name: string, tag: string | null, at: [number, number] | null, today: boolean}} Site
 * @typedef {{objectives: {name: string, meaning: string}[], weights: number[], chebyshev: boolean, tolerance: number,
 *     people: {name: string, weights: number[]}[], recommended: {id: string, sites: number[]}, sites: Site[],
 *     plans: Plan[]}} Data
 * @typedef {{plan: Plan, row: number, score: number, sum: number, t: number}} Ranked
 */

const FIRST_ROWS = 10;
const MOST_LISTED = 24;
const MOST_TAGGED = 99;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");

/** @type {{weights: number[], selected: Plan | null, showsAll: boolean}} */
const state = { weights: data.weights, selected: null, showsAll: false };

/**
 * Text is only ever set as text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {number[]} values */
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/**
 * The same sums in the same order as decide/rank.rs, so that ties fall the same way.
 * @param {number[]} weights
 * @returns {Ranked[]}
 */
function rank(weights) {
  const ranked = data.plans.map((plan, row) => {
    const weighted = plan.scaled.map((value, at) => value * weights[at]);
    const sum = total(weighted);
    return { plan, row, sum, score: data.chebyshev ? Math.max(...weighted) : sum, t: total(plan.scaled) };
  });
  const beyond = (/** @type {Ranked} */ it) => Number(!it.plan.within);
  return ranked.sort((a, b) => beyond(a) - beyond(b) || a.score - b.score || a.sum - b.sum || a.t - b.t || a.row - b.row);
}

/**
 * Each plan's place, as `show_place` in present/table.rs gives it.
 * @param {Ranked[]} ranked
 */
function places(ranked) {
  const isTied = (/** @type {Ranked} */ it, /** @type {Ranked | undefined} */ other) =>
    other !== undefined && it.plan.within === other.plan.within && Math.abs(it.score - other.score) <= data.tolerance;
  let first = 0;
  return ranked.map((it, at) => {
    while (!isTied(it, ranked[first])) first += 1;
    return { number: first + 1, isShared: first < at || isTied(it, ranked[at + 1]) };
  });
}

const sliders = data.objectives.map(({ name, meaning }) => {
  const input = Object.assign(make("input", ""), { type: "range", min: "0", max: "100" });
  const output = make("output", "");
  input.addEventListener("input", () => {
    const values = sliders.map((slider) => slider.input.valueAsNumber);
    // With every slider at 0, nothing matters more than anything else.
    weigh(values.map((value) => (total(values) > 0 ? value / total(values) : 1 / values.length)));
  });
  byId("sliders").append(make("label", "", make("span", "", make("b", "", name), make("small", "", meaning)), input, output));
  return { input, output };
});

/** @param {number[]} weights */
function weigh(weights) {
  Object.assign(state, { weights, selected: null });
  draw();
}

/** @param {number[]} weights */
function preset(weights) {
  sliders.forEach(({ input }, at) => (input.valueAsNumber = Math.round((weights[at] / total(weights)) * 100)));
  weigh(weights);
}

function draw() {
  const ranked = rank(state.weights);
  const at = Math.max(0, ranked.findIndex(({ plan }) => plan === state.selected));
  const standings = places(ranked);
  const [{ plan }, { number, isShared }] = [ranked[at], standings[at]];
  state.weights.forEach((weight, at) => (sliders[at].output.value = `${Math.round((weight / total(state.weights)) * 100)}%`));
  const standing = `${number === 1 ? "ranks first" : `is number ${number}`}${isShared ? ", in a tie," : ""}`;
  const against = plan.against ? `Against the recommended plan, ${data.recommended.id}, it ${plan.against}.` : "";
  const note = plan.id === data.recommended.id ? "It is the recommended plan." : against;
  byId("verdict").replaceChildren(make("b", "", `Plan ${plan.id} ${standing} under these weights. `), note);
  drawSites(plan);
  drawRows(ranked, standings, plan);
}

/** @param {Plan} plan */
function drawSites(plan) {
  const open = new Set(data.recommended.sites.filter((site) => !plan.drops.includes(site)).concat(plan.adds));
  const sites = data.sites.flatMap((site, at) => {
    const deed = open.has(at) ? (site.today ? "stays" : "opens") : "closes";
    return open.has(at) || site.today ? [{ ...site, deed }] : [];
  });
  const having = (/** @type {string} */ deed) => sites.filter((site) => site.deed === deed);
  const changed = [...having("opens"), ...having("closes")];
  const kept = having("stays");
  const marker = (/** @type {Site & {deed: string}} */ site, /** @type {boolean} */ isTagged) =>
    Object.assign(make("i", site.deed, (isTagged && site.tag) || ""), { title: `${site.name} ${site.deed}` });
  const placed = [...kept, ...changed].flatMap((site) => {
    if (!site.at) return [];
    const element = marker(site, site.deed !== "stays" && changed.length <= MOST_TAGGED);
    Object.assign(element.style, { left: `${site.at[0] * 100}%`, top: `${site.at[1] * 100}%` });
    return [element];
  });
  byId("markers").replaceChildren(...placed);
  const hasToday = data.sites.some((site) => site.today);
  const items = changed.slice(0, MOST_LISTED).map((site) => {
    const deed = hasToday ? `${site.deed === "opens" ? "Opens" : "Closes"}: ` : "";
    const name = site.name.startsWith(`${site.tag} `) ? site.name.slice(`${site.tag} `.length) : site.name;
    return make("li", "", marker(site, true), make("span", "", deed, make("bdi", "", name)));
  });
  if (changed.length > MOST_LISTED) items.push(make("li", "", `and ${changed.length - MOST_LISTED} more`));
  if (kept.length > 0) items.push(make("li", "", make("i", "stays"), `Staying open: ${kept.length}`));
  byId("chosen").replaceChildren(...items);
}

/**
 * @param {Ranked[]} ranked
 * @param {ReturnType<typeof places>} standings
 * @param {Plan} shown
 */
function drawRows(ranked, standings, shown) {
  const shownPlaces = standings.map(({ number, isShared }) => `${isShared ? "=" : ""}${number}`);
  const rows = ranked.slice(0, state.showsAll ? undefined : FIRST_ROWS).map(({ plan, score }, place) => {
    const remark = plan.id === data.recommended.id ? "recommended" : plan.within ? "" : "beyond a limit";
    const figures = [shownPlaces[place], plan.id, ...plan.shown, score.toFixed(3)].map((text) => make("td", "figure", text));
    const row = make("tr", plan === shown ? "marked" : "", ...figures, make("td", "", remark));
    const select = () => {
      state.selected = plan;
      draw();
      table.tBodies[0].rows[place].focus({ preventScroll: true });
    };
    row.tabIndex = 0;
    row.addEventListener("click", select);
    row.addEventListener("keydown", (event) => event.key === "Enter" && select());
    return row;
  });
  table.tBodies[0].replaceChildren(...rows);
  byId("more").hidden = ranked.length <= FIRST_ROWS;
  byId("more").textContent = state.showsAll ? `Show the first ${FIRST_ROWS}` : `Show all ${ranked.length} plans`;
}

const table = /** @type {HTMLTableElement} */ (byId("order-of-plans"));
const titles = ["Rank", "Plan", ...data.objectives.map(({ name }) => name), "Score", ""];
table.tHead?.append(make("tr", "", ...titles.map((title) => make("th", "figure", title))));
for (const { name, weights } of [{ name: "The report's weights", weights: data.weights }, ...data.people]) {
  const button = make("button", "", name);
  button.addEventListener("click", () => preset(weights));
  byId("presets").append(button);
}
byId("more").addEventListener("click", () => {
  state.showsAll = !state.showsAll;
  draw();
});
preset(data.weights);
