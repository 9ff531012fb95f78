import { fail } from '../diagnostics/diagnostic.ts';

export const CompressionCode = {
  notLinear: 850,
  keepsState: 851,
  notModelled: 852,
  cannotInsert: 853,
  inserted: 854,
  codecSyntax: 855,
  codecDiffers: 856,
  sharedBit: 857,
} as const;

export const USE_BYPASS = 'Sign off patterns that bypass the compression.';

export const refuseCompressed = (what: string, file?: string, remedy = USE_BYPASS): never =>
  fail(CompressionCode.notModelled, `Launchsafe does not model ${what}`, remedy, { file });
