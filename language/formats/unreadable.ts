/** Why a text gives nothing, where that is no finding of its own. */
export interface Unreadable {
  /** A sentence. */
  readonly reason: string;
  readonly offset?: number;
}
