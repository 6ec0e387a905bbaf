import { sizeOf } from '../../../net/bag.js';
import { graphOf } from '../../../net/graph.js';
import { initialBag, type Named, type Net, type Place, type Sync, type Transition } from '../../../net/net.js';
import { syncOf } from '../../../net/synchronizer.js';
import type { Point } from '../../../geometry.js';
import { tag, type Tag } from '../../xml/write.js';
import { writtenId } from '../kept.js';
import { DataWriter } from './data.js';

/** Where the parts of a net are drawn. */
export interface PnmlLayout {
  centreOf(node: string): Point;
  /** The corners of an arc between its ends, in its direction. */
  bendsOf(transition: string, kind: 'in' | 'out' | 'unless' | 'clears', place: string): readonly Point[];
}

const PT_NET = 'http://www.pnml.org/version-2009/grammar/ptnet';
const WOPED = { tool: 'WoPeD', version: '1.0' };
const NODE_SIZE = 40;
/** WoPeD gives a task to a role within a unit. */
const UNIT = 'Everybody';
const RESOURCE_TRIGGER = 200;

const label = (name: string, text: string | number): Tag => tag(name, {}, [tag('text', {}, String(text))]);
const at = (name: string, x: number, y: number): Tag => tag(name, { x: Math.round(x), y: Math.round(y) });
const box = (x: number, y: number, width: number, height: number): Tag =>
  tag('graphics', {}, [at('position', x, y), at('dimension', width, height)]);

/** The place/transition net nearest to a process, on one page and with a weight on every arc, as WoPeD needs it. */
export class NetWriter {
  private readonly data: DataWriter;
  private readonly prefix: string;
  private arcCount = 0;

  constructor(
    private readonly net: Net,
    private readonly index: number,
    private readonly layout: PnmlLayout,
    /** Whether to write the labels that ISO's grammar does not allow, most of which are ProM's. */
    private readonly extensions: boolean,
  ) {
    this.data = new DataWriter(net);
    this.prefix = `net${index + 1}-`;
  }

  write(): Tag {
    const { net } = this;
    const page = tag('page', { id: `${this.prefix}page` }, [
      ...net.places.map((place) => this.place(place)),
      ...net.transitions.map((transition) => this.transition(transition)),
      ...net.transitions.flatMap((transition) => this.arcs(transition)),
    ]);
    const parts = [
      label('name', net.label ?? net.name),
      page,
      this.extensions && this.finalMarking(),
      this.extensions && this.data.variables(),
      this.roles(),
    ];
    return tag('net', { id: `${this.prefix}net`, type: PT_NET }, parts);
  }

  private id(name: string): string {
    return writtenId(name, this.index);
  }

  private syncOf(place: Place): Sync | undefined {
    return this.net.logic && place.kind === 'place' ? syncOf(place) : undefined;
  }

  private drawn({ name, label: title }: Named): Tag[] {
    const { x, y } = this.layout.centreOf(name);
    const [left, top] = [x - NODE_SIZE / 2, y - NODE_SIZE / 2];
    const below = tag('graphics', {}, [at('offset', left, top + NODE_SIZE)]);
    return [tag('name', {}, [tag('text', {}, title ?? name), below]), box(left, top, NODE_SIZE, NODE_SIZE)];
  }

  private place(place: Place): Tag {
    const sync = this.syncOf(place);
    const [tokens, capacity] = [sizeOf(initialBag(place)), sync ? sync.waitsFor * sync.lets : place.capacity];
    return tag('place', { id: this.id(place.name) }, [
      ...this.drawn(place),
      tokens > 0 && label('initialMarking', tokens),
      this.extensions && capacity !== undefined && label('capacity', capacity),
    ]);
  }

  private transition(transition: Transition): Tag {
    const { name, kind, by } = transition;
    const { x, y } = this.layout.centreOf(name);
    const silent = { tool: 'ProM', version: '6.4', activity: '$invisible$' };
    const guard = this.extensions ? this.data.guard(transition) : undefined;
    return tag('transition', { id: this.id(name), guard }, [
      ...this.drawn(transition),
      this.extensions && kind === 'silent' && tag('toolspecific', silent),
      by !== undefined &&
        tag('toolspecific', WOPED, [
          tag('trigger', { id: '', type: RESOURCE_TRIGGER }, [box(x - 12, y - 42, 24, 22)]),
          tag('transitionResource', { roleName: by, organizationalUnitName: UNIT }, [box(x - 30, y - 66, 60, 22)]),
        ]),
      ...(this.extensions ? this.data.accesses(transition) : []),
    ]);
  }

  private arcs(transition: Transition): Tag[] {
    const arc = (kind: Parameters<PnmlLayout['bendsOf']>[1], place: string, weight: number, type?: string): Tag => {
      const ends = [this.id(place), this.id(transition.name)];
      const [source, target] = kind === 'out' ? ends.reverse() : ends;
      const bends = this.layout.bendsOf(transition.name, kind, place).map(({ x, y }) => at('position', x, y));
      return tag('arc', { id: `${this.prefix}arc${++this.arcCount}`, source, target }, [
        label('inscription', weight),
        bends.length > 0 && tag('graphics', {}, bends),
        type !== undefined && label('arctype', type),
      ]);
    };
    const syncAt = (place: string): Sync | undefined => this.syncOf(graphOf(this.net).place(place).place);
    // Without their type, inhibitor and reset arcs would take tokens.
    const { unless, clears } = this.extensions ? transition : { unless: [], clears: [] };
    return [
      ...transition.in.map(({ place, bags }) => arc('in', place, syncAt(place)?.waitsFor ?? sizeOf(bags[0]))),
      ...transition.out.map(({ place, bags }) => arc('out', place, syncAt(place)?.lets ?? sizeOf(bags[0]))),
      ...unless.map(({ place, bags }) => arc('unless', place, sizeOf(bags[0] ?? []) || 1, 'inhibitor')),
      ...clears.map((place) => arc('clears', place, 1, 'reset')),
    ];
  }

  /** With several ends any of them may be marked, which no short list of markings says. */
  private finalMarking(): Tag | false {
    const kept = this.net.places.filter(({ kind }) => kind === 'end' || kind === 'pool');
    const entries = kept.map(({ name, bag }) =>
      tag('place', { idref: this.id(name) }, [tag('text', {}, String(sizeOf(bag)))]),
    );
    const hasOneEnd = kept.filter(({ kind }) => kind === 'end').length === 1;
    return hasOneEnd && tag('finalmarkings', {}, [tag('marking', {}, entries)]);
  }

  private roles(): Tag | false {
    const { roles } = this.net;
    const people = [...new Set(roles.flatMap(({ members }) => members ?? []))];
    const mapping = (group: string, member: string): Tag =>
      tag('resourceMapping', { resourceClass: group, resourceID: member });
    const resources = tag('resources', {}, [
      ...people.map((member) => tag('resource', { Name: member })),
      ...roles.map(({ name }) => tag('role', { Name: name })),
      tag('organizationUnit', { Name: UNIT }),
      ...roles.flatMap(({ name, members = [] }) => members.map((member) => mapping(name, member))),
      ...people.map((member) => mapping(UNIT, member)),
    ]);
    return roles.length > 0 && tag('toolspecific', WOPED, [resources]);
  }
}
