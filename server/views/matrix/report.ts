import type { LogicReduction } from '../../analysis/matrix/reduce.js';

/** What is shown of a logic process beyond its matrix. */
export interface LogicReport {
  readonly reduction: LogicReduction;
  /** Whether the matrix after each step is shown. */
  readonly withMatrices: boolean;
  /** `null` where a limit was reached. */
  readonly smooth: boolean | null;
  readonly reason: string;
}
