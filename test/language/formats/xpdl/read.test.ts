import { describe, expect, test } from 'vitest';
import { printExpr } from '../../../../language/net/notation.js';
import { survivesDamage } from '../../flow/damage.js';
import { escaped } from '../bpmn/draw.js';
import { judge } from '../../flow/judge.js';

const V1 = 'http://www.wfmc.org/2002/XPDL1.0';
const V2 = 'http://www.wfmc.org/2008/XPDL2.1';

const activity = (id: string, content = '') => `<Activity Id="${id}" Name="${id}">${content}</Activity>`;
const restrict = (side: string, type: string, refs = '') =>
  `<TransitionRestrictions><TransitionRestriction><${side} Type="${type}">${refs}</${side}></TransitionRestriction></TransitionRestrictions>`;
const event = (kind: string, attributes = '') => `<Event><${kind}Event ${attributes}/></Event>`;
const typed = (type: string) => `<DataType>${type.startsWith('<') ? type : `<BasicType Type="${type}"/>`}</DataType>`;
const field = (id: string, type: string, initial = '') =>
  `<DataFields><DataField Id="${id}">${typed(type)}<InitialValue>${initial}</InitialValue></DataField></DataFields>`;
const formals = (...list: [id: string, mode: string, type: string][]) =>
  `<FormalParameters>${list.map(([id, mode, type]) => `<FormalParameter Id="${id}" Mode="${mode}">${typed(type)}</FormalParameter>`).join('')}</FormalParameters>`;
const call = (tag: string, attributes: string, ...actuals: string[]) =>
  `<Implementation><${tag} ${attributes}><ActualParameters>${actuals.map((text) => `<ActualParameter>${text}</ActualParameter>`).join('')}</ActualParameters></${tag}></Implementation>`;

/** `A>B; A>C x > 1; A>D OTHERWISE`. An activity that `contents` lacks is a plain one. */
function graph(text: string, contents: Record<string, string> = {}) {
  const ways = text.split('; ').map((way) => /^(\w+)>(\w+) ?([A-Z]{9,})? ?(.*)$/.exec(way)!);
  const ids = new Set([...ways.flatMap(([, from, to]) => [from, to]), ...Object.keys(contents)]);
  const transitions = ways.map(([, from, to, type = 'CONDITION', condition]) => {
    const inner =
      condition || type !== 'CONDITION' ? `<Condition Type="${type}">${escaped(condition)}</Condition>` : '';
    return `<Transition Id="${from}${to}" From="${from}" To="${to}">${inner}</Transition>`;
  });
  const activities = [...ids].map((id) => activity(id, contents[id]));
  return `<Activities>\n${activities.join('\n')}\n</Activities><Transitions>\n${transitions.join('\n')}\n</Transitions>`;
}
const workflow = (content: string, id = 'P') => `<WorkflowProcess Id="${id}">\n${content}\n</WorkflowProcess>`;
const pack = (processes: string, head = '', namespace = V1) =>
  `<Package xmlns="${namespace}" Id="Main">\n${head}\n<WorkflowProcesses>\n${processes}\n</WorkflowProcesses></Package>`;
const read = (text: string, others?: Record<string, string>) => judge(text, 'main.xpdl', others);
const one = (content: string, head = '', namespace = V1) => read(pack(workflow(content), head, namespace));
const outcome = async (content: string, head = '', namespace = V1) => {
  const { verdict, errors } = await one(content, head, namespace);
  return errors.at(0)?.code ?? verdict;
};
const XOR = restrict('Split', 'XOR');

describe('routing', () => {
  test.each([
    ['sound', 'AND', 'AND'],
    ['sound', 'XOR', 'XOR'],
    ['sound', 'Inclusive', 'OR'],
    ['sound', 'Parallel', 'Inclusive'],
    ['deadlock', 'Exclusive', 'Parallel'],
    ['leftover-tokens', 'AND', 'XOR'],
  ])('%s: %s into %s', async (expected, split, join) => {
    const contents = { A: `<Route/>${restrict('Split', split)}`, D: restrict('Join', join) };
    expect(await outcome(graph('A>B; A>C; B>D; C>D', contents))).toBe(expected);
  });

  test('without a restriction a split is parallel and a join exclusive, but a gateway of XPDL 2 is exclusive', async () => {
    const content = graph('A>B; A>C; B>D; C>D', { A: '<Route/>' });
    expect(await outcome(content)).toBe('leftover-tokens');
    expect(await outcome(content, '', V2)).toBe('sound');
  });

  test('activities that nothing leads to start together, and start events are alternatives', async () => {
    expect(await outcome(graph('A>C; B>C', { C: restrict('Join', 'AND') }))).toBe('sound');
    expect(await outcome(graph('A>C; B>C', { A: event('Start'), B: event('Start') }), '', V2)).toBe('sound');
  });

  test('a named start may lie on a loop', async () => {
    const text = pack(workflow(graph('A>B; B>A; B>C', { B: XOR })));
    expect((await read(text)).errors).toMatchObject([{ code: 'not-a-workflow-net' }]);
    expect((await read(text.replace('Id="P"', 'Id="P" DefaultStartActivityId="A"'))).verdict).toBe('sound');
  });

  test('conditions are tried in the order of the references', async () => {
    const ordered = (first: string, second: string) => {
      const refs = `<TransitionRefs><TransitionRef Id="${first}"/><TransitionRef Id="${second}"/></TransitionRefs>`;
      return outcome(
        field('n', 'INTEGER') + graph('A>B n > 1; A>C n > 9; A>D OTHERWISE', { A: restrict('Split', 'XOR', refs) }),
      );
    };
    expect(await ordered('AC', 'AB')).toBe('sound');
    expect(await ordered('AB', 'AC')).toBe('dead-task');
  });

  test('an exclusive split is stuck where no condition holds, and a parallel one ends its thread', async () => {
    const content = (split: string) =>
      field('n', 'FLOAT') + graph('A>B n > 1; A>C n < 1', { A: restrict('Split', split) });
    expect(await outcome(content('XOR'))).toBe('condition-gap');
    expect(await one(content('AND'))).toMatchObject({
      verdict: 'sound',
      approximations: [{ at: '<Activity Id="A" Name="A">' }],
    });
  });

  test('a declared enumeration is all that a choice must cover', async () => {
    const values = '<EnumerationType><EnumerationValue Name="PO"/><EnumerationValue Name="Card"/></EnumerationType>';
    const head = `<TypeDeclarations><TypeDeclaration Id="Kind">${values}</TypeDeclaration></TypeDeclarations>`;
    const choice = graph('A>B k == "PO"; A>C k.equals("Card")', { A: XOR });
    expect(await outcome(field('k', '<DeclaredType Id="Kind"/>') + choice, head)).toBe('sound');
    expect(await outcome(field('k', 'STRING') + choice)).toBe('condition-gap');
  });

  test('prose is a free choice, and a misspelt variable a fault', async () => {
    const choice = (condition: string) =>
      one(field('status', 'STRING') + graph(`A>B ${condition}; A>C OTHERWISE`, { A: XOR }));
    expect(await choice('Claim accepted')).toMatchObject({
      verdict: 'sound',
      approximations: [{ at: 'Claim accepted' }],
    });
    const { errors } = await choice("staus == 'x'");
    expect(errors).toMatchObject([
      { code: 'unknown-name', at: "staus == 'x'", message: expect.stringContaining('"status"?') },
    ]);
  });

  test('deadlines that interrupt and that do not, and exceptions', async () => {
    const deadline = (execution: string) =>
      `<Deadline Execution="${execution}"><ExceptionName>late</ExceptionName></Deadline>`;
    const rejoining = (content: string, way: string) => outcome(graph(`A>B; A>C ${way}; C>B`, { A: content }));
    expect(await rejoining(deadline('SYNCHR'), 'EXCEPTION late')).toBe('sound');
    expect(await rejoining(deadline('SYNCHR'), 'late')).toBe('sound');
    expect(await rejoining(deadline('ASYNCHR'), 'DEFAULTEXCEPTION')).toBe('leftover-tokens');
    expect(await rejoining('', 'EXCEPTION')).toBe('sound');
    expect(await one(graph('A>B; A>C late', { A: deadline('ASYNCHR') }))).toMatchObject({
      verdict: 'sound',
      isPlain: true,
    });
  });

  test('blocks, boundary events and loops', async () => {
    const set = (content: string) => `<ActivitySets><ActivitySet Id="S">${content}</ActivitySet></ActivitySets>`;
    const outer = graph('A>B; T>B', {
      A: '<BlockActivity ActivitySetId="S"/>',
      T: event('Intermediate', 'Trigger="Timer" Target="A"'),
    });
    expect(await outcome(set(graph('X>Y; X>Z')) + outer, '', V2)).toBe('sound');
    expect(
      await outcome(set(graph('X>Y; X>Z; Y>W; Z>W', { X: XOR, W: restrict('Join', 'AND') })) + outer, '', V2),
    ).toBe('deadlock');
    expect(await outcome(set(graph('X>Y', { X: '<BlockActivity BlockId="S"/>' })) + outer)).toBe(
      'recursive-subprocess',
    );
    expect(await outcome(outer)).toBe('unknown-name');
    const loop = '<Loop LoopType="Standard"><LoopStandard TestTime="After" LoopCondition="1 == 1"/></Loop>';
    expect(await outcome(graph('A>B', { A: loop }), '', V2)).toBe('livelock');
  });

  test('pools that share a process run side by side', async () => {
    const lane = (id: string) => `<NodeGraphicsInfos><NodeGraphicsInfo LaneId="${id}"/></NodeGraphicsInfos>`;
    const pools = ['L', 'M'].map(
      (id) => `<Pool Id="p${id}" Name="${id}" Process="P"><Lanes><Lane Id="${id}"/></Lanes></Pool>`,
    );
    const head = (more: string) =>
      `<Pools>${pools.join('')}</Pools><MessageFlows><MessageFlow Source="B" Target="C"/>${more}</MessageFlows>`;
    const content = graph('S>A; A>B; T>C; C>D', { S: event('Start') + lane('L'), T: event('Start') + lane('M') });
    expect(await outcome(content, head(''), V2)).toBe('sound');
    expect(await outcome(content, head('<MessageFlow Source="D" Target="A"/>'), V2)).toBe('deadlock');
  });
});

describe('data and performers', () => {
  const application = `<Applications><Application Id="check">${formals(['a', 'IN', 'INTEGER'], ['b', 'OUT', 'BOOLEAN'])}</Application></Applications>`;
  const fields = field('n', 'INTEGER', '3') + field('ok', 'BOOLEAN', 'false');
  const calling = (...actuals: string[]) =>
    one(fields + graph('A>B', { A: call('Tool', 'Id="check"', ...actuals) }), application);

  test('parameters are reads and writes by their modes', async () => {
    const { transition, nets } = await calling('n', 'ok');
    expect(transition('A')).toMatchObject({ reads: ['n'], writes: [{ datum: 'ok' }] });
    expect(nets[0].data).toMatchObject([{ initial: { exact: '3' } }, { initial: false }]);
  });

  test.each([
    [['n'], 'type-error', '<Tool Id="check">'],
    [['ok', 'ok'], 'type-error', 'ok'],
    [['n', '1'], 'type-error', '1'],
    [['m', 'ok'], 'unknown-name', 'm'],
    [['n + m', 'ok'], 'unknown-name', 'n + m'],
  ])('the parameters %j are a %s', async (actuals, code, at) => {
    expect((await calling(...actuals)).errors).toMatchObject([{ code, at }]);
  });

  test('a loop needs a write inside it, where writes are seen', async () => {
    const loop = (writer: string) =>
      outcome(
        fields + graph('A>B; B>B !ok; B>C ok', { B: XOR, [writer]: call('Tool', 'Id="check"', 'n', 'ok') + XOR }),
        application,
      );
    expect(await loop('B')).toBe('sound');
    expect(await loop('A')).toBe('livelock');
    const script =
      '<Implementation><Task><TaskScript><Script>ok = n == 2;</Script></TaskScript></Task></Implementation>';
    const scripted = await one(fields + graph('A>B; B>B !ok; B>C ok', { B: script + XOR }), '', V2);
    expect(scripted.transition('B').writes).toEqual([{ datum: 'ok' }]);
    expect(scripted.approximations).toMatchObject([{ at: 'ok = n == 2;' }]);
  });

  test('a constant assignment is exact', async () => {
    const assignment =
      '<Assignments><Assignment><Target>n</Target><Expression>7</Expression></Assignment></Assignments>';
    const { transition, errors } = await one(
      fields + graph('A>B n > 5; A>C OTHERWISE', { A: assignment + XOR }),
      '',
      V2,
    );
    expect(printExpr(transition('A').writes[0].value!)).toBe('7');
    expect(errors).toMatchObject([{ code: 'dead-task', at: '<Transition Id="AC" From="A" To="C">' }]);
  });

  test('what is assigned at the end stands, wherever it is listed', async () => {
    const assign = (time: string, value: number) =>
      `<Assignments><Assignment AssignTime="${time}"><Target>n</Target><Expression>${value}</Expression></Assignment></Assignments>`;
    const form =
      '<ExtendedAttributes><ExtendedAttribute Name="VariableToProcess_UPDATE" Value="n"/></ExtendedAttributes>';
    const written = async (content: string) => {
      const [{ value }] = (await one(fields + graph('A>B', { A: content }), '', V2)).transition('A').writes;
      return value ? printExpr(value) : 'any';
    };
    expect(await written(assign('End', 7) + assign('Start', 1))).toBe('7');
    expect(await written(assign('End', 7) + form)).toBe('7');
    expect(await written(assign('Start', 1) + form)).toBe('any');
  });

  test('a string starts with the spaces that it is written with', async () => {
    const { nets } = await one(field('s', 'STRING', '\n on  hold ') + graph('A>B'));
    expect(nets[0].data).toMatchObject([{ initial: 'on  hold' }]);
  });

  test('performers are roles and resources', async () => {
    const kinds = Object.entries({ Db: 'SYSTEM', Shipper: 'ROLE', Van: 'RESOURCE' });
    const head = `<Participants>${kinds.map(([id, type]) => `<Participant Id="${id}"><ParticipantType Type="${type}"/></Participant>`).join('')}</Participants>`;
    const { verdict, transition, nets } = await one(
      graph('A>B', { B: '<Performer>Db and Shipper and Van</Performer>' }),
      head,
    );
    expect(verdict).toBe('sound');
    expect(transition('B').by).toBe('Shipper');
    expect(transition('A').out[0].bags[0].map(({ token }) => token)).toEqual(['Shipper', 'Van', 'Db']);
    expect(nets[0].resources).toEqual([{ name: 'Van' }]);
  });
});

describe('subflows and packages', () => {
  const broken = workflow(graph('X>Y; X>Z; Y>W; Z>W'), 'Q');
  const caller = (execution: string) =>
    workflow(graph('A>B', { A: call('SubFlow', `Id="Q" Execution="${execution}"`) }));
  const external = (href: string) => `<ExternalPackages><ExternalPackage href="${href}"/></ExternalPackages>`;

  test('only a synchronous call depends on its callee, also in another file and through a cycle of packages', async () => {
    const others = { 'lib/b c.xpdl': pack(broken, external('../main.xpdl')) };
    const waiting = await read(pack(caller('SYNCHR'), external('lib/b%20c.xpdl')), others);
    expect(waiting.errors).toMatchObject([{ code: 'unsound-subprocess', at: '<Activity Id="A" Name="A">' }]);
    expect((await read(pack(caller('ASYNCHR'), external('lib\\b c.xpdl')), others)).verdict).toBe('sound');
  });

  test('an address is sought beside the file, and a missing package is a warning', async () => {
    const text = pack(caller('SYNCHR'), external('http://example.org/b.xpdl'));
    expect((await read(text, { 'b.xpdl': pack(broken) })).verdict).toBe('unsound');
    const { verdict, approximations } = await read(text);
    expect(verdict).toBe('sound');
    expect(approximations[0].at).toBe('http://example.org/b.xpdl');
  });

  test('a chain of packages has a limit', async () => {
    const chain = Array.from({ length: 70 }, (_, index) => [`${index}.xpdl`, pack('', external(`${index + 1}.xpdl`))]);
    const { errors } = await read(pack(caller('SYNCHR'), external('0.xpdl')), Object.fromEntries(chain));
    expect(errors).toMatchObject([{ code: 'limit-exceeded', at: '0.xpdl' }]);
  });

  test('blocks that double at each level have a limit', { tags: 'long' }, async () => {
    const twice = (level: number) =>
      graph('X>Y', Object.fromEntries(['X', 'Y'].map((id) => [id, `<BlockActivity BlockId="S${level}"/>`])));
    const sets = Array.from(
      { length: 40 },
      (_, level) => `<ActivitySet Id="S${level}">${level < 39 ? twice(level + 1) : ''}</ActivitySet>`,
    );
    expect(await outcome(`<ActivitySets>${sets.join('')}</ActivitySets>${twice(0)}`)).toBe('limit-exceeded');
  });
});

describe('files', () => {
  const GAP = pack(workflow(field('größe', 'INTEGER') + graph('A>B größe > 5; A>C größe < 5', { A: XOR })));

  test.each([
    ['prefixes', GAP.replace(/<(\/?)/g, '<$1x:').replace('xmlns=', 'xmlns:x=')],
    ['CDATA', GAP.replace('größe &lt; 5', '<![CDATA[größe < 5]]>')],
    ['an Expression element', GAP.replace('größe > 5', '<Expression>größe > 5</Expression>')],
    ['no-break spaces', GAP.replace('größe > 5', 'größe\u00a0>\u30005')],
    ['decomposed accents', GAP.replace('größe', 'gro\u0308ße')],
    ['an external DTD', `<!DOCTYPE Package SYSTEM "absent.dtd">\r\n<!-- 😀 -->${GAP}`],
  ])('%s change nothing', async (_, text) => {
    expect((await read(text)).errors).toMatchObject([
      { code: 'condition-gap', at: expect.stringMatching(/^größe.*5$/) },
    ]);
  });

  test('faults of the file are found on their lines', async () => {
    expect((await read(GAP.replace('To="C"', 'To="Gone"'))).errors).toMatchObject([
      { code: 'not-a-workflow-net', at: 'Gone' },
    ]);
    expect((await one(`<Activities>${activity('A')}${activity('A')}</Activities>`)).errors).toMatchObject([
      { code: 'duplicate-name' },
    ]);
    expect(await one('')).toMatchObject({
      verdict: 'sound',
      nets: [],
      approximations: [{ at: '<WorkflowProcess Id="P">' }],
    });
  });

  test('damaged files crash nothing', { tags: 'long' }, () => {
    const contents = {
      S: event('Start'),
      A: `${call('SubFlow', 'Id="Q"', 'n')}<Deadline Execution="ASYNCHR"/>${restrict('Split', 'OR')}`,
      B: '<BlockActivity ActivitySetId="Set"/><Loop LoopType="Standard"/>',
      T: event('Intermediate', 'Trigger="Timer" Target="B"'),
      D: `<Route GatewayType="Inclusive"/>`,
      E: event('End', 'Result="Terminate"'),
    };
    const set = `<ActivitySets><ActivitySet Id="Set">\n${graph('X>Y; X>Z')}</ActivitySet></ActivitySets>`;
    const main = workflow(
      field('n', 'INTEGER') + set + graph('S>A; A>B n > 1; A>C OTHERWISE; A>F EXCEPTION; B>D; C>D; T>D; D>E', contents),
    );
    const callee = workflow(formals(['m', 'INOUT', 'INTEGER']) + graph('U>V m > 0'), 'Q');
    return survivesDamage(pack(main + callee, '', V2), 'main.xpdl');
  });
});
