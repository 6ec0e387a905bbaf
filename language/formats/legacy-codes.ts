type Code = readonly number[];

/** GB18030's codes of four bytes are numbered: first the rest of the BMP, and later the other planes in order. */
const FOUR_BYTE_CODES_IN_BMP = 39_420;
const FIRST_CODE_BEYOND_BMP = 189_000;

/**
 * The bytes of each character in a legacy encoding, which the platform only decodes. Asking it about every code gives
 * its exact inverse, so whatever was read can be saved. iconv-lite's tables lack the user-defined characters of Big5,
 * Shift_JIS and EUC-KR, and differ on a few others.
 */
export function codesOf(encoding: string): (character: string) => Code | undefined {
  const table = new Map<string, Code>();
  const decoder = new TextDecoder(encoding);
  const learn = (code: Code): boolean => {
    const character = decoder.decode(Uint8Array.from(code), { stream: true }) + decoder.decode();
    const isCharacter = character.length === 1 && character !== '\ufffd';
    if (isCharacter && !table.has(character)) table.set(character, code);
    return isCharacter;
  };
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  for (const lead of bytes.filter((byte) => !learn([byte]))) for (const trail of bytes) learn([lead, trail]);
  if (encoding !== 'gb18030') return (character) => table.get(character);

  for (let number = 0; number < FOUR_BYTE_CODES_IN_BMP; number++) learn(fourBytes(number));
  return (character) => {
    const beyond = (character.codePointAt(0) ?? 0) - 0x10000;
    return beyond < 0 ? table.get(character) : fourBytes(FIRST_CODE_BEYOND_BMP + beyond);
  };
}

function fourBytes(number: number): Code {
  const digit = (weight: number, base: number): number => Math.floor(number / weight) % base;
  return [0x81 + digit(12_600, 126), 0x30 + digit(1260, 10), 0x81 + digit(10, 126), 0x30 + digit(1, 10)];
}
