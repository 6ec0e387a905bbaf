import { LimitReached } from '../budget.js';
import { scramble } from '../hash.js';

export const ABSENT = -1;

/** A state written out: a count for each slot, and a list of the slots that are not zero. */
export interface Unpacked {
  readonly vector: Int32Array;
  readonly occupied: Int32Array;
}

const MAX_BYTES = 2 ** 31 - 1;
const MAX_ENTRY_BYTES = 10;
const MOST_LOAD = 0.7;
/** Most searches end within this many, and growing a typed array costs more than its first few states. */
const FIRST_STATES = 128;

/**
 * A set of states, numbered as they are added. Only the slots that are not zero are kept, as variable-length numbers,
 * so a state costs what it marks and not what the net has. They keep their order, and are compared with a vector.
 */
export class StateStore {
  size = 0;
  private bytes = new Uint8Array(FIRST_STATES * 16);
  private starts = new Int32Array(FIRST_STATES);
  /** Open addressing. Each bucket is a hash and a state's number plus one. */
  private table = new Int32Array(FIRST_STATES * 4);
  private at = 0;

  /** `reserve` is told how many bytes more the store is about to hold, and may refuse by throwing. */
  constructor(private readonly reserve: (bytes: number) => void) {}

  /** The state that equals the vector, of which `count` slots are not zero. */
  find(vector: Int32Array, count: number, hash: number): number {
    const { table } = this;
    const mask = table.length - 2;
    for (let bucket = scramble(hash) & mask; table[bucket + 1] !== 0; bucket = (bucket + 2) & mask) {
      const state = table[bucket + 1] - 1;
      if (table[bucket] === hash && this.equals(state, vector, count)) return state;
    }
    return ABSENT;
  }

  add(vector: Int32Array, occupied: Int32Array, count: number, hash: number): number {
    this.at = this.starts[this.size];
    this.makeRoom(this.at + count * MAX_ENTRY_BYTES);
    for (let index = 0; index < count; index++) {
      const slot = occupied[index];
      this.write(slot * 2 + (vector[slot] === 1 ? 0 : 1));
      if (vector[slot] !== 1) this.write(vector[slot]);
    }
    this.starts[++this.size] = this.at;
    insert(this.table, hash, this.size);
    return this.size - 1;
  }

  /** Into a vector of zeros. Gives the number of occupied slots. */
  unpack(state: number, { vector, occupied }: Unpacked): number {
    const end = this.starts[state + 1];
    let count = 0;
    for (this.at = this.starts[state]; this.at < end;) {
      const head = this.read();
      vector[head >> 1] = head & 1 ? this.read() : 1;
      occupied[count++] = head >> 1;
    }
    return count;
  }

  /** Whether the vector has at least as much in every slot. */
  isCoveredBy(state: number, vector: Int32Array): boolean {
    const end = this.starts[state + 1];
    for (this.at = this.starts[state]; this.at < end;) {
      const head = this.read();
      if (vector[head >> 1] < (head & 1 ? this.read() : 1)) return false;
    }
    return true;
  }

  get bytesHeld(): number {
    return this.bytes.length + this.starts.byteLength + this.table.byteLength;
  }

  /** The hottest loop of all, so it spells out the usual case of numbers that take one byte. */
  private equals(state: number, vector: Int32Array, count: number): boolean {
    const { bytes } = this;
    const end = this.starts[state + 1];
    let seen = 0;
    for (let at = this.starts[state]; at < end; seen++) {
      let head = bytes[at];
      const several = head & 1;
      const second = bytes[at + 1] & -several;
      let held = second | (several ^ 1);
      if ((head | second) < 128) at += 1 + several;
      else {
        this.at = at;
        head = this.read();
        held = several ? this.read() : 1;
        at = this.at;
      }
      if (vector[head >> 1] !== held) return false;
    }
    return seen === count;
  }

  private read(): number {
    let byte = this.bytes[this.at++];
    let number = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = this.bytes[this.at++];
      number |= (byte & 127) << shift;
    }
    return number;
  }

  private write(number: number): void {
    for (; number > 127; number >>>= 7) this.bytes[this.at++] = number | 128;
    this.bytes[this.at++] = number;
  }

  private makeRoom(bytes: number): void {
    if (bytes > this.bytes.length) {
      if (bytes > MAX_BYTES) throw new LimitReached('storage');
      const length = Math.min(Math.max(bytes, this.bytes.length * 2), MAX_BYTES);
      this.reserve(length);
      const larger = new Uint8Array(length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    if (this.size + 2 > this.starts.length) {
      this.reserve(2 * this.starts.byteLength);
      this.starts = doubled(this.starts);
    }
    const old = this.table;
    if (this.size < (old.length / 2) * MOST_LOAD) return;
    this.reserve(2 * old.byteLength);
    this.table = new Int32Array(old.length * 2);
    for (let bucket = 0; bucket < old.length; bucket += 2) {
      if (old[bucket + 1] !== 0) insert(this.table, old[bucket], old[bucket + 1]);
    }
  }
}

export function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}

function insert(table: Int32Array, hash: number, entry: number): void {
  const mask = table.length - 2;
  let bucket = scramble(hash) & mask;
  while (table[bucket + 1] !== 0) bucket = (bucket + 2) & mask;
  table[bucket] = hash;
  table[bucket + 1] = entry;
}
