import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Report } from '../document.ts';
import { isCompacted, type Mask } from '../sections/masks.ts';
import { csvRecord } from './csv.ts';

const FIELDS = ['pattern', 'chainNumber', 'chain', 'position', 'endpoint', 'cause'] as const;
const CHANNEL_FIELDS = ['channel', 'shift', 'hides'] as const;
const CHAIN_MASK_FIELDS = ['chainMask'] as const;

export function renderMasks({ sections }: Report): string[] {
  const masks =
    (sections.find(({ key }) => key === 'masks')?.data as Mask[] | null) ??
    fail(
      FileCode.usage,
      'this run exported no patterns, so it has no mask list',
      'Choose a sign-off or a generated set.',
    );
  const fields = [
    ...FIELDS,
    ...(isCompacted(masks) ? CHANNEL_FIELDS : []),
    ...(masks.some(({ byChain }) => byChain) ? CHAIN_MASK_FIELDS : []),
  ];
  return [csvRecord(fields), ...masks.map((mask) => csvRecord(fields.map((name) => mask[name] ?? null)))];
}
