import { messageOf } from '../../error-message.js';
import { howToRaise } from '../../net/limits.js';
import { cached, closure, Lists } from '../../net/collections.js';
import { escapeInvisible, quoted } from '../../net/notation.js';
import type { Input, Problem, Span } from '../source.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { attribute, idOf, listed, word } from './elements.js';

const LISTS = {
  Application: 'Applications',
  Participant: 'Participants',
  TypeDeclaration: 'TypeDeclarations',
  WorkflowProcess: 'WorkflowProcesses',
  ActivitySet: 'ActivitySets',
} as const;

const byId = (elements: readonly XmlElement[]): Map<string, XmlElement> =>
  new Map(elements.map((element) => [idOf(element), element]));

export interface Found {
  readonly element: XmlElement;
  readonly home: Package;
}

/** One file, and the packages that it refers to. */
export class Package {
  readonly externals: Package[] = [];
  /** One of its external packages could not be read. */
  lacksExternal = false;
  private readonly indexes = new Map<XmlElement, Map<string, Map<string, XmlElement>>>();
  private activities: ReadonlyMap<string, XmlElement> | undefined;
  private readonly lanes: ReadonlyMap<string, XmlElement>;
  private readonly dataObjects: ReadonlyMap<string, XmlElement>;
  private readonly associations = new Lists<string | undefined, XmlElement>();

  constructor(
    readonly path: string,
    readonly root: XmlElement,
  ) {
    const holders = [root, ...listed(root, 'WorkflowProcesses', 'WorkflowProcess')];
    const everywhere = (list: string, item: string): XmlElement[] =>
      holders.flatMap((holder) => listed(holder, list, item));
    const artifacts = everywhere('Artifacts', 'Artifact').filter(
      (artifact) => word(artifact, 'ArtifactType') === 'DATAOBJECT',
    );
    this.lanes = byId(listed(root, 'Pools', 'Pool').flatMap((pool) => listed(pool, 'Lanes', 'Lane')));
    this.dataObjects = byId([...artifacts, ...everywhere('DataObjects', 'DataObject')]);
    for (const association of everywhere('Associations', 'Association')) {
      for (const end of ['Source', 'Target']) this.associations.add(attribute(association, end), association);
    }
  }

  laneOf(activity: XmlElement): XmlElement | undefined {
    return this.lanes.get(attribute(activity.child('NodeGraphicsInfos', 'NodeGraphicsInfo'), 'LaneId') ?? '');
  }

  activity(id: string): XmlElement | undefined {
    return (this.activities ??= byId(this.root.descendants('Activity'))).get(id);
  }

  dataObject(id: string): XmlElement | undefined {
    return this.dataObjects.get(id);
  }

  associationsAt(id: string): readonly XmlElement[] {
    return this.associations.of(id);
  }

  /** XPDL 2 and later follow BPMN. The version that a file states is unreliable, and its namespace is not. */
  get followsBpmn(): boolean {
    return /XPDL[2-9]/i.test(this.root.namespace);
  }

  /** Whether a name that is not found may be declared in a package that could not be read. */
  get isIncomplete(): boolean {
    return this.visible().some(({ lacksExternal }) => lacksExternal);
  }

  /** Looks in the process, then in this package, then in the external ones; or only in the package of the id `within`. */
  find(kind: keyof typeof LISTS, id: string, process?: XmlElement, within?: string): Found | undefined {
    const named = this.visible().filter(({ root }) => idOf(root) === within);
    const places = (named.length > 0 ? named : this.visible()).map((home): [Package, XmlElement] => [home, home.root]);
    if (process && named.length === 0) places.unshift([this, process]);
    for (const [home, container] of places) {
      const element = cached(
        cached(this.indexes, container, () => new Map()),
        kind,
        () => byId(listed(container, LISTS[kind], kind).reverse()),
      ).get(id);
      if (element) return { element, home };
    }
    return undefined;
  }

  private visible(): Package[] {
    return [...closure<Package>([this], ({ externals }) => externals)];
  }
}

/** Reads the external packages that lie beside a file, each once. Nothing is fetched. */
export async function loadPackages(root: XmlElement, input: Input, problems: Problem[]): Promise<Package> {
  const { path, files, limits } = input;
  const own = new Package(path, root);
  const byPath = new Map([[files.resolve(path, fileNameOf(path)), own]]);
  const pending: { from: Package; depth: number; span?: Span }[] = [{ from: own, depth: 0 }];
  const load = async (target: string): Promise<Package> => {
    const parsed = parseXml(await files.read(target), limits);
    if (parsed.root?.name === 'Package') return new Package(target, parsed.root);
    throw new Error(
      parsed.problem?.code === 'syntax' ? 'it is not well-formed XML' : (parsed.problem?.message ?? 'it is not XPDL'),
    );
  };

  for (const { from, depth, span: outerSpan } of pending) {
    for (const reference of listed(from.root, 'ExternalPackages', 'ExternalPackage')) {
      const href = attribute(reference, 'href') ?? '';
      const span = outerSpan ?? reference.attributeSpan('href');
      const targets = candidatesFor(href).map((relative) => files.resolve(from.path, relative));
      let found = targets.map((target) => byPath.get(target)).find(Boolean);
      let why = 'it names no file';
      if (!found && depth >= limits.importDepth) {
        const message = `External packages refer to each other more than ${limits.importDepth} deep. ${howToRaise('importDepth', limits.importDepth)}`;
        problems.push({ code: 'limit-exceeded', message, span });
        from.lacksExternal = true;
        continue;
      }
      for (const target of found ? [] : targets) {
        found = await load(target).catch((error: unknown) => void (why = messageOf(error)));
        if (!found) continue;
        byPath.set(target, found);
        pending.push({ from: found, depth: depth + 1, span });
        break;
      }
      if (found) from.externals.push(found);
      else {
        from.lacksExternal = true;
        const message = `The external package ${quoted(href)} cannot be read (${escapeInvisible(why)}), so what it declares is unknown.`;
        problems.push({ code: 'approximated-import', message, span });
      }
    }
  }
  return own;
}

const fileNameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? '';

/** An address, or a path on its author's machine, is only sought by its last part, beside the file. */
function candidatesFor(href: string): string[] {
  let decoded = href;
  try {
    decoded = decodeURI(href);
  } catch {
    // A percent sign in a plain file name.
  }
  const path = decoded.replaceAll('\\', '/');
  const isRelative = !/^(?:[a-z][\w+.-]*:|\/)/i.test(path);
  return [...new Set([...(isRelative ? [path] : []), fileNameOf(path)])].filter(Boolean);
}
