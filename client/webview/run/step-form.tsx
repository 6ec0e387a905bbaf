import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { typesOf } from '../../../language/net/firing/types.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printBag } from '../../../language/net/notation.js';
import type { Step } from '../../../language/net/run.js';
import { Prose } from '../parts/prose.js';
import type { EnabledStep } from '../worker/run-state.js';
import { Dropdown, ValueField } from './fields.js';

interface StepFormProps {
  readonly net: Net;
  readonly transition: Transition;
  readonly title: string;
  readonly offered: EnabledStep;
  /** Everybody who has performed a step so far. */
  readonly known: readonly string[];
  /** Calls back with the reason if the step cannot fire. */
  readonly onFire: (step: Step, refused: (reason: string) => void) => void;
}

/** A transition that can fire, with fields for the actor, values and bags that the user may choose. */
export function StepForm({ net, transition, title, offered, known, onFire }: StepFormProps): VNode {
  const free = new Set(transition.writes.filter(({ value }) => !value).map(({ datum }) => datum));
  const [step, setStep] = useState<Step>({
    ...offered.step,
    writes: offered.step.writes?.filter(({ datum }) => free.has(datum)),
  });
  const [refusal, setRefusal] = useState(offered.fault);
  const form = useRef<HTMLLIElement>(null);
  const change = (part: Partial<Step>): void => {
    setStep({ ...step, ...part });
    setRefusal(undefined);
  };
  const fire = (): void => {
    const wrong = form.current?.querySelector<HTMLElement>('[aria-invalid=true]');
    if (wrong) wrong.focus();
    else onFire(step, setRefusal);
  };

  const actors = actorsFor(net, transition, [
    ...known,
    ...(offered.step.actor === undefined ? [] : [offered.step.actor]),
  ]);
  const bagPicks = (arc: 'in' | 'out', field: 'takes' | 'gives'): VNode[] =>
    transition[arc].flatMap(({ place, bags }, at) =>
      bags.length < 2 ? (
        []
      ) : (
        <Dropdown
          label={`${arc} ${place}:`}
          options={bags.map(printBag)}
          index={step[field]?.[at] ?? 0}
          onPick={(bag) =>
            change({ [field]: transition[arc].map((_, other) => (other === at ? bag : (step[field]?.[other] ?? 0))) })
          }
        />
      ),
    );
  return (
    <li
      class="choice"
      ref={form}
      onKeyDown={({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && fire()}
    >
      <button onClick={fire}>{title}</button>
      {step.actor !== undefined && (
        <Dropdown
          label="by"
          options={actors}
          index={actors.indexOf(step.actor)}
          onPick={(at) => change({ actor: actors[at] })}
        />
      )}
      {step.writes?.map(({ datum, value }, _, writes) => {
        const type = typesOf(net).get(datum);
        const onValue = (chosen: typeof value): void =>
          change({ writes: writes.map((write) => (write.datum === datum ? { datum, value: chosen } : write)) });
        return type && <ValueField {...{ datum, type, value, onValue }} />;
      })}
      {bagPicks('in', 'takes')}
      {bagPicks('out', 'gives')}
      {refusal && (
        <span class="fault" role="alert">
          <Prose text={refusal} />
        </span>
      )}
    </li>
  );
}

/** A role that lists no members offers the actors of the run so far, and a new one. */
function actorsFor(net: Net, { by }: Transition, known: readonly string[]): readonly string[] {
  const members = net.roles.find(({ name }) => name === by)?.members;
  if (members) return members;
  const numbers = known.filter((actor) => actor.startsWith(`${by}#`)).map((actor) => Number(actor.split('#').at(-1)));
  return Array.from({ length: numbers.reduce((a, b) => Math.max(a, b), 0) + 1 }, (_, index) => `${by}#${index + 1}`);
}
