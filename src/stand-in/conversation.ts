// The helper's side of one request: it sends the stand-in one order after another, over any transport.
import { Program, type Request } from "../rescript/programs/program.ts";
import type { Outcome } from "../system/run.ts";
import { Scratch } from "../system/scratch.ts";
import { answer, review, type AnsweredProgram } from "./answer.ts";

export interface Incoming extends Omit<Request, "program"> {
  name: AnsweredProgram;
  real: string;
  /** Set where the stand-in has run the compiler already, and wants its messages reviewed. */
  outcome?: Outcome;
}

export type Order =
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
  private readonly send: (order: Order) => void;
  private readonly scratch = new Scratch();
  private running: ((outcome: Outcome) => void) | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isOver = false;

  constructor(send: (order: Order) => void) {
    this.send = (order) => this.isOver || send(order);
  }

  async lead(read: () => Incoming): Promise<void> {
    try {
      const { name, real, outcome, ...rest } = read();
      const request = {
        ...rest,
        program: new Program(real, (args) => this.run(args), this.scratch),
      };
      let result = await (outcome ? review(request, outcome) : answer(name, request));
      if ("passOn" in result && result.isReviewed)
        result = await review(request, await this.run(result.passOn, true));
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
