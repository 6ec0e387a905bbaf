import { Command, Option } from 'commander';
import { version } from '../../package.json';
import type { ViewName } from '../views/index.js';
import type { ExitStatus } from './exit.js';
import { formatOption, withAnalysisFlags, withReadFlags } from './options.js';

const EXAMPLES = `
Examples:
  wfn check claim.wfn                      the verdict, and each finding in its line
  wfn check processes/ --format sarif      a folder, for a pipeline
  wfn fix claim.wfn --write                apply the verified fixes
  wfn convert order.bpmn --to wfn          a diagram as text
  wfn states net.pnml --format dot         the reachability graph, for Graphviz

Exit status:
  0  all sound
  1  something is unsound or invalid
  2  a wrong call, or a path that cannot be read
  3  nothing wrong was found, but something is unknown`;

const VIEWS: readonly [view: ViewName, description: string, formats: string[]][] = [
  ['reduce', 'show the reduction, rule by rule, and what is left', ['text', 'json']],
  ['states', 'show the full reachability graph and its deadlocks', ['text', 'json', 'dot']],
  ['siphons', 'list the minimal siphons', ['text', 'json']],
  ['matrix', 'show the incidence matrix, and for a logic process its reduction', ['text', 'json', 'csv']],
  ['csp', 'check the CSP assertions on deadlock, data and resources', ['text', 'json']],
];

const FILE = 'a .wfn, PNML, XPDL or BPMN file';

/** The commands and their flags. A command's code is loaded when it runs. */
export function createProgram(finish: (status: ExitStatus) => void): Command {
  const program = new Command('wfn')
    .description('Checks workflows for deadlocks and for conflicts of data and resources.')
    .version(version)
    .showHelpAfterError('Try wfn --help.')
    .exitOverride()
    .addHelpText('after', EXAMPLES);
  const command = (name: string, description: string, example: string): Command =>
    program.command(name).description(description).addHelpText('after', `\nExample:\n  wfn ${name} ${example}`);

  const check = command('check', 'give the verdict and the findings', 'processes/ --format json')
    .argument('<path...>', 'files and folders')
    .addOption(formatOption('text', 'json', 'sarif', 'html'))
    .option('--no-fixes', 'do not look for fixes')
    .option('--verbose', 'show every approximation, warning and known error in full')
    .option('--baseline <file>', 'known errors, which are listed but do not fail the run')
    .addOption(new Option('--update-baseline', "make these files' errors the known ones").conflicts('process'));
  withAnalysisFlags(check).action(async (paths, flags) =>
    finish(await (await import('./commands/check.js')).check(paths, flags)),
  );

  const fix = command('fix', 'print a file with the preferred fixes applied', 'claim.wfn --write')
    .argument('<file>', 'a .wfn or BPMN file')
    .option('--write', 'save it instead')
    .option('--unsafe', 'also apply fixes that weaken a control');
  withAnalysisFlags(fix).action(async (path, flags) =>
    finish(await (await import('./commands/fix.js')).fix(path, flags)),
  );

  const fmt = command('fmt', 'print formatted .wfn text', 'processes/ --check')
    .argument('<path...>', 'files and folders')
    .option('--write', 'save it instead')
    .addOption(new Option('--check', 'only list the files that would change').conflicts('write'));
  withReadFlags(fmt).action(async (paths, flags) =>
    finish(await (await import('./commands/fmt.js')).fmt(paths, flags)),
  );

  for (const [view, description, formats] of VIEWS) {
    const shown = command(view, description, `claim.wfn --format ${formats.at(-1)}`)
      .argument('<file>', FILE)
      .addOption(formatOption(...formats));
    withAnalysisFlags(shown).action(async (path, flags) =>
      finish(await (await import('./commands/show.js')).showView(view, path, flags)),
    );
  }

  const convert = command('convert', 'print a file in another format', 'order.bpmn --to wfn -o order.wfn')
    .argument('<file>', FILE)
    .addOption(
      new Option('--to <format>', 'the format')
        .choices(['wfn', 'net', 'pnml', 'bpmn', 'cspm', 'svg', 'dot'])
        .makeOptionMandatory(),
    )
    .option('-o, --output <file>', 'save it instead')
    .option('--no-extensions', 'write PNML that is valid ISO/IEC 15909-2, without what ProM adds');
  withAnalysisFlags(convert).action(async (path, flags) =>
    finish(await (await import('./commands/show.js')).showView(flags.to, path, flags)),
  );

  command('lsp', 'run the language server, for any editor', '--stdio')
    .option('--stdio', 'talk on standard input and output, which is the default')
    .option('--node-ipc', "talk on Node's channel to the parent process")
    .option('--clientProcessId <id>', 'end when this process ends')
    .action(async (flags) => (await import('../lsp/server.js')).startServer(flags.nodeIpc === true));
  return program;
}
