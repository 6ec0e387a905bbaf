import type { FromPage } from '../preview/messages.js';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  /** Kept over a restart of the editor. */
  setState(state: { uri: string }): void;
};

export const host = acquireVsCodeApi();
