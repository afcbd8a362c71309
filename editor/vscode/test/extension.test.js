"use strict";
// The live page's command, with a stand-in for VS Code and the real program, which PORTICO names.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");

test("the command opens the live page", { skip: !process.env.PORTICO, timeout: 60_000 }, async (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "portico-"));
  const fileName = path.join(folder, "a $b; c.portico");
  fs.writeFileSync(fileName, "show 1 m\n");
  const commands = {};
  let server, open, fail;
  const opened = new Promise((...ends) => ([open, fail] = ends));
  const standIns = {
    vscode: {
      commands: { registerCommand: (name, run) => (commands[name] = run) },
      env: { language: "es", openExternal: open },
      Uri: { parse: (address) => address },
      window: { showErrorMessage: fail, activeTextEditor: { document: { languageId: "portico", uri: { scheme: "file" }, fileName, save() {} } } },
      workspace: {
        isTrusted: true,
        getConfiguration: () => ({ get: (name, usual) => (name === "path" ? process.env.PORTICO : usual) }),
        createFileSystemWatcher() {},
        onDidGrantWorkspaceTrust() {},
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(_id, _name, options) { server = options; }
        async start() {}
        isRunning() { return false; }
      },
    },
  };
  const load = Module._load;
  t.mock.method(Module, "_load", (name, ...rest) => standIns[name] ?? load(name, ...rest));
  const extension = require("../extension.js");
  t.after(() => {
    extension.deactivate();
    fs.rmSync(folder, { recursive: true });
  });
  extension.activate({ subscriptions: [] });
  assert.deepEqual(server, { command: process.env.PORTICO, args: ["lsp"] });
  assert.deepEqual(Object.keys(commands), require("../package.json").contributes.commands.map((c) => c.command));
  await commands["portico.openLivePage"]();
  assert.equal((await fetch(await opened)).status, 200);
});
