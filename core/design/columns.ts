// Sorting and reordering columns of numbers in linear time.
import { sharedInts } from '../platform/shared.ts';
import { NONE } from './circuit.ts';

/** The indices of `keys` from `start` on, by key: those with key k are members[first[k]] up to first[k + 1], rising. */
export function groupByKey(keys: Int32Array, keyCount: number, start = 0): { first: Int32Array; members: Int32Array } {
  const first = sharedInts(keyCount + 1);
  const members = sharedInts(keys.length - start);
  for (let at = start; at < keys.length; at++) first[keys[at]]++;
  for (let key = 0; key < keyCount; key++) first[key + 1] += first[key];
  for (let at = keys.length - 1; at >= start; at--) members[--first[keys[at]]] = at;
  return { first, members };
}

/** `column[index]` for each of `indices`; NONE stays NONE. */
export function gather(column: Int32Array, indices: Int32Array): Int32Array {
  const values = sharedInts(indices.length);
  for (let at = 0; at < indices.length; at++) values[at] = indices[at] === NONE ? NONE : column[indices[at]];
  return values;
}

export function inverse(order: Int32Array): Int32Array {
  const place = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) place[order[at]] = at;
  return place;
}
