import { setTimeout } from 'node:timers/promises';

/** Only a hang takes this long. */
export const PATIENCE = Number(process.env.WFN_PATIENCE ?? 90_000);

/** Tries until the attempt no longer throws, and fails with its last error. */
export async function eventually<T>(attempt: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(150);
    }
  }
}
