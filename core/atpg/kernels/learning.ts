// Conflict analysis: the clause at the first unique implication point.
import { FALSE, Ints, ints, NONE, TRUE } from './arrays';
import { clauses, keepsLemmas, LENGTH, LITERALS } from './clauses';
import { capacity } from './graph';
import { conflict, place, reasons, size, trail } from './implication';

const ACTIVITY_GROWTH: f32 = 1.05;
const LARGEST_BUMP: f32 = 1e30;

/** The first literal is the one that it forces, and the second the latest of the others. */
export let learned = changetype<Ints>(0);
export let learnedLength = 0;
/** How much each literal has been true in conflicts, recent ones counting most. */
export let activity = changetype<StaticArray<f32>>(0);
let active = changetype<Ints>(0);
let activeCount = 0;
let bump: f32 = 1;
/** For each node, the last conflict that it took part in. */
let seen = changetype<Ints>(0);
export let conflictCount = 0;
let causes = changetype<Ints>(0);

export function reserveLearning(): void {
  learned = ints(capacity + 1);
  activity = changetype<StaticArray<f32>>(ints(2 * capacity));
  active = ints(2 * capacity);
  seen = ints(capacity);
  causes = ints(capacity + 2);
}

export function resetActivity(): void {
  for (; activeCount > 0; activeCount--) activity[active[activeCount - 1]] = 0;
  bump = 1;
}

/** Puts the true literals that a pair of reasons stands for into `causes`, and returns how many they are. */
function gather(implied: i32, first: i32, second: i32): i32 {
  causes[0] = first;
  causes[1] = second;
  if (first >= 0) return 2;
  let count = 0;
  for (let at = ~first + LITERALS, end = at + clauses[~first + LENGTH]; at < end; at++)
    if (clauses[at] !== implied) causes[count++] = clauses[at] ^ 1;
  return count;
}

function gatherFor(literal: i32): i32 {
  return inline.always(gather(literal, reasons[literal & ~1], reasons[literal | 1]));
}

/** Whether a literal that took part in the conflict follows from the others that did. */
function isCovered(literal: i32, firstNamed: i32): bool {
  if (reasons[literal & ~1] === TRUE) return false;
  for (let i = gatherFor(literal) - 1; i >= 0; i--)
    if (place[causes[i] >> 1] >= firstNamed && seen[causes[i] >> 1] !== conflictCount) return false;
  return true;
}

/** Takes the places of the first and the last decision. Returns that of the clause's second literal, or NONE. */
export function analyze(firstDecided: i32, lastDecided: i32): i32 {
  // To hold for other questions, a clause has to name the values that this one was given.
  const firstNamed = keepsLemmas ? 0 : firstDecided;
  conflictCount++;
  bump = min(LARGEST_BUMP, bump * ACTIVITY_GROWTH);
  let length = 1;
  let at = size;
  let count = gather(conflict[0], conflict[1], conflict[2]);
  causes[count++] = conflict[0] ^ 1;
  for (let open = 0; ; count = gatherFor(trail[at])) {
    for (let i = 0; i < count; i++) {
      const literal = causes[i];
      const when = place[literal >> 1];
      if (when < firstNamed || seen[literal >> 1] === conflictCount) continue;
      seen[literal >> 1] = conflictCount;
      if (when >= lastDecided) open++;
      else learned[length++] = literal ^ 1;
      if (when < firstDecided) continue;
      if (activity[literal] === 0) active[activeCount++] = literal;
      activity[literal] += bump;
    }
    do at--;
    while (seen[trail[at] >> 1] !== conflictCount);
    if (--open === 0) break;
  }
  learned[0] = trail[at] ^ 1;
  learnedLength = 1;
  let latest = NONE;
  for (let i = 1; i < length; i++) {
    const literal = learned[i];
    const when = place[literal >> 1];
    if (when >= firstDecided && isCovered(literal ^ 1, firstNamed)) continue;
    learned[learnedLength++] = when > latest ? learned[1] : literal;
    if (when > latest) learned[1] = literal;
    latest = max(latest, when);
  }
  if (learnedLength === 1) learned[learnedLength++] = FALSE;
  return latest;
}
