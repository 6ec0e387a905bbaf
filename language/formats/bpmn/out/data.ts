import type { Work } from '../../../flow/workflow/model.js';
import { cached } from '../../../net/collections.js';
import { typesOf } from '../../../net/firing/types.js';
import type { DataType, Net } from '../../../net/net.js';
import { tag, type Tag } from '../../xml/write.js';
import type { Definitions } from './definitions.js';

const STRUCTURES: Record<DataType['kind'], string> = {
  bool: 'xsd:boolean',
  int: 'xsd:integer',
  real: 'xsd:decimal',
  string: 'xsd:string',
  enum: 'xsd:string',
};

/** The data objects of one process: those of its data that it is asked for. */
export class DataObjects {
  private readonly objects = new Map<string, string>();

  constructor(
    private readonly net: Net,
    private readonly definitions: Definitions,
  ) {}

  idOf(datum: string): string {
    return cached(this.objects, datum, () => this.definitions.ids.claim('data', datum));
  }

  declarations(): Tag[] {
    return [...this.objects].map(([name, id]) => tag('dataObject', { id, name, itemSubjectRef: this.itemOf(name) }));
  }

  /** What a task reads and writes. An event only writes, and has no `ioSpecification` around that. */
  accesses(work: Work, isEvent: boolean): Tag[] {
    const inputs = isEvent ? [] : this.ports('Input', [...work.reads, ...work.needs, ...work.takes]);
    const outputs = this.ports('Output', [...work.writes.map(({ datum }) => datum), ...work.gives]);
    if (inputs.length + outputs.length === 0) return [];
    const ports = [...inputs, ...outputs];
    const [declared, associations] = [ports.map(({ port }) => port), ports.map(({ association }) => association)];
    const set = (name: string, members: typeof ports): Tag =>
      tag(
        name,
        {},
        members.map(({ reference }) => reference),
      );
    if (isEvent) return [...declared, ...associations, set('outputSet', outputs)];
    return [
      tag('ioSpecification', {}, [...declared, set('inputSet', inputs), set('outputSet', outputs)]),
      ...associations,
    ];
  }

  private ports(
    direction: 'Input' | 'Output',
    data: readonly string[],
  ): Record<'port' | 'reference' | 'association', Tag>[] {
    const { ids } = this.definitions;
    return [...new Set(data)].map((name) => {
      const id = ids.claim(direction.toLowerCase(), name);
      const [source, target] = direction === 'Input' ? [this.idOf(name), id] : [id, this.idOf(name)];
      const ends = [tag('sourceRef', {}, source), tag('targetRef', {}, target)];
      return {
        port: tag(`data${direction}`, { id, name, itemSubjectRef: this.itemOf(name) }),
        reference: tag(`data${direction}Refs`, {}, id),
        association: tag(`data${direction}Association`, { id: ids.claim('association') }, ends),
      };
    });
  }

  private itemOf(datum: string): string | undefined {
    const type = typesOf(this.net).get(datum);
    return type && this.definitions.shared('itemDefinition', { structureRef: STRUCTURES[type.kind] });
  }
}
