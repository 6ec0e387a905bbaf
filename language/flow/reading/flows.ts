import type { Report } from '../../formats/report.js';
import type { Span } from '../../formats/source.js';
import { capitalised } from '../../net/words.js';
import { approximate, type SequenceFlow, type FlowNode } from '../model.js';
import { mention } from '../wording.js';
import { quoted } from '../../net/notation.js';

/** One end of a flow, as the file gives it. */
export interface FlowEnd {
  /** What it names in the flow's own scope. */
  readonly node: FlowNode | undefined;
  readonly written: string | undefined;
  readonly span: Span;
  /** What it names in another scope, in quotes. */
  readonly elsewhere: string | undefined;
}

/** The two nodes of a flow. One that dangles is reported. */
export function connect(
  from: FlowEnd,
  to: FlowEnd,
  report: Report,
): Pick<SequenceFlow, 'source' | 'target'> | undefined {
  if (from.node && to.node) return { source: from.node, target: to.node };
  if (from.elsewhere && to.elsewhere) {
    const flow = `The flow from ${from.elsewhere} to ${to.elsewhere}`;
    const message = `${flow} is written in a process or subprocess that holds neither of them. Draw it again.`;
    report.add('not-a-workflow-net', message, from.span);
    return undefined;
  }

  const [loose, verb, other] = from.node
    ? [to, 'leads to', ` from ${mention(from.node)}`]
    : [from, 'comes from', to.node ? ` to ${mention(to.node)}` : ''];
  const what = loose.elsewhere
    ? `${loose.elsewhere}, which lies in another pool or subprocess. Only messages cross from one to another`
    : loose.written
      ? `${quoted(loose.written)}, which is no activity, gateway or event of this process`
      : 'nothing. Attach its loose end, or delete it';
  report.add('not-a-workflow-net', `The flow${other} ${verb} ${what}.`, loose.span);
  return undefined;
}

/** Puts a boundary event on the node of its own scope that it names. */
export function attach(event: FlowNode, host: FlowNode | undefined, report: Report): void {
  if (host?.triggered)
    approximate(event, `BPMN allows no event on ${mention(host)}, and this one is checked as on any subprocess`);
  if (host?.kind === 'activity') event.host = host;
  else
    report.add(
      'not-a-workflow-net',
      `${capitalised(mention(event))} is attached to no activity beside it.`,
      event.span,
    );
}
