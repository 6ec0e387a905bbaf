import type { ArcName } from './anchor.js';
import type { Bag } from './bag.js';
import type { Expr } from './expression.js';
import {
  makeNet,
  makeTransition,
  type Arc,
  type Net,
  type Place,
  type Sync,
  type Transition,
  type Write,
} from './net.js';

/** A change to a net that can also be made to its text. */
export type NetEdit = TransitionEdit | PlaceEdit | NodeEdit;

export type TransitionEdit =
  | (ArcName & { readonly kind: 'add-arc'; readonly bags: readonly Bag[]; readonly when?: Expr })
  | (ArcName & { readonly kind: 'remove-arc' })
  | (ArcName & { readonly kind: 'redirect-arc'; readonly to: string })
  | (ArcName & { readonly kind: 'set-bags'; readonly bags: readonly Bag[] })
  | (ArcName & { readonly kind: 'set-condition'; readonly when?: Expr })
  | { readonly kind: 'set-performer'; readonly transition: string; readonly by: string }
  /** Replaces the transition's write of that datum, or adds one. */
  | { readonly kind: 'set-write'; readonly transition: string; readonly write: Write }
  | { readonly kind: 'remove-write'; readonly transition: string; readonly datum: string }
  /** Replaces the clause at `index`, adds one past the last, or without a condition removes it. */
  | {
      readonly kind: 'set-contract';
      readonly transition: string;
      readonly clause: 'requires' | 'ensures';
      readonly index: number;
      readonly condition?: Expr;
    };

export type PlaceEdit =
  | { readonly kind: 'set-place-bag'; readonly place: string; readonly bag: Bag }
  | { readonly kind: 'set-capacity'; readonly place: string; readonly capacity: number }
  | { readonly kind: 'set-sync'; readonly place: string; readonly sync: Sync };

export type NodeEdit =
  | { readonly kind: 'add-transition'; readonly added: Transition; readonly after: string }
  | { readonly kind: 'remove-transition'; readonly transition: string }
  | { readonly kind: 'add-place'; readonly added: Place }
  | { readonly kind: 'remove-place'; readonly place: string };

/** Elements that no edit touches stay the same objects. */
export function applyEdits(net: Net, edits: readonly NetEdit[]): Net {
  // makeNet and makeTransition give all objects one shape, which V8 needs to keep property access fast.
  return edits.length > 0 ? makeNet(net.name, edits.reduce(applyEdit, net)) : net;
}

function applyEdit(net: Net, edit: NetEdit): Net {
  const { places, transitions } = net;
  switch (edit.kind) {
    case 'add-transition':
      return { ...net, transitions: transitions.flatMap((t) => (t.name === edit.after ? [t, edit.added] : t)) };
    case 'remove-transition':
      return { ...net, transitions: transitions.filter(({ name }) => name !== edit.transition) };
    case 'add-place':
      return { ...net, places: [...places, edit.added] };
    case 'remove-place':
      return { ...net, places: places.filter(({ name }) => name !== edit.place) };
    case 'set-place-bag':
    case 'set-capacity':
    case 'set-sync':
      return { ...net, places: places.map((place) => (place.name === edit.place ? editPlace(place, edit) : place)) };
    default:
      return {
        ...net,
        transitions: transitions.map((t) =>
          t.name === edit.transition ? makeTransition(t.name, editTransition(t, edit)) : t,
        ),
      };
  }
}

function editPlace(place: Place, edit: PlaceEdit): Place {
  if (edit.kind === 'set-place-bag') return { ...place, bag: edit.bag };
  return edit.kind === 'set-sync' ? { ...place, sync: edit.sync } : { ...place, capacity: edit.capacity };
}

export function editTransition(transition: Transition, edit: TransitionEdit): Transition {
  const replaceArc = (name: ArcName, replace: (arc: Arc) => Arc[]): Transition => ({
    ...transition,
    [name.arc]: transition[name.arc].flatMap((arc) => (arc.place === name.place ? replace(arc) : arc)),
  });
  const guarded = ({ place, bags }: Arc, when?: Expr): Arc => (when ? { place, bags, when } : { place, bags });
  const { writes } = transition;
  switch (edit.kind) {
    case 'add-arc':
      return { ...transition, [edit.arc]: [...transition[edit.arc], guarded(edit, edit.when)] };
    case 'remove-arc':
      return replaceArc(edit, () => []);
    case 'redirect-arc':
      return replaceArc(edit, (arc) => [guarded({ ...arc, place: edit.to }, arc.when)]);
    case 'set-bags':
      return replaceArc(edit, (arc) => [guarded({ ...arc, bags: edit.bags }, arc.when)]);
    case 'set-condition':
      return replaceArc(edit, (arc) => [guarded(arc, edit.when)]);
    case 'set-performer':
      return { ...transition, by: edit.by };
    case 'set-write': {
      const index = writes.findIndex(({ datum }) => datum === edit.write.datum);
      return { ...transition, writes: index < 0 ? [...writes, edit.write] : writes.with(index, edit.write) };
    }
    case 'remove-write':
      return { ...transition, writes: writes.filter(({ datum }) => datum !== edit.datum) };
    case 'set-contract': {
      const replacement = edit.condition ? [edit.condition] : [];
      return { ...transition, [edit.clause]: transition[edit.clause].toSpliced(edit.index, 1, ...replacement) };
    }
  }
}
