// Diagrams and nets that are nested to a given depth.
const levels = (depth: number, level: (index: number) => string) =>
  Array.from({ length: depth }, (_, index) => level(index)).join('\n');

const through = (node: string) =>
  `<startEvent id="start_${node}"/><sequenceFlow id="to_${node}" sourceRef="start_${node}" targetRef="${node}"/>
  <endEvent id="end_${node}"/><sequenceFlow id="from_${node}" sourceRef="${node}" targetRef="end_${node}"/>`;

/** The innermost has a gateway whose condition is under `negations` negations. */
export function nestedSubprocesses(depth: number, negations = 0): string {
  return `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="P">
    ${levels(depth, (index) => `${through(`sub${index}`)}<subProcess id="sub${index}">`)}
    ${through('choice')}<exclusiveGateway id="choice" default="from_choice"/><endEvent id="other"/>
    <sequenceFlow id="if" sourceRef="choice" targetRef="other">
      <conditionExpression>\${${'!('.repeat(negations)}urgent${')'.repeat(negations)}}</conditionExpression>
    </sequenceFlow>
    ${'</subProcess>'.repeat(depth)}</process></definitions>`;
}

export function nestedBlocks(depth: number): string {
  const activity = (index: number) =>
    `<Activities><Activity Id="a${index}">${index < depth ? `<BlockActivity ActivitySetId="s${index}"/>` : ''}</Activity></Activities>`;
  return `<Package xmlns="http://www.wfmc.org/2008/XPDL2.1" Id="k"><WorkflowProcesses><WorkflowProcess Id="P">
    <ActivitySets>${levels(depth, (index) => `<ActivitySet Id="s${index}">${activity(index + 1)}</ActivitySet>`)}</ActivitySets>
    ${activity(0)}</WorkflowProcess></WorkflowProcesses></Package>`;
}

export function nestedGuard(depth: number): string {
  return `<pnml><net id="n"><place id="i"/><place id="o"/><transition id="t" guard="x'${'+1'.repeat(depth)}>0"/>
    <arc id="a" source="i" target="t"/><arc id="b" source="t" target="o"/>
    <variables><variable type="java.lang.Long"><name>x</name></variable></variables></net></pnml>`;
}

export function nestedPages(depth: number): string {
  return `<pnml><net id="n">${'<page>'.repeat(depth)}<place id="i"/><place id="o"/><transition id="t"/>
    <arc id="a" source="i" target="t"/><arc id="b" source="t" target="o"/>${'</page>'.repeat(depth)}</net></pnml>`;
}
