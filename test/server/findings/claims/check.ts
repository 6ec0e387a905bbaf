import assert from 'node:assert/strict';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { isWarning } from '../../../../language/net/codes.js';
import type { Net } from '../../../../language/net/net.js';
import { Analyser } from '../../../../server/analysis/analyser.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { ProcessChecker } from '../../../../server/check/process-checker.js';
import { diagnose } from '../../../../server/findings/diagnose.js';
import { notAWorkflowNet } from '../../../../server/findings/errors/not-a-workflow-net.js';
import type { Finding } from '../../../../server/findings/finding.js';
import { forAll, parameters } from '../../../support/property.js';
import { CLAIMS } from './claims.js';
import { Evidence } from './evidence.js';
import { generatedNets, slippedNets, writtenNets } from './nets.js';

export function findingsOf(net: Net): Finding[] {
  const malformed = notAWorkflowNet(net);
  if (malformed.length > 0) return malformed;
  const errors = diagnose(net, new Analyser().decide, new Budget());
  const elsewhere = { read: [], writtenByCallers: [] };
  return [...errors, ...new ProcessChecker().warnings(net, errors.length === 0, elsewhere, new Budget())];
}

/** Checks the claims of one net after another, and counts those that were found true. */
export class ClaimChecker {
  readonly confirmed = new Map(CLAIMS.map(({ clause }) => [clause, 0]));

  /** Each with the clause that is untrue. A message of which no clause can be checked counts as well. */
  untrueOf(net: Net): { clause: string; text: string; finding: Finding }[] {
    return findingsOf(net).flatMap((finding) => {
      const evidence = new Evidence(net, finding);
      const isBehindAnother = /another error/.test(finding.message);
      const isKnown = CLAIMS.some(({ pattern }) => finding.message.match(pattern)) || isWarning(finding.code);
      const claims = CLAIMS.filter(
        ({ about }) => about === 'text' || (!isBehindAnother && (about !== 'run' || finding.run)),
      );
      const untrue = [finding, ...(finding.related ?? [])].flatMap(({ message: text }) =>
        claims.flatMap(({ clause, pattern, isTrue }) =>
          [...text.matchAll(pattern)].flatMap(([, ...said]) => {
            const answer = isTrue(evidence, ...said);
            if (answer) this.confirmed.set(clause, this.confirmed.get(clause)! + 1);
            return answer === false ? { clause, text, finding } : [];
          }),
        ),
      );
      return isKnown ? untrue : [{ clause: 'none is known', text: finding.message, finding }];
    });
  }
}

export async function assertClaimsAreTrue(generated: number, slips: number): Promise<ClaimChecker> {
  const checker = new ClaimChecker();
  const check = (net: Net) => {
    const untrue = checker.untrueOf(net).map(({ clause, text }) => `"${clause}" in: ${text}`);
    if (untrue.length > 0) assert.fail(`${untrue.join('\n')}\n${writeWfn({ nets: [net] })}`);
  };
  const written = await writtenNets();
  const { seed, numRuns } = parameters(slips);
  [...written, ...(await slippedNets(numRuns, seed))].forEach(check);
  if (generated > 0) forAll(generatedNets(written), generated, check);
  return checker;
}
