/** @import {Vector} from "./types.js" */
import { add, dot, mix } from "./vector.js";

/** A parallel projection, which keeps lengths comparable. Screen positions are in CSS pixels from the middle, with Y down. */
export class Camera {
  target = [0, 0, 0];
  pixelsPerMeter = 1;
  right = [1, 0, 0];
  up = [0, 0, 1];
  toward = [0, -1, 0];
  yaw = 0;
  pitch = 0;

  /** @param {number} yaw @param {number} pitch */
  constructor(yaw, pitch) {
    this.turn(yaw, pitch);
  }

  /** @param {number} yaw @param {number} pitch */
  turn(yaw, pitch) {
    this.yaw += yaw;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + pitch));
    const x = Math.cos(this.yaw), y = Math.sin(this.yaw), level = Math.cos(this.pitch), rise = Math.sin(this.pitch);
    this.right = [x, y, 0];
    this.up = [-y * rise, x * rise, level];
    this.toward = [y * level, -x * level, rise];
  }

  /** Returns the screen position, and then the distance toward the viewer. @param {Vector} point */
  project(point) {
    const from = add(point, this.target, -1);
    return [dot(from, this.right) * this.pixelsPerMeter, -dot(from, this.up) * this.pixelsPerMeter, dot(from, this.toward)];
  }

  /** @param {number} x @param {number} y */
  pan(x, y) {
    this.target = add(add(this.target, this.right, -x / this.pixelsPerMeter), this.up, y / this.pixelsPerMeter);
  }

  /** Zooms about a screen position. @param {number} factor @param {number} x @param {number} y */
  zoom(factor, x, y) {
    this.pan(-x, -y);
    this.pixelsPerMeter = Math.max(0.01, Math.min(1e4, this.pixelsPerMeter * factor));
    this.pan(x, y);
  }

  /** Shows the whole of a box. @param {Vector} low @param {Vector} high @param {number} width @param {number} height */
  fit(low, high, width, height) {
    const size = add(high, low, -1);
    const across = (/** @type {Vector} */ direction) => Math.max(dot(size, direction.map(Math.abs)), 0.1);
    this.target = mix(low, high, 0.5);
    this.pixelsPerMeter = Math.max(0.01, 0.72 * Math.min(width / across(this.right), height / across(this.up)));
  }
}
