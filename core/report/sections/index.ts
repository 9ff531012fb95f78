import { calibration } from './calibration.ts';
import { comparison } from './comparison.ts';
import { design } from './design.ts';
import { execution } from './execution.ts';
import { figures } from './figures.ts';
import { generation } from './generation.ts';
import { hashes } from './hashes.ts';
import { layout } from './layout.ts';
import { lostFaults } from './lost-faults.ts';
import { masks } from './masks.ts';
import { method } from './method.ts';
import { notices } from './notices.ts';
import { paths } from './paths.ts';
import { patterns } from './patterns.ts';
import { quality, topUp } from './quality.ts';
import { repair } from './repair.ts';
import { trail } from './trail.ts';
import { verdict } from './verdict.ts';
import { waivers } from './waivers.ts';

/** In the report's order. A section's key is its field in the JSON. */
export const SECTIONS = {
  verdict,
  waivers,
  figures,
  quality,
  repair,
  topUp,
  comparison,
  method,
  calibration,
  generation,
  design,
  patterns,
  layout,
  paths,
  masks,
  lostFaults,
  notices,
  execution,
  trail,
  hashes,
};
