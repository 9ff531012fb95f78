// A farm node's side: one shard of one stage.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { fail } from '../../diagnostics/diagnostic.ts';
import { accessing } from '../../platform/files.ts';
import type { Model } from '../../safety/model.ts';
import { Pool } from '../pool.ts';
import type { RunHooks } from '../request.ts';
import type { TaskArgument, TaskName } from '../tasks.ts';
import { decode, encode } from './codec.ts';
import { LongRunCode } from './codes.ts';
import {
  argumentsFile,
  failDamaged,
  listResults,
  orderFile,
  readParcel,
  resultsFile,
  sharedFile,
  type StageOrder,
} from './exchange.ts';
import { programIdentity } from './program.ts';
import { RecordFile } from './records.ts';

function readOrder(folder: string): StageOrder {
  const file = orderFile(folder);
  const order = JSON.parse(accessing(file, 'read', () => fs.readFileSync(file, 'utf8'))) as StageOrder;
  const program = programIdentity('worker');
  if (order.program !== program) {
    const message = `the run is Launchsafe ${order.program}, but this node has ${program}`;
    fail(LongRunCode.otherBuild, message, 'Use one installation for both, and leave it alone during a run.');
  }
  return order;
}

/** Where the arguments are whose results no earlier start of this shard has left. */
function openItems(folder: string, shard: number, given: RecordFile): Map<string, number> {
  const open = new Map<string, number>();
  let whole = 0;
  for (const { label, start, end } of given.records()) {
    open.set(label, start);
    whole = end;
  }
  if (whole !== given.size) failDamaged(given.path);
  for (const { file } of listResults(folder).filter((each) => each.shard === shard)) {
    using earlier = new RecordFile(file, 'r');
    for (const { label } of earlier.records()) open.delete(label);
  }
  return open;
}

export async function runShard(folder: string, shard: number, hooks: RunHooks = {}): Promise<void> {
  const { task, threads, model } = readOrder(folder);
  using pool = new Pool(threads, hooks);
  using given = new RecordFile(argumentsFile(folder, shard), 'r');
  const open = [...openItems(folder, shard, given)];
  pool.use(readParcel(model).value as Model);
  const { shared } = readParcel(sharedFile(folder));
  using results = new RecordFile(resultsFile(folder, shard, randomUUID()), 'wx');
  await pool.each(
    `Shard ${shard}: ${open.length} of ${task}`,
    task as TaskName,
    open,
    ([, start]) => decode((given.recordAt(start) ?? failDamaged(given.path)).payload, shared) as TaskArgument<TaskName>,
    (result, [label]) => results.append(label, encode(result)),
  );
  results.sync();
}
