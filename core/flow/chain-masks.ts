import { hasChainMasks } from '../compression/chain-masks.ts';
import { detectedBy, withChainMasks } from '../repair/chain-masks.ts';
import { Engine } from '../safety/engine.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { inBlocks } from '../sim/lanes.ts';
import { firstDetections, missedAmong } from './detection.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { Workset } from './workset.ts';

const STAGE = 'Choosing chain masks';

/** Masks a risky cell's chain instead of its channel bit, wherever the whole set then detects more needed faults. */
export async function chooseChainMasks(pool: Pool, { model }: Loaded, workset: Workset, needed: Int32Array) {
  if (!hasChainMasks(model.binding)) return;
  const { masked = [], others = [] } = Object.groupBy(workset.live, (index) =>
    riskyEndpoints(workset.verdicts[index]).length > 0 ? 'masked' : 'others',
  );
  if (masked.length === 0) return;
  const open = [...missedAmong(needed, await firstDetections(pool, STAGE, workset.masked, needed, others))];
  const engine = new Engine(model);
  const patterns = masked.map((index) => workset.masked.get(index));
  const detected = inBlocks(patterns).flatMap((block) => detectedBy(engine, block, open));
  const detections = new Int32Array(2 * model.circuit.sites.count);
  for (const fault of detected.flat()) detections[fault]++;
  const stimuli = new Map<number, Uint8Array>();
  for (const [at, pattern] of patterns.entries()) {
    for (const fault of detected[at]) detections[fault]--;
    const relying = open.filter((fault) => detections[fault] === 0);
    const chosen = withChainMasks(engine, pattern, relying);
    if (chosen !== pattern) stimuli.set(masked[at], chosen.stimulus);
    for (const fault of chosen === pattern ? detected[at] : detectedBy(engine, [chosen], open)[0]) detections[fault]++;
    await pool.breathe(STAGE, at / patterns.length);
  }
  await workset.update(STAGE, stimuli);
}
