/** Spreads the bits of a number: the finaliser of Appleby's MurmurHash3. */
export function scramble(number: number): number {
  number = Math.imul(number ^ (number >>> 16), 0x85ebca6b);
  number = Math.imul(number ^ (number >>> 13), 0xc2b2ae35);
  return number ^ (number >>> 16);
}

/** The same over 30 bits, which engines keep unboxed. */
export function mix(number: number): number {
  return scramble(number) >>> 2;
}

export function hashName(name: string, seed: number): number {
  let hash = mix(seed + 1);
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return mix(hash);
}
