import { DoubleSide, MeshPhongMaterial } from "three";

/** Flat shading needs no normals, and two sides forgive sheets and any winding. */
export const surface = (color, more = {}) =>
  new MeshPhongMaterial({
    color,
    flatShading: true,
    side: DoubleSide,
    specular: 0x161616,
    shininess: 24,
    ...more,
  });

export function setOpacity(material, opacity) {
  Object.assign(material, { opacity, transparent: opacity < 1, depthWrite: opacity === 1 });
  return material;
}

/** Steel, but gold within the cutter's length of the tip. */
export function toolSurface(cutterLength) {
  const material = surface("#9aa5b5", { specular: 0x303030, transparent: true });
  material.onBeforeCompile = (shader) => {
    shader.uniforms.cutterLength = { value: cutterLength };
    shader.vertexShader = `varying vec3 fromTip;\n${shader.vertexShader}`.replace(
      "#include <begin_vertex>",
      "$&\nfromTip = position;",
    );
    shader.fragmentShader =
      `uniform float cutterLength;\nvarying vec3 fromTip;\n${shader.fragmentShader}`.replace(
        "#include <color_fragment>",
        "$&\nif (length(fromTip) < cutterLength) diffuseColor = vec4(1.0, 0.76, 0.2, 1.0);",
      );
  };
  return material;
}
