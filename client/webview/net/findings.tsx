import type { VNode } from 'preact';
import type { Anchor } from '../../../language/net/anchor.js';
import { isWarning } from '../../../language/net/codes.js';
import { Badge } from '../../../server/picture/svg/badge.js';
import { Prose } from '../parts/prose.js';
import type { TabProps } from '../state.js';

const MOST_LISTED = 100;

export function Findings({ process, dispatch, onPick }: TabProps & { onPick: (anchor: Anchor) => void }): VNode {
  const { findings } = process;
  return (
    <ul class="findings" aria-label="Findings">
      {findings.slice(0, MOST_LISTED).map((finding) => {
        const severity = isWarning(finding.code) ? 'warning' : 'error';
        return (
          <li>
            <button class="row" onClick={() => onPick(finding.anchor)}>
              <svg class="picture sign-alone" viewBox="-9 -9 18 18" role="img" aria-label={severity}>
                <Badge kind={severity} x={0} y={0} />
              </svg>
              <span>
                <Prose text={finding.message} /> <span class="faint">{finding.code}</span>
              </span>
            </button>
            {finding.run && (
              <button onClick={() => dispatch({ kind: 'run', process: process.id, finding })}>Show the run</button>
            )}
          </li>
        );
      })}
      {findings.length === 0 && process.verdict === 'sound' && (
        <li class="faint">No findings: every case can finish, and nothing is left behind.</li>
      )}
      {findings.length > MOST_LISTED && (
        <li class="faint">The Problems view has {findings.length - MOST_LISTED} more.</li>
      )}
    </ul>
  );
}
