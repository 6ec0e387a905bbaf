import { useLayoutEffect, useState } from 'preact/hooks';
import type { Net } from '../../language/net/net.js';
import { Lane } from './lane.js';
import type { Answer, JobInput, JobName, JobResult } from './worker/jobs.js';

// Two workers, so that the picture follows typing while a search goes on.
const [drawing, analysis] = [new Lane(), new Lane()];

export interface Job<Name extends JobName> {
  /** While a new one is pending, the one before. */
  readonly result?: JobResult<Name>;
  readonly error?: string;
  readonly pending: boolean;
}

export function ask<Name extends JobName>(
  job: Name,
  net: Net,
  input: JobInput<Name>,
  answer: (answer: Answer<JobResult<Name>>) => void,
): () => void {
  return (job === 'picture' ? drawing : analysis).ask(net, { job, input }, answer as (answer: Answer) => void);
}

/** Has a worker do the job whenever the net or the input changes. */
export function useJob<Name extends JobName>(job: Name, net: Net, input: JobInput<Name>): Job<Name> {
  const key = JSON.stringify(input);
  const [done, setDone] = useState<Answer<JobResult<Name>> & { net: Net; key: string }>();
  useLayoutEffect(() => ask(job, net, input, (answer) => setDone({ ...answer, net, key })), [job, net, key]);
  return { result: done?.result, error: done?.error, pending: done?.net !== net || done.key !== key };
}
