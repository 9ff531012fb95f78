export { readContent, storeContent } from './contents.ts';
export {
  checkProjectUsable,
  BUSY_TIMEOUT_MS,
  explainFailure,
  explainingFailure,
  failNotFound,
  openProject,
  type Project,
  usingProject,
  withProject,
} from './database.ts';
export * from './calibrations.ts';
export * from './decisions.ts';
export * from './review.ts';
export * from './verdict.ts';
export * from './generation.ts';
export * from './quality.ts';
export { settingsSha256 } from './settings-hash.ts';
export { INSERTED_DESIGN, insertedDesign, unpackRun } from './unpack.ts';
export { extractRun, findOutput, listFiles, protectInputs, type StoredFile } from './files.ts';
export { findInstances, type Instance, type Placement, readInstances, readPlacement } from './layout.ts';
export { LOST_FAULT_COLUMNS, queryLostFaults } from './lost-faults.ts';
export { PATH_COLUMNS, queryPaths, type StoredPath } from './paths.ts';
export { PATTERN_COLUMNS, PATTERN_FILTERS, type PatternColumn, type PatternFilter, queryPatterns } from './patterns.ts';
export { readPreference, writePreference } from './preferences.ts';
export { readRegions } from './regions.ts';
export type { Page } from './rows.ts';
export { listRuns, readRun, type RunEntry, type StoredRun, storeRun } from './runs.ts';
export { COMPARISON_COLUMNS, compareEndpoints, comparePatterns } from './compare.ts';
export type { ComparisonColumn, PatternComparison } from './compare.ts';
export { patternOrder } from './patterns.ts';
export { type Bin, type Plot, readPlots } from './plots.ts';
export { earlierTimeline } from './timelines.ts';
