import type { VNode } from 'preact';
import { isDocumentFlag } from '../../../language/flow/workflow/model.js';
import type { Net } from '../../../language/net/net.js';
import type { Step } from '../../../language/net/run.js';
import { sayValues } from '../../../server/findings/wording.js';
import type { RunDisplay } from './display.js';

interface ListedStepProps {
  readonly net: Net;
  readonly display: RunDisplay;
  /** The listed step, and those that are made with it. */
  readonly steps: readonly Step[];
  /** The listed step before it. */
  readonly previous?: Step;
  /** What is wrong with it. */
  readonly remark?: string;
}

/** The transition, the choices made in it, and the decisions that followed from it. */
export function ListedStep({ net, display, steps: [step, ...following], previous, remark }: ListedStepProps): VNode {
  const { transition, actor } = step;
  const writes = (step.writes ?? []).filter(({ datum }) => !isDocumentFlag(net, datum));
  const details = [
    ...(actor === undefined || display.partyOf ? [] : [`by ${actor}`]),
    ...(writes.length > 0 ? [sayValues(net, writes)] : []),
  ];
  const decisions = following.flatMap((other) => display.sayDecision?.(net, other.transition) ?? []);
  const [party, partyBefore] = [step, previous].map(
    (each) => each && display.partyOf?.(net, { kind: 'transition', transition: each.transition }),
  );
  return (
    <>
      {party && party !== partyBefore && <span class="party">{party}</span>}
      {display.titleOf(net, transition)} <span class="faint">{details.join(', ')}</span>
      {remark && <span class="fault"> ✗ {remark}</span>}
      {decisions.map((decision) => (
        <span class="faint decided">→ {decision}</span>
      ))}
    </>
  );
}
