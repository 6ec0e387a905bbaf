/**
 * What each sign adds to the misfit of a net, in the unit of a repair's cost. A distance counts by its logarithm.
 * docs/methods/fixes.md says how the weights were chosen.
 */
export const WEIGHTS = {
  /** Nothing leads in or out, or an arc leads into the start or out of an end. */
  looseEnd: 3,

  /** An arc carries a kind of token that the other side of its place does not. */
  foreignToken: 2,
  unlikeBags: 0.65,
  /** A step hands on a resource that it did not get, or keeps one that it was handed. */
  unbalancedResource: 0.8,
  unevenLoan: 0.2,

  gap: 1.6,
  overlap: 1.4,
  /** A part of a condition is the same for all values. */
  constantTest: 0.8,
  digitOfABound: 0.4,
  /** For each further role among the ways out of one place. */
  choiceOfOtherRole: 0.35,
  joinInChoice: 0.8,

  merge: 0.1,
  mergeAtEnd: 0.4,
  tasksOfAChoiceMeet: 0.15,
  silentWaysMeet: 1.5,
  /** Another giver writes the datum that is tested next, and this one does not. */
  unwrittenBeforeTest: 0.9,
  splitOrJoin: 0.85,
  /** A step ends the case and also hands work on. */
  partialEnd: 1.5,

  giverNamedLikePlace: -0.35,
  takerNamedLikePlace: -0.7,
  takersNamedAlike: -0.35,

  takerDistance: 0.5,
  laterWayDistance: 0.25,
  takerBeforeGivers: 0.5,
  takerDistanceBack: 0.25,
  giverDistance: 0.05,
  declaredApart: 0.17,
  declaredBefore: 0.3,
  returnDistance: 0.35,
  returnBeforeLoan: 1.1,

  selfLoop: 1.2,
  /** A loop repeats a write of what its way back tested. */
  loopWithAWrite: -0.3,
  loopWhenTrue: 0.55,
  endWhenTrue: 0.3,
};

/** Is told how often, or how strongly, a sign shows. */
export type Count = (sign: keyof typeof WEIGHTS, times: number | boolean) => void;
