/** Every way to pick one item of each list, the last list turning fastest. There may be very many: it is lazy. */
export function* product<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  if (lists.some((list) => list.length === 0)) return;
  const picks = lists.map(() => 0);
  for (let wheel = 0; wheel >= 0;) {
    yield picks.map((pick, list) => lists[list][pick]);
    for (wheel = lists.length - 1; wheel >= 0 && ++picks[wheel] === lists[wheel].length; wheel--) picks[wheel] = 0;
  }
}
