// How a shell talks to the helper without starting any program; sh/common.sh is the other side.
//
// A stand-in claims a numbered slot by creating its `request` file. It sends "<verb> <slot>" to the
// shared `requests` pipe, and reads one word from the slot's `reply` pipe. Only the helper holds
// that pipe open for writing, so if it dies the read ends. If it hangs, sh/watchdog.sh replies.
//
// A temporary-file cleaner may delete any of this. Ordinary files are made anew for each request, and
// without the pipes each stand-in starts Node instead.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import type { Readable } from "node:stream";
import { unlessFailing } from "../../system/failure.ts";
import { discard, isRunning, writeAnew } from "../../system/leftovers.ts";
import { realPath } from "../../system/real-path.ts";
import { isDiskFull, removeFolder } from "../../system/scratch.ts";
import { shellQuote } from "../../text/shell.ts";
import type { AnsweredProgram } from "../answer.ts";
import type { Conversation, Incoming, Order } from "../conversation.ts";
import { loadAnswers } from "./load-answers.ts";
import watchdogScript from "../sh/watchdog.sh";

const READ_AND_WRITE = fs.constants.O_RDWR | fs.constants.O_NONBLOCK;

/** A short build ends before its watchdog would send the first ping, and so does without one. */
const WATCHDOG_DELAY = 1000;

/** A helper that `isLasting` outlives one build, and serves the editor too. */
export function listenOnPosix(folder: string, isLasting: boolean, beforeCall: () => void): void {
  if (isLasting) {
    listen(folder, beforeCall);
    return startWatchdog(folder);
  }
  // Making the pipes takes a while, so ReScript starts first. A stand-in waits while this file exists.
  const starting = path.join(folder, "starting");
  fs.writeFileSync(starting, "");
  setImmediate(() => {
    try {
      listen(folder, beforeCall);
      discard(starting);
      setTimeout(startWatchdog, WATCHDOG_DELAY, folder).unref();
    } catch {
      // A full disk may have left some of the pipes, on which a stand-in would wait for ever.
      removeFolder(folder);
    }
  });
}

function listen(folder: string, beforeCall: () => void): void {
  const at = (name: string): string => path.join(folder, name);
  const count = Math.min(os.availableParallelism() + 4, 128);
  const prefixes = Array.from({ length: count }, (_, index) => at(String(index)));
  const pipes = [at("requests"), ...prefixes.map((prefix) => `${prefix}.reply`)];
  spawnSync("mkfifo", pipes, { stdio: "ignore" });
  const requests = fs.openSync(at("requests"), READ_AND_WRITE);
  const slots = prefixes.map((prefix) => new Slot(prefix));
  readLines(requests, at("requests"), ([verb, slot, status]) => {
    if (verb === "call") beforeCall();
    if (verb !== "ping") return slots[Number(slot)]?.hear(verb, Number(status));
    for (const name of ["pinged", "silent"]) discard(at(name));
    for (const each of slots) each.freeIfAbandoned();
  });
}

/** Opening a pipe to write fails if nobody has it open to read, as after a helper was killed. */
export function isListening(folder: string): boolean {
  const flags = fs.constants.O_WRONLY | fs.constants.O_NONBLOCK;
  const descriptor = unlessFailing(() => fs.openSync(path.join(folder, "requests"), flags));
  if (descriptor !== undefined) fs.closeSync(descriptor);
  return descriptor !== undefined;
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
    // Bun accepts a socket on a named pipe, but never reads from it, so `cat` relays the text.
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
        // A file was deleted while it was being read. No caller waits on that, so carry on.
      }
    }
  });
}

class Slot {
  private readonly reply: number;
  private conversation: Conversation | undefined;
  /** The caller's process id, if that process was not running at the last ping. */
  private missing: string | undefined;

  constructor(private readonly prefix: string) {
    this.reply = fs.openSync(this.at("reply"), READ_AND_WRITE);
  }

  hear(verb: string, status: number): void {
    if (verb === "free") return this.free();
    try {
      if (verb === "ran") this.report(status);
      else this.begin();
    } catch {
      // The caller waits for a reply even if its files or this package have been deleted.
      this.say("alone");
    }
  }

  /**
   * Frees the slot of a stand-in that was killed. It waits for a second ping, because a stand-in
   * that ended normally may still have a "free" in the pipe, which would end the slot's next request.
   */
  freeIfAbandoned(): void {
    // On a full disk, a request stays empty.
    const caller = fs.existsSync(this.at("request")) ? this.readFields()[0] : undefined;
    const wasMissing = this.missing;
    this.missing = caller && isRunning(Number(caller)) ? undefined : caller;
    if (this.missing === undefined || this.missing !== wasMissing) return;
    // The program that the killed stand-in started may still be writing to these.
    for (const name of ["out", "err"]) discard(this.at(name));
    this.free();
  }

  private begin(): void {
    const [, name, real, cwd, checks, status, stderr, ...args] = this.readFields();
    const request: Incoming = {
      name: name as AnsweredProgram,
      real,
      cwd: realPath(cwd),
      checksUnsaved: checks === "true",
      outcome: status === "" ? undefined : { status: Number(status), stdout: "", stderr },
      args: args.slice(0, -1),
    };
    this.conversation = new (loadAnswers().Conversation)((order) => this.send(order, request));
    void this.conversation.lead(() => request);
  }

  private report(status: number): void {
    const [stdout, stderr] = ["out", "err"].map((name) => fs.readFileSync(this.at(name), "utf8"));
    // Delete them, since some file systems are very slow to empty and rewrite a file.
    for (const name of ["out", "err"]) discard(this.at(name));
    // A full disk may have cut the output short. The stand-in's own Node uses pipes, not files.
    if ((status !== 0 && stderr === "") || isDiskFull(this.at("request"))) this.say("alone");
    else this.conversation!.report({ status, stdout, stderr });
  }

  /** Sends one word. For "step", a file holds a function of sh/common.sh and its arguments. */
  private send(order: Order, request: Incoming): void {
    if (order.kind === "alone") return this.say("alone");
    if (order.kind === "run" && order.isReviewed) return this.say("reviewed");
    if (order.kind === "pass" && order.args === request.args) return this.say("plain");
    const words =
      order.kind === "exit"
        ? ["finish", String(order.outcome.status), order.outcome.stdout, order.outcome.stderr]
        : [order.kind, ...order.args];
    writeAnew(this.at("step"), `set -- ${words.map(shellQuote).join(" ")}\n`);
    this.say("step");
  }

  private say(word: string): void {
    fs.writeSync(this.reply, `${word}\n`);
  }

  private free(): void {
    this.conversation?.end();
    this.conversation = this.missing = undefined;
    try {
      fs.readSync(this.reply, Buffer.allocUnsafe(4096));
    } catch {
      // No reply was left unread, as is usual.
    }
    discard(this.at("request"));
  }

  private at(name: string): string {
    return `${this.prefix}.${name}`;
  }

  private readFields(): string[] {
    return fs.readFileSync(this.at("request"), "utf8").split("\0");
  }
}
