import { afterAll, beforeAll } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { startServer, type Server } from '../../../support/lsp.js';

export const SHARED = `/** Handles *claims*, see [this](command:evil) <b>. */
role Clerk { ann, bob }
role Boss { ann }
data claim
data state: enum { open, shut } = open
process Audit {
  start i
  end o
  task Look { in i  out o  reads state }
}
`;

export const MAIN = `import "lib/shared.wfn"
data door: enum { open, ajar } = open
data copy: enum { open, shut } = shut

process Claim "Settle a claim" {
  start received: Clerk & claim
  end end
  /** Waiting for a decision. */
  place assessed

  task Assess by Clerk {
    in  received: Clerk & claim
    out assessed: Clerk & 2 * claim
    writes state = open, copy = state
  }
  subnet Check "Second look" calls Audit by Clerk {
    in  assessed: Clerk & 2 * claim when actor != ann or door == open
    out end
  }
}
`;

export const FILES = { 'lib/shared.wfn': SHARED, 'main.wfn': MAIN };

/** One server for the tests of a file, with `main.wfn` open. */
export function useServer(files: Record<string, string> = FILES): () => Server {
  let server: Server;
  beforeAll(async () => {
    server = await startServer({ files });
    await server.open('main.wfn', MAIN);
  });
  afterAll(() => server.stop());
  return () => server;
}

export const documentOf = (text: string) => TextDocument.create('', 'wfn', 0, text);
export const withEdits = (text: string, edits) => TextDocument.applyEdits(documentOf(text), edits);
