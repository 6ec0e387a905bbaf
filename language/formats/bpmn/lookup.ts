// The decisions and forms that the tasks of one file name. Each text is read once, however many tasks name it.
import { cached } from '../../net/collections.js';
import type { InputLimits } from '../../net/limits.js';
import { escapeInvisible } from '../../net/notation.js';
import { decisionsIn, type Decision } from '../dmn/read.js';
import { readForm, type Form } from '../form/read.js';
import type { DefinitionKind, ProjectFile } from '../project.js';
import { tidy } from '../tidy.js';
import type { Unreadable } from '../unreadable.js';
import type { XmlElement } from '../xml/element.js';
import { unlessComputed } from './nodes.js';

/** Why nothing is known of a decision or a form. */
export interface Unread {
  readonly id: string;
  /** What is said of it, such as "is not found". */
  readonly why: string;
  /** It is there, and is malformed or past a limit. */
  readonly isFaulty?: true;
}

const NOT_FOUND = 'is not found';

export class Lookup {
  private readonly decisions = new Map<string, ReturnType<typeof decisionsIn>>();
  private readonly forms = new Map<string, Form | Unreadable>();
  private readonly embeddedForms = new Map<XmlElement, Map<string | undefined, string>>();

  constructor(
    private readonly limits: InputLimits,
    private readonly find: (kind: DefinitionKind, id: string) => readonly ProjectFile[],
  ) {}

  decision(id: string): Decision | Unread {
    const file = this.onlyFile('decision', id);
    if ('why' in file) return file;
    const decision = cached(this.decisions, file.path, () => decisionsIn(file.text, this.limits))(id);
    if (!decision) return { id, why: 'is neither a table nor an expression' };
    return 'reason' in decision ? faultIn(file, id, decision) : decision;
  }

  form(id: string): Form | Unread {
    const file = this.onlyFile('form', id);
    if ('why' in file) return file;
    const form = cached(this.forms, file.path, () => readForm(file.text));
    return 'reason' in form ? faultIn(file, id, form) : form;
  }

  /** One that Camunda 8 keeps in the diagram. */
  embeddedForm(id: string, process: XmlElement): Form | Unread {
    const text = cached(this.embeddedForms, process, () => {
      const forms = process.child('extensionElements')?.childrenNamed('userTaskForm') ?? [];
      return new Map(forms.toReversed().map((form) => [form.attribute('id'), form.text]));
    }).get(id);
    if (text === undefined) return { id, why: NOT_FOUND };
    const form = readForm(text);
    return 'reason' in form ? faultIn({ path: 'its text', text }, id, form) : form;
  }

  /** Of several files that are equally near, none is chosen. */
  private onlyFile(kind: DefinitionKind, id: string): ProjectFile | Unread {
    const name = unlessComputed(tidy(id));
    if (name === undefined) return { id, why: 'is chosen only when the process runs' };
    const files = this.find(kind, name);
    if (files.length !== 1) return { id, why: files.length === 0 ? NOT_FOUND : 'is in several equally near files' };
    const [file] = files;
    return file.undecoded ? fault(id, file.path, file.undecoded.line, file.undecoded.reason) : file;
  }
}

function faultIn({ path, text }: ProjectFile, id: string, { reason, offset }: Unreadable): Unread {
  return fault(id, path, offset === undefined ? undefined : text.slice(0, offset).split(/\r\n?|\n/).length, reason);
}

function fault(id: string, path: string, line: number | undefined, reason: string): Unread {
  const where = escapeInvisible(path.replace(/^.*[\\/]/, '')) + (line === undefined ? '' : `, line ${line}`);
  return { id, why: `cannot be read (${where}: ${reason.replace(/\.$/, '')})`, isFaulty: true };
}
