// How a shell talks to the helper without starting any program; sh/common.sh is the other side.
//
// A stand-in claims a numbered slot by creating its `request` file. It sends "<verb> <slot>" to the
// shared `requests` pipe, and reads one word from the slot's `reply` pipe. Only the helper holds
// that pipe open for writing, so if it dies the read ends. If it hangs, sh/watchdog.sh replies.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import type { Readable } from "node:stream";
import { discard, isRunning } from "../system/leftovers.ts";
import { realPath } from "../system/real-path.ts";
import type { AnsweredProgram } from "./answer.ts";
import { Conversation, type Request, type Step } from "./conversation.ts";
import watchdogScript from "./sh/watchdog.sh";

const READ_AND_WRITE = fs.constants.O_RDWR | fs.constants.O_NONBLOCK;
const TRIAL_MILLISECONDS = 1000;

export const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export async function listenOnPosix(folder: string): Promise<void> {
  const at = (name: string | number): string => path.join(folder, String(name));
  const count = Math.min(os.availableParallelism() + 4, 128);
  const slotFolders = Array.from({ length: count }, (_, index) => at(index));
  for (const slotFolder of slotFolders) fs.mkdirSync(slotFolder);
  spawnSync("mkfifo", [at("requests"), ...slotFolders.map((slot) => path.join(slot, "reply"))]);
  const slots = slotFolders.map((slotFolder) => new Slot(slotFolder));
  const requests = fs.openSync(at("requests"), READ_AND_WRITE);

  await new Promise<void>((resolve, reject) => {
    const timer = setTimeout(reject, TRIAL_MILLISECONDS);
    readLines(requests, at("requests"), ([verb, slot, status]) => {
      if (verb === "trial") return resolve(clearTimeout(timer));
      if (verb !== "ping") return slots[Number(slot)]?.hear(verb, Number(status));
      for (const each of slots) each.freeIfAbandoned();
      for (const name of ["pinged", "silent"]) discard(at(name));
    });
    fs.writeSync(requests, "trial\n");
  });

  setImmediate(startWatchdog, folder);
}

function startWatchdog(folder: string): void {
  // In a process group of its own, so that Ctrl-Z does not stop it with us.
  const args = ["-c", watchdogScript, "watchdog", folder, String(process.pid)];
  const watchdog = spawn("/bin/sh", args, { detached: true, stdio: "ignore", cwd: "/" });
  watchdog.on("error", () => {}).unref();
  process.on("exit", () => watchdog.kill());
}

function readLines(descriptor: number, pipe: string, hear: (words: string[]) => void): void {
  let stream: Readable & { unref?: () => void };
  if (process.versions.bun) {
    // Bun takes a socket on a named pipe, and never reads from it.
    const relay = spawn("cat", [pipe], { stdio: ["ignore", "pipe", "ignore"] });
    relay.on("error", () => {}).unref();
    stream = relay.stdout;
  } else stream = new net.Socket({ fd: descriptor, writable: false });
  stream.unref?.();
  let unfinished = "";
  stream.on("data", (chunk: Buffer) => {
    const lines = (unfinished + chunk.toString()).split("\n");
    unfinished = lines.pop()!;
    for (const line of lines) {
      try {
        hear(line.split(" "));
      } catch {
        // Someone has cleared the temporary folder. The stand-ins no longer find it, and manage alone.
      }
    }
  });
}

class Slot {
  private readonly folder: string;
  private readonly reply: number;
  private step: number | undefined;
  private conversation: Conversation | undefined;
  /** The caller that was no longer running at the last ping. */
  private missing: number | undefined;

  constructor(folder: string) {
    this.folder = folder;
    this.reply = fs.openSync(this.at("reply"), READ_AND_WRITE);
  }

  hear(verb: string, status: number): void {
    if (verb === "free") return this.free();
    if (verb === "ran" || verb === "said") return this.report(status, verb === "ran");
    let request: Request | undefined;
    this.conversation = new Conversation(this.folder, (step) => this.send(step, request));
    void this.conversation.lead(() => (request = this.readRequest()));
  }

  /**
   * A stand-in that was killed cannot say that it has gone. One that ended well may have its "free"
   * behind this ping, which must not free the slot's next caller, so this waits for another ping.
   */
  freeIfAbandoned(): void {
    const caller = fs.existsSync(this.at("request")) ? parseInt(this.read("request")) : NaN;
    if (Number.isNaN(caller) || isRunning(caller)) return;
    if (this.missing !== caller) return void (this.missing = caller);
    // The program that it started may still be writing to these.
    for (const name of ["out", "err"]) discard(this.at(name));
    this.free();
  }

  private report(status: number, hasOutput: boolean): void {
    try {
      const stdout = hasOutput ? this.take("out") : "";
      this.conversation!.report({ status, stdout, stderr: this.take("err") });
    } catch {
      // The caller waits for some reply, whatever has become of its files.
      this.send({ kind: "alone" }, undefined);
    }
  }

  private readRequest(): Request {
    const [, name, real, cwd, checks, status, stderr, ...args] = this.read("request").split("\0");
    return {
      name: name as AnsweredProgram,
      real,
      cwd: realPath(cwd),
      checksUnsaved: checks === "true",
      outcome: status === "" ? undefined : { status: Number(status), stdout: "", stderr },
      args: args.slice(0, -1),
    };
  }

  /** The commonest steps are one word. Any other is a function of sh/common.sh, with its arguments. */
  private send(step: Step, request: Request | undefined): void {
    let word = "step";
    if (step.kind === "alone") word = "alone";
    else if (step.kind === "exit") {
      const { status, stdout, stderr } = step.outcome;
      if (status === 0 && stdout + stderr === "") word = "done";
      else this.writeStep("finish", [String(status), stdout, stderr]);
    } else if (step.kind === "run" && step.isWatched) word = "watched";
    else if (step.kind === "pass" && step.args === request?.args) word = "plain";
    else this.writeStep(step.kind, step.args);
    fs.writeSync(this.reply, `${word}\n`);
  }

  private writeStep(name: string, args: string[]): void {
    // Some file systems flush a file that is emptied and written again, which takes far longer.
    const text = `set -- ${name} ${args.map(shellQuote).join(" ")}\n`;
    this.step ??= fs.openSync(this.at("step"), "w");
    fs.ftruncateSync(this.step, fs.writeSync(this.step, text, 0));
  }

  private free(): void {
    this.conversation?.end();
    this.conversation = undefined;
    try {
      fs.readSync(this.reply, Buffer.allocUnsafe(4096));
    } catch {
      // No reply was left unread, as is usual.
    }
    fs.unlinkSync(this.at("request"));
  }

  private at(name: string): string {
    return path.join(this.folder, name);
  }

  private take(name: string): string {
    const text = this.read(name);
    if (text !== "") fs.unlinkSync(this.at(name));
    return text;
  }

  private read(name: string): string {
    return fs.readFileSync(this.at(name), "utf8");
  }
}
