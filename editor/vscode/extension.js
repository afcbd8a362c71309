"use strict";
const { spawn } = require("node:child_process");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;
/** @type {{file: string, process: import("node:child_process").ChildProcess, address?: string} | undefined} */
let page;

function program() {
  const settings = vscode.workspace.getConfiguration("portico");
  /** @type {string[]} */
  const folders = settings.get("allowRead", []);
  return { command: settings.get("path", "portico"), flags: folders.map((folder) => `--allow-read=${folder}`) };
}

/** @param {unknown} error */
function cannotStart(error) {
  vscode.window.showErrorMessage(`Portico did not start: ${error}. Put the program on the PATH, or name it in the setting portico.path.`);
}

function startServer() {
  const { command, flags } = program();
  client = new LanguageClient("portico", "Portico", { command, args: ["lsp", ...flags] }, {
    documentSelector: [{ language: "portico", scheme: "file" }, { language: "portico", scheme: "untitled" }],
    synchronize: { fileEvents: vscode.workspace.createFileSystemWatcher("**/*") },
  });
  client.start().catch(cannotStart);
}

function stopLivePage() {
  page?.process.kill();
  page = undefined;
}

/** @param {string} address */
async function browse(address) {
  await vscode.env.openExternal(vscode.Uri.parse(address));
}

async function openLivePage() {
  const script = vscode.window.activeTextEditor?.document;
  if (!vscode.workspace.isTrusted || script?.languageId !== "portico" || script.uri.scheme !== "file") {
    vscode.window.showErrorMessage("The live page needs a saved Portico script, in a trusted workspace.");
    return;
  }
  await script.save();
  if (page?.file === script.fileName) {
    return page.address && browse(page.address);
  }
  stopLivePage();
  const { command, flags } = program();
  const language = vscode.env.language.startsWith("es") ? "es" : "en";
  // With --json a script's own text goes to standard output, so it cannot pass for the address.
  const args = ["watch", "--serve", "--json", `--lang=${language}`, ...flags, "--", script.fileName];
  const process = spawn(command, args, { stdio: ["ignore", "ignore", "pipe"] });
  /** @type {NonNullable<typeof page>} */
  const started = { file: script.fileName, process };
  page = started;
  let said = "";
  process.stderr.setEncoding("utf8").on("data", (text) => {
    said = (said + text).slice(-2000);
    const address = said.match(/(http:\/\/(?:127\.0\.0\.1|localhost):\d+\S*)\s/)?.[1];
    if (address && !started.address) {
      started.address = address;
      browse(address);
    }
  });
  process.on("error", cannotStart);
  process.on("close", (code) => {
    if (page === started) {
      page = undefined;
      if (code && code > 0) vscode.window.showErrorMessage(`The live page stopped. ${said}`);
    }
  });
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand("portico.openLivePage", openLivePage),
    vscode.commands.registerCommand("portico.stopLivePage", stopLivePage),
    vscode.workspace.onDidGrantWorkspaceTrust(startServer),
  );
  if (vscode.workspace.isTrusted) startServer();
};

exports.deactivate = () => {
  stopLivePage();
  return client?.isRunning() ? client.stop() : undefined;
};
