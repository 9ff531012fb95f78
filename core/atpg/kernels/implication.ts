// Values on the graph with all that follows from them, forward and backward, and from learned clauses.
import { Bytes, bytes, FALSE, Ints, ints, NONE, ONE, TRUE, UNKNOWN, ZERO } from './arrays';
import { clauses, END, firstWatch, LENGTH, LITERALS } from './clauses';
import { baseCount, capacity, fanins, firstReader, readers } from './graph';

/** For each literal. */
export let value = changetype<Bytes>(0);
/** The literals made true, in order, and each node's place among them. */
export let trail = changetype<Ints>(0);
export let size = 0;
export let place = changetype<Ints>(0);
/** For each node, the two true literals that implied it (TRUE for none), or the complement of a clause's place. */
export let reasons = changetype<Ints>(0);
/** After a failure: a literal that is false, and its two reasons to be true. */
export let conflict = changetype<Ints>(0);
/** Mostly how many values have ever been taken back: a measure of effort that repeats from run to run. */
export let work: f64 = 0;
let head = 0;

/** In focus, values spread forward only into these nodes, whose edges are in linked lists. */
let isFocused = false;
let focused = changetype<Ints>(0);
let focusedCount = 0;
let inFocus = changetype<Bytes>(0);
let firstEdge = changetype<Ints>(0);
let nextEdge = changetype<Ints>(0);

export function reserveImplication(): void {
  value = bytes(2 * capacity);
  memory.fill(changetype<usize>(value), UNKNOWN, 2 * capacity);
  value[FALSE] = ZERO;
  value[TRUE] = ONE;
  trail = ints(capacity);
  place = ints(capacity);
  place[0] = NONE;
  reasons = ints(2 * capacity);
  conflict = ints(3);
  focused = ints(capacity);
  inFocus = bytes(capacity);
  firstEdge = ints(capacity);
  nextEdge = ints(2 * capacity);
}

function record(literal: i32): void {
  store<u16>(changetype<usize>(value) + (literal & ~1), <u16>((<i32>1) << ((literal & 1) << 3)));
  place[literal >> 1] = size;
  trail[size++] = literal;
}

function assign(literal: i32, first: i32, second: i32): void {
  inline.always(record(literal));
  reasons[literal & ~1] = first;
  reasons[literal | 1] = second;
}

function fail(literal: i32, first: i32, second: i32): bool {
  conflict[0] = literal;
  conflict[1] = first;
  conflict[2] = second;
  return false;
}

/** Makes a literal true. False if it is already false. */
export function set(literal: i32, first: i32, second: i32): bool {
  const known = value[literal];
  if (known === UNKNOWN) inline.always(assign(literal, first, second));
  return known !== ZERO || fail(literal, first, second);
}

/** The constant that a literal has come to, or else the literal. */
export function simplified(literal: i32): i32 {
  const known = value[literal];
  return known === UNKNOWN ? literal : <i32>known;
}

export function addWork(steps: i32): void {
  work += steps;
}

/** Takes back all but the first `kept` values. */
export function undo(kept: i32): void {
  for (let at = kept; at < size; at++) store<u16>(changetype<usize>(value) + (trail[at] & ~1), 0x101 * <u16>UNKNOWN);
  work += size - kept;
  size = head = kept;
}

/** Gives an open source a value, with what follows by simulation alone: that holds whatever the other sources are. */
export function simulate(source: i32): void {
  for (assign(source, TRUE, TRUE); head < size; head++) {
    const literal = trail[head];
    for (let at = firstReader[literal >> 1], end = firstReader[(literal >> 1) + 1]; at < end; at++) {
      const edge = readers[at];
      if (value[edge] !== UNKNOWN) continue;
      if (fanins[edge] !== literal) inline.always(record(edge | 1));
      else if (value[fanins[edge ^ 1]] === ONE) inline.always(record(edge & ~1));
    }
  }
}

function attach(node: i32): void {
  const edge = 2 * node;
  const a = fanins[edge] >> 1;
  if (inFocus[node] || a === 0) return;
  const b = fanins[edge + 1] >> 1;
  inFocus[node] = 1;
  focused[focusedCount++] = node;
  nextEdge[edge] = firstEdge[a];
  firstEdge[a] = edge;
  nextEdge[edge + 1] = firstEdge[b];
  firstEdge[b] = edge + 1;
}

/**
 * Confines forward implication to the nodes that get a value after the first `settled`. A question then costs what it
 * touches, however large the circuit is.
 */
export function focus(settled: i32): void {
  isFocused = true;
  head = settled;
}

/** Takes into focus all the open logic that some goals rest on, which finds conflicts sooner. */
export function widenFocus(goals: Ints, count: i32, settled: i32): void {
  for (let i = 0; i < count; i++) if (place[goals[i] >> 1] >= settled) attach(goals[i] >> 1);
  for (let i = 0; i < focusedCount; i++) {
    const a = fanins[2 * focused[i]];
    const b = fanins[2 * focused[i] + 1];
    if (value[a] === UNKNOWN || place[a >> 1] >= settled) inline.always(attach(a >> 1));
    if (value[b] === UNKNOWN || place[b >> 1] >= settled) inline.always(attach(b >> 1));
  }
}

/** Brings the open logic some levels below a literal into focus, with the values that already follow for it. */
export function explore(literal: i32, depth: i32): void {
  const output = literal & ~1;
  const a = fanins[output];
  const b = fanins[output + 1];
  if (value[output] !== UNKNOWN || a === FALSE) return;
  if (depth > 1) {
    explore(a, depth - 1);
    if (value[a] !== ZERO) explore(b, depth - 1);
  }
  inline.always(attach(literal >> 1));
  if (value[a] === ZERO) assign(output + 1, a ^ 1, TRUE);
  else if (value[b] === ZERO) assign(output + 1, b ^ 1, TRUE);
  else if (value[a] === ONE && value[b] === ONE) assign(output, a, b);
}

export function unfocus(): void {
  for (; focusedCount > 0; focusedCount--) {
    const node = focused[focusedCount - 1];
    inFocus[node] = 0;
    firstEdge[fanins[2 * node] >> 1] = END;
    firstEdge[fanins[2 * node + 1] >> 1] = END;
  }
  isFocused = false;
}

function implyBackward(literal: i32): bool {
  const a = fanins[literal & ~1];
  const b = fanins[literal | 1];
  if (a === FALSE) return true;
  if ((literal & 1) === 0) return inline.always(set(a, literal, TRUE)) && inline.always(set(b, literal, TRUE));
  if (value[a] === ONE) return inline.always(set(b ^ 1, literal, a));
  return value[b] !== ONE || inline.always(set(a ^ 1, literal, b));
}

function implyForward(literal: i32, edge: i32): bool {
  const output = edge & ~1;
  if (fanins[edge] !== literal) return inline.always(set(output ^ 1, literal, TRUE));
  const other = fanins[edge ^ 1];
  if (value[other] === ONE) return inline.always(set(output, literal, other));
  return value[output] !== ZERO || inline.always(set(other ^ 1, literal, output ^ 1));
}

function visitClauses(falsified: i32): bool {
  for (let next = firstWatch[falsified], previous = END; next !== END;) {
    const watch = next;
    next = clauses[watch];
    const clause = watch & ~1;
    const other = clauses[(watch ^ 1) + LITERALS];
    if (value[other] !== ONE) {
      const end = clause + LITERALS + clauses[clause + LENGTH];
      let spare = clause + LITERALS + 2;
      while (spare < end && value[clauses[spare]] === ZERO) spare++;
      if (spare < end) {
        const literal = clauses[spare];
        clauses[watch + LITERALS] = literal;
        clauses[spare] = falsified;
        if (previous === END) firstWatch[falsified] = next;
        else clauses[previous] = next;
        clauses[watch] = firstWatch[literal];
        firstWatch[literal] = watch;
        continue;
      }
      if (!set(other, ~clause, TRUE)) return false;
    }
    previous = watch;
  }
  return true;
}

/** False on a conflict. */
export function propagate(): bool {
  while (head < size) {
    const literal = trail[head++];
    const node = literal >> 1;
    if (!inline.always(implyBackward(literal))) return false;
    if (isFocused) {
      inline.always(attach(node));
      for (let edge = firstEdge[node]; edge !== END; edge = nextEdge[edge])
        if (!inline.always(implyForward(literal, edge))) return false;
    } else if (node < baseCount) {
      for (let at = firstReader[node], end = firstReader[node + 1]; at < end; at++)
        if (!inline.always(implyForward(literal, readers[at]))) return false;
    }
    if (firstWatch[literal ^ 1] !== END && !visitClauses(literal ^ 1)) return false;
  }
  return true;
}
