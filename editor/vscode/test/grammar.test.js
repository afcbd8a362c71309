"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const loaded = oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() =>
  new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require("../syntaxes/portico.tmLanguage.json"),
  }).loadGrammar("source.portico"));

async function tokenize(text) {
  const grammar = await loaded;
  const tokens = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const read = grammar.tokenizeLine(line, stack);
    tokens.push(...read.tokens.map((t) => [line.slice(t.startIndex, t.endIndex), t.scopes.at(-1).replace(".portico", "")]));
    stack = read.ruleStack;
  }
  return { tokens, depth: stack.depth };
}

for (const [text, scopes] of Object.entries({
  "let φ_p = 280 kgf/cm² / h": { let: "storage.type", φ_p: "variable.other.constant", 280: "constant.numeric", "kgf/cm²": "keyword.other.unit", h: "variable.other" },
  "show 2 in and 3 or x1": { show: "keyword.control", in: "keyword.other.unit", or: "keyword.operator.word", x1: "variable.other" },
  "for i in 1..4 {": { in: "keyword.control", "..": "keyword.operator", 4: "constant.numeric" },
  "section Beam = rect(material: año)": { section: "storage.type", Beam: "entity.name.type", rect: "entity.name.function", material: "variable.parameter" },
  "  code: 1, check: 2": { code: "variable.parameter", check: "variable.parameter" },
  'note "4#6 {{ {T as s}" # why': { "4#6 ": "string.quoted.double", "{{": "constant.character.escape", s: "keyword.other.unit", "# why": "comment.line.number-sign" },
  'note """\nlet\n"""': { let: "string.quoted.triple" },
  'let a = "open\nshow b': { show: "keyword.control" },
  "## Shear. [NEC 6.3]": { " Shear. ": "comment.line.documentation", "[NEC 6.3]": "constant.other.clause" },
  'import "lib.portico" as lib': { import: "keyword.control.import", lib: "entity.name.namespace" },
  "fn f(x: Length) -> Force = none": { f: "entity.name.function", Force: "support.type", none: "constant.language" },
})) {
  test(text, async () => {
    const found = new Map((await tokenize(text)).tokens);
    assert.deepEqual(Object.fromEntries(Object.keys(scopes).map((word) => [word, found.get(word)])), scopes);
  });
}

test("no example leaves a string open", async () => {
  const folder = path.join(__dirname, "../../../examples");
  const files = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".portico"));
  assert.ok(files.length > 0);
  for (const name of files) {
    assert.equal((await tokenize(fs.readFileSync(path.join(folder, name), "utf8"))).depth, 1, name);
  }
});
