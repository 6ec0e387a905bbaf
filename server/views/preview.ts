import { outlineOf, type Outline } from '../../language/formats/bpmn/outline.js';
import type { Source } from '../../language/formats/source.js';
import { coordinatesOf } from '../../language/formats/xml/coordinates.js';
import { parseXml } from '../../language/formats/xml/parse.js';
import type { Code } from '../../language/net/codes.js';
import type { InputLimits } from '../../language/net/limits.js';
import type { Model } from '../../language/net/net.js';
import { modelToRun } from '../check/calls-as-steps.js';
import type { Located } from '../check/locate.js';
import type { NetWithLayout } from '../picture/own-layout.js';

/** What a reader found. It has a place in the text, and none in a net. */
export interface TextProblem {
  readonly code: Code;
  readonly message: string;
  readonly offset: number;
  /** Much that is wrong or left out lies in no process. */
  readonly process?: string;
  /** The id of the XML element that it lies in. */
  readonly element?: string;
}

/** What the preview shows of a file before any check. */
export interface PreviewModel {
  /** Its calls already carry their callees' writes, so that runs replay on these nets. */
  readonly model: Model;
  readonly problems: readonly TextProblem[];
  /** Of a BPMN file. */
  readonly outline?: Outline;
}

/** Of the findings it takes those of the reader. */
export function previewModelOf(
  source: Source,
  text: string,
  findings: readonly Located[],
  limits: InputLimits,
): PreviewModel {
  const outline = outlineOf(source, text, limits);
  const problems = findings
    .filter(({ finding }) => !finding)
    .map(({ code, message, span, process }): TextProblem => {
      const element = outline?.elements.findLast(({ start, end }) => start <= span.start && span.start < end)?.id;
      return { code, message, offset: span.start, process, element };
    });
  const nets = modelToRun(source.model).nets.map((net) => (net.invalid && source.unfinished?.(net)) || net);
  return { model: withOwnLayouts({ nets }, source, text, limits), problems, outline };
}

function withOwnLayouts(model: Model, source: Source, text: string, limits: InputLimits): Model {
  const root = source.format === 'pnml' || source.format === 'xpdl' ? parseXml(text, limits).root : undefined;
  if (!root) return model;
  const nets = model.nets.map((net): NetWithLayout =>
    net.invalid || net.imported ? net : { ...net, ownLayout: coordinatesOf(source, root, net) },
  );
  return { ...model, nets };
}
