import { counted, grouped, printable } from '../diagnostics/diagnostic.ts';
import { lengthText } from '../flow/notices.ts';
import { type Figures, finalFigures, type Quality, type Summary } from '../flow/summary.ts';
import { METRICS } from '../safety/metrics/index.ts';
import { limitsText } from '../safety/metrics/parameters.ts';
import { compressionText } from '../project/wording.ts';

const fixed = (value: number) => grouped((Math.round(Number(`${value.toFixed(12)}e2`)) / 100).toFixed(2));

const ROWS: [string, (figures: Figures) => string][] = [
  ['patterns', (figures) => grouped(figures.patterns)],
  ['long endpoints', (figures) => grouped(figures.longEndpoints)],
  ['risky patterns', (figures) => grouped(figures.riskyPatterns)],
  ['risky endpoints', (figures) => grouped(figures.riskyEndpoints)],
  ['  of them compared', (figures) => grouped(figures.unmaskedRiskyEndpoints)],
  ['mean WSA', (figures) => fixed(figures.meanWsa)],
  ['peak WSA', (figures) => grouped(figures.peakWsa)],
  ['mean clock WSA', (figures) => fixed(figures.meanClockWsa)],
  ['all faults', (figures) => grouped(figures.totalFaults)],
  ['  DT safely detected', (figures) => grouped(figures.safelyDetectedFaults)],
];

const QUALITY_ROWS: [string, (quality: Quality) => string][] = [
  ['  UD undetectable', ({ classes }) => grouped(classes.UD)],
  ['  AU untestable here', ({ classes }) => grouped(classes.AU)],
  ['  ND not detected', ({ classes }) => grouped(classes.ND)],
  ['fault coverage DT/all', ({ faultCoverage }) => `${fixed(faultCoverage)}%`],
  ['test coverage DT/(all-UD)', ({ testCoverage }) => `${fixed(testCoverage)}%`],
  ['bridging estimate', ({ bce }) => `${fixed(bce)}%`],
  ['SDQL (ppm)', ({ sdql }) => (sdql === null ? '-' : sdql.toFixed(3))],
];

function verdictLine(summary: Summary): string {
  const { verdict, design } = summary;
  if (summary.generation?.faults === 'stuck') return 'Stuck-at patterns have no at-speed launch to judge.';
  const basis = [
    ...(design.placement === 'estimated' ? ['an estimated placement'] : []),
    ...(design.delays === 'unit' ? ['unit delays'] : []),
    ...(design.delays === 'liberty' ? ['delays from Liberty tables'] : []),
    ...[METRICS[summary.settings.metric].exact?.caveat ?? []].flat(),
  ];
  const caveat = basis.length > 0 ? ` (on ${basis.join(' and ')})` : '';
  const compared = finalFigures(summary).unmaskedRiskyEndpoints;
  if (verdict === 'risky') return `RISKY${caveat}: the patterns compare ${counted(compared, 'risky endpoint')}.`;
  if (verdict === 'nothing-long') return `NOTHING JUDGED${caveat}: no sensitized path is long, so none can be risky.`;
  return `SAFE${caveat}: no risky endpoint is compared.`;
}

function outcomeLines({ kind, repair, topUp, lostFaults, originalDetectedFaults }: Summary): string[] {
  const loss = `${grouped(lostFaults)} of the input's ${counted(originalDetectedFaults, 'detected fault')}`;
  if (!repair) return kind === 'check' ? [`Masking alone would lose ${loss}.`, ''] : [];
  const lines = [
    `Rescued  ${grouped(repair.calmed)} by lower activity, ${grouped(repair.desensitized)} by no longer sensitizing the long path`,
    `Masked   ${counted(repair.masked, 'endpoint')}${repair.unavoidable ? `, ${grouped(repair.unavoidable)} of them proven unavoidable` : ''}`,
  ];
  if (topUp?.lostToMasks) {
    lines.push(
      `Won back ${counted(topUp.fitted, 'fault')} in free bits, ${grouped(topUp.inAddedPatterns)} in ${counted(topUp.addedPatterns, 'added pattern')}${topUp.duplicated ? ` (${grouped(topUp.duplicated)} by duplication)` : ''}`,
    );
  }
  if (kind === 'signoff')
    lines.push(
      `Lost     ${loss}`,
      `Changed  ${counted(repair.changedBits, 'bit')} in ${counted(repair.changedPatterns, 'pattern')}`,
    );
  return [...lines, ''];
}

export function summaryText(summary: Summary): string {
  const { design, settings, before, after } = summary;
  const columns = [['before', before] as const, ['after', after] as const].flatMap(([title, figures]) =>
    figures ? [{ title, figures }] : [],
  );
  const row = (label: string, cells: string[]) => label.padEnd(26) + cells.map((cell) => cell.padStart(12)).join('');
  const exceptions = (before ?? after)?.exceptionEndpoints;
  const share = settings.longTime === undefined ? `${settings.long} of` : 'the longest path is';
  const basis = settings.longSlack === undefined ? share : `slack under ${settings.longSlack} ps; the longest path is`;
  const lines = [
    `${design.name}: ${counted(design.cells, 'cell')}, ${counted(design.flipFlops, 'flip-flop')} in ${counted(design.chains.length, 'chain')}`,
    ...(design.compression ? [`compressed: ${compressionText(design.compression)}`] : []),
    ...(design.features ? [`with ${design.features.map(({ count, kind }) => counted(count, kind)).join(', ')}`] : []),
    `long: over ${lengthText(design.longThreshold, design)} (${basis} ${lengthText(design.longestPath, design)}); ` +
      `${limitsText(settings)}; metric ${settings.metric}`,
    '',
    ...(columns.length > 1
      ? [
          row(
            '',
            columns.map(({ title }) => title),
          ),
        ]
      : []),
    ...ROWS.map(([label, cell]) =>
      row(
        label,
        columns.map(({ figures }) => cell(figures)),
      ),
    ),
    ...(after?.quality ? QUALITY_ROWS : []).map(([label, cell]) =>
      row(
        label,
        columns.map(({ figures }) => (figures.quality ? cell(figures.quality) : '')),
      ),
    ),
    '',
    ...(exceptions ? [`Risky because of a timing exception: ${counted(exceptions, 'endpoint')}.`] : []),
    ...outcomeLines(summary),
    verdictLine(summary),
  ];
  return printable(lines.join('\n'));
}
