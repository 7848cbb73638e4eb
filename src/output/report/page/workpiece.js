// What never moves: the see-through part, the plate, the fixtures and the raft.
import { EdgesGeometry, Group, LineBasicMaterial, LineSegments } from "three";
import { Batch, Run } from "./batch.js";
import { setOpacity, surface } from "./materials.js";

const MOST_OUTLINED = 40000; // triangles: finding the edges of more would hold up the page
const CREASE_DEGREES = 28;

export class Workpiece extends Group {
  constructor({ part, plate, fixtures, raft }) {
    super();
    this.part = this.addShape(part, "#b4c4dc", 0.45);
    this.part.renderOrder = 2;
    setOpacity(this.addShape(plate, "#566174", 0.16).material, 0.4);
    setOpacity(this.addShape(fixtures, "#b79a72", 0.4).material, 0.5);
    this.addShape(raft, "#454d5c", 0);
  }

  addShape(shape, color, outlineOpacity) {
    // Pushed back in depth, so that outlines and flush supports win over the surface.
    const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    const run = new Run(new Batch([shape]), surface(color, offset));
    const triangles = shape.detail.length / 3;
    if (triangles === 0) return run;
    if (outlineOpacity && triangles <= MOST_OUTLINED) {
      const material = setOpacity(new LineBasicMaterial({ color: "#dbe4f0" }), outlineOpacity);
      this.add(new LineSegments(new EdgesGeometry(run.geometry, CREASE_DEGREES), material));
    }
    this.add(run);
    return run;
  }

  update({ opacity }) {
    setOpacity(this.part.material, opacity);
  }
}
