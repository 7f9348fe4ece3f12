import { execFileSync } from "node:child_process";

export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs Node, and gives the time taken and the CPU time of it and its children, which only a shell can tell. */
export function timeNode(args, options) {
  if (process.platform === "win32")
    return time(() => execFileSync(process.execPath, args, options));
  const script = `TIMEFORMAT='%3R %3U %3S'; { time "$@" >&3 2>&3; } 3>&2 2>&1`;
  const said = execFileSync("bash", ["-c", script, "bash", process.execPath, ...args], options);
  const [taken, user, system] = String(said).replaceAll(/[.,]/g, "").split(" ").map(Number);
  return { taken, cpu: user + system };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs the contestants in rounds, each starting with another, since a machine's speed drifts. Gives
 * each one's median time, and the median of its ratios to the first contestant within a round.
 */
export async function race(rounds, ...contestants) {
  const times = contestants.map(() => []);
  for (const warmUp of contestants) await warmUp();
  for (let round = 0; round < rounds; round++) {
    for (const turn of contestants.keys()) {
      const index = (round + turn) % contestants.length;
      times[index].push(await contestants[index]());
    }
  }
  const compare = (own, part) => {
    const of = (result) => result[part] ?? result;
    const ratios = own.map((result, round) => of(result) / of(times[0][round]));
    return {
      taken: median(own.map(of)),
      ratio: median(ratios),
      ratios: ratios.toSorted((a, b) => a - b),
    };
  };
  return times.map((own) => ({ ...compare(own, "taken"), cpu: own[0].cpu && compare(own, "cpu") }));
}

export function report(name, ratio, details) {
  console.log(`${name.padEnd(38)}${`${ratio.toFixed(2)}x`.padStart(7)}  ${details}`);
}

export const ms = ({ taken }) => `${taken.toFixed(0)} ms`;

/** The middle half of the rounds' ratios, which shows how far their median can be trusted. */
export const spread = ({ ratios }) =>
  [0.25, 0.75]
    .map((share) => ratios[Math.round(share * (ratios.length - 1))].toFixed(2))
    .join(" to ");

/** Prints a wait against its baseline. */
export function reportWait(name, one, plain) {
  const cpu = one.cpu ? `; CPU ${one.cpu.ratio.toFixed(2)}x` : "";
  report(name, one.ratio, `${spread(one)}${cpu}; ${ms(one)}; plain ${ms(plain)}`);
}
