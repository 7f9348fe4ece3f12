// Runs `rescript-infix lsp --proxy` before the server of the installed official extension.
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { agree, borrowEditingRules, findCommand, LANGUAGE } from "./set-up.ts";

const OFFICIAL = "chenglou92.rescript-vscode";

interface BuildStatus {
  projectRootPath: string;
  status: keyof typeof STATUSES;
}

/** The first that any project has is shown. */
const STATUSES = {
  compiling: "$(loading~spin) ReScript",
  error: "$(alert) ReScript: Failed",
  warning: "$(warning) ReScript: Warnings",
  success: "$(check) ReScript: Ok",
};

let client: LanguageClient | undefined;

export function activate({ subscriptions, workspaceState }: vscode.ExtensionContext): void {
  const official = vscode.extensions.getExtension(OFFICIAL)!;
  const item = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Right);
  item.command = "workbench.actions.view.problems";

  let starts = 0;
  const start = async (insists = false): Promise<void> => {
    const turn = ++starts;
    await deactivate();
    item.hide();
    const command = await findCommand();
    if (insists && !command)
      void vscode.window.showInformationMessage(
        "No project here builds through the mirror of rescript-infix.",
      );
    const isOurs = await agree(command !== undefined, workspaceState, insists);
    // The question may have stayed open while a later start went ahead.
    if (!isOurs || turn !== starts) return;
    client = clientFor(command!, path.join(official.extensionPath, "server/out/cli.js"), item);
    await client.start();
  };

  // A project whose scripts force the mirror shows that only by its first build.
  const records = vscode.workspace.createFileSystemWatcher("**/lib/.rescript-infix/home.txt");
  const { registerCommand } = vscode.commands;
  subscriptions.push(
    item,
    records,
    records.onDidCreate(() => client ?? start()),
    borrowEditingRules(official),
    registerCommand("rescript-infix.restart", () => start(true)),
    registerCommand("rescript-infix.startBuild", () => askAboutFile("rescript/startBuild")),
    registerCommand("rescript-infix.openCompiled", () => askAboutFile("textDocument/openCompiled")),
    registerCommand("rescript-infix.createInterface", createInterface),
  );
  void start();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => {});
}

function clientFor(command: string, server: string, item: vscode.StatusBarItem): LanguageClient {
  const made = new LanguageClient(
    LANGUAGE,
    "ReScript infix",
    { module: command, args: ["lsp", "--proxy", server], transport: TransportKind.stdio },
    {
      documentSelector: [{ scheme: "file", language: LANGUAGE }],
      initializationOptions: {
        extensionConfiguration: vscode.workspace.getConfiguration("rescript.settings"),
        extensionClientCapabilities: { supportsMarkdownLinks: true },
      },
      markdown: { isTrusted: { enabledCommands: ["rescript-vscode.go_to_location"] } },
    },
  );
  const statuses = new Map<string, string>();
  made.onNotification("rescript/compilationStatus", ({ projectRootPath, status }: BuildStatus) => {
    const all = [...statuses.set(projectRootPath, status).values()];
    item.text = Object.entries(STATUSES).find(([name]) => all.includes(name))?.[1] ?? "";
    item.show();
  });
  return made;
}

/** Opens the file that the answer names, if it names one. */
async function askAboutFile(method: string): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri.toString();
  const answer = uri && (await client?.sendRequest<{ uri?: string } | null>(method, { uri }));
  if (answer && answer.uri)
    await vscode.window.showTextDocument(vscode.Uri.parse(answer.uri), {
      viewColumn: vscode.ViewColumn.Beside,
    });
}

async function createInterface(): Promise<void> {
  const isThere = fs.existsSync(`${vscode.window.activeTextEditor?.document.uri.fsPath}i`);
  const question = "This file has an interface already.";
  if (!isThere || (await vscode.window.showWarningMessage(question, { modal: true }, "Overwrite")))
    await askAboutFile("textDocument/createInterface");
}
