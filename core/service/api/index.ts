// The service as the window sees it. Nothing here may import the engine other than for its types, and
// the map of the regions, and the files of core/project that replay a review and word a run.
import type { z } from 'zod';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import type { METHODS } from '../methods/index.ts';
import type { CommandName } from './commands.ts';

export type { Diagnostic };
export { RegionMap, type RegionShape } from '../../design/region-map.ts';
export * from '../../flow/calibrate/types.ts';
export * from '../../flow/compare-columns.ts';
export type * from '../../flow/long-runs/types.ts';
export { executionFacts, timeLeftText } from '../../flow/long-runs/wording.ts';
export type * from '../../flow/review/timing-detail.ts';
export type * from '../../flow/request.ts';
export type * from '../../flow/result.ts';
export type * from '../../flow/summary.ts';
export { finalFigures } from '../../flow/summary.ts';
export type * from '../../flow/review/types.ts';
export type { ImportSummary } from '../../flow/review/types.ts';
export type { GenerateSettings, Settings } from '../../flow/settings.ts';
export type * from '../../project/index.ts';
export { CONVERSIONS, exportNameIn } from '../../patterns/export-names.ts';
export { GENERATION_HELP } from '../../project/generation.ts';
export { QUALITY_ROWS, TOP_UP_ROWS } from '../../project/quality.ts';
export { changesExport, lastDecision } from '../../project/review.ts';
export { describeWaiver, labelVerdict, wordVerdict } from '../../project/verdict.ts';
export { compressionText, MASK_LABELS } from '../../project/wording.ts';
export { ServiceCode } from '../codes.ts';
export type { JobState } from '../jobs/runner.ts';
export type { Setup } from '../methods/schemas.ts';

type Methods = typeof METHODS;
export type MethodName = keyof Methods;
export type RequestOf<Name extends MethodName> = z.input<Methods[Name]['request']>;
export type ResponseOf<Name extends MethodName> = Awaited<ReturnType<Methods[Name]['handle']>>;

export type Reply = { value: unknown } | { error: Diagnostic };

/** Carries one call to the service: over HTTP when served, over IPC in Electron. */
export type Transport = (method: string, request: unknown) => Promise<Reply>;

export interface PickRequest {
  mode: 'open' | 'save' | 'folder';
  title: string;
  /** The name to suggest when saving. */
  name?: string;
  /** Whether saving replaces a file of that name, so that the user must be asked first. */
  replaces?: boolean;
  /** Whether a native dialog shows only projects at first. */
  projects?: boolean;
}

export type Theme = 'system' | 'light' | 'dark';

/** What Electron's preload script puts on `window.launchsafe`. */
export interface DesktopBridge {
  call: Transport;
  /** A native dialog, which itself asks before a file is replaced. */
  pick(request: PickRequest): Promise<string | undefined>;
  /** Where a dropped `File` is on disk. */
  pathOf(file: object): string;
  /** Listens to the menus. */
  onCommand(listener: (name: CommandName) => void): void;
  /** Makes menus and dialogs match the page. */
  setTheme(theme: Theme): Promise<void>;
  /** Listens for projects that are opened from the desktop, starting with the one that launched the app. */
  onOpenProject(listener: (path: string) => void): void;
}
