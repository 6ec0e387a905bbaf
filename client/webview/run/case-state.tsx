import type { VNode } from 'preact';
import type { Net } from '../../../language/net/net.js';
import { printValue } from '../../../language/net/notation.js';
import type { Assignment } from '../../../language/net/run.js';
import { sameValue } from '../../../language/net/value.js';
import { sayBag } from '../../../server/findings/wording.js';
import { arcOf, titleIn } from '../../../server/picture/net-diagram.js';
import type { Moment } from '../worker/moment.js';
import { ValueField } from './fields.js';

interface CaseStateProps {
  readonly net: Net;
  readonly moment: Moment;
  /** At the start, the person chooses what the case comes with. */
  readonly onInitial: (assignment: Assignment) => void;
}

const MOST_LISTED = 100;

/** Tokens, values and actors. What the last step changed is marked. */
export function CaseState({ net, moment, onInitial }: CaseStateProps): VNode {
  const given = new Set(moment.passages.filter(({ way }) => way === 'out').map(({ edge }) => arcOf(edge).place));
  const written = new Set(moment.last?.writes?.map(({ datum }) => datum));
  return (
    <ul class="state">
      {[...moment.tokens].slice(0, MOST_LISTED).map(([place, bag]) => (
        <li class={given.has(place) ? 'changed' : ''}>
          {titleIn(net, place)}: {sayBag(bag)}
        </li>
      ))}
      {moment.values.map(({ datum, value, before }) => {
        const { type, initial } = net.data.find(({ name }) => name === datum) ?? {};
        if (type && initial === undefined && moment.position === 0) {
          return (
            <li key={datum}>
              <ValueField {...{ datum, type, value }} onValue={(chosen) => onInitial({ datum, value: chosen })} />
            </li>
          );
        }
        const changed = !sameValue(value, before);
        return (
          <li key={datum} class={changed || written.has(datum) ? 'changed' : ''}>
            {datum} = {printValue(value, type)} {changed && <span class="faint">was {printValue(before, type)}</span>}
          </li>
        );
      })}
      {[...moment.actors].slice(-MOST_LISTED).map(([transition, actor]) => (
        <li class={transition === moment.last?.transition ? 'changed' : ''}>
          {titleIn(net, transition)} <span class="faint">by</span> {actor}
        </li>
      ))}
    </ul>
  );
}
