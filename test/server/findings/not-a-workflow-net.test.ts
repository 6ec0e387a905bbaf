import fc from 'fast-check';
import { expect, test } from 'vitest';
import { notAWorkflowNet } from '../../../server/findings/errors/not-a-workflow-net.js';
import { assertMarked } from '../../support/marked.js';
import { mutate } from '../../support/mutate.js';
import { isWorkflowNet, soundNets } from '../../support/nets.js';
import { forAll } from '../../support/property.js';
import { Random } from '../../support/random.js';

const CASES = {
  'no end': `
    process P { start i  place p  task T { in i  out p } }
    //      ^ not-a-workflow-net`,
  'two starts': `
    process P { start i, j  end o  task T { in i, j  out o } }
    //                   ^ not-a-workflow-net`,
  'an arc into the start': `
    process P { start i  end o  task T { in i  out o }  task Again { in i  out i } }
    //                                                                         ^ not-a-workflow-net`,
  'an arc out of an end': `
    process P { start i  end o, p  task T { in i  out o }  task U { in o  out p } }
    //                                                                 ^ not-a-workflow-net`,
  'a cleared end': `
    process P { start i  end o  task T { in i  clears o  out o } }
    //                                                ^ not-a-workflow-net`,
  'a forgotten arc is one error, whatever lies before and behind it': `
    process P { start i  end o  place a, b, c
      task A { in i  out a }
      task B { in a }
    //     ^ not-a-workflow-net
      task C { in b  out c }
      task D { in c  out o }
    }`,
  'a place that is connected to nothing': `
    process P { start i  end o  place spare  task T { in i  out o } }
    //                                ^^^^^ not-a-workflow-net`,
  'a loop that no case enters': `
    process P { start i  end o  place a, b
    //                                ^ not-a-workflow-net
      task T { in i  out o }  task A { in a  out b }  task B { in b  out a, o }
    }`,
  'an unless arc is no path': `
    process P { start i  end o  place seen  task T { in i  unless seen  out o, seen } }
    //                                ^^^^ not-a-workflow-net`,
  'a cycle in a logic process': `
    logic process P { start i  end o  place a, b
      task A { in i  out a }  task B { in a  out b }  task C { in b  out o }
      task Back { in b  out a }
    //                      ^ not-a-workflow-net
    }`,
};

test.each(Object.entries(CASES))('%s', async (_, text) => {
  const { verdict, findings } = await assertMarked(text);
  expect(verdict).toBe('invalid');
  expect(findings.map(({ message }) => message)).toMatchSnapshot();
});

test('a pool need not be reachable from the start', async () => {
  const { verdict } = await assertMarked(
    'process P { start i  end o  pool stock  task T { in i, stock  out o, stock } }',
  );
  expect(verdict).toBe('sound');
});

test('there is an error exactly where the definition is not met', () => {
  const answers = new Set<boolean>();
  forAll(fc.tuple(soundNets(12), fc.integer()), 500, ([sound, seed]) => {
    const net = mutate(sound, new Random(seed), 'arc')!.net;
    answers.add(isWorkflowNet(net));
    expect(notAWorkflowNet(net).length === 0).toBe(isWorkflowNet(net));
  });
  expect(answers.size).toBe(2);
});
