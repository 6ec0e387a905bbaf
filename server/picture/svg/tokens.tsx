import type { VNode } from 'preact';
import { PLAIN, sizeOf, type Bag } from '../../../language/net/bag.js';
import { colourOf } from '../palette.js';
import type { Point } from '../picture.js';

/** Where one to four tokens lie in a place. More are shown as their number. */
const SPOTS = [
  [[0, 0]],
  [
    [-5, 0],
    [5, 0],
  ],
  [
    [0, -5],
    [-5, 4],
    [5, 4],
  ],
  [
    [-4.5, -4.5],
    [4.5, -4.5],
    [-4.5, 4.5],
    [4.5, 4.5],
  ],
];

/** A plain token and a role's are round; a datum or resource is a square. */
function Token({ token, roles, x, y }: { token: string; roles: readonly string[] } & Point): VNode {
  const colour = colourOf(token, roles);
  if (colour !== undefined) return <circle class={`token role-${colour}`} cx={x} cy={y} r={4.2} />;
  if (token === PLAIN) return <circle class="token" cx={x} cy={y} r={4.2} />;
  return <rect class="token" x={x - 3.5} y={y - 3.5} width={7} height={7} rx={1} />;
}

export function Tokens({ bag, roles }: { bag: Bag; roles: readonly string[] }): VNode {
  const size = sizeOf(bag);
  if (size > SPOTS.length) {
    return (
      <text class="count" y={4}>
        {size > 999 ? '999+' : size}
      </text>
    );
  }
  const tokens = bag.flatMap(({ token, count }) => Array<string>(count).fill(token));
  return (
    <>
      {tokens.map((token, index) => {
        const [x, y] = SPOTS[size - 1][index];
        return <Token token={token} roles={roles} x={x} y={y} />;
      })}
    </>
  );
}
