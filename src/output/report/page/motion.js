// The tool in the 3D view, the track of its tip, and a mark at each cut made.
import {
  BufferGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Points,
  PointsMaterial,
} from "three";
import { Batch, Run } from "./batch.js";
import { setOpacity, toolSurface } from "./materials.js";
import { countWhile } from "./timeline.js";

/** One segment for each key of the round, so that the keys passed are a draw range. */
function track(round, color, opacity) {
  const points = round.keys.flatMap((key, i) => {
    const before = round.keys[i - 1];
    return [(before?.move === key.move ? before : key).pose.tip, key.pose.tip];
  });
  const material = setOpacity(new LineBasicMaterial({ color }), opacity);
  return new LineSegments(new BufferGeometry().setFromPoints(points), material);
}

/** The marks show progress on a support that takes many cuts. The tip ends inside it, out of sight. */
function marks(round) {
  const tips = round.cuts.map((cut) => cut.path.at(-1).tip);
  const style = { color: "#ffc24b", size: 4, sizeAttenuation: false, depthTest: false };
  return new Points(
    new BufferGeometry().setFromPoints(tips),
    setOpacity(new PointsMaterial(style), 0.85),
  );
}

export class Motion extends Group {
  constructor(plan) {
    super();
    this.plan = plan;
    this.tools = plan.tools.map(
      (tool) => new Run(new Batch([tool.shape]), toolSurface(tool.cutterLength)),
    );
    this.tracks = plan.rounds.map((round) => ({
      behind: track(round, "#ffc24b", 0.9),
      ahead: track(round, "#ffffff", 0.22),
      made: marks(round),
    }));
    this.add(...this.tools, ...this.tracks.flatMap(Object.values));
  }

  /** `moment` is the tool's place in the round, unless a nearest miss is on show instead. */
  update({ round, time, selected, showPath }, moment) {
    const miss = selected?.diagnosis?.miss;
    const shown = miss ?? (moment && time > 0 && { tool: moment.move.tool, pose: moment.pose });
    this.tools.forEach((tool, index) => {
      tool.visible = Boolean(shown) && shown.tool === index;
      if (!tool.visible) return;
      tool.position.copy(shown.pose.tip);
      tool.quaternion.copy(shown.pose.turn);
      tool.material.opacity = selected ? 0.85 : 1;
    });
    this.tracks.forEach(({ behind, ahead, made }, index) => {
      const visible = Boolean(moment) && showPath && index === round && time > 0 && !selected;
      behind.visible = ahead.visible = made.visible = visible;
      if (!visible) return;
      behind.geometry.setDrawRange(0, 2 * moment.passed);
      made.geometry.setDrawRange(
        0,
        countWhile(this.plan.rounds[round].cuts, (cut) => cut.end <= time),
      );
    });
  }
}
