import { settingsSha256, type StoredFile } from '../../project/index.ts';
import { exportNameIn } from '../../patterns/export-names.ts';
import { paragraph, table } from '../blocks.ts';
import { pick, type SectionDefinition } from '../section.ts';
import type { Source } from '../source.ts';

interface Hash {
  role: Exclude<StoredFile['role'], 'output'> | 'settings' | 'export';
  name: string | null;
  bytes: number | null;
  sha256: string;
}

const ROLES: Record<Hash['role'], string> = {
  netlist: 'Netlist',
  sdc: 'SDC',
  lef: 'LEF',
  codec: 'Codec',
  liberty: 'Library',
  sdf: 'Delays',
  def: 'Placement',
  patterns: 'Patterns',
  include: 'Included patterns',
  protocol: 'Protocol',
  settings: 'Settings',
  export: 'Export',
};

const hashOf = (role: Hash['role'], { name, bytes, sha256 }: Omit<Hash, 'role'>): Hash => ({
  role,
  name,
  bytes,
  sha256,
});

/** Once masks are forced or waived, the run's own outputs are not what is delivered. */
function exportsOf({ run, review, decidedFile }: Source): Omit<Hash, 'role'>[] {
  if (review.signature) return review.signature.manifest.exports;
  if (decidedFile) return [{ ...decidedFile, name: exportNameIn(run.files) }];
  return run.files.filter(({ role }) => role === 'output');
}

export const hashes: SectionDefinition<Hash[]> = {
  title: 'Hashes',
  read(source) {
    const { files, summary } = source.run;
    return [
      ...files.flatMap((file) => (file.role === 'output' ? [] : [hashOf(file.role, file)])),
      hashOf('settings', { name: null, bytes: null, sha256: settingsSha256(summary) }),
      ...exportsOf(source).map((file) => hashOf('export', file)),
    ];
  },
  redact: (data) => data.map((hash) => ({ role: hash.role, name: null, ...pick(hash, ['bytes', 'sha256']) })),
  present: (data) => [
    paragraph('This report is about these files and settings, and no others.'),
    ...table('Hashes', data, [
      ['Role', ({ role }) => ROLES[role]],
      ['File', ({ name }) => name],
      ['SHA-256', ({ sha256 }) => sha256, 'code'],
    ]),
  ],
};
