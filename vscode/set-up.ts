// Decides whether this workspace is ours, and gives its files our language. The official extension serves
// every file of the language `rescript`, and no setting stops it, so ours must have another.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";

export const LANGUAGE = "rescript-infix";

const PATTERNS = ["*.res", "*.resi"];
const DECLINED = "hasDeclined";

/** The command of the project's own rescript-infix, if a project in this workspace builds through a mirror. */
export async function findCommand(): Promise<string | undefined> {
  const configs = await vscode.workspace.findFiles(
    "**/{rescript,bsconfig}.json",
    "**/node_modules/**",
    100,
  );
  const projects = configs.map(({ fsPath }) => path.dirname(fsPath)).toSorted();
  const command = projects.map(commandAbove).find(Boolean);
  if (!command) return undefined;
  const options = { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } };
  return new Promise((resolve) =>
    execFile(process.execPath, [command, "lsp", "--uses-mirror", ...projects], options, (error) =>
      resolve(error ? undefined : command),
    ),
  );
}

function commandAbove(folder: string): string | undefined {
  const command = path.join(folder, "node_modules/rescript-infix/bin/rescript-infix.cjs");
  if (fs.existsSync(command)) return command;
  return path.dirname(folder) === folder ? undefined : commandAbove(path.dirname(folder));
}

const files = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration("files");

const isAssociated = (): boolean =>
  files().get<Record<string, string>>("associations")?.[PATTERNS[0]] === LANGUAGE;

async function associate(isOurs: boolean): Promise<void> {
  const others = Object.entries(
    files().inspect<object>("associations")?.workspaceValue ?? {},
  ).filter(([pattern]) => !PATTERNS.includes(pattern));
  const all = [...others, ...(isOurs ? PATTERNS.map((pattern) => [pattern, LANGUAGE]) : [])];
  await files().update(
    "associations",
    all.length > 0 ? Object.fromEntries(all) : undefined,
    vscode.ConfigurationTarget.Workspace,
  );
}

/** Brings the setting in line with `isOurs`, if the user agrees. Gives whether the files are ours to serve. */
export async function agree(
  isOurs: boolean,
  state: vscode.Memento,
  insists: boolean,
): Promise<boolean> {
  if (isAssociated() === isOurs) return isOurs;
  if (isOurs && state.get(DECLINED) && !insists) return false;
  const [question, yes, no] = isOurs
    ? [
        "This workspace builds through the mirror of rescript-infix. Serve its ReScript files through that? It sets files.associations in the workspace's settings.",
        "Yes",
        "Never here",
      ]
    : [
        "This workspace does not build through a mirror now, or rescript-infix is not installed. Give its ReScript files back to the official extension?",
        "Yes",
        "Not now",
      ];
  const choice = await vscode.window.showInformationMessage(question, yes, no);
  if (isOurs) await state.update(DECLINED, choice === no);
  if (choice === yes) await associate(isOurs);
  return isOurs && choice === yes;
}

/** Comments, brackets and closing pairs are read from the installed official extension. */
export function borrowEditingRules({
  extensionPath,
  packageJSON,
}: vscode.Extension<unknown>): vscode.Disposable {
  const file = path.join(extensionPath, packageJSON.contributes.languages[0].configuration);
  const { comments, brackets, autoClosingPairs = [] } = JSON.parse(fs.readFileSync(file, "utf8"));
  return vscode.languages.setLanguageConfiguration(LANGUAGE, {
    comments,
    brackets,
    autoClosingPairs: autoClosingPairs
      .filter(Array.isArray)
      .map(([open, close]: string[]) => ({ open, close })),
  });
}
