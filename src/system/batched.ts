/** Makes a function of one job. Jobs from the same turn of the event loop share a `work` call. */
export function batched<Job, Result>(
  work: (jobs: Job[]) => Promise<(Result | Promise<Result>)[]>,
): (job: Job) => Promise<Result> {
  let waiting: { jobs: Job[]; results: ReturnType<typeof work> } | undefined;
  return async (job) => {
    if (!waiting) {
      const jobs: Job[] = [];
      const results = new Promise(setImmediate).then(() => {
        waiting = undefined;
        return work(jobs);
      });
      waiting = { jobs, results };
    }
    const index = waiting.jobs.push(job) - 1;
    return (await waiting.results)[index];
  };
}
