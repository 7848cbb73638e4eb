// Many shapes in one set of buffers, so that any run of them is drawn by a single call.
import { BufferAttribute, BufferGeometry, Mesh, Sphere, Box3 } from "three";
import { countWhile } from "./timeline.js";

function joinCorners(shapes, level) {
  const starts = [0];
  for (const shape of shapes) starts.push(starts.at(-1) + shape[level].length);
  const corners = new Uint32Array(starts.at(-1));
  let base = 0;
  shapes.forEach((shape, i) => {
    corners.set(
      shape[level].map((corner) => corner + base),
      starts[i],
    );
    base += shape.vertices.length / 3;
  });
  return { starts, index: new BufferAttribute(corners, 1) };
}

export class Batch {
  constructor(shapes) {
    const vertices = new Float32Array(shapes.reduce((sum, one) => sum + one.vertices.length, 0));
    const box = new Box3();
    let at = 0;
    for (const shape of shapes) {
      vertices.set(shape.vertices, at);
      at += shape.vertices.length;
      box.union(shape.box);
    }
    this.count = shapes.length;
    this.position = new BufferAttribute(vertices, 3);
    this.sphere = box.getBoundingSphere(new Sphere());
    this.levels = { detail: joinCorners(shapes, "detail"), draft: joinCorners(shapes, "draft") };
  }
}

/** A mesh that draws the shapes of a batch from `first` up to `end`. */
export class Run extends Mesh {
  constructor(batch, material) {
    super(new BufferGeometry().setAttribute("position", batch.position), material);
    this.geometry.boundingSphere = batch.sphere;
    this.batch = batch;
    this.show(0, batch.count);
  }

  show(first, end) {
    Object.assign(this, { first, end, visible: first < end });
    this.useLevel("detail");
  }

  useLevel(level) {
    const { starts, index } = this.batch.levels[level];
    this.starts = starts;
    this.geometry.setIndex(index);
    this.geometry.setDrawRange(starts[this.first], starts[this.end] - starts[this.first]);
  }

  /** The place in the batch of the shape that a ray's hit belongs to. */
  shapeAt(hit) {
    return countWhile(this.starts, (start) => start <= 3 * hit.faceIndex) - 1;
  }
}
