// Learned clauses in one array. A clause starts at an even place: two links, its length, and then its literals, of which
// the first two are watched. A watch is the clause's place plus 0 or 1, which is also where its link is.
import { Ints, ints } from './arrays';
import { baseCount, capacity } from './graph';

export const LENGTH = 2;
export const LITERALS = 3;
/** Ends a list of watches or of edges. */
export const END = 0;
const FIRST = 2;
const ROOM = 1 << 20;
/** A lemma is a clause that is kept for later questions. Long ones seldom apply again, and many slow the search. */
const LONGEST_LEMMA = 30;
const LEMMA_ROOM = 1 << 16;

export let clauses = changetype<Ints>(0);
export let firstWatch = changetype<Ints>(0);
export let keepsLemmas: bool = false;
let lemmaEnd = FIRST;
let end = FIRST;

export function reserveClauses(): void {
  clauses = ints(ROOM);
  firstWatch = ints(2 * capacity);
}

function after(clause: i32): i32 {
  return (clause + LITERALS + clauses[clause + LENGTH] + 1) & ~1;
}

function watchClause(clause: i32): void {
  for (let watch = clause; watch < clause + 2; watch++) {
    clauses[watch] = firstWatch[clauses[watch + LITERALS]];
    firstWatch[clauses[watch + LITERALS]] = watch;
  }
}

/** Takes two literals or more. Returns END if there is no room. */
export function addClause(literals: Ints, length: i32): i32 {
  const clause = end;
  if (clause + LITERALS + length >= ROOM) return END;
  clauses[clause + LENGTH] = length;
  for (let i = 0; i < length; i++) clauses[clause + LITERALS + i] = literals[i];
  end = after(clause);
  watchClause(clause);
  return clause;
}

/** Takes the watches of the clauses from `first` on off a literal's list. */
function unwatch(literal: i32, first: i32): void {
  let watch = first === FIRST ? END : firstWatch[literal];
  let previous = END;
  firstWatch[literal] = END;
  for (; watch !== END; watch = clauses[watch]) {
    if (watch >= first) continue;
    if (previous === END) firstWatch[literal] = watch;
    else clauses[previous] = watch;
    previous = watch;
  }
  clauses[previous] = END;
}

function isLemma(clause: i32): bool {
  const length = clauses[clause + LENGTH];
  if (length > LONGEST_LEMMA) return false;
  for (let i = 0; i < length; i++) if (clauses[clause + LITERALS + i] >= 2 * baseCount) return false;
  return true;
}

/** Forgets the last question's clauses but for its lemmas; and when the lemmas are too many, the older half of them. */
export function forget(): void {
  const first = !keepsLemmas || lemmaEnd > LEMMA_ROOM ? FIRST : lemmaEnd;
  const oldest = keepsLemmas ? lemmaEnd - LEMMA_ROOM / 2 : end;
  for (let clause = first; clause < end; clause = after(clause)) {
    unwatch(clauses[clause + LITERALS], first);
    unwatch(clauses[clause + LITERALS + 1], first);
  }
  lemmaEnd = first;
  for (let clause = first; clause < end;) {
    const next = after(clause);
    if (clause >= oldest && isLemma(clause)) {
      for (let at = clause; at < next; at++) clauses[lemmaEnd + at - clause] = clauses[at];
      watchClause(lemmaEnd);
      lemmaEnd += next - clause;
    }
    clause = next;
  }
  end = lemmaEnd;
}

/** Forgets every clause, and says whether to keep lemmas from now on. */
export function resetLemmas(keep: bool): void {
  keepsLemmas = false;
  forget();
  keepsLemmas = keep;
}
