// The table of supports: those at fault first, then by round. Long lists come a page at a time.
import { ROLE_RANK } from "./cards.js";
import { supportColour } from "./colours.js";
import { byId, capitalized, dot, element, grouped, millimetres, shortfall } from "./dom.js";

const PAGE = 100;

function note({ diagnosis, stub, cubes }) {
  if (cubes) return "milled";
  if (!diagnosis) return stub === undefined ? "touched" : `stub ${millimetres(stub)}`;
  return diagnosis.miss?.depth > 0 ? shortfall(diagnosis.miss) : "";
}

export class Table {
  constructor(plan, select) {
    Object.assign(this, { plan, select });
    const rank = ({ diagnosis, round }) => (diagnosis ? ROLE_RANK[diagnosis.role] - 3 : round);
    const all = [...plan.supports].sort((a, b) => rank(a) - rank(b));
    const lists = [
      ["All", all],
      ["Staying", all.filter((support) => support.diagnosis)],
      ["Touched only", all.filter((support) => note(support) === "touched")],
      ...plan.rounds.map(({ index }) => [
        `Round ${index + 1}`,
        all.filter((support) => support.round === index),
      ]),
    ].filter(([, list], i) => i === 0 || list.length);
    for (const [name, list] of lists) {
      byId("filter").append(element("option", {}, `${name} (${grouped(list.length)})`));
    }
    byId("filter").onchange = ({ target }) => this.list(lists[target.selectedIndex][1]);
    byId("more").onclick = () => this.addPage();
    this.list(all);
  }

  list(supports) {
    this.supports = supports;
    this.rows = new Map();
    byId("rows").replaceChildren();
    this.addPage();
  }

  addPage() {
    for (const support of this.supports.slice(this.rows.size, this.rows.size + PAGE)) {
      this.rows.set(support, byId("rows").appendChild(this.row(support)));
    }
    const rest = this.supports.length - this.rows.size;
    byId("more").hidden = rest === 0;
    byId("more").textContent = `Show more (${grouped(rest)} not listed)`;
    this.mark(this.selected);
  }

  row(support) {
    const result = capitalized(support.diagnosis?.title ?? `round ${support.round + 1}`);
    const position = support.position.clone().add(this.plan.origin).toArray();
    const cells = [
      `${support.index}`,
      [dot(supportColour(this.plan, support)), result],
      position.map((value) => Number(value.toFixed(1))).join(", "),
      note(support),
    ].map((content) => element("td", {}, content));
    const onclick = () => this.select(support);
    const onkeydown = ({ key }) => key === "Enter" && onclick();
    return element("tr", { tabIndex: 0, onclick, onkeydown }, cells);
  }

  mark(selected) {
    this.rows.get(this.selected)?.removeAttribute("aria-current");
    this.rows.get(selected)?.setAttribute("aria-current", "true");
    this.selected = selected;
  }
}
