import type { Net } from '../../../language/net/net.js';
import { attempt, momentOf } from './moment.js';
import { pictureOf } from './picture.js';
import { reductionFrame } from './reduction.js';
import { siphonsOf } from './siphons.js';
import { statesOf } from './states.js';

export const JOBS = {
  picture: pictureOf,
  moment: momentOf,
  attempt,
  reduction: reductionFrame,
  states: statesOf,
  siphons: siphonsOf,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface Question {
  readonly job: JobName;
  /** Absent where it is that of the question before. */
  readonly net?: Net;
  readonly input: unknown;
}

export interface Answer<Result = unknown> {
  readonly result?: Result;
  readonly error?: string;
}
