// How the launcher talks to the helper on Windows; launcher/launcher.c is the other side.
//
// Other users can see a named pipe, so it carries only a process id, an exit status and a signal to
// go on. Requests, orders and output are files in the helper's private folder, named by that id.
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { discard } from "../../system/leftovers.ts";
import type { AnsweredProgram } from "../answer.ts";
import type { Conversation, Incoming, Order } from "../conversation.ts";
import { loadAnswers } from "./load-answers.ts";
import { commandLine, splitCommandLine } from "./windows-command-line.ts";

const TRIAL_MILLISECONDS = 1000;

/** The pipe exists on return. If a trial connection fails, it is closed, and callers start Node. */
export function listenOnWindows(folder: string): void {
  const pipe = `\\\\.\\pipe\\${path.basename(folder)}`;
  const giveUp = (): void => void server.close();
  let timer: NodeJS.Timeout | undefined;
  const server = net.createServer((socket) => {
    clearTimeout(timer);
    serve(socket, folder);
  });
  server.on("error", giveUp).unref();
  server.listen(pipe, () => {
    timer = setTimeout(giveUp, TRIAL_MILLISECONDS).unref();
    net.connect(pipe).on("error", giveUp).end().unref();
  });
}

function serve(socket: net.Socket, folder: string): void {
  let conversation: Conversation | undefined;
  let prefix = "";
  let real = "";
  const read = (suffix: string): string => fs.readFileSync(prefix + suffix, "utf8");
  const send = (order: Order): void => {
    fs.writeFileSync(`${prefix}.step`, encode(order, real));
    socket.write("!");
  };
  const readRequest = (): Incoming => {
    const [name, program, cwd, checks, line] = fs
      .readFileSync(`${prefix}.request`, "utf16le")
      .split("\0");
    real = program;
    const args = splitCommandLine(line).slice(1);
    return { name: name as AnsweredProgram, real, cwd, checksUnsaved: checks === "true", args };
  };
  const orHangUp = (work: () => void): void => {
    try {
      work();
    } catch {
      socket.destroy();
    }
  };

  socket.unref();
  socket.on("error", () => {});
  socket.on("data", (chunk) =>
    orHangUp(() => {
      const number = chunk.readUInt32LE(0);
      if (conversation)
        return conversation.report({ status: number, stdout: read(".out"), stderr: read(".err") });
      prefix = path.join(folder, String(number));
      // Only the folder's owner can have written a request.
      fs.accessSync(`${prefix}.request`);
      conversation = new (loadAnswers().Conversation)((order) => orHangUp(() => send(order)));
      void conversation.lead(readRequest);
    }),
  );
  socket.on("close", () =>
    orHangUp(() => {
      if (!conversation) return;
      conversation.end();
      for (const suffix of [".request", ".step", ".out", ".err"]) discard(prefix + suffix);
    }),
  );
}

/** Four numbers (the kind, a status and two lengths), then a command line or the two outputs. */
function encode(order: Order, real: string): Buffer {
  const { status = 0, stdout = "", stderr = "" } = order.kind === "exit" ? order.outcome : {};
  const parts =
    "args" in order
      ? [Buffer.from(`${commandLine([real, ...order.args])}\0`, "utf16le"), Buffer.alloc(0)]
      : [Buffer.from(stdout), Buffer.from(stderr)];
  const kind = ["alone", "run", "pass", "exit"].indexOf(order.kind);
  const header = Uint32Array.of(kind, status, parts[0].length, parts[1].length);
  return Buffer.concat([Buffer.from(header.buffer), ...parts]);
}
