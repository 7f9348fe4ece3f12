// The helper's side of one call: it sends the stand-in one step after another, over any transport.
import { Program, type Call } from "../rescript/programs/program.ts";
import type { Outcome } from "../system/run.ts";
import { Scratch } from "../system/scratch.ts";
import { answer, review, type AnsweredProgram } from "./answer.ts";

export interface Request extends Omit<Call, "program"> {
  name: AnsweredProgram;
  real: string;
  /** Set where the stand-in has run the compiler already, and wants its messages reviewed. */
  outcome?: Outcome;
}

export type StandInStep =
  /**
   * Run the real program, and report its outcome. With `isReviewed`, a shell stand-in reports
   * nothing, and makes a new request only if there are messages to review.
   */
  | { kind: "run"; args: string[]; isReviewed: boolean }
  /** Run it with the caller's own input and output, and exit as it does. */
  | { kind: "pass"; args: string[] }
  | { kind: "exit"; outcome: Outcome }
  /** Start Node instead of using the helper. It will hit the same error, and can print it. */
  | { kind: "alone" };

export class Conversation {
  private readonly send: (step: StandInStep) => void;
  private readonly scratch = new Scratch();
  private running: ((outcome: Outcome) => void) | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isOver = false;

  constructor(send: (step: StandInStep) => void) {
    this.send = (step) => this.isOver || send(step);
  }

  async lead(read: () => Request): Promise<void> {
    try {
      const { name, real, outcome, ...rest } = read();
      const call = { ...rest, program: new Program(real, (args) => this.run(args), this.scratch) };
      let result = await (outcome ? review(call, outcome) : answer(name, call));
      if ("passOn" in result && result.isReviewed)
        result = await review(call, await this.run(result.passOn, true));
      this.send(
        "passOn" in result
          ? { kind: "pass", args: result.passOn }
          : { kind: "exit", outcome: result },
      );
    } catch {
      this.send({ kind: "alone" });
    }
  }

  report(outcome: Outcome): void {
    this.running?.(outcome);
  }

  end(): void {
    this.isOver = true;
    this.scratch.clear();
  }

  /** Has the stand-in run the real program. Runs are queued, since it does one at a time. */
  private run(args: string[], isReviewed = false): Promise<Outcome> {
    const next = this.queue.then(async () => {
      const outcome = await new Promise<Outcome>((resolve) => {
        this.running = resolve;
        this.send({ kind: "run", args, isReviewed });
      });
      // A stand-in that gave up waiting has done the work itself. Do not overwrite its files.
      if (this.isOver) throw new Error("The caller has gone.");
      return outcome;
    });
    this.queue = next;
    return next;
  }
}
