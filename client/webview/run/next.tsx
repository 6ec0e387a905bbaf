import type { VNode } from 'preact';
import { graphOf } from '../../../language/net/graph.js';
import type { Step } from '../../../language/net/run.js';
import { Prose } from '../parts/prose.js';
import { reveal } from '../source.js';
import type { TabProps } from '../state.js';
import type { Moment } from '../worker/moment.js';
import type { Wait } from '../worker/waits.js';
import { ChoiceForm } from './choice-form.js';

interface NextProps extends TabProps {
  readonly moment: Moment;
  readonly waits: readonly Wait[];
  readonly onFire: (step: Step, refused: (reason: string) => void) => void;
}

const MOST_LISTED = 50;

/** What can happen next, and what waits for what. */
export function Next({ net, process, state, moment, waits, onFire }: NextProps): VNode {
  const { choices, final, position } = moment;
  const known = state.replay.run.steps.slice(0, position).flatMap(({ actor }) => actor ?? []);
  return (
    <div class="next">
      {final && <h2 class="good">The case has finished</h2>}
      {!final && choices.length === 0 && <h2 class="fault">Nothing can fire</h2>}
      {choices.length > 0 && waits.length > 0 && <h2 class="fault">Waiting</h2>}
      {waits.length > 0 && (
        <ul class="waits">
          {waits.slice(0, MOST_LISTED).map(({ text, anchor }) => (
            <li>
              <button class="row" onClick={() => reveal(process, anchor)}>
                <span>
                  <Prose text={text} />
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
      {choices.length > 0 && <h2>Can fire</h2>}
      <ul>
        {choices.slice(0, MOST_LISTED).map((choice) => {
          const transition = graphOf(net).transitions.get(choice.step.transition);
          return (
            transition && (
              <ChoiceForm key={JSON.stringify([position, choice])} {...{ net, transition, choice, known, onFire }} />
            )
          );
        })}
      </ul>
      {choices.length > MOST_LISTED && (
        <p class="faint">{choices.length - MOST_LISTED} more can fire: double-click one in the picture.</p>
      )}
    </div>
  );
}
