import type { Net } from '../../language/net/net.js';
import type { Answer, Question } from './worker/jobs.js';

/** How many milliseconds a job that nobody waits for may go on, before its worker is replaced. */
const PATIENCE = 700;

let scriptUrl = '';

export function setWorkerScript(script: string): void {
  scriptUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
}

interface Ticket {
  readonly net: Net;
  readonly question: Omit<Question, 'net'>;
  answer?: (answer: Answer) => void;
}

/** A worker and the jobs that wait for it. */
export class Lane {
  private worker?: Worker;
  /** The worker keeps the last net, and what it has worked out about it. */
  private net?: Net;
  private queue: Ticket[] = [];
  private running?: Ticket;

  /** Returns the way to withdraw the question. */
  ask(net: Net, question: Ticket['question'], answer: (answer: Answer) => void): () => void {
    const ticket: Ticket = { net, question, answer };
    this.queue.push(ticket);
    this.next();
    return () => {
      ticket.answer = undefined;
      this.queue = this.queue.filter((other) => other !== ticket);
      if (this.running === ticket)
        setTimeout(() => this.running === ticket && this.giveUp('It took too long.'), PATIENCE);
    };
  }

  private next(): void {
    if (this.running) return;
    this.running = this.queue.shift();
    if (!this.running) return;
    if (!this.worker) {
      this.worker = new Worker(scriptUrl);
      this.worker.onmessage = ({ data }: MessageEvent<Answer>) => this.finish(data);
      this.worker.onerror = ({ message }) => this.giveUp(message ?? 'The preview’s worker stopped.');
    }
    const { net, question } = this.running;
    this.worker.postMessage({ ...question, net: net === this.net ? undefined : net });
    this.net = net;
  }

  private finish(answer: Answer): void {
    const ticket = this.running;
    this.running = undefined;
    this.next();
    ticket?.answer?.(answer);
  }

  private giveUp(error: string): void {
    this.worker?.terminate();
    this.worker = this.net = undefined;
    this.finish({ error });
  }
}
