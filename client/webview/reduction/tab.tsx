import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Anchor } from '../../../language/net/anchor.js';
import { isWarning } from '../../../language/net/codes.js';
import type { ReductionStep } from '../../../server/analysis/reduction/reduce.js';
import { sayCount, sayList } from '../../../server/findings/wording.js';
import type { Target } from '../../../server/picture/marks.js';
import { arcOf, titleOf } from '../../../server/picture/net-diagram.js';
import { NetCanvas } from '../net/net-canvas.js';
import { useTallPane } from '../net/use-picture.js';
import { Placeholder } from '../parts/notice.js';
import { Prose } from '../parts/prose.js';
import { StepList } from '../parts/step-list.js';
import { Stepper } from '../parts/stepper.js';
import { anchorOf, reveal, useHighlight } from '../source.js';
import type { Process, TabProps } from '../state.js';
import { useJob } from '../use-job.js';
import type { ReductionStage } from '../worker/reduction.js';

/** Of the written nodes behind a step, so many are highlighted in the text. */
const MOST_HIGHLIGHTED = 200;

export function ReductionTab({ net, process }: TabProps): VNode {
  const [wanted, setWanted] = useState(0);
  const request = { position: wanted, findings: process.findings, topDown: useTallPane() };
  const { result: stage, error, pending } = useJob('reduction', net, request);
  const written = (node: string): Anchor[] =>
    stage?.originals.get(node)?.flatMap((id) => anchorOf(net, { on: 'node', id }) ?? []) ?? [];
  const next = stage?.steps.at(stage.position);
  useHighlight(process, next?.fused.flatMap(({ name }) => written(name)).slice(0, MOST_HIGHLIGHTED) ?? []);
  if (!stage) return <Placeholder text={error ?? 'Reducing…'} />;

  const { steps, size } = stage;
  const position = Math.min(wanted, steps.length);
  const pick = ({ on, id }: Target, byKeyboard: boolean): void =>
    reveal(process, written(on === 'node' ? id : arcOf(id).transition).at(0), byKeyboard);
  return (
    <>
      <NetCanvas
        subject={`reduction ${process.id}`}
        title={`${titleOf(net)}, after ${sayCount(stage.position, 'rule')}`}
        drawn={stage.drawn}
        around={next ? 'the next rule' : 'what is left'}
        overlay={stage.overlay}
        focus={stage.focus}
        framing="refit"
        onPick={pick}
      />
      <section class="panel tall" aria-busy={pending}>
        <Stepper position={position} length={steps.length} onMove={setWanted} />
        <div class="columns">
          <div>
            <h2>Rules</h2>
            {steps.length === 0 && <p class="faint">No rule applies.</p>}
            <StepList
              position={position}
              length={steps.length}
              onMove={setWanted}
              describe={(at) => <Rule step={steps[at - 1]} />}
            />
          </div>
          <div class="outlook" aria-live="polite">
            <h2>{next ? 'Next' : 'What is left'}</h2>
            {next ? (
              <p>
                <Rule step={next} />
              </p>
            ) : (
              <Remainder stage={stage} process={process} />
            )}
            <p class="faint">
              {sayCount(size.places, 'place')} and {sayCount(size.transitions, 'transition')}
              {next && ' so far'}
            </p>
          </div>
        </div>
      </section>
    </>
  );
}

function Rule({ step }: { step: ReductionStep }): VNode {
  const { set, rule, name, fused } = step;
  return (
    <>
      {set !== 'further' && <span class="rule-name">{set === 'logic' ? `Rule ${rule}` : rule} </span>}
      {name}: <span class="faint">{sayList(fused.map((element) => element.name))}</span>
    </>
  );
}

function Remainder({ stage, process }: { stage: ReductionStage; process: Process }): VNode {
  const errors = process.findings.filter(({ code }) => !isWarning(code));
  const sound = process.verdict === 'sound';
  return (
    <>
      {stage.reduced ? (
        <p>Start, one transition, end{sound && ': the rules alone prove the process sound'}.</p>
      ) : (
        <p>No further rule applies{sound && '. The states of what is left prove the process sound'}.</p>
      )}
      {errors.map(({ message }) => (
        <p class="lead">
          <Prose text={message} />
        </p>
      ))}
    </>
  );
}
