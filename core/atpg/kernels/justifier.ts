// The structural search. It decides only where a needed AND is 0 and neither input yet says why, so it sets few
// sources; and it learns a clause from each conflict, so it can prove that there is no solution.
import { Bytes, bytes, FALSE, Ints, ints, NONE, ONE, TRUE, ZERO } from './arrays';
import { addClause, END, forget } from './clauses';
import { capacity, effort, fanins } from './graph';
import { clearHeap, heapSize, pop, push, top } from './heap';
import { explore, focus, place, propagate, set, size, trail, undo, unfocus, value, widenFocus } from './implication';
import { activity, analyze, learned, learnedLength, resetActivity } from './learning';

const IMPOSSIBLE = -1;
const ABORTED = -2;
const CONFLICTS_PER_RESTART = 40;
/** In a narrow focus, how many levels below a node are looked at before a decision about it. */
const LOOKAHEAD = 3;

/** The literals of a question on the way in, and those of its answer on the way out. */
export let literals = changetype<Ints>(0);
/** The nodes whose values the goals rest on. Those from `examined` on are yet to be looked at. */
let needed = changetype<Ints>(0);
let neededCount = 0;
let examined = 0;
let isNeeded = changetype<Bytes>(0);
/** Pairs of a needed node that had to wait for a reason, and the level at which it got one. */
let waited = changetype<Ints>(0);
let waitedEnd = 0;
let waitedAt = changetype<Ints>(0);
/** For each decision, what `size`, `neededCount` and `waitedEnd` were ahead of it. */
let decisions = changetype<Ints>(0);
let level = 0;
let settled = 0;
let randomState: u32 = 0;

export function reserveJustifier(): void {
  literals = ints(2 * capacity);
  needed = ints(capacity);
  isNeeded = bytes(capacity);
  waited = ints(2 * capacity);
  waitedAt = ints(capacity);
  decisions = ints(3 * capacity);
}

function need(node: i32): void {
  if (isNeeded[node] || place[node] < settled) return;
  isNeeded[node] = 1;
  needed[neededCount++] = node;
}

function unneed(kept: i32): void {
  for (; neededCount > kept; neededCount--) isNeeded[needed[neededCount - 1]] = 0;
  examined = kept;
}

/** What it adds to the search to rest on a literal that is already true. */
function price(literal: i32): f64 {
  return place[literal >> 1] < settled || isNeeded[literal >> 1] ? 0 : effort[literal];
}

/** Needs the inputs that explain a node's value. False if they do not yet. */
function explain(node: i32): bool {
  const a = fanins[2 * node];
  const b = fanins[2 * node + 1];
  if (a === FALSE) return true;
  if (value[2 * node] === ONE) {
    inline.always(need(a >> 1));
    inline.always(need(b >> 1));
    return true;
  }
  if (value[a] !== ZERO && value[b] !== ZERO) return false;
  inline.always(need((value[a] !== ZERO || (value[b] === ZERO && price(b ^ 1) < price(a ^ 1)) ? b : a) >> 1));
  return true;
}

function enqueue(node: i32): void {
  const a = fanins[2 * node];
  const b = fanins[2 * node + 1];
  push(node, activity[a] + activity[a ^ 1] + activity[b] + activity[b ^ 1] + activity[2 * node + 1]);
}

/** Explains all that can be, and returns the node to work on, or NONE if none is left. */
function advance(): i32 {
  while (examined < neededCount || heapSize > 0) {
    while (examined < neededCount) {
      const node = needed[examined++];
      if (inline.always(explain(node))) continue;
      waitedAt[node] = waitedEnd;
      waited[waitedEnd++] = node;
      waited[waitedEnd++] = i32.MAX_VALUE;
      enqueue(node);
    }
    if (heapSize === 0) break;
    const first = top();
    if (!explain(first)) return first;
    waited[waitedAt[first] + 1] = level;
    pop();
  }
  return NONE;
}

function fraction(): f64 {
  randomState ^= randomState << 13;
  randomState ^= randomState >>> 17;
  randomState ^= randomState << 5;
  return <f64>randomState / 4294967296.0;
}

/** The literal to try for making a node 0: the one less involved in conflicts, then the easier. */
function blocker(node: i32): i32 {
  const a = fanins[2 * node] ^ 1;
  const b = fanins[2 * node + 1] ^ 1;
  if (activity[a] !== activity[b]) return activity[a] < activity[b] ? a : b;
  if (randomState !== 0) return fraction() * (effort[a] + effort[b]) < effort[b] ? a : b;
  return effort[a] <= effort[b] ? a : b;
}

function backtrack(to: i32): void {
  level = to;
  undo(decisions[3 * to]);
  unneed(decisions[3 * to + 1]);
  waitedEnd = decisions[3 * to + 2];
  clearHeap();
  for (let at = 0; at < waitedEnd; at += 2) {
    if (waited[at + 1] <= to) continue;
    waited[at + 1] = i32.MAX_VALUE;
    enqueue(waited[at]);
  }
}

/** Learns from a conflict, and jumps back to where the new clause forces a value. False if there is no room for it. */
function learn(): bool {
  const latest = analyze(decisions[0], decisions[3 * (level - 1)]);
  let to = level - 1;
  while (to > 0 && decisions[3 * (to - 1)] > latest) to--;
  backtrack(to);
  const clause = addClause(learned, learnedLength);
  return clause !== END && set(learned[0], ~clause, TRUE);
}

function listSources(): i32 {
  let count = 0;
  for (let i = 0; i < neededCount; i++)
    if (fanins[2 * needed[i]] === FALSE) literals[count++] = trail[place[needed[i]]];
  return count;
}

function search(conflictLimit: f64, whole: bool): i32 {
  let conflicts = 0;
  let restartAt = CONFLICTS_PER_RESTART;
  while (true) {
    while (!propagate()) {
      if (level === 0) return IMPOSSIBLE;
      if (<f64>++conflicts > conflictLimit || !learn()) return ABORTED;
    }
    if (conflicts >= restartAt) {
      restartAt = conflicts + CONFLICTS_PER_RESTART;
      if (level > 0) backtrack(0);
    }
    const node = advance();
    if (node === NONE) return listSources();
    const before = size;
    if (!whole) {
      explore(fanins[2 * node], LOOKAHEAD);
      explore(fanins[2 * node + 1], LOOKAHEAD);
      if (size > before) continue;
    }
    decisions[3 * level] = size;
    decisions[3 * level + 1] = neededCount;
    decisions[3 * level++ + 2] = waitedEnd;
    set(blocker(node), TRUE, TRUE);
  }
}

/**
 * `literals` holds `goals` literals to justify and then, up to `count`, others that are merely given. The first `given`
 * values of the trail follow from sources and need no justifying. A `seed` other than 0 varies the choices.
 * Returns how many source literals it has put there, IMPOSSIBLE or ABORTED. Leaves the trail as it found it.
 */
export function justify(goals: i32, count: i32, given: i32, conflictLimit: f64, whole: bool, seed: u32): i32 {
  const start = size;
  let outcome = IMPOSSIBLE;
  let done = 0;
  while (done < count && set(literals[done], TRUE, TRUE)) done++;
  if (done === count) {
    settled = given;
    randomState = seed;
    focus(settled);
    if (whole) widenFocus(literals, goals, settled);
    for (let i = 0; i < goals; i++) need(literals[i] >> 1);
    outcome = search(conflictLimit, whole);
    unfocus();
    resetActivity();
    unneed(0);
    clearHeap();
    level = waitedEnd = 0;
    forget();
  }
  undo(start);
  return outcome;
}

/** Sets the first `count` of `literals`, and propagates them. False on a conflict. */
export function assume(count: i32, everywhere: bool): bool {
  const start = size;
  for (let i = 0; i < count; i++) if (!set(literals[i], TRUE, TRUE)) return false;
  if (!everywhere) focus(start);
  const holds = propagate();
  unfocus();
  return holds;
}
