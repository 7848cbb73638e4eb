// Loose pieces in the 3D view: those of a round on their ways out, and trapped ones where they jam.
import { Group } from "three";
import { CUT_LOOSE } from "./colours.js";
import { setOpacity, surface } from "./materials.js";
import { exitProgress, poseAlong } from "./timeline.js";

const JAMMED = "#ffc24b";
const MOST_JAMS = 24;

/** Moves a piece as the frame that it carries moves from `start` to `pose`. */
function carry(piece, start, pose) {
  piece.quaternion.copy(pose.turn).multiply(start.turn.clone().conjugate());
  piece.position.copy(start.tip).negate().applyQuaternion(piece.quaternion).add(pose.tip);
}

export class Pieces extends Group {
  constructor(plan, supports) {
    super();
    Object.assign(this, { plan, supports, material: surface(CUT_LOOSE), leaving: new Map() });
    const ghost = setOpacity(surface(JAMMED, { depthTest: false }), 0.45);
    this.jams = new Map();
    for (const support of plan.left.filter(({ diagnosis }) => diagnosis.jam)) {
      const { path } = support.diagnosis.jam;
      const piece = Object.assign(supports.piece(support, ghost), { renderOrder: 4 });
      carry(piece, path[0], path.at(-1));
      this.jams.set(support, piece);
    }
  }

  update({ round, time, selected }) {
    this.remove(...this.children);
    const current = this.plan.rounds[round];
    if (time > current?.parkedAt) for (const support of current.exits) this.showExit(support, time);
    const trapped = selected
      ? [selected]
      : current
        ? []
        : [...this.jams.keys()].slice(0, MOST_JAMS);
    for (const support of trapped) if (this.jams.has(support)) this.add(this.jams.get(support));
  }

  showExit(support, time) {
    const progress = Math.max(exitProgress(support, time), 0);
    if (progress >= 1) return;
    if (!this.leaving.has(support))
      this.leaving.set(support, this.supports.piece(support, this.material));
    const piece = this.leaving.get(support);
    carry(piece, support.wayOut[0], poseAlong(support.wayOut, progress));
    this.add(piece);
  }
}
