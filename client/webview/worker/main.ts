import { messageOf } from '../../../language/error-message.js';
import type { Net } from '../../../language/net/net.js';
import { LimitReached } from '../../../server/analysis/budget.js';
import { JOBS, type JobReply, type JobRequest } from './jobs.js';

let net: Net;

function reply({ job, input }: JobRequest): JobReply {
  try {
    return { result: (JOBS[job] as (net: Net, input: unknown) => unknown)(net, input) };
  } catch (error) {
    if (error instanceof LimitReached) return { error: `This needs more ${error.limit} than the preview has.` };
    return { error: messageOf(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<JobRequest>) => {
  net = data.net ?? net;
  self.postMessage(reply(data));
};
