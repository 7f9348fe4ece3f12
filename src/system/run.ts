import { spawn, type SpawnOptions } from "node:child_process";
import os from "node:os";
import { errorCode, Failure, reasonOf } from "./failure.ts";
import { SIGNALS } from "./leftovers.ts";

export interface Outcome {
  status: number;
  stdout: string;
  stderr: string;
}

/** The exit status as a shell reports it. */
const statusOf = (code: number | null, signal: NodeJS.Signals | null): number =>
  code ?? 128 + os.constants.signals[signal!];

function cannotRun(program: string, error: Error): Failure {
  const isMissing = errorCode(error) === "ENOENT";
  const reason = isMissing ? "no such program" : reasonOf(error);
  return new Failure(`Cannot run ${program}: ${reason}.`, isMissing ? 127 : 126);
}

export type OnText = (text: string) => void;

/** Runs a program and collects its output, but for what `onStderr` takes as it comes. */
export function capture(
  program: string,
  args: string[],
  options: SpawnOptions = {},
  onStderr?: OnText,
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      if (onStderr && stream === child.stderr) stream.setEncoding("utf8").on("data", onStderr);
      else stream.on("data", (chunk: Buffer) => chunks.push(chunk));
      return (): string => Buffer.concat(chunks).toString();
    });
    child.on("error", (error) => reject(cannotRun(program, error)));
    child.on("close", (code, signal) =>
      resolve({ status: statusOf(code, signal), stdout: stdout(), stderr: stderr() }),
    );
  });
}

/** Runs a program with our terminal, forwards signals to it, and gives its exit status. */
export function handOver(
  program: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
  start: typeof spawn = spawn,
): Promise<number> {
  return new Promise((resolve, reject) => {
    const child = start(program, args, { stdio: "inherit", env: { ...process.env, ...env } });
    const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
    const signals = Object.keys(SIGNALS);
    for (const signal of signals) process.on(signal, forward);
    child.on("error", (error) => reject(cannotRun(program, error)));
    child.on("exit", (code, signal) => {
      for (const name of signals) process.off(name, forward);
      resolve(statusOf(code, signal));
    });
  });
}

/** Runs `work` on every item, with one more task at a time than there are cores. */
export async function inParallel<Item>(
  items: Item[],
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: os.availableParallelism() + 1 }, worker));
}

/** Does `work` while a program runs, once the program has had its turn to start. */
export const meanwhile = <Ran, Worked>(
  running: Promise<Ran>,
  work: () => Worked,
): Promise<[Ran, Worked]> => Promise.all([running, new Promise(setImmediate).then(work)]);
