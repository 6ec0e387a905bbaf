// Each reader at a usual size and at ten times that, by CPU time. WFN_CASE picks the cases whose names contain it.
import { checkText } from '../../server/check/checked-file.js';
import { parseConfiguration } from '../../server/check/configuration/configurations.js';
import { Baseline, parseBaseline } from '../../server/cli/baseline.js';
import { DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';
import { inputOf } from '../support/check.js';
import { duration, type Row } from './support.js';

const GROWTH = 10;
/** Sorting, hash tables and the garbage collector cost a little more than in proportion. A square would be 100. */
const MOST_GROWTH = 20;
const RUNS = 3;

interface Case {
  /** `N` stands for the size. */
  readonly work: string;
  readonly size: number;
  /** Makes the input, and gives the work that is measured. That throws if its result is wrong. */
  prepare(size: number): () => unknown;
}

const times = (count: number, make: (index: number) => string, between = '\n') =>
  Array.from({ length: count }, (_, at) => make(at)).join(between);

/** The whole check, from the text to the verdict, which must be `sound` with nothing approximated. */
function check(text: string, others?: Record<string, string>, name?: string) {
  return async () => {
    const options = { limits: DEFAULT_SEARCH_LIMITS, skipsConfirmation: true };
    const { findings } = await checkText(inputOf(text, others, name), options);
    if (findings.length > 0) throw new Error(`${findings[0].code}: ${findings[0].message}`);
  };
}

/** Tasks in a row. Each sets a variable of its own, which a gateway behind it tests for "a" and for "b". */
function diagram(count: number, task: (n: number) => string, extensions = '') {
  const flow = (from: string, to: string, test = '') =>
    `<sequenceFlow id="${from}-${to}" sourceRef="${from}" targetRef="${to}">${test}</sequenceFlow>`;
  const when = (n: number, value: string) => `<conditionExpression>=v${n} = "${value}"</conditionExpression>`;
  const stage = (n: number) => `${task(n)}<exclusiveGateway id="g${n}"/><task id="a${n}"/>
    <exclusiveGateway id="m${n + 1}"/>${flow(`m${n}`, `t${n}`)}${flow(`t${n}`, `g${n}`)}
    ${flow(`g${n}`, `a${n}`, when(n, 'a'))}${flow(`g${n}`, `m${n + 1}`, when(n, 'b'))}${flow(`a${n}`, `m${n + 1}`)}`;
  return `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:zeebe="http://camunda.org/schema/zeebe/1.0">
    <process id="p" isExecutable="true"><extensionElements>${extensions}</extensionElements><startEvent id="m0"/>
    ${times(count, stage)}<endEvent id="end"/>${flow(`m${count}`, 'end')}</process></definitions>`;
}

const taskWith = (kind: string, n: number, extension: string) =>
  `<${kind} id="t${n}"><extensionElements>${extension}</extensionElements></${kind}>`;
const deciding = (n: number) =>
  taskWith('businessRuleTask', n, `<zeebe:calledDecision decisionId="d${n}" resultVariable="v${n}"/>`);
const filling = (n: number, form: string) => taskWith('userTask', n, `<zeebe:formDefinition ${form}/>`);

function decision(n: number, rules: number) {
  const rule = (at: number) => `<rule><inputEntry><text>${at === rules - 1 ? '-' : at}</text></inputEntry>
    <outputEntry><text>"${at % 2 ? 'a' : 'b'}"</text></outputEntry></rule>`;
  return `<decision id="d${n}"><decisionTable hitPolicy="FIRST"><input/><output/>${times(rules, rule)}</decisionTable></decision>`;
}
const dmn = (decisions: string) => `<definitions>${decisions}</definitions>`;

function form(id: string, first: number, fields: number) {
  const values = [{ value: 'a' }, { value: 'b' }];
  const field = (n: number) => ({ type: 'radio', key: `v${n}`, values, validate: { required: true } });
  return JSON.stringify({ id, components: Array.from({ length: fields }, (_, at) => field(first + at)) }, null, 2);
}

const steps = (count: number) => times(count, (n) => `task T${n}`);

const CASES: Case[] = [
  {
    work: 'a workflow of N steps in blocks, with data of their own',
    size: 200,
    prepare(size) {
      const stage = (n: number) => `task A${n} writes ok${n}  if ok${n} { task B${n} }
        parallel { task C${n} } and { choose { task D${n} } or { task E${n} } }`;
      return check(`${times(size / 5, (n) => `data ok${n}: bool`)}\nworkflow W { ${times(size / 5, stage)} }`);
    },
  },
  {
    work: 'a workflow of N steps that tests one datum all along',
    size: 200,
    prepare(size) {
      const stage = (n: number) => `task A${n}  if urgent { task B${n} } else { task C${n} }  task D${n}`;
      return check(`data urgent: bool\nworkflow W { task Open writes urgent\n${times(size / 4, stage)} }`);
    },
  },
  {
    work: 'a workflow of N steps that tests one number all along',
    size: 200,
    prepare(size) {
      const stage = (n: number) =>
        `task A${n}  if amount > ${100 * (n % 5)} { task B${n} } else { task C${n} }  task D${n}`;
      return check(`data amount: int 0..9999\nworkflow W { task Open writes amount\n${times(size / 4, stage)} }`);
    },
  },
  {
    work: 'five rules on a workflow of N steps',
    size: 200,
    prepare: (size) =>
      check(`workflow W { ${steps(size)}\n${times(5, (n) => `rule T${n} leads to T${size - 1 - n}`)} }`),
  },
  {
    work: 'N rules on a workflow of 50 steps',
    size: 20,
    prepare(size) {
      const rule = (n: number) => `rule T${25 + (n % 25)} only after T${Math.floor(n / 25)}`;
      return check(`workflow W { ${steps(50)}\n${times(size, rule)} }`);
    },
  },
  {
    work: 'a wfn.json that excludes N patterns, asked about 200 files',
    size: 50,
    prepare(size) {
      const text = `{ "exclude": [\n${times(size, (n) => `"team${n}/**/*-old.*"`, ',\n')}] }`;
      return () => {
        const { excludes } = parseConfiguration('/wfn.json', text);
        for (let n = 0; n < 200; n++)
          if (excludes(`/team${n % 50}/${n}${n % 2 ? '-old' : ''}.bpmn`) !== (n % 2 === 1))
            throw new Error(`File ${n}`);
      };
    },
  },
  {
    work: 'a baseline of N errors, read and written',
    size: 2000,
    prepare(size) {
      const entry = (n: number) => `{ "file": "team/${n >> 2}.bpmn", "code": "deadlock", "element": "Gateway_${n}" }`;
      const text = `{ "version": 1, "errors": [\n${times(size, entry, ',\n')}] }`;
      return () => {
        const baseline = new Baseline('/baseline.json', parseBaseline('/baseline.json', text));
        if (baseline.count !== size || !baseline.print().includes(`Gateway_${size - 1}`)) throw new Error('Lost');
      };
    },
  },
  {
    work: 'a decision table of N rules',
    size: 1000,
    prepare: (size) => check(diagram(1, deciding), { 'a.dmn': dmn(decision(0, size)) }, 'a.bpmn'),
  },
  {
    work: 'N tasks, each with one of N decisions in one file',
    size: 20,
    prepare: (size) => check(diagram(size, deciding), { 'a.dmn': dmn(times(size, (n) => decision(n, 20))) }, 'a.bpmn'),
  },
  {
    work: 'a form of N fields',
    size: 1000,
    prepare(size) {
      const text = diagram(1, (n) => filling(n, 'formId="f"'));
      return check(text, { 'a.form': form('f', 0, size) }, 'a.bpmn');
    },
  },
  {
    work: 'N tasks, each with a form in a file of its own',
    size: 20,
    prepare(size) {
      const files = Array.from({ length: size }, (_, n) => [`${n}.form`, form(`f${n}`, n, 1)]);
      const text = diagram(size, (n) => filling(n, `formId="f${n}"`));
      return check(text, Object.fromEntries(files), 'a.bpmn');
    },
  },
  {
    work: 'N tasks, each with a form within the diagram',
    size: 20,
    prepare(size) {
      const forms = times(size, (n) => `<zeebe:userTaskForm id="f${n}">${form(`f${n}`, n, 1)}</zeebe:userTaskForm>`);
      const text = diagram(size, (n) => filling(n, `formKey="camunda-forms:bpmn:f${n}"`), forms);
      return check(text, {}, 'a.bpmn');
    },
  },
];

/** The least of a few runs, since the first ones also pay for the compiler. */
async function cpuMilliseconds(work: () => unknown, runs: number): Promise<number> {
  let least = Infinity;
  for (let run = 0; run < runs; run++) {
    globalThis.gc?.();
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

export default async function bench(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { work, size, prepare } of CASES.filter((each) => each.work.includes(process.env.WFN_CASE ?? ''))) {
    // The large input goes first, so that the small one is measured with compiled code and flatters nothing.
    const large = await cpuMilliseconds(prepare(GROWTH * size), RUNS);
    const usual = await cpuMilliseconds(prepare(size), GROWTH * RUNS);
    const [few, many] = [size, GROWTH * size].map((count) => count.toLocaleString('en'));
    rows.push({
      work: `${work}, N = ${few} and ${many}`,
      measured: `${duration(usual)} and ${duration(large)} of CPU, ${(large / usual).toFixed(1)} times`,
      target: `${MOST_GROWTH} times`,
      met: large <= MOST_GROWTH * usual,
    });
  }
  return rows;
}
