import type { EngineName } from '../../flow/engines.js';
import { cached } from '../../net/collections.js';
import type { XmlElement } from '../xml/element.js';

const PLATFORMS: readonly [RegExp, EngineName][] = [
  [/^Camunda Cloud$/i, 'camunda8'],
  [/^(?:Camunda Platform|Operaton|CIB seven)$/i, 'camunda7'],
];
/** The last are engines that the table lacks. Their files often declare another vendor's namespace too. */
const NAMESPACES: readonly [RegExp, EngineName][] = [
  [/camunda\.org\/schema\/zeebe\//, 'camunda8'],
  [/(?:camunda|operaton|cibseven)\.org\/schema\/1\.0\/bpmn/, 'camunda7'],
  [/(?:flowable|activiti)\.org\/bpmn/, 'flowable'],
  [/spiffworkflow\.org\/|jboss\.org\/drools/, 'standard'],
];

/** The engine that runs a process. One that is marked as not executable has none, even if one is chosen. */
export function detectEngine(process: XmlElement, chosen?: EngineName): EngineName {
  const executable = executableOf(process);
  if (executable === 'false' || executable === '0') return 'standard';
  return chosen ?? (executable && process.parent ? engineOf(process.parent) : 'standard');
}

export function isMarkedExecutable(process: XmlElement): boolean {
  return ['true', '1'].includes(executableOf(process) ?? '');
}

function executableOf(process: XmlElement): string | undefined {
  return process.attribute('isExecutable')?.trim().toLowerCase();
}

/** Finding it walks the whole file, and it is asked for several times for each process. */
const enginesOfFiles = new WeakMap<XmlElement, EngineName>();

function engineOf(root: XmlElement): EngineName {
  return cached(enginesOfFiles, root, () => engineOfFile(root));
}

function engineOfFile(root: XmlElement): EngineName {
  const platform = PLATFORMS.find(([pattern]) => pattern.test(root.attribute('executionPlatform') ?? ''));
  if (platform) return platform[1];
  const elements = [root, ...root.descendants()];
  const names = new Set<string>();
  const declared: ReturnType<typeof vendorsDeclaredAt> = [];
  for (const element of elements) {
    const own = Object.keys(element.attributes);
    names.add(element.qualifiedName);
    for (const name of own) names.add(name);
    if (own.some((name) => name.startsWith('xmlns:'))) declared.push(...vendorsDeclaredAt(element));
  }
  const used = declared.filter(({ prefix }) => [...names].some((name) => name.startsWith(`${prefix}:`)));
  const engines = new Set((used.length > 0 ? used : declared).map(({ engine }) => engine));
  return engines.size === 1 ? [...engines][0] : 'standard';
}

function vendorsDeclaredAt({ attributes }: XmlElement): { prefix: string; engine: EngineName }[] {
  return Object.entries(attributes).flatMap(([name, namespace = '']) => {
    const engine = name.startsWith('xmlns:') && NAMESPACES.find(([pattern]) => pattern.test(namespace))?.[1];
    if (!engine) return [];
    const prefix = name.slice('xmlns:'.length);
    // Camunda 7 began with Activiti's namespace, under a prefix of its own.
    return { prefix, engine: engine === 'flowable' && /^(?:camunda|fox)$/.test(prefix) ? 'camunda7' : engine };
  });
}
