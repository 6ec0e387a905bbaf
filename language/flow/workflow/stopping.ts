import { cached, NONE } from '../../net/collections.js';
import type { WrittenElement } from '../../net/origin.js';
import type { MoveBuilder } from './builder.js';
import { OUTERMOST, type Borrowing, type Move, type Region, type StepScope, type ThreadPosition } from './moves.js';

// How an `on` event, or an `end` in a parallel branch, stops other threads and gives their loans back.

export function makeRegion(kind: Region['kind']): Region {
  return {
    kind,
    positions: [],
    spots: [],
    blockers: [],
    borrowings: [],
    stops: [],
    clearedByEnds: [],
    hasParallel: false,
  };
}

/** Completes the moves of a `try`'s events, once its block is lowered. `scope` is that around the `try`. */
export function connectEvents(builder: MoveBuilder, region: Region, scope: StepScope, element: WrittenElement): void {
  const waiting = region.positions.filter(({ waits }) => waits);
  if (waiting.length === 1 && !region.hasParallel) {
    const [only] = waiting;
    for (const event of region.stops) {
      event.from = waiting;
      event.returns = only.scope.borrowings.slice(scope.borrowings.length);
      event.clears = [...(only.jumps?.values() ?? NONE)];
    }
    return;
  }

  // As a position that waits, it takes a token from the counter of each `try` around it whenever it loses one.
  const counter = { ...builder.spot(`${element.id} waiting`, { element, part: 'waiting' }), scope, waits: true };
  region.counter = counter;
  for (const outer of scope.regions) outer.spots.push(counter);
  for (const cleared of region.clearedByEnds) cleared.push(counter);
  const isDrained = region.hasParallel && scope.regions.some(({ kind }) => kind === 'try');
  const clears = [...region.positions, ...region.spots, ...(region.hasParallel && !isDrained ? [counter] : NONE)];
  for (const event of region.stops) {
    event.from = [counter];
    event.clears = clears;
    event.unless = region.blockers;
    if (!isDrained && region.borrowings.length === 0) continue;
    const stopped = cleanUp(builder, event, region.borrowings, scope, isDrained ? counter : undefined);
    event.to = [stopped];
    if (!isDrained) continue;
    // Until then this counter and those further out still have tokens for the threads that were stopped.
    for (const { kind, blockers } of [...scope.regions, region]) if (kind === 'try') blockers.push(stopped);
  }
}

/** Completes the moves of the `end`s in an outermost `parallel`, once it is lowered. `scope` is that around it. */
export function connectEnds(builder: MoveBuilder, region: Region, scope: StepScope): void {
  if (region.stops.length === 0) return;
  const clears = [...region.positions, ...region.spots];
  const stoppedBefore = new Map<ThreadPosition, ThreadPosition>();
  for (const end of region.stops) {
    end.clears = clears;
    end.unless = region.blockers;
    end.returns = scope.borrowings;
    if (region.borrowings.length === 0) continue;

    end.to = [cached(stoppedBefore, end.to[0], () => cleanUp(builder, end, region.borrowings, OUTERMOST))];
  }
  // A `try` around the `parallel` has no threads but these.
  for (const outer of scope.regions) outer.clearedByEnds.push(clears);
}

/** A position after `stop`, from which the thread goes on when the stopped threads hold nothing and are not counted. */
function cleanUp(
  builder: MoveBuilder,
  stop: Move,
  borrowings: readonly Borrowing[],
  scope: StepScope,
  counter?: ThreadPosition,
): ThreadPosition {
  const { name } = stop;
  const origin = { element: stop.origin.element, part: 'clean-up' } as const;
  const stopped = builder.position(`${name} stopped`, origin, scope);
  const held = borrowings.map((borrowing) => {
    return (borrowing.held ??= builder.spot(`${borrowing.step.id} held`, {
      element: borrowing.element,
      part: 'loans',
    }));
  });
  builder.route(`${name} done`, origin, stopped, stop.to, { unless: counter ? [...held, counter] : held });
  for (const borrowing of borrowings) {
    builder.route(`${name} frees ${borrowing.step.id}`, origin, stopped, [stopped], { returns: [borrowing] });
  }
  if (counter) builder.route(`${name} uncounts`, origin, stopped, [stopped], { from: [stopped, counter] });
  return stopped;
}
