// Milled supports in the 3D view, as cubes. Those that go last come first, so what is left is a count.
import { BoxBufferGeometry, Group, InstancedMesh, Matrix4 } from "three";
import { supportColour } from "./colours.js";
import { setOpacity, surface } from "./materials.js";
import { countWhile } from "./timeline.js";

function cubesOf(plan, support) {
  const { centres, strokes } = support.cubes;
  const order = [...strokes.keys()].sort((a, b) => strokes[b] - strokes[a]);
  const side = support.cubeSide;
  const geometry = new BoxBufferGeometry(side, side, side);
  const mesh = new InstancedMesh(geometry, surface(supportColour(plan, support)), order.length);
  const place = new Matrix4();
  order.forEach((cube, i) =>
    mesh.setMatrixAt(i, place.makeTranslation(...centres.subarray(3 * cube, 3 * cube + 3))),
  );
  // A support that comes off leaves only stubs, which are drawn more finely.
  const last = plan.rounds[support.round + 1]?.strokesBefore ?? plan.strokes;
  const ends = order.map((cube) =>
    support.diagnosis ? strokes[cube] : Math.min(strokes[cube], last - 1),
  );
  return Object.assign(mesh, { support, ends, frustumCulled: false });
}

export class Stock extends Group {
  constructor(plan) {
    super();
    this.plan = plan;
    for (const support of plan.supports) if (support.cubes) this.add(cubesOf(plan, support));
  }

  update({ round, selected }, moment) {
    const current = this.plan.rounds[round];
    const after = this.plan.rounds[round + 1]?.strokesBefore ?? this.plan.strokes;
    const done = moment
      ? (current.keys[moment.passed - 1]?.strokes ?? current.strokesBefore)
      : after;
    for (const mesh of this.children) {
      mesh.count = countWhile(mesh.ends, (stroke) => stroke >= done);
      setOpacity(mesh.material, selected && selected !== mesh.support ? 0.1 : 1);
    }
  }
}
