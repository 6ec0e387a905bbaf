import { expect, test } from 'vitest';
import { nameAll } from '../../../../language/formats/pnml/names.js';

test.each(['__proto__', 'constructor', '7', '007', '-0', '4294967295', '审批'])('%s stays the name it is', (name) => {
  for (const thing of [
    { id: name, title: undefined },
    { id: 'p', title: name },
  ]) {
    expect(nameAll([thing]).get(thing)).toEqual({ name });
  }
});
