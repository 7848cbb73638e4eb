// What the cuts leave standing, as points of its surface. Each round's come after those before it.
import { BufferAttribute, BufferGeometry, Points, PointsMaterial } from "three";
import { STUB } from "./colours.js";

export class Stubs extends Points {
  constructor(plan) {
    const lists = plan.rounds.map((round) => round.supports.map((support) => support.stubPoints));
    const points = new Float32Array(lists.flat().reduce((sum, list) => sum + list.length, 0));
    let at = 0;
    const ends = lists.map((round) => {
      for (const list of round) {
        points.set(list, at);
        at += list.length;
      }
      return at / 3;
    });
    super(
      new BufferGeometry().setAttribute("position", new BufferAttribute(points, 3)),
      new PointsMaterial({ color: STUB, size: 2.5, sizeAttenuation: false }),
    );
    Object.assign(this, { plan, ends });
  }

  update({ round, time }) {
    const finished = time > this.plan.rounds[round]?.parkedAt ? round : round - 1;
    this.geometry.setDrawRange(0, this.ends[finished] ?? 0);
  }
}
