import type { FunctionComponent } from 'preact';
import type { UnfinishedNet } from '../../language/net/net.js';
import { DiagramRun } from './diagram/run.js';
import { DiagramTab } from './diagram/tab.js';
import { FLOWCHART_RUN } from './flowchart/run.js';
import { FlowchartTab } from './flowchart/tab.js';
import { NET_RUN } from './net/run.js';
import { NetTab } from './net/tab.js';
import { ReductionTab } from './reduction/tab.js';
import { RunTab } from './run/tab.js';
import type { Process, Tab, TabProps } from './state.js';
import { StatesTab } from './states/tab.js';

/** One kind of picture of a process, and the tabs that use it. */
export interface Notation {
  /** The title of its first tab. */
  readonly name: string;
  readonly tabs: { readonly Picture: FunctionComponent<TabProps> } & Partial<Record<Tab, FunctionComponent<TabProps>>>;
  /** Whether it can show this net, which may be invalid. */
  shows(net: UnfinishedNet, process: Process): boolean;
}

export const NET: Notation = {
  name: 'Net',
  tabs: {
    Picture: NetTab,
    Run: (props) => <RunTab {...props} display={NET_RUN} />,
    Reduction: ReductionTab,
    States: StatesTab,
  },
  shows: ({ invalid, faults, places, transitions }) =>
    !invalid || (faults !== undefined && places.length + transitions.length > 0),
};

/** Those in which authors write. Each has the net behind it. */
const WRITTEN: readonly Notation[] = [
  {
    name: 'Flowchart',
    tabs: { Picture: FlowchartTab, Run: (props) => <RunTab {...props} display={FLOWCHART_RUN} /> },
    shows: ({ workflow }) => workflow !== undefined,
  },
  {
    name: 'Diagram',
    tabs: {
      Picture: (props) => props.process.outline && <DiagramTab {...props} outline={props.process.outline} />,
      Run: (props) => props.process.outline && <DiagramRun {...props} outline={props.process.outline} />,
    },
    shows: (_, { outline }) => outline !== undefined,
  },
];

/** Nothing for a process that is written as a net. */
export function writtenNotationOf(process: Process): Notation | undefined {
  const { unfinished, net } = process;
  return WRITTEN.find((notation) => [unfinished, net].some((known) => known && notation.shows(known, process)));
}
