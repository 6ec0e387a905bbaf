// syntax/automaton.ts runs this grammar ahead of the parser, to tell keywords from names and to repair broken text.
// So it must be LL(1), but for the conflicts declared in syntax/resolutions.ts, and the first alternative of a rule
// must not recurse. The build checks both. Messages, repairs and the formatter go by property names: `elements` holds
// statements, `clauses` holds clauses, `name` is what a rule declares, and `kind` is its keyword.
grammar Wfn

entry File:
    elements+=(Import | Role | Resource | Datum | Pools | Process | Workflow | Rules)*;

Import:
    'import' path=STRING;

type Declaration = Role | Resource | Datum;

Role:
    'role' name=NAME label=STRING? ('{' members+=Member (',' members+=Member)* '}')?;

Member:
    name=NAME;

Resource:
    'resource' name=NAME label=STRING?;

Datum:
    'data' name=NAME label=STRING? (':' type=DataType ('=' (given?='any' | initial=Literal))?)?;

DataType:
    kind=('bool' | 'real' | 'string')
    | kind='int' (min=Bound '..' max=Bound)?
    | kind='enum' '{' literals+=EnumLiteral (',' literals+=EnumLiteral)* '}';

Bound:
    negative?='-'? digits=INT;

EnumLiteral:
    name=NAME;

Literal infers Operand:
    prefixes+='-'? number=(INT | DECIMAL) | text=STRING | truth=('true' | 'false') | value=[Valued:NAME];

Process:
    logic?='logic'? 'process' name=NAME label=STRING?
    '{' elements+=(Transition | Places | Role | Resource | Datum | Rule)* '}';

Places:
    kind='place' places+=Place (',' places+=Place)*
    | kind=('start' | 'end' | 'pool') places+=Marked (',' places+=Marked)*;

Place:
    name=NAME label=STRING? ('capacity' capacity=INT)? sync=Sync?;

Marked infers Place:
    name=NAME label=STRING? (':' bag=Bag)? ('capacity' capacity=INT)?;

Sync:
    'sync' '(' waitsFor=INT ',' lets=INT ')';

Transition:
    optional?='optional'?
    (
        kind='task' name=NAME label=STRING? ('by' by=[Role:NAME])?
        | kind='subnet' name=NAME label=STRING? 'calls' calls=[Process:NAME] ('by' by=[Role:NAME])?
        | kind='silent' name=NAME label=STRING?
    )
    '{' clauses+=(Arcs | Clears | Reads | Writes | Contract)* '}';

Arcs:
    kind=('in' | 'out' | 'unless') items+=Arc (',' items+=Arc)*;

Arc:
    place=[Place:NAME] (':' bags+=Bag ('|' bags+=Bag)*)? ('when' when=Expression)?;

Bag:
    items+=Item ('&' items+=Item)*;

Item:
    token=[Declaration:NAME] | count=INT ('*' token=[Declaration:NAME])?;

Clears:
    kind='clears' items+=Clear (',' items+=Clear)*;

Clear:
    place=[Place:NAME];

Reads:
    kind='reads' items+=Read (',' items+=Read)*;

Read:
    datum=[Datum:NAME];

Writes:
    kind='writes' items+=Write (',' items+=Write)*;

Write:
    datum=[Datum:NAME] ('=' value=Expression)?;

Contract:
    kind=('requires' | 'ensures') condition=Expression;

// A workflow is a process, and its work are transitions, so they share scopes and references with those of a net.
Workflow infers Process:
    workflow?='workflow' name=NAME label=STRING? ('with' given+=Document (',' given+=Document)*)?
    '{'
    elements+=(Work | If | Choose | Parallel | While | Repeat | Using | Try | Goto | End | Pools | Role | Resource | Datum | Rule)*
    '}';

Pools infers Places:
    kind='pool' places+=Marked (',' places+=Marked)*;

Block:
    '{' elements+=(Work | If | Choose | Parallel | While | Repeat | Using | Try | Goto | End)* '}';

// No rule, since that would wrap each step in a second node of the concrete syntax tree.
type Step = Transition | If | Choose | Parallel | While | Repeat | Using | Try | Goto | End;

Work infers Transition:
    optional?='optional'?
    (kind='task' name=NAME label=STRING? | kind='subnet' name=NAME label=STRING? 'calls' calls=[Process:NAME])
    ('by' by=[Role:NAME])? clauses+=(Documents | Guard | Reads | Writes | Contract)*;

Documents:
    kind=('needs' | 'takes' | 'gives') items+=Document (',' items+=Document)*;

Document:
    datum=[Datum:NAME];

Guard:
    kind='when' condition=Expression;

// Flat, so that a long chain of `else if` does not nest. The reader checks that a plain `else` comes last.
If:
    'if' condition=Expression body=Block elses+=Else*;

Else:
    'else' (body=Block | 'if' condition=Expression body=Block);

Choose:
    'choose' branches+=Branch ('or' branches+=Branch)+;

Branch:
    ('when' condition=Expression)? body=Block;

Parallel:
    'parallel' branches+=Block ('and' branches+=Block)+;

While:
    'while' condition=Expression body=Block;

Repeat:
    'repeat' body=Block ('until' condition=Expression)?;

Using:
    'using' loans+=Loan (',' loans+=Loan)* body=Block;

Loan:
    pool=[Place:NAME] (':' bag=Bag)?;

Try:
    'try' body=Block handlers+=Handler+;

Handler infers Transition:
    kind='on' name=NAME label=STRING? ('by' by=[Role:NAME])?
    clauses+=(Documents | Guard | Reads | Writes | Contract)* body=Block;

Goto:
    'goto' target=[Transition:NAME];

End:
    'end' name=NAME label=STRING?;

Rules:
    'rules' process=[Process:NAME] '{' elements+=Rule* '}';

Rule:
    'rule' label=STRING?
    (
        events+=Event
        (
            relation='only' 'after' events+=Event ('since' events+=Event)?
            | (relation='leads' 'to' | relation='never' 'after' | relation='excludes') events+=Event
        )
        | kind=('always' | 'never' | 'once') events+=Event
        | kind='possible' events+=Event ('then' events+=Event)*
        | kind='finally' condition=Expression
    );

Event:
    steps+=EventStep ('or' steps+=EventStep)* ('when' condition=Expression)?;

EventStep:
    step=[Transition:NAME];

// Flat, because a rule for each level of precedence would overflow the stack on a hundred parentheses.
// formats/wfn/model/precedence.ts builds the tree.
Expression:
    operands+=Operand
    (operators+=('or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*') operands+=Operand)*;

Operand:
    prefixes+=('not' | '-')*
    (
        value=[Valued:NAME]
        | number=(INT | DECIMAL)
        | text=STRING
        | truth=('true' | 'false')
        | old?='old' '(' value=[Valued:NAME] ')'
        | actor?='actor' ('(' of=[Transition:NAME] ')')?
        | '(' inner=Expression ')'
    );

type Valued = Datum | EnumLiteral | Member;

terminal DECIMAL: /[0-9]+[.\/][0-9]+/;
terminal INT returns string: /[0-9]+/;
terminal STRING: /"(?:[^"\\\r\n]|\\[^\r\n])*"/;
terminal NAME: /[\p{ID_Start}_]\p{ID_Continue}*|`(?:[^`\\\r\n]|\\[^\r\n])*`/u;

hidden terminal SPACE: /\s+/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal LINE_COMMENT: /\/\/[^\r\n]*/;
