import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { messageOf } from '../../language/error-message.js';
import { subjectsOf } from '../check/checked-file.js';
import { findingsAbout, verdictOfProcess } from '../check/locate.js';
import { previewModelOf } from '../views/preview.js';
import { signalOf, type ServerContext } from './context.js';
import { diagnosticOf, shownFindings } from './diagnostics.js';
import type { DocumentModel, Requests } from './protocol.js';
import type { Revision } from './revision.js';
import { scenarioEdit } from './scenarios.js';
import type { JobRunner } from './worker/job-runner.js';

type Handler<Name extends keyof Requests> = (
  revision: Revision | undefined,
  params: Requests[Name]['params'],
  signal: AbortSignal,
) => Requests[Name]['result'] | Promise<Requests[Name]['result']>;

function modelOf(revision: Revision): DocumentModel {
  const { version, source, document, settings } = revision;
  const shown = revision.findings.filter((located) => !located.finding && diagnosticOf(located, revision));
  return {
    version,
    takesRules: source.addRule !== undefined,
    ...previewModelOf(source, document.getText(), shown, settings.reading.limits),
  };
}

/** The requests of protocol.ts. */
export function registerRequests(context: ServerContext, views: JobRunner, fixes: JobRunner): void {
  const { connection, documents } = context;
  const answer = <Name extends keyof Requests>(name: Name, handler: Handler<Name>): void => {
    connection.onRequest(name as string, async (params: Requests[Name]['params'], token) =>
      handler(await documents.revisionOf(params.uri), params, signalOf(token)),
    );
  };

  answer('wfn/model', (revision) => (revision ? modelOf(revision) : null));

  answer('wfn/snapshot', (revision) => {
    if (!revision?.isChecked) return null;
    const processes = subjectsOf(revision.source).map((net) => ({
      id: net.id,
      verdict: verdictOfProcess(net, revision.findings),
      findings: findingsAbout(net.id, shownFindings(revision, net.id)),
    }));
    return { ...modelOf(revision), processes };
  });

  answer('wfn/locate', (revision, { process, anchors }) =>
    revision ? anchors.map((anchor) => revision.rangeOf(revision.source.locate(process, anchor))) : [],
  );

  answer('wfn/scenario', (revision, params, signal) =>
    revision?.isCurrent
      ? scenarioEdit(context, fixes, revision, params, signal)
      : { refusal: 'The document is not open.' },
  );

  answer('wfn/view', async (revision, { view, process, format }, signal) => {
    try {
      if (!revision) throw new Error('The document is not open, or holds no process.');
      const { model, problems } = revision.source;
      if (model.nets.length === 0 && problems.length > 0) throw new Error(problems[0].message);
      return await views.run({
        kind: 'view',
        signal,
        input: () => ({ view, process, format, model, limits: revision.settings.search }),
      });
    } catch (error) {
      const code = signal.aborted ? LSPErrorCodes.RequestCancelled : LSPErrorCodes.RequestFailed;
      throw new ResponseError(code, messageOf(error));
    }
  });
}
