import { ignoresValues, type Transition } from '../net.js';
import { hasAll, hasAny, NO_SLOT, sizeIn, type Counts, type Marking, type Site, type Slots } from './slots.js';

/** In place of a bag's index: there is no such arc, or its condition does not hold. */
export const NO_BAG = -1;

/** All that a transition does to one place. Places are independent of each other in a step. */
export interface Contact {
  readonly site: Site;
  /** The index of the transition's arc of each kind to the place, or -1, and the bags of that arc. */
  inArc: number;
  takes: readonly Counts[];
  outArc: number;
  gives: readonly Counts[];
  clears: boolean;
}

/** An `unless` arc. Without bags, any token blocks. */
interface Watch {
  readonly site: Site;
  readonly bags: readonly Counts[];
}

/** What a transition does with tokens, in terms of slots. */
export interface Rule {
  readonly index: number;
  readonly transition: Transition;
  /** Those of the `in` arcs come first, in their order. */
  readonly contacts: readonly Contact[];
  readonly watches: readonly Watch[];
  /** In a logic process, the flag that it has fired. */
  readonly fired: number;
  /** Whether an `in` or `out` arc has alternatives. */
  readonly branches: boolean;
  /** It has no actor, condition, claim or write, so tokens alone decide a step. */
  readonly isBare: boolean;
  /** All that it takes, where nothing else decides whether it is supplied. */
  readonly needs: Counts | undefined;
  /** The contacts whose place has a capacity. */
  readonly limited: readonly Contact[];
}

const NONE: readonly never[] = [];

/** `crowded` are the places that start above their capacity, and so stand in the way of every step. */
export function compileRule(transition: Transition, index: number, slots: Slots, crowded: readonly Site[]): Rule {
  const contacts = contactsOf(transition, slots, crowded);
  const watches = transition.unless.map(({ place, bags }) => {
    const site = slots.site(place);
    return { site, bags: slots.counts(site, bags) };
  });
  const fired = index < slots.firedFlags ? index : NO_SLOT;
  const branches = contacts.some(hasAlternatives);
  const isBare = transition.by === undefined && ignoresValues(transition);
  const needs = branches || fired !== NO_SLOT ? undefined : needsOf(contacts);
  return { index, transition, contacts, watches, fired, branches, isBare, needs, limited: contacts.filter(hasLimit) };
}

function contactsOf(transition: Transition, slots: Slots, crowded: readonly Site[]): Contact[] {
  const contacts: Contact[] = [];
  for (let arc = 0; arc < transition.in.length; arc++) {
    const { place, bags } = transition.in[arc];
    const contact = contactAt(slots.site(place), contacts);
    contact.inArc = arc;
    contact.takes = slots.counts(contact.site, bags, contact.site.sync?.waitsFor);
  }
  for (let arc = 0; arc < transition.out.length; arc++) {
    const { place, bags } = transition.out[arc];
    const contact = contactAt(slots.site(place), contacts);
    contact.outArc = arc;
    contact.gives = slots.counts(contact.site, bags, contact.site.sync?.lets);
  }
  transition.clears.forEach((place) => (contactAt(slots.site(place), contacts).clears = true));
  crowded.forEach((site) => contactAt(site, contacts));
  return contacts;
}

/** It is added if it is not among them yet. */
function contactAt(site: Site, contacts: Contact[]): Contact {
  if (site.lastContact >= contacts.length || contacts[site.lastContact].site !== site) {
    site.lastContact = contacts.push({ site, inArc: -1, takes: NONE, outArc: -1, gives: NONE, clears: false }) - 1;
  }
  return contacts[site.lastContact];
}

function needsOf(contacts: readonly Contact[]): Counts {
  const needs: number[] = [];
  contacts.forEach(({ inArc, takes }) => inArc >= 0 && takes[0].forEach((number) => needs.push(number)));
  return needs;
}

const hasAlternatives = ({ takes, gives }: Contact): boolean => takes.length > 1 || gives.length > 1;
const hasLimit = ({ site }: Contact): boolean => site.capacity < Infinity;

export function isOpen(marking: Marking, site: Site): boolean {
  return site.gate === NO_SLOT || marking[site.gate] > 0;
}

/** For a contact with an `in` arc. */
export function canTake(marking: Marking, contact: Contact): boolean {
  return hasAny(marking, contact.takes) && isOpen(marking, contact.site);
}

export function hasFired(marking: Marking, rule: Rule): boolean {
  return rule.fired !== NO_SLOT && marking[rule.fired] > 0;
}

/** Whether the tokens are there that the transition takes. Conditions, `unless` arcs and capacities may yet stop it. */
export function isSupplied(marking: Marking, rule: Rule): boolean {
  if (rule.needs) return hasAll(marking, rule.needs);
  for (const contact of rule.contacts) {
    if (contact.inArc < 0) break;
    if (!canTake(marking, contact)) return false;
  }
  return !hasFired(marking, rule);
}

export function blocks(marking: Marking, { site, bags }: Watch): boolean {
  return bags.length === 0 ? sizeIn(marking, site) > 0 : hasAny(marking, bags);
}

/** Whether the place has the bag to take, and room for what it then gets. */
export function fits(marking: Marking, contact: Contact, take: number, give: number): boolean {
  const { site, takes, gives, clears } = contact;
  if (take !== NO_BAG && !hasAll(marking, takes[take])) return false;
  if (site.capacity === Infinity) return true;
  const kept = clears ? 0 : sizeIn(marking, site) - sizeOfBag(takes, take);
  return kept + sizeOfBag(gives, give) <= site.capacity;
}

function sizeOfBag(bags: readonly Counts[], bag: number): number {
  let size = 0;
  if (bag !== NO_BAG) for (let at = 1; at < bags[bag].length; at += 2) size += bags[bag][at];
  return size;
}
