// The resident helper: while a build runs, this process does the stand-in's work on each file, so
// that no call has to start Node.
//
// A shell can use named pipes without starting any program. They lie in a folder that only the user
// can enter. A call claims a numbered slot by creating its `request` file, sends "<verb> <slot>" to
// the shared `requests` pipe, and reads one word from the slot's `reply` pipe. Only this process
// holds that pipe open for writing, so if it dies the read ends and the call does the work itself.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { analyse } from "../rewrite/analyse.ts";
import { scratchFolder } from "../system/scratch.ts";
import { decodeSource } from "../system/source-file.ts";
import { OPERATOR_MARK, ParseStep, repairedCompileMessages } from "./parse-step.ts";

/** `alone` sends the call down the complete route, which also reports every kind of error. */
type Reply = "plain" | "twin" | "done" | "alone";

const READ_AND_WRITE = fs.constants.O_RDWR | fs.constants.O_NONBLOCK;

/** Gives the environment that leads the stand-in here; empty where the helper cannot run. */
export function startHelper(): NodeJS.ProcessEnv {
  try {
    const folder = scratchFolder();
    const count = Math.min(os.availableParallelism() + 4, 128);
    const slotFolders = Array.from({ length: count }, (_, index) =>
      path.join(folder, String(index)),
    );
    for (const slotFolder of slotFolders) fs.mkdirSync(slotFolder);
    const requests = path.join(folder, "requests");
    spawnSync("mkfifo", [requests, ...slotFolders.map((slot) => path.join(slot, "reply"))]);
    const slots = slotFolders.map((slotFolder) => new Slot(slotFolder));
    listen(requests, (verb, index) => slots[index]?.answer(verb));
    return { RESCRIPT_INFIX_HELPER: folder, RESCRIPT_INFIX_SLOTS: String(count) };
  } catch {
    return {};
  }
}

function listen(pipe: string, handle: (verb: string, slot: number) => void): void {
  const socket = new net.Socket({ fd: fs.openSync(pipe, READ_AND_WRITE), writable: false });
  let unfinished = "";
  socket.on("data", (chunk) => {
    const lines = (unfinished + chunk.toString()).split("\n");
    unfinished = lines.pop()!;
    for (const [verb, slot] of lines.map((line) => line.split(" "))) handle(verb, Number(slot));
  });
  socket.unref();
}

class Slot {
  private readonly folder: string;
  private readonly reply: number;
  private parsing: { step: ParseStep; output: string } | undefined;

  constructor(folder: string) {
    this.folder = folder;
    this.reply = fs.openSync(path.join(folder, "reply"), READ_AND_WRITE);
  }

  answer(verb: string): void {
    let reply: Reply = "alone";
    try {
      if (verb === "free") this.free();
      else if (verb === "prepare") reply = this.prepare();
      else if (verb === "finish") reply = this.finish();
      else if (verb === "repair") reply = this.repair();
    } catch {
      // The complete route meets the same fault, and reports it where the build can see it.
    }
    if (verb !== "free") fs.writeSync(this.reply, `${reply}\n`);
  }

  private prepare(): Reply {
    const [sourcePath, output] = this.requestedPaths();
    const bytes = fs.readFileSync(sourcePath);
    if (!bytes.includes("infix")) {
      if (fs.existsSync(output + OPERATOR_MARK)) fs.unlinkSync(output + OPERATOR_MARK);
      return "plain";
    }
    const { text, fault } = decodeSource(sourcePath, bytes);
    const analysis = analyse(text);
    if (fault || analysis.problems.length > 0) return "alone";
    this.parsing = { step: new ParseStep(sourcePath, analysis, this.folder), output };
    return "twin";
  }

  private finish(): Reply {
    const { step, output } = this.parsing!;
    step.writeAst(output);
    const messages = fs.readFileSync(this.messagesFile, "utf8");
    if (messages !== "") fs.writeFileSync(this.messagesFile, step.repair(messages));
    return "done";
  }

  private repair(): Reply {
    fs.writeFileSync(this.messagesFile, repairedCompileMessages(this.requestedPaths()[0]));
    return "done";
  }

  private free(): void {
    const step = this.parsing?.step;
    this.parsing = undefined;
    for (const file of step ? [step.twinPath, step.twinAst] : []) fs.rmSync(file, { force: true });
    fs.unlinkSync(path.join(this.folder, "request"));
  }

  private get messagesFile(): string {
    return path.join(this.folder, "messages");
  }

  /** The request holds the caller's folder and then paths, each ended by a zero byte. */
  private requestedPaths(): string[] {
    const [folder, ...paths] = fs
      .readFileSync(path.join(this.folder, "request"), "utf8")
      .split("\0");
    const real = fs.realpathSync.native(folder);
    return paths.map((file) => path.resolve(real, file));
  }
}
