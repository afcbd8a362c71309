// Draws with WebGL. Every vertex carries its displacement, so turning the view
// or animating a mode changes a few uniforms and uploads nothing.

/** @import {Camera} from "./camera.js" */
import { triangulate } from "./vector.js";

/**
 * Members of one profile. Each piece has its two ends, their displacements, its axis 2 and its color.
 * Without an outline they are lines of a fixed width on the screen.
 * @typedef {{outline: number[][], pieces: number[]}} Bars
 *
 * Each vertex of lines, solid and glass has its place, its displacement and its color with opacity.
 * @typedef {{bars: Bars[], lines: number[], solid: number[], glass: number[]}} Shapes
 */

const common = `#version 300 es
uniform vec3 target, right, up, toward, scale;
uniform float amount, thickness;
out vec4 tint;
vec4 project(vec3 p) { return vec4((p - target) * mat3(right, up, toward) * scale, 1.0); }
`;

const barShader = common + `
layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 start;
layout(location = 3) in vec3 end;
layout(location = 4) in vec3 startMoved;
layout(location = 5) in vec3 endMoved;
layout(location = 6) in vec3 two;
layout(location = 7) in vec3 color;
void main() {
  vec3 one = normalize(end - start);
  mat3 axes = mat3(cross(one, two), two, one);
  gl_Position = project(mix(start + amount * startMoved, end + amount * endMoved, corner.z) + axes * vec3(thickness * corner.xy, 0.0));
  tint = vec4(color * (0.62 + 0.42 * abs(dot(axes * normal, normalize(toward + 0.8 * up - 0.1 * right)))), 1.0);
}`;

const plainShader = common + `
layout(location = 0) in vec3 place;
layout(location = 1) in vec3 moved;
layout(location = 2) in vec4 color;
void main() { gl_Position = project(place + amount * moved); tint = color; }`;

const fragmentShader = `#version 300 es
precision mediump float;
in vec4 tint;
out vec4 pixel;
void main() { pixel = tint; }`;

const SQUARE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
const LINE_PIXELS = 2;

/** Returns the triangles of an outline drawn out from 0 to 1, with their normals. @param {number[][]} outline @param {boolean} capped */
function prism(outline, capped) {
  const sides = outline.flatMap((a, i) => {
    const b = outline[(i + 1) % outline.length], size = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
    return [[...a, 0], [...b, 0], [...b, 1], [...a, 0], [...b, 1], [...a, 1]].flatMap(p => [...p, (b[1] - a[1]) / size, (a[0] - b[0]) / size, 0]);
  });
  const caps = capped ? [0, 1].flatMap(end => triangulate(outline).flatMap(i => [...outline[i], end, 0, 0, 1])) : [];
  return [...sides, ...caps];
}

/** Returns the members' center lines. @param {Bars[]} bars */
function centerLines(bars) {
  const lines = [];
  for (const { pieces } of bars) {
    for (let i = 0; i < pieces.length; i += 18) {
      for (const end of [i, i + 3]) lines.push(...pieces.slice(end, end + 3), ...pieces.slice(end + 6, end + 9), ...pieces.slice(i + 15, i + 18), 1);
    }
  }
  return lines;
}

export class Painter {
  /** The last batch is the sketch. @type {{program: WebGLProgram, array: WebGLVertexArrayObject, thin: boolean, draw: () => void}[]} */
  batches = [];
  /** @type {WebGLBuffer[]} */
  buffers = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.barProgram = this.link(barShader);
    this.plainProgram = this.link(plainShader);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE);
    gl.clearColor(1, 1, 1, 1);
  }

  /** @param {string} vertexShader */
  link(vertexShader) {
    const gl = this.gl, program = gl.createProgram();
    [vertexShader, fragmentShader].forEach((source, i) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program) ?? "");
    return program;
  }

  /**
   * Feeds attributes of the given sizes, from the first location on, and returns how many records the numbers make.
   * @param {number[]} numbers @param {number} first @param {number[]} sizes @param {number} divisor
   */
  feed(numbers, first, sizes, divisor) {
    const gl = this.gl, buffer = gl.createBuffer(), stride = sizes.reduce((a, b) => a + b);
    this.buffers.push(buffer);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(numbers), gl.STATIC_DRAW);
    let offset = 0;
    sizes.forEach((size, i) => {
      gl.enableVertexAttribArray(first + i);
      gl.vertexAttribPointer(first + i, size, gl.FLOAT, false, 4 * stride, 4 * offset);
      gl.vertexAttribDivisor(first + i, divisor);
      offset += size;
    });
    return numbers.length / stride;
  }

  /** @param {Shapes} shapes */
  load(shapes) {
    const gl = this.gl;
    this.buffers.splice(0).forEach(buffer => gl.deleteBuffer(buffer));
    this.batches.splice(0).forEach(batch => gl.deleteVertexArray(batch.array));
    /** @type {(program: WebGLProgram, thin: boolean, prepare: () => () => void) => void} */
    const batch = (program, thin, prepare) => {
      const array = gl.createVertexArray();
      gl.bindVertexArray(array);
      this.batches.push({ program, array, thin, draw: prepare() });
    };
    for (const { outline, pieces } of shapes.bars.filter(bars => bars.pieces.length)) {
      const thin = outline.length === 0;
      batch(this.barProgram, thin, () => {
        const corners = this.feed(prism(thin ? SQUARE : outline, !thin), 0, [3, 3], 0), count = this.feed(pieces, 2, [3, 3, 3, 3, 3, 3], 1);
        return () => gl.drawArraysInstanced(gl.TRIANGLES, 0, corners, count);
      });
    }
    const members = centerLines(shapes.bars), sketch = members.length ? members : [...shapes.lines];
    for (const vertices of [...[shapes.solid, shapes.glass, shapes.lines].filter(list => list.length), sketch]) {
      const isLines = vertices === shapes.lines || vertices === sketch, isGlass = vertices === shapes.glass;
      batch(this.plainProgram, false, () => {
        const count = this.feed(vertices, 0, [3, 3, 4], 0);
        return () => {
          if (isGlass) gl.enable(gl.BLEND);
          if (!isLines) gl.enable(gl.POLYGON_OFFSET_FILL); // so that lines on a face show
          gl.polygonOffset(1, 1);
          gl.depthMask(!isGlass);
          gl.drawArrays(isLines ? gl.LINES : gl.TRIANGLES, 0, count);
          gl.depthMask(true);
          gl.disable(gl.BLEND);
          gl.disable(gl.POLYGON_OFFSET_FILL);
        };
      });
    }
  }

  /**
   * @param {Camera} camera @param {number} amount the factor on displacements
   * @param {number} depth how far anything can be from the camera's target @param {number} width @param {number} height
   * @param {boolean} sketched draws only the members' center lines
   */
  paint(camera, amount, depth, width, height, sketched) {
    const gl = this.gl;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const { target, right, up, toward, pixelsPerMeter } = camera;
    const vectors = Object.entries({ target, right, up, toward, scale: [2 * pixelsPerMeter / width, 2 * pixelsPerMeter / height, -1 / depth] });
    for (const { program, array, thin, draw } of sketched ? this.batches.slice(-1) : this.batches.slice(0, -1)) {
      gl.useProgram(program);
      for (const [name, vector] of vectors) gl.uniform3fv(gl.getUniformLocation(program, name), vector);
      gl.uniform1f(gl.getUniformLocation(program, "amount"), amount);
      gl.uniform1f(gl.getUniformLocation(program, "thickness"), thin ? Math.min(LINE_PIXELS / pixelsPerMeter, 0.3) : 1);
      gl.bindVertexArray(array);
      draw();
    }
  }
}
