// Finds and runs the official language server.
import type { ChildProcess, StdioOptions } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import spawn from "cross-spawn";
import * as lsp from "vscode-languageserver/node";
import which from "which";
import { ANALYSIS_PACKAGE } from "../rescript/installation/borrowed-analysis.ts";
import { commandIn } from "../rescript/installation/commands.ts";
import { findPackage } from "../rescript/project/config.ts";

const COMMAND = "rescript-language-server";

/** The program and first arguments of `given`, or else of the project's server or the one on the PATH. */
export function findServer(given: string | undefined, folders: string[]): string[] | undefined {
  const installed = folders.map((one) => findPackage(ANALYSIS_PACKAGE, one)).find(Boolean);
  if (given === undefined && installed) return commandIn(installed, COMMAND);
  if (given && /\.[cm]?js$/.test(given))
    return fs.existsSync(given) ? [process.execPath, path.resolve(given)] : undefined;
  const program = which.sync(given ?? COMMAND, { nothrow: true });
  return program ? [path.resolve(program)] : undefined;
}

export const missingServer = (given: string | undefined): string =>
  (given === undefined
    ? `ReScript's language server was not found. Install it with \`npm add -D ${ANALYSIS_PACKAGE}\`, or name it after \`--proxy\``
    : `ReScript's language server was not found at ${given}. Correct the path after \`--proxy\``) +
  ", and restart the editor's server. Until then, only operators are served.";

/** The server ends with this process, and watches for that itself in case we are killed. */
export function startServer(
  [program, ...args]: string[],
  stdio: StdioOptions,
  cwd?: string,
): ChildProcess {
  const child = spawn(program, [...args, "--stdio", `--clientProcessId=${process.pid}`], {
    stdio,
    cwd,
  });
  const end = (): void => void child.kill();
  process.on("exit", end);
  child.on("exit", () => process.off("exit", end));
  child.stdin!.on("error", () => {});
  return child;
}

/** A running server. Once it has ended, its answer to everything is null. */
export class Official {
  readonly connection: lsp.MessageConnection;
  isRunning = true;
  isInitialized = false;
  /** Ends it, without a call of `onEnd`. */
  readonly stop: () => void;

  /** `onOutput` gets its standard error. */
  constructor(command: string[], cwd: string, onOutput: (text: string) => void, onEnd: () => void) {
    const child = startServer(command, "pipe", cwd);
    child.stderr!.setEncoding("utf8").on("data", onOutput);
    // A write to a closed pipe would make the library throw where nobody can catch it.
    const writer = new lsp.StreamMessageWriter(child.stdin!);
    const write = writer.write.bind(writer);
    writer.write = (message) => write(message).catch(() => {});
    this.connection = lsp.createMessageConnection(
      new lsp.StreamMessageReader(child.stdout!),
      writer,
    );
    this.stop = () => {
      this.isRunning = false;
      this.connection.dispose();
      child.kill("SIGKILL");
    };
    const end = (): void => {
      if (!this.isRunning) return;
      this.stop();
      onEnd();
    };
    child.on("error", end).on("exit", end);
    this.connection.onClose(end);
  }

  async request<Answer>(method: string, params?: unknown): Promise<Answer | null> {
    try {
      if (!this.isRunning) return null;
      return await this.connection.sendRequest<Answer>(method, ...(params == null ? [] : [params]));
    } catch (error) {
      if (this.isRunning) throw error;
      return null;
    }
  }

  notify(method: string, params?: unknown): void {
    if (this.isRunning)
      void this.connection.sendNotification(method, ...(params == null ? [] : [params]));
  }
}
