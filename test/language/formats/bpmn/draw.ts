// A short notation for BPMN: `start:s > A > xor:g [x > 1] B > end:e; g [else] e`. A bare name is a task.
// After a kind come an event's definition (`end.error`), `~` if it does not interrupt, and `@A` for its activity.
const TAGS: Record<string, string> = {
  start: 'startEvent',
  end: 'endEvent',
  catch: 'intermediateCatchEvent',
  throw: 'intermediateThrowEvent',
  on: 'boundaryEvent',
  xor: 'exclusiveGateway',
  and: 'parallelGateway',
  or: 'inclusiveGateway',
  event: 'eventBasedGateway',
};
let flowCount = 0;

export const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** `written` has the XML of nodes that the notation cannot say, by id. */
export function flows(text: string, written: Record<string, string> = {}): string {
  const kinds = new Map<string, string>();
  const defaults = new Map<string, string>();
  const lines: string[] = [];
  for (const chain of text.split(';')) {
    const parts = chain.trim().split(/ (>|\[.*?\]) /);
    const ids = parts.map((part) => part.split(':').at(-1)!);
    parts.forEach((part, index) => {
      if (index % 2 === 0) return kinds.set(ids[index], kinds.get(ids[index]) || part.slice(0, -ids[index].length - 1));
      const [id, condition] = [`flow${++flowCount}`, part.slice(1, -1)];
      if (condition === 'else') defaults.set(ids[index - 1], id);
      const inner =
        part === '>' || condition === 'else' ? '' : `<conditionExpression>${escaped(condition)}</conditionExpression>`;
      return lines.push(
        `<sequenceFlow id="${id}" sourceRef="${ids[index - 1]}" targetRef="${ids[index + 1]}">${inner}</sequenceFlow>`,
      );
    });
  }
  const nodes = [...kinds].map(([id, kind]) => {
    const [, type, definition, beside, host] = /^(\w*)(?:\.(\w+))?(~)?(?:@(\w+))?$/.exec(kind)!;
    const tag = TAGS[type] ?? (type || 'task');
    const attributes = [
      `id="${id}" name="${id}"`,
      host && `attachedToRef="${host}"`,
      beside && `${host ? 'cancelActivity' : 'isInterrupting'}="false"`,
      defaults.has(id) && `default="${defaults.get(id)}"`,
    ];
    return (
      written[id] ??
      `<${tag} ${attributes.filter(Boolean).join(' ')}>${definition ? `<${definition}EventDefinition/>` : ''}</${tag}>`
    );
  });
  return [...nodes, ...lines].join('\n');
}

export const sub = (id: string, content: string, attributes = '') =>
  `<subProcess id="${id}" name="${id}" ${attributes}>\n${content}\n</subProcess>`;

export const handler = (id: string, text: string) => sub(id, flows(text), 'triggeredByEvent="true"');

export const definitions = (content: string) =>
  `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">\n${content}\n</definitions>`;

export const process = (content: string, id = 'P') => `<process id="${id}">\n${content}\n</process>`;

/** Messages are written `A>B C>D`. The participant `Outside` has no process. */
export function collaboration(pools: readonly string[], messages: string): string {
  const participants = pools.map(
    (_, index) => `<participant id="Pool${index}" name="Pool${index}" processRef="P${index}"/>`,
  );
  const sent = messages.split(' ').map((pair) => `<messageFlow sourceRef="${pair.replace('>', '" targetRef="')}"/>`);
  const together = `<collaboration>\n${[...participants, '<participant id="Outside"/>', ...sent].join('\n')}\n</collaboration>`;
  return definitions([together, ...pools.map((content, index) => process(content, `P${index}`))].join('\n'));
}
