import type { Model, Net } from '../../language/net/net.js';
import type { Budget } from '../analysis/budget.js';

export type ViewFormat = 'text' | 'json' | 'dot' | 'csv';

export interface ViewRequest {
  readonly model: Model;
  /** The process that was asked for, or the first. Its calls already carry their callees' writes. */
  readonly net: Net;
  /** Whether a process was asked for by name. A view that can show a whole file does so otherwise. */
  readonly chosen: boolean;
  readonly format: ViewFormat;
  readonly budget: Budget;
  /** False leaves out of PNML what ISO's grammar does not allow. */
  readonly extensions?: boolean;
}

export interface ViewResult {
  /** Pieces of text, made as they are read, so that a large result is never held whole. It ends in a line break. */
  readonly output: Iterable<string>;
  /** `failed`: what the view checks does not hold. `incomplete`: a limit was reached. */
  readonly status: 'ok' | 'failed' | 'incomplete';
  /** Shown apart from the output: what was left out, or which limit was reached. */
  readonly notes?: readonly string[];
}

/** Something other than findings that the command line prints and the editor opens. */
export type View = (request: ViewRequest) => ViewResult | Promise<ViewResult>;

/** The view does not apply to this net. The message says why. */
export class CannotShow extends Error {}
