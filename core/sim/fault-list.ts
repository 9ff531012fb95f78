import type { Circuit } from '../design/circuit.ts';

export function allFaults({ sites }: Circuit): Int32Array {
  const faults = new Int32Array(2 * sites.count);
  for (let fault = 0; fault < faults.length; fault++) faults[fault] = fault;
  return faults;
}

/** The faults for whose place in the list `keep` holds. Unlike `filter`, it makes no boxed copy on the way. */
export function faultsWhere(faults: Int32Array, keep: (place: number) => boolean): Int32Array {
  const kept = new Int32Array(faults.length);
  let count = 0;
  for (let place = 0; place < faults.length; place++) if (keep(place)) kept[count++] = faults[place];
  return kept.slice(0, count);
}
