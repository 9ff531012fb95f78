// What people decided about a run. The trail is the only record: everything else is replayed from it.
import type { Figures, InputRecord } from '../flow/summary.ts';
import type { Audit, DecidedExport, EndpointRef, Overrides } from '../flow/review/types.ts';
import type { GenerateSettings, Settings } from '../flow/settings.ts';

/** A whole pattern, or one of its endpoints. */
export interface Target {
  pattern: number;
  endpoint?: string;
}

export const DECISION_ACTIONS = ['accept', 'comment', 'force', 'waive'] as const;
export type DecisionAction = (typeof DECISION_ACTIONS)[number];

export interface Authored {
  by: string;
  /** ISO 8601, in UTC. */
  at: string;
}

export interface TrailEntry extends Authored {
  id: number;
  action: DecisionAction | 'undo' | 'sign';
  /** The comment, or the reason. */
  text: string;
  /** For 'force' and 'waive', each names its endpoint. */
  targets: Target[];
  /** For 'undo': the entry that it takes back. */
  undoes?: number;
  /** Whether a later entry took this one back. */
  undone: boolean;
}

export interface Waiver extends EndpointRef, Authored {
  reason: string;
}

export interface HashedFile {
  name: string;
  sha256: string;
  bytes: number;
}

/** The content of a bundle's manifest.json. It names no folder. */
export interface Manifest {
  format: 1;
  launchsafe: string;
  design: string;
  verdict: string;
  signed: Authored;
  inputs: (HashedFile & Pick<InputRecord, 'role'>)[];
  settings: Settings;
  generation?: GenerateSettings;
  settingsSha256: string;
  exports: HashedFile[];
  figures: Figures;
  lostFaults: number;
  forced: EndpointRef[];
  waivers: Waiver[];
}

export interface Decided {
  overrides: Overrides;
  /** One for each of `overrides.waived`. */
  waivers: Waiver[];
  comments: (Target & Authored & { text: string })[];
  accepted: (Target & Authored)[];
}

export interface Review extends Decided {
  /** Oldest first. */
  trail: TrailEntry[];
  signature?: Authored & { manifest: Manifest };
  /** The latest verified export, while it matches `overrides`. */
  audit?: Audit & Partial<DecidedExport>;
}

const keyOf = ({ pattern, endpoint = '' }: Target) => `${pattern} ${endpoint}`;

const inOrder = <Item extends Target>(items: Map<string, Item>) =>
  [...items.values()].sort((a, b) => a.pattern - b.pattern || (keyOf(a) < keyOf(b) ? -1 : 1));

/** The decisions that stand. Of a forced mask and a waiver on one endpoint, the later holds. */
export function replay(trail: TrailEntry[]): Decided {
  const forced = new Map<string, EndpointRef>();
  const waived = new Map<string, Waiver>();
  const accepted = new Map<string, Target & Authored>();
  const comments: Decided['comments'] = [];
  for (const { action, targets, by, at, text } of trail.filter(({ undone }) => !undone)) {
    for (const target of targets) {
      const key = keyOf(target);
      const { pattern, endpoint = '' } = target;
      if (action === 'accept') accepted.set(key, { ...target, by, at });
      else if (action === 'comment') comments.push({ ...target, by, at, text });
      else if (action === 'force') {
        waived.delete(key);
        forced.set(key, { pattern, endpoint });
      } else if (action === 'waive') {
        forced.delete(key);
        waived.set(key, { pattern, endpoint, by, at, reason: text });
      }
    }
  }
  const waivers = inOrder(waived);
  const overrides = {
    forced: inOrder(forced),
    waived: waivers.map(({ pattern, endpoint }) => ({ pattern, endpoint })),
  };
  return { overrides, waivers, comments, accepted: inOrder(accepted) };
}

/** Whether the decisions make the export differ from the run's own. */
export const changesExport = ({ forced, waived }: Overrides) => forced.length + waived.length > 0;

/** The entry that a plain "undo" takes back. */
export const lastDecision = (trail: TrailEntry[]) =>
  trail.findLast(({ action, undone }) => !undone && action !== 'undo' && action !== 'sign');
