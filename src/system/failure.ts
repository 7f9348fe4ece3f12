export const ExitStatus = { Success: 0, Fault: 1, WrongCall: 2 } as const;

/** An expected way to fail: the user gets the message and no stack trace. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = ExitStatus.Fault,
  ) {
    super(message);
  }
}

export const wrongCall = (message: string): Failure => new Failure(message, ExitStatus.WrongCall);

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ELOOP: "its symbolic links form a loop",
};

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

export const reasonOf = (error: unknown): string =>
  REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));

/** Runs `work`, and turns an error of the operating system into "Cannot <action>: <reason>." */
export function attempt<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure || errorCode(error) === undefined) throw error;
    throw new Failure(`Cannot ${action}: ${reasonOf(error)}.`);
  }
}

const isExpected = (error: unknown): boolean =>
  error instanceof Failure || errorCode(error) !== undefined;

/** Gives undefined after a Failure or an error of the operating system. A bug still throws. */
export function unlessFailing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

/** For a `catch` that handles a Failure, and lets any other error go on. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  throw error;
}

/** Runs `work`, and gives its exit status. Any error becomes a message. */
export async function statusOf(work: () => number | Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    const preface = isExpected(error) ? "" : "Internal error, please report it: ";
    console.error(`rescript-infix: ${preface}${(error as Error).message}`);
    return error instanceof Failure ? error.status : ExitStatus.Fault;
  }
}

/** Runs a program's `main` and sets the exit status. */
export async function runMain(main: () => number | Promise<number>): Promise<void> {
  process.exitCode = await statusOf(main);
}
