// Where the engines differ in running one diagram. docs/formats/bpmn.md has the same table.

export const ENGINE_NAMES = ['camunda7', 'camunda8', 'flowable', 'standard'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/** What a gateway can have that keeps its file from being deployed. */
export type Refusal =
  /** No flow leaves an exclusive gateway. */
  | 'dead end'
  /** The only flow out of an exclusive gateway has a condition. */
  | 'lone condition'
  /** The default flow of an exclusive gateway has a condition. */
  | 'condition on default'
  /** An exclusive gateway has two flows without a condition. Its default flow counts as one. */
  | 'two without condition'
  /** An exclusive or inclusive split has a flow that has no condition and is not its default. */
  | 'one without condition';

interface Behaviour {
  /** What messages call it. */
  readonly title: string;
  readonly refuses: readonly Refusal[];
  /** A flow without a condition counts as true. Otherwise a gateway without conditions is a free choice. */
  readonly missingConditionHolds: boolean;
  /** Whether it supports a condition on a flow that leaves an activity or an event. */
  readonly hasConditionalFlows: boolean;
  readonly uncaughtError: 'ends the process' | 'ends the thread' | 'raises an incident' | 'throws an exception';
  /** What becomes of a message that is sent before anything waits for it. */
  readonly earlyMessage: 'kept' | 'kept for its time to live' | 'not delivered';
  /** Whether a signal can be confined to the process instance that throws it. */
  readonly hasInstanceSignals: boolean;
}

const BEHAVIOURS: Readonly<Record<EngineName, Behaviour>> = {
  // Classes and pages of github.com/camunda/camunda-bpm-platform and camunda/camunda-docs-manual.
  camunda7: {
    title: 'Camunda 7',
    // BpmnParse, in its validation of exclusive gateways.
    refuses: ['dead end', 'lone condition', 'condition on default', 'two without condition'],
    // ExclusiveGatewayActivityBehavior.doLeave. The parser's warning calls such a flow the default, but it goes in order.
    missingConditionHolds: true,
    // BpmnActivityBehavior.performOutgoingBehavior.
    hasConditionalFlows: true,
    // BpmnExceptionHandler.propagateError, unless enableExceptionsAfterUnhandledBpmnError is set.
    uncaughtError: 'ends the thread',
    // reference/bpmn20/events/message-events.md: only an execution that waits is correlated.
    earlyMessage: 'not delivered',
    hasInstanceSignals: false,
  },
  // Classes and pages of github.com/camunda/camunda and camunda/camunda-docs.
  camunda8: {
    title: 'Camunda 8',
    // SequenceFlowValidator. ExclusiveGatewayProcessor ends the thread at a dead end, and skips a default's condition.
    refuses: ['one without condition'],
    missingConditionHolds: true,
    // Issue 4645 there, and issue 191 of camunda-community-hub/camunda-7-to-8-migration.
    hasConditionalFlows: false,
    // components/modeler/bpmn/error-events/error-events.md, "Unhandled errors".
    uncaughtError: 'raises an incident',
    // components/concepts/messages.md, "Message buffering".
    earlyMessage: 'kept for its time to live',
    hasInstanceSignals: false,
  },
  // Classes of github.com/flowable/flowable-engine.
  flowable: {
    title: 'Flowable',
    // ExclusiveGatewayValidator, which only warns of flows without a condition.
    refuses: ['dead end', 'lone condition', 'condition on default'],
    // ExclusiveGatewayActivityBehavior.leave.
    missingConditionHolds: true,
    // TakeOutgoingSequenceFlowsOperation.leaveFlowNode.
    hasConditionalFlows: true,
    // ErrorPropagation.propagateError.
    uncaughtError: 'throws an exception',
    // MessageEventReceivedCmd throws where there is no subscription.
    earlyMessage: 'not delivered',
    // IntermediateThrowSignalEventActivityBehavior, which reaches only the subscriptions that exist.
    hasInstanceSignals: true,
  },
  // A diagram as people read it.
  standard: {
    title: 'BPMN',
    refuses: [],
    missingConditionHolds: false,
    hasConditionalFlows: true,
    uncaughtError: 'ends the process',
    earlyMessage: 'kept',
    hasInstanceSignals: false,
  },
};

export function engineOf({ engine = 'standard' }: { readonly engine?: EngineName }): Behaviour {
  return BEHAVIOURS[engine];
}

export function hasEngine({ engine = 'standard' }: { readonly engine?: EngineName }): boolean {
  return engine !== 'standard';
}
