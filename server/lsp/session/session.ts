import { setImmediate } from 'node:timers/promises';
import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type NotificationMessage,
  type PublishDiagnosticsParams,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver';
import type { ClientAdapter } from './adapter.js';

type Phase = 'before initialize' | 'running' | 'shut down';

/** The connection takes a few turns of the event loop to pass a message on, and does not tell when it has none left. */
const QUIET_TURNS = 10;

/** Stands between the client and the handlers. It keeps the protocol's life cycle, and adapts what the client is sent. */
export class Session implements MessageStrategy {
  /** Set by the handler of `initialize`. */
  adapter?: ClientAdapter;
  /** For the connection to write to. */
  readonly writer: MessageWriter;
  private phase: Phase = 'before initialize';
  private quietTurns = 0;
  private readonly unanswered = new Map<RequestMessage['id'], RequestMessage>();

  constructor(private readonly output: MessageWriter) {
    this.writer = {
      onError: output.onError,
      onClose: output.onClose,
      write: (message) => output.write(this.adapted(message)),
      end: () => output.end(),
      dispose: () => output.dispose(),
    };
  }

  /** Once the input has ended: waits for the messages that were read before, and gives the exit status. */
  async finish(): Promise<number> {
    for (this.quietTurns = 0; this.quietTurns < QUIET_TURNS; this.quietTurns++) await setImmediate();
    return this.phase === 'shut down' ? 0 : 1;
  }

  handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    this.quietTurns = 0;
    if (Message.isNotification(message) && this.phase !== 'running' && message.method !== 'exit') return;
    if (!Message.isRequest(message)) return next(message);
    const { jsonrpc, id, method } = message;
    const error = this.refusalOf(method);
    if (error) return this.output.write({ jsonrpc, id, error } as ResponseMessage);
    this.phase = method === 'shutdown' ? 'shut down' : 'running';
    this.unanswered.set(id, message);
    return next(message);
  }

  private refusalOf(method: string): ResponseMessage['error'] {
    if (this.phase === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'The server is shut down.' };
    if (this.phase === 'before initialize' && method !== 'initialize')
      return { code: ErrorCodes.ServerNotInitialized, message: 'The first request must be initialize.' };
    if (this.phase === 'running' && method === 'initialize')
      return { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' };
    return undefined;
  }

  private adapted(message: Message): Message | NotificationMessage | ResponseMessage {
    const { adapter } = this;
    if (adapter && Message.isNotification(message) && message.method === 'textDocument/publishDiagnostics')
      return { ...message, params: adapter.published(message.params as PublishDiagnosticsParams) };
    if (!Message.isResponse(message)) return message;
    const request = this.unanswered.get(message.id);
    this.unanswered.delete(message.id);
    if (request?.method === 'initialize' && message.error) this.phase = 'before initialize';
    if (!adapter || !request || !message.result) return message;
    return { ...message, result: adapter.result(request.method, request.params, message.result) as object };
  }
}
