export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contestants in turn, so that a busy moment hits them alike. Gives their median times. */
export async function race(rounds, ...contestants) {
  const times = contestants.map(() => []);
  for (let round = -1; round < rounds; round++) {
    for (const [index, contestant] of contestants.entries()) {
      const taken = await contestant();
      if (round >= 0) times[index].push(taken);
    }
  }
  return times.map(median);
}

export function report(name, ratio, target, details) {
  console.log(
    `${name.padEnd(34)}${`${ratio.toFixed(2)}x`.padStart(7)}  ${target.padEnd(9)} ${details}`,
  );
}

export const ms = (value) => `${value.toFixed(0)} ms`;
