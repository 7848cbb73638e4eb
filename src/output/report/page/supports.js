// The supports in the 3D view. They are batched in the order in which they are cut loose, so at any
// moment those gone, those loose and those standing are each a run.
import { Box3, Group } from "three";
import { Batch, Run } from "./batch.js";
import { CUT_LOOSE, STAYS, roundColour, supportColour } from "./colours.js";
import { setOpacity, surface } from "./materials.js";
import { countWhile } from "./timeline.js";

const GHOST = 0.1;
const MOST_BLOCKERS = 32;
const NO_SHAPE = { vertices: [], detail: [], draft: [], box: new Box3() }; // stock.js draws the milled

export class Supports extends Group {
  constructor(plan) {
    super();
    this.plan = plan;
    const bands = plan.rounds.map((round) => [round.supports, roundColour(plan, round.index)]);
    for (const [role, colour] of Object.entries(STAYS)) {
      bands.push([plan.left.filter((support) => support.diagnosis.role === role), colour]);
    }
    this.order = bands.flatMap(([supports]) => supports);
    this.places = new Map(this.order.map((support, place) => [support, place]));
    this.batch = new Batch(this.order.map((support) => (support.cubes ? NO_SHAPE : support.shape)));

    let end = 0;
    this.bands = bands.map(([supports, colour]) => {
      const first = end;
      end += supports.length;
      return { first, end, run: this.addRun(surface(colour)) };
    });
    this.loose = this.addRun(surface(CUT_LOOSE));
    this.picked = [];

    // The selected support, or else those at fault, shine through whatever hides them.
    this.glow = this.addRun(surface(STAYS.root, { depthTest: false, transparent: true }));
    this.glow.renderOrder = 3;
  }

  addRun(material) {
    const run = new Run(this.batch, material);
    this.add(run);
    return run;
  }

  update({ round, time, selected }) {
    const current = this.plan.rounds[round];
    const { first } = this.bands[round];
    const cut = current ? countWhile(current.supports, (support) => support.looseAt < time) : 0;
    const opacity = selected ? GHOST : 1;
    for (const band of this.bands) band.run.show(Math.max(band.first, first + cut), band.end);
    // Once the tool is parked, each piece of the round is drawn on its way out instead.
    this.loose.show(first, time > current?.parkedAt ? first : first + cut);
    for (const { run } of this.bands) setOpacity(run.material, opacity);
    setOpacity(this.loose.material, opacity);

    const roots = this.bands[this.plan.rounds.length];
    const place = this.places.get(selected);
    this.glow.show(place ?? roots.first, selected ? place + 1 : roots.end);
    this.glow.material.opacity = selected ? 0.6 : 0.35;
    this.glow.material.color.set(selected ? supportColour(this.plan, selected) : STAYS.root);
    this.pickOut(selected);
  }

  /** A run of one support that is free to move. */
  piece(support, material) {
    const run = new Run(this.batch, material);
    run.show(this.places.get(support), this.places.get(support) + 1);
    return run;
  }

  /** Draws the selected support, and those in its way, solid among the ghosts. */
  pickOut(selected) {
    const chosen = selected ? [selected, ...selected.blockers.slice(0, MOST_BLOCKERS)] : [];
    for (const run of this.picked) run.show(0, 0);
    chosen.forEach((support, i) => {
      const run = (this.picked[i] ??= this.addRun(surface(CUT_LOOSE)));
      run.material.color.set(i === 0 ? supportColour(this.plan, support) : "#aeb8c6");
      run.show(this.places.get(support), this.places.get(support) + 1);
    });
  }

  /** The nearest standing support along a ray, if any. */
  under(raycaster) {
    const runs = [this.loose, ...this.bands.map((band) => band.run)].filter((run) => run.visible);
    const [hit] = raycaster.intersectObjects(runs);
    return hit && this.order[hit.object.shapeAt(hit)];
  }
}
