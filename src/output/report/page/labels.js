// Text pinned to points of the 3D view: the supports at fault, the nearest miss, and a jam.
import { byId, element, shortfall } from "./dom.js";

const MOST_PINS = 24;

export class Labels {
  constructor(plan, select) {
    this.select = select;
    this.roots = plan.left.filter(({ diagnosis }) => diagnosis.role === "root").slice(0, MOST_PINS);
  }

  update({ selected }) {
    if (this.labels && selected === this.selected) return;
    this.selected = selected;
    const pinned = selected ? [selected].filter((support) => support.diagnosis) : this.roots;
    this.labels = pinned.map((support) => {
      const onclick = () => this.select(support);
      const title = support.diagnosis.title;
      const node = element(
        "button",
        { className: "label pin", title, onclick },
        `${support.index}`,
      );
      return { node, point: support.position };
    });
    const miss = selected?.diagnosis?.miss;
    if (miss) {
      const text = miss.depth > 0 ? shortfall(miss) : "fits here, but no path was found";
      const point = miss.depth > 0 ? miss.point : miss.pose.tip;
      this.labels.push({ node: element("span", { className: "label miss" }, text), point });
    }
    const jam = selected?.diagnosis?.jam;
    if (jam)
      this.labels.push({
        node: element("span", { className: "label miss" }, "jams here"),
        point: jam.point,
      });
    byId("labels").replaceChildren(...this.labels.map((label) => label.node));
  }

  place(camera) {
    for (const { node, point } of this.labels) {
      const { x, y, z } = point.clone().project(camera);
      node.hidden = Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > 1;
      node.style.left = `${50 + 50 * x}%`;
      node.style.top = `${50 - 50 * y}%`;
    }
  }
}
