import type { VNode } from 'preact';
import type { Picture } from '../../../server/picture/picture.js';
import { pathThrough } from '../../../server/picture/svg/path.js';
import { Tokens } from '../../../server/picture/svg/tokens.js';
import type { TokenMove } from '../worker/run-state.js';

interface MovingTokensProps {
  readonly picture: Picture;
  readonly moves: readonly TokenMove[];
  readonly roles: readonly string[];
}

/** What a step takes runs along its arcs into the transition, and then what it gives runs out. */
export function MovingTokens({ picture, moves, roles }: MovingTokensProps): VNode {
  return (
    <g aria-hidden="true">
      {moves.map(({ edge, direction, bag }) => {
        const line = picture.edges.find(({ id }) => id === edge);
        return (
          line && (
            <g class={`moving ${direction}`} style={{ offsetPath: `path('${pathThrough(line.points, line)}')` }}>
              <circle class="paper" r={11} />
              <Tokens bag={bag} roles={roles} />
            </g>
          )
        );
      })}
    </g>
  );
}
