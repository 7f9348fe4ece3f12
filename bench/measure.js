export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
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
  return times.map((own) => {
    const ratios = own.map((taken, round) => taken / times[0][round]).toSorted((a, b) => a - b);
    return { taken: median(own), ratio: median(ratios), ratios };
  });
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
