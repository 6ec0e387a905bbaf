import { PLAIN, type Bag } from '../../net/bag.js';
import { partsOf, rewrite, type Expr } from '../../net/expression.js';
import { expressionsOf, type Arc, type Datum, type Named, type Net, type Transition } from '../../net/net.js';
import { conditionsOfRule, type Rule } from '../../net/rule.js';
import { isSharedPool, poolKey } from '../../net/shared-pools.js';
import { freeName } from '../../net/unique-names.js';

/** Hands out names that differ even when their accents are composed. */
class NameSpace {
  private readonly taken = new Set<string>();
  private readonly wanted: Set<string>;

  /** A made-up name keeps clear of `names`, which may yet be claimed. */
  constructor(names: readonly string[]) {
    this.wanted = new Set(names.map((name) => name.normalize()));
  }

  claim(name: string, isBarred: (name: string) => boolean = () => false): string {
    const base = name.normalize() || '_';
    const isTaken = (it: string): boolean => this.taken.has(it) || isBarred(it) || (it !== base && this.wanted.has(it));
    const free = freeName(base, isTaken, '_');
    this.taken.add(free);
    return free;
  }
}

type Renaming = (name: string) => string;

const namesOf = (things: readonly Named[]): string[] => things.map(({ name }) => name);
const declarationsOf = (net: Net): Named[] => [...net.roles, ...net.resources, ...net.data];
const keyOf = ({ declaredIn, name }: Datum): string => JSON.stringify([declaredIn, name]);

/**
 * Renames what would clash in one file: processes, shared data and shared pools of different files, a local name and a shared one,
 * a place and a transition, and an enum datum that would hide a literal of its name.
 */
export function withWritableNames(nets: readonly Net[]): Net[] {
  const processes = new NameSpace(namesOf(nets));
  const all = [...new Set(namesOf(nets.flatMap(declarationsOf)))];
  const symbols = new Set(nets.flatMap(symbolsUsedIn));
  const hidesSymbol = (datum: Datum) => (name: string) => datum.type?.kind === 'enum' && symbols.has(name);
  const topLevel = new NameSpace(all);
  const shared = new Map<string, string>();
  for (const datum of nets.flatMap(({ data }) => data)) {
    if (datum.declaredIn === undefined || shared.has(keyOf(datum))) continue;
    shared.set(keyOf(datum), topLevel.claim(datum.name, hidesSymbol(datum)));
  }
  const sharedNames = new Set(shared.values());
  const pools = namesOfSharedPools(nets);
  return nets.map((net) => {
    const local = new NameSpace(all);
    const claim = (datum: Datum): string =>
      (datum.declaredIn !== undefined && shared.get(keyOf(datum))) ||
      local.claim(datum.name, (name) => sharedNames.has(name) || hidesSymbol(datum)(name));
    const nodes = new NameSpace(namesOf([...net.transitions, ...net.places]));
    const transition = renaming(net.transitions, ({ name }) => nodes.claim(name));
    const place = renaming(net.places, (it) => nodes.claim((isSharedPool(it) && pools.get(poolKey(it))) || it.name));
    const declared = renaming(declarationsOf(net), claim);
    const renamed = { ...rename(net, declared, place, transition), name: processes.claim(net.name) };
    // The steps of a workflow have the old names, so one whose names clash is written as its net.
    const keepsNames =
      declarationsOf(net).every(({ name }) => declared(name) === name) &&
      net.places.filter(isSharedPool).every(({ name }) => place(name) === name);
    return keepsNames ? renamed : { ...renamed, workflow: undefined };
  });
}

/** By key. In one file every process sees them all. */
function namesOfSharedPools(nets: readonly Net[]): Map<string, string> {
  const pools = new Map(nets.flatMap(({ places }) => places.filter(isSharedPool)).map((it) => [poolKey(it), it]));
  if (pools.size === 0) return new Map();
  const nodes = nets.flatMap(({ places, transitions }) => [
    ...places.filter((it) => !isSharedPool(it) && !it.origin),
    ...transitions,
  ]);
  const [taken, names] = [new Set(namesOf(nodes)), new NameSpace(namesOf([...pools.values()]))];
  return new Map([...pools].map(([key, { name }]) => [key, names.claim(name, (wanted) => taken.has(wanted))]));
}

function symbolsUsedIn(net: Net): string[] {
  const expressions = [...net.transitions.flatMap(expressionsOf), ...(net.rules?.flatMap(conditionsOfRule) ?? [])];
  const parts = expressions.flatMap(partsOf);
  return parts.flatMap((part) => (part.kind === 'symbol' ? [part.name.normalize()] : []));
}

function renaming<T extends Named>(things: readonly T[], claim: (thing: T) => string): Renaming {
  const names = new Map(things.map((thing) => [thing.name, claim(thing)]));
  return (name) => names.get(name) ?? name;
}

/** Of a net's declarations, places and transitions. Its workflow keeps the old names. */
export function rename(net: Net, declared: Renaming, place: Renaming, transition: Renaming): Net {
  const each = <T extends Named>(things: readonly T[]): T[] => things.map((it) => ({ ...it, name: declared(it.name) }));
  const bag = (items: Bag): Bag =>
    items.map(({ token, count }) => ({ token: token === PLAIN ? token : declared(token), count }));
  const expr = (whole: Expr): Expr =>
    rewrite(whole, (part) => {
      if (part.kind === 'datum') return { ...part, name: declared(part.name) };
      return part.kind === 'actor' && part.of !== undefined ? { ...part, of: transition(part.of) } : part;
    });
  const arc = (it: Arc): Arc => ({ place: place(it.place), bags: it.bags.map(bag), when: it.when && expr(it.when) });
  const step = (it: Transition): Transition => ({
    ...it,
    name: transition(it.name),
    by: it.by && declared(it.by),
    in: it.in.map(arc),
    out: it.out.map(arc),
    unless: it.unless.map(arc),
    clears: it.clears.map(place),
    reads: it.reads.map(declared),
    writes: it.writes.map(({ datum, value }) => ({ datum: declared(datum), value: value && expr(value) })),
    requires: it.requires.map(expr),
    ensures: it.ensures.map(expr),
  });
  const rule = (it: Rule): Rule => ({
    ...it,
    events: it.events.map(({ transitions, when }) => ({
      transitions: transitions.map(transition),
      when: when && expr(when),
    })),
    condition: it.condition && expr(it.condition),
  });
  return {
    ...net,
    ...(net.rules && { rules: net.rules.map(rule) }),
    roles: each(net.roles),
    resources: each(net.resources),
    data: each(net.data),
    places: net.places.map((it) => ({ ...it, name: place(it.name), bag: bag(it.bag) })),
    transitions: net.transitions.map(step),
  };
}
