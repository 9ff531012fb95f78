// The words for masks and compression, for the window, the command line and the reports. It must not need Node.
import { counted } from '../diagnostics/diagnostic.ts';
import type { PathResult } from '../flow/result.ts';
import type { DesignSummary } from '../flow/summary.ts';

export const MASK_LABELS: Record<NonNullable<PathResult['mask']>, string> = {
  unavoidable: 'proven unavoidable for these detections',
  effort: 'effort limit reached',
};

export const compressionText = ({ channels, shifts }: NonNullable<DesignSummary['compression']>) =>
  `${counted(channels, 'channel')}, ${counted(shifts, 'shift')} for a load`;
