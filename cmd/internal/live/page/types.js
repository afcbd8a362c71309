// What the server answers. Lengths are in meters, with Z up.

/**
 * @typedef {number[]} Vector
 * @typedef {{run: string, errors: string, language: string}} Status
 * @typedef {{title: string, verdict: string, tone: string, html: string, scenes: string[]}} Results
 *
 * @typedef {{name: string, joints: number[], up: Vector, profile: number, post: boolean}} Member
 * @typedef {{name: string, corners: Vector[], joints: number[], wall: boolean}} Face
 * @typedef {{name: string, axis: number, at: number}} Cut
 * @typedef {{ratio: number | null, failed: boolean, unchecked: boolean}} Grade
 * @typedef {{name: string, unit: string, toward: number[]}} Force
 * @typedef {{label: string, remark: string, oscillates: boolean, steps: string[], marks: string[], forces: Force[]}} State
 *
 * @typedef {object} Geometry
 * @property {Vector[]} joints
 * @property {{name: string, outline: number[][]}[]} profiles
 * @property {Member[]} members
 * @property {Face[]} faces
 * @property {{joint: number, fixed: boolean}[]} supports
 * @property {Cut[]} cuts
 * @property {string[]} loads
 * @property {[string, Grade][]} grades
 * @property {State[]} states
 *
 * @typedef {{from: Vector, to: Vector, start: Vector, end: Vector, unit: string, turns: boolean}} Arrow
 * @typedef {{member: number, fraction: number, level: number}} Mark
 * @typedef {{joints: Vector[], members: Vector[][], marks: Mark[], unit?: {name: string, size: number}}} Motion
 * @typedef {number[][][]} Diagram for each member and station: the fraction of its length, and the least and greatest value
 * @typedef {{section: string, place: string, source: string, forces: string, checks: string}} Details
 */
export {};
