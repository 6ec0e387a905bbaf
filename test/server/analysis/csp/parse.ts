// Reads the CSPm that we print, by the rules of FDR's front end (libcspm) for tokens, line ends and precedence.
import assert from 'node:assert/strict';
import type { Declaration, Term } from '../../../../server/analysis/csp/terms.js';

const TOKEN = /\[[TF]=|\|~\||\|\|\||\{\||\|\}|\[\||\|\]|\[\]|\|\||->|<-|\.\.|[=!<>]=|\{-|[A-Za-z]\w*'*|\d+|[^ ]/g;
const KEYWORDS =
  /^(and|or|not|if|then|else|true|false|channel|datatype|assert|let|within|module|exports|endmodule|external|transparent|nametype|subtype|include|print|instance|Timed)$/;
const isName = (token: string) => /^[A-Za-z]/.test(token) && !KEYWORDS.test(token);

const numberIn = (term: Term) => (assert(term.kind === 'constant'), Number(term.value));

/** From the loosest to the tightest. */
const LEVELS = [
  '\\',
  '|||',
  '[|',
  '|~|',
  '[]',
  ';',
  '& ->',
  '.',
  'or',
  'and',
  'not',
  '== != < <= > >=',
  '+ -',
  '*',
].map((level) => level.split(' '));
const levelOf = (operator: string) => LEVELS.findIndex((level) => level.includes(operator));

/** A line end separates declarations unless the token before or after it swallows it. */
function tokensOf(text: string): string[] {
  assert.match(text, /^[ -~\n]*$/);
  const tokens =
    text
      .replace(/--.*/g, '')
      .trim()
      .replace(/\n[\n ]*/g, '\n')
      .match(TOKEN) ?? [];
  const endsAnOperand = (token = '(') => isName(token) || /^(\d+|true|false|[)}>]|\|\})$/.test(token);
  const beginsAnOperand = (token = 'end') => isName(token) || /^([-(<{]|\{\||channel|datatype|assert)$/.test(token);
  return tokens.filter(
    (token, at) => token !== '\n' || (endsAnOperand(tokens[at - 1]) && beginsAnOperand(tokens[at + 1])),
  );
}

export function parseScript(text: string): Declaration[] {
  const tokens = tokensOf(text);
  let at = 0;
  /** Whether `>` would close a sequence. In FDR that holds even inside a parenthesis that directly follows the `<`. */
  let inSequence = false;
  const accept = (token: string) => tokens[at] === token && ++at > 0;
  const expect = (token: string) =>
    assert(accept(token), `${token} expected at ${tokens.slice(at, at + 12).join(' ')}`);
  const identifier = () => (assert(isName(tokens[at]), `${tokens[at]} is no name`), tokens[at++]);
  const separated = <T>(separator: string, item: () => T): T[] => {
    const items = [item()];
    while (accept(separator)) items.push(item());
    return items;
  };
  const enclosed = <T>(close: string, content: () => T): T => {
    const outer = inSequence;
    inSequence = close === '>' || (tokens[at - 2] === '<' && outer);
    const result = content();
    inSequence = outer;
    expect(close);
    return result;
  };
  const items = (close: string) => enclosed(close, () => (tokens[at] === close ? [] : separated(',', term)));
  const pattern = () => (accept('(') ? enclosed(')', () => separated(',', identifier)) : [identifier()]);
  const term = () => above(0);

  function above(level: number): Term {
    if (level === LEVELS.length) return atom();
    if (LEVELS[level][0] === 'not') return accept('not') ? { kind: 'not', operand: above(level) } : above(level + 1);
    if (LEVELS[level][0] === '&') return prefixed(level);
    const operands = [above(level + 1)];
    const operator = tokens[at];
    if (levelOf(operator) !== level || (operator === '>' && inSequence)) return operands[0];
    if (accept('[|'))
      return { kind: 'parallel', left: operands[0], shared: enclosed('|]', term), right: above(level + 1) };
    while (accept(operator)) operands.push(above(level + 1));
    return { kind: 'infix', operator, operands } as Term;
  }

  function prefixed(level: number): Term {
    const events = [];
    for (;;) {
      const event = above(level + 1);
      let field = {};
      if (accept('!')) field = { output: atom() };
      else if (accept('?')) field = { input: accept('_') ? '_' : identifier(), ...(accept(':') && { from: atom() }) };
      if (accept('->')) {
        events.push({ event, ...field });
        continue;
      }
      assert.deepEqual(field, {});
      const next: Term = accept('&') ? { kind: 'infix', operator: '&', operands: [event, prefixed(level)] } : event;
      return events.length > 0 ? { kind: 'prefix', events, next } : next;
    }
  }

  function braces(): Term {
    if (tokens[at] === '}') return { kind: 'set', items: [] };
    const [first, ...others] = separated(',', term);
    if (accept('..')) return { kind: 'range', from: numberIn(first), to: numberIn(term()) };
    if (!accept('|')) return { kind: 'set', items: [first, ...others] };
    const generators = [];
    while (tokens[at + 1] === '<-') {
      generators.push({ name: identifier(), over: (expect('<-'), term()) });
      expect(',');
    }
    assert.deepEqual(
      first.kind === 'tuple' ? first.items : [first],
      generators.map(({ name }) => ({ kind: 'name', name })),
    );
    return { kind: 'comprehension', generators, condition: term() };
  }

  function atom(): Term {
    const token = tokens[at];
    if (isName(token))
      return (at++, accept('(') ? { kind: 'apply', name: token, operands: items(')') } : { kind: 'name', name: token });
    at++;
    if (/^(\d+|true|false)$/.test(token)) return { kind: 'constant', value: JSON.parse(token) };
    if (token === '-') return { kind: 'constant', value: -JSON.parse(tokens[at++]) };
    if (token === '{') return enclosed('}', braces);
    if (token === '{|') return { kind: 'productions', items: items('|}') };
    if (token === '<') return { kind: 'sequence', items: items('>') };
    if (token === 'if')
      return { kind: 'if', condition: term(), yes: (expect('then'), term()), no: (expect('else'), term()) };
    if (token === '(') {
      const inner = items(')');
      return inner.length === 1 ? inner[0] : { kind: 'tuple', items: inner };
    }
    assert(
      [';', '[]', '|~|', '|||', '||'].includes(token),
      `unexpected ${token} before ${tokens.slice(at, at + 12).join(' ')}`,
    );
    const head = { kind: 'replicated', operator: token, pattern: pattern(), over: (expect(':'), term()) };
    expect('@');
    return { ...head, ...(token === '||' && { alphabet: (expect('['), enclosed(']', term)) }), body: term() } as Term;
  }

  function declaration(): Declaration {
    if (accept('datatype'))
      return { kind: 'datatype', name: identifier(), constructors: (expect('='), separated('|', identifier)) };
    if (accept('channel'))
      return { kind: 'channel', names: separated(',', identifier), fields: accept(':') ? separated('.', atom) : [] };
    if (accept('assert')) {
      const [specification, refines] = [term(), tokens[at++]];
      assert.match(refines, /^\[[TF]=$/);
      return { kind: 'assertion', specification, model: refines[1] as 'T' | 'F', implementation: term() };
    }
    const [name, parameters] = [identifier(), tokens[at] === '(' ? pattern() : []];
    return { kind: 'definition', name, parameters, body: (expect('='), term()) };
  }

  const script = separated('\n', declaration);
  assert.equal(at, tokens.length, `unexpected ${tokens.slice(at, at + 12).join(' ')}`);
  return script;
}
