/** @import {Vector} from "./types.js" */

export const ZERO = [0, 0, 0];
export const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** Returns a + k·b. @type {(a: Vector, b: Vector, k?: number) => Vector} */
export const add = (a, b, k = 1) => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];

/** @type {(a: Vector, b: Vector, share: number) => Vector} */
export const mix = (a, b, share) => add(a, add(b, a, -1), share);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const length = a => Math.sqrt(dot(a, a));

/** @type {(a: Vector) => Vector} */
export const unit = a => add(ZERO, a, 1 / (length(a) || 1));

/** @type {<T>(items: T[], size: (item: T) => number) => number} */
export const largest = (items, size) => items.reduce((most, item) => Math.max(most, size(item)), 0);

/** Twice the signed area of a triangle in the plane. @type {(a: number[], b: number[], c: number[]) => number} */
const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** @type {(point: number[], polygon: number[][]) => boolean} */
export function isInside(point, polygon) {
  let inside = false;
  polygon.forEach((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    if (a[1] > point[1] !== b[1] > point[1] && turn(a, b, point) > 0 === b[1] > a[1]) inside = !inside;
  });
  return inside;
}

/** Cuts a simple polygon into triangles, ear by ear, and returns their corners. @type {(polygon: number[][]) => number[]} */
export function triangulate(polygon) {
  const sense = Math.sign(polygon.reduce((sum, p, i) => sum + turn(polygon[0], p, polygon[(i + 1) % polygon.length]), 0));
  const left = polygon.map((_, i) => i), corners = [];
  /** @type {(k: number) => number[]} */
  const around = k => [k, k + 1, k + 2].map(i => left[i % left.length]);
  while (left.length > 2) {
    const ear = Math.max(0, left.findIndex((_, k) => {
      const [a, b, c] = around(k).map(i => polygon[i]);
      const covers = (/** @type {number[]} */ p) => Math.min(sense * turn(a, b, p), sense * turn(b, c, p), sense * turn(c, a, p)) >= 0;
      return sense * turn(a, b, c) >= 0 && !left.some(i => !around(k).includes(i) && covers(polygon[i]));
    }));
    corners.push(...around(ear));
    left.splice((ear + 1) % left.length, 1);
  }
  return corners;
}
