import type { ArcName } from '../../language/net/anchor.js';
import { ONE_TOKEN, sameBag } from '../../language/net/bag.js';
import type { Expr } from '../../language/net/expression.js';
import { graphOf } from '../../language/net/graph.js';
import {
  ARC_KINDS,
  type Arc,
  type ArcKind,
  type Named,
  type Net,
  type Place,
  type Transition,
} from '../../language/net/net.js';
import { printBag, printBags, printExpr } from '../../language/net/notation.js';
import { sayOrigin, type Origin } from '../../language/net/origin.js';
import type { Connection, Diagram, Figure } from './picture.js';
import { blockOf, printable, wrap, type Line } from './text.js';

const PLACE_SIZE = { width: 32, height: 32 };
const SILENT_SIZE = { width: 12, height: 38 };
const [TITLE_WIDTH, CAPTION_WIDTH, BAG_WIDTH, CONDITION_WIDTH] = [100, 84, 64, 100];

/** A longer name beside a label is taken to be some tool's identifier. */
const SHORT_NAME = 12;

export function diagramOf(net: Net): Diagram {
  // In an unfinished net a symbol stands for an expression as it is written.
  const print: Printer = (expr) => (net.invalid && expr.kind === 'symbol' ? expr.name : printExpr(expr));
  // A pool that is empty at first is waited for, as any other place is.
  const pools = new Set(
    net.places.filter(({ kind, bag }) => kind === 'pool' && bag.length > 0).map(({ name }) => name),
  );
  const places = new Set(net.places.map(({ name }) => name));
  const starts = net.places.filter(({ kind }) => kind === 'start');
  const others = net.places.filter(({ kind }) => kind !== 'start');
  return {
    nodes: [
      ...starts.map(placeFigure),
      ...net.transitions.map((transition) => transitionFigure(transition, isFreeChoice(net, transition), print)),
      ...others.map(placeFigure),
    ],
    edges: net.transitions.flatMap((transition) => [
      ...ARC_KINDS.flatMap((kind) =>
        transition[kind]
          .filter(({ place }) => places.has(place))
          .map((arc) => arcConnection(transition.name, kind, arc, pools.has(arc.place), print)),
      ),
      ...transition.clears.filter((place) => places.has(place)).map((place) => resetConnection(transition.name, place)),
    ]),
  };
}

type Printer = (expr: Expr) => string;
type DrawnArc = Omit<ArcName, 'arc'> & { readonly arc: ArcKind | 'clears' };

export function arcId({ transition, arc, place }: DrawnArc): string {
  return JSON.stringify({ transition, arc, place });
}

export function arcOf(id: string): DrawnArc {
  return JSON.parse(id) as DrawnArc;
}

/** What a person calls a node. */
export function titleOf(node: Named & { origin?: Origin }): string {
  return printable(node.label || (sayOrigin(node.origin) ?? node.name));
}

/** By its name, which stands for itself where the net no longer has that node. */
export function titleIn(net: Net, name: string): string {
  const { places, transitions } = graphOf(net);
  return titleOf(places.get(name)?.place ?? transitions.get(name) ?? { name });
}

export function boxFigure(lines: readonly Line[]): Pick<Figure, 'text' | 'width' | 'height'> {
  const text = blockOf(lines);
  return { text, width: Math.max(text.width + 16, 48), height: Math.max(text.height + 14, 38) };
}

/** A node that a lowering made up has no caption of its own. */
function captionOf(node: Place | Transition): Line[] {
  return wrap(node.label || (sayOrigin(node.origin) ? '' : node.name), 'detail', CAPTION_WIDTH);
}

function describe(node: Place | Transition, details: readonly string[]): string {
  const title = node.label ? `${node.name} "${node.label}"` : (sayOrigin(node.origin) ?? node.name);
  return [`${node.kind} ${title}`, ...details].map(printable).join('\n');
}

function placeFigure(place: Place): Figure {
  const details = [];
  if (place.bag.length > 0 && !sameBag(place.bag, ONE_TOKEN)) details.push(printBag(place.bag));
  if (place.capacity !== undefined) details.push(`capacity ${place.capacity}`);
  if (place.sync) details.push(`sync(${place.sync.waitsFor}, ${place.sync.lets})`);
  const text = blockOf([...captionOf(place), ...details.flatMap((detail) => wrap(detail, 'condition', CAPTION_WIDTH))]);
  return { id: place.name, shape: place.kind, ...PLACE_SIZE, text, description: describe(place, details) };
}

/** Whether it competes for a place without a condition, so that only its caption tells it from the others. */
function isFreeChoice(net: Net, transition: Transition): boolean {
  const { places } = graphOf(net);
  return (
    transition.in.every(({ when }) => !when) &&
    transition.in.some(({ place }) => (places.get(place)?.takers.length ?? 0) > 1)
  );
}

function transitionFigure(transition: Transition, needsCaption: boolean, print: Printer): Figure {
  const { name, label, kind, by, calls, reads, writes, requires, ensures } = transition;
  const performer = by === undefined ? [] : [`by ${by}`];
  const callee = calls === undefined ? [] : [`calls ${calls}`];
  const written = writes.map(({ datum, value }) => (value ? `${datum} = ${print(value)}` : datum));
  const effects = written.length > 0 ? [`writes ${written.join(', ')}`] : [];
  const description = describe(transition, [
    ...performer,
    ...callee,
    ...(reads.length > 0 ? [`reads ${reads.join(', ')}`] : []),
    ...effects,
    ...requires.map((claim) => `requires ${printExpr(claim)}`),
    ...ensures.map((claim) => `ensures ${printExpr(claim)}`),
  ]);
  const effectLines = effects.flatMap((effect) => wrap(effect, 'condition', TITLE_WIDTH));
  if (kind === 'silent') {
    const text = blockOf([
      ...(needsCaption ? wrap(titleOf(transition), 'detail', TITLE_WIDTH) : captionOf(transition)),
      ...effectLines,
    ]);
    return { id: name, shape: kind, ...SILENT_SIZE, text, description };
  }
  const alias = label && label !== name && name.length <= SHORT_NAME && !sayOrigin(transition.origin) ? [name] : [];
  const lines = [
    ...wrap(titleOf(transition), 'title', TITLE_WIDTH),
    ...[[...alias, ...performer].join(' '), ...callee].flatMap((detail) => wrap(detail, 'detail', TITLE_WIDTH)),
    ...effectLines,
  ];
  const box = boxFigure(lines);
  const frame = kind === 'subnet' ? 6 : 0;
  return { id: name, shape: kind, ...box, width: box.width + frame, height: box.height + frame, description, role: by };
}

function arcConnection(
  transition: string,
  kind: ArcKind,
  { place, bags, when }: Arc,
  atPool: boolean,
  print: Printer,
): Connection {
  const isPlain = kind !== 'unless' && bags.length === 1 && sameBag(bags[0], ONE_TOKEN);
  const bag = isPlain ? '' : printBags(bags);
  const condition = when ? `when ${print(when)}` : '';
  // An `&` stays with the item after it.
  const bagLines = wrap(bag.replace(/([&|]) /g, '$1\u00a0'), 'detail', BAG_WIDTH);
  const lines = [...bagLines, ...wrap(condition, 'condition', CONDITION_WIDTH)];
  const split = bag && condition ? bagLines.length : Math.ceil(lines.length / 2);
  return {
    id: arcId({ transition, arc: kind, place }),
    from: kind === 'out' ? transition : place,
    to: kind === 'out' ? place : transition,
    kind: kind === 'unless' ? 'inhibitor' : 'flow',
    aside: atPool || kind === 'unless',
    above: blockOf(lines.slice(0, split)),
    below: blockOf(lines.slice(split)),
    description: printable(`${transition}: ${kind} ${place}${bag && `: ${bag}`} ${condition}`),
  };
}

function resetConnection(transition: string, place: string): Connection {
  return {
    id: arcId({ transition, arc: 'clears', place }),
    from: place,
    to: transition,
    kind: 'reset',
    aside: true,
    above: blockOf([]),
    below: blockOf([]),
    description: printable(`${transition}: clears ${place}`),
  };
}
