// The nodes that wait for a decision: the most active first, and then the latest.
import { reserve } from './arrays';
import { capacity } from './graph';

let keys = changetype<StaticArray<u64>>(0);
export let heapSize = 0;

export function reserveHeap(): void {
  keys = changetype<StaticArray<u64>>(reserve(8 * (capacity + 1)));
}

export function clearHeap(): void {
  heapSize = 0;
}

export function push(node: i32, activity: f32): void {
  // The bits of a positive number sort as it does.
  const key = ((<u64>reinterpret<u32>(activity)) << 32) | (<u64>node);
  let at = ++heapSize;
  for (; at > 1 && keys[at >> 1] < key; at >>= 1) keys[at] = keys[at >> 1];
  keys[at] = key;
}

export function top(): i32 {
  return <i32>keys[1];
}

export function pop(): void {
  const key = keys[heapSize--];
  let at = 1;
  for (let child = 2; child <= heapSize; child = 2 * at) {
    child += i32(child < heapSize && keys[child + 1] > keys[child]);
    if (keys[child] <= key) break;
    keys[at] = keys[child];
    at = child;
  }
  keys[at] = key;
}
