import type { Net } from '../../../language/net/net.js';
import { LimitReached } from '../../../server/analysis/budget.js';
import { JOBS, type Answer, type Question } from './jobs.js';

let net: Net;

function answer({ job, input }: Question): Answer {
  try {
    return { result: (JOBS[job] as (net: Net, input: unknown) => unknown)(net, input) };
  } catch (error) {
    if (error instanceof LimitReached) return { error: `This needs more ${error.limit} than the preview has.` };
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<Question>) => {
  net = data.net ?? net;
  self.postMessage(answer(data));
};
