import { RegionMap, type RegionShape } from '../../design/region-map.ts';
import type { PathResult } from '../../flow/result.ts';
import type { DesignSummary } from '../../flow/summary.ts';
import { findInstances, type Placement, readPlacement, readRegions } from '../../project/index.ts';
import { cellText, decimal, facts } from '../blocks.ts';
import type { Block, Picture, Point } from '../document.ts';
import { type Die, dieOf } from '../pictures/die.ts';
import { coarseGrid, heatMaps, tileSpan } from '../pictures/heat-maps.ts';
import { closeUp, type PathMap, pathMaps, PATHS_DRAWN } from '../pictures/path-maps.ts';
import type { SectionDefinition } from '../section.ts';
import type { Source } from '../source.ts';
import { firstStage, listStages, mapStages, type Staged } from '../stages.ts';

type WorstPath = Omit<PathMap, 'name'> & Pick<PathResult, 'stage' | 'pattern' | 'endpoint' | 'load'>;

interface Layout extends Staged<{ meanWsa: number[]; peakWsa: number[] }> {
  placement: DesignSummary['placement'];
  die: Die;
  capacity: number[];
  worstPaths: WorstPath[];
}

const ESTIMATED = ' (estimated placement, not the real die)';
const MAPS = [
  ['meanWsa', 'Mean activity by region', 'averaged over the at-speed patterns'],
  ['peakWsa', 'Peak activity by region', 'in the pattern that is worst for that region'],
] as const;

/** The worst path into each of a few endpoints: one endpoint often heads the list many times. */
function worstPaths({ project, run, riskyPaths }: Source, placement: Placement, shape: RegionShape): WorstPath[] {
  const { die, unitsPerMicron, x, y, width, height } = placement;
  const point = (index: number): Point => [
    (x[index] - die.left) / unitsPerMicron,
    (y[index] - die.bottom) / unitsPerMicron,
  ];
  const map = new RegionMap(die, shape);
  const area = (index: number) => map.around(map.regionAt(x[index], y[index]));
  const outline = (index: number) => {
    const [[left, bottom], across, up] = [point(index), width?.[index] ?? 0, height?.[index] ?? 0];
    return { left, bottom, right: left + across / unitsPerMicron, top: bottom + up / unitsPerMicron };
  };
  const byEndpoint = [...Map.groupBy(firstStage(riskyPaths), ({ endpoint }) => endpoint).values()];
  return byEndpoint.slice(0, PATHS_DRAWN).map(([{ stage, pattern, endpoint, load, instances, chain }]) => {
    const candidates = chain === undefined ? [] : findInstances(project, run.id, endpoint, Infinity);
    const flop = candidates.find(({ name }) => name === endpoint);
    const impactArea = [...new Set(instances.flatMap(area))];
    return {
      stage,
      pattern,
      endpoint,
      load,
      cells: instances.map(point),
      capture: flop ? point(flop.index) : null,
      impactArea,
      ...(width && { outlines: instances.map(outline) }),
    };
  });
}

function mapPictures(data: Layout): Picture[] {
  const span = tileSpan(data.die);
  const among = coarseGrid(data.die) ? 'the regions that touch it' : span > 1 && `${span} × ${span} regions`;
  const merged = among ? ` Each square shows the highest of ${among}.` : '';
  const grey = data.die.floorplan ? ' Rows and power stripes are grey, where they are few enough to draw.' : '';
  return MAPS.map(([figure, title, over]) => {
    const maps = listStages(data).map(({ name, value }) => ({ name, wsa: value[figure] }));
    const caption = `Each region’s WSA as a share of its capacity, ${over}.${merged}${grey}`;
    return { kind: 'picture', title, caption, ...heatMaps(data.die, data.capacity, maps) };
  });
}

function pathPictures({ die, worstPaths }: Layout): Block[] {
  if (worstPaths.length === 0) return [];
  const maps = worstPaths.map((path, index) => ({
    ...path,
    name: `Path ${index + 1}, load ${cellText(decimal(path.load, 3))}`,
  }));
  const view = closeUp(die, maps);
  const [x, y] = view.corner.map((microns) => cellText(decimal(microns, 1)));
  const caption =
    'The path of highest load into each of the worst endpoints, drawn from cell to cell. ' +
    `The views start ${x} µm to the right of the die’s lower left corner and ${y} µm above it.`;
  return [
    { kind: 'picture', title: 'The worst risky paths', caption, ...pathMaps(view.die, view.paths) },
    facts(maps.map(({ name, endpoint, pattern, stage }) => [name, `Pattern ${pattern} (${stage}), into ${endpoint}`])),
  ];
}

export const layout: SectionDefinition<Layout> = {
  title: 'Layout',
  read(source) {
    const { project, run } = source;
    const placement = readPlacement(project, run.id);
    const { capacity, before, after, ...shape } = readRegions(project, run.id);
    return {
      placement: run.summary.design.placement,
      die: dieOf(placement, shape),
      capacity: [...capacity],
      ...mapStages({ before, after }, ({ meanWsa, peakWsa }) => ({ meanWsa: [...meanWsa], peakWsa: [...peakWsa] })),
      worstPaths: worstPaths(source, placement, shape),
    };
  },
  redact: () => null,
  present: (data) =>
    [...mapPictures(data), ...pathPictures(data)].map((block) =>
      // On every picture, since one is easily shown alone.
      block.kind === 'picture' && data.placement === 'estimated' ? { ...block, title: block.title + ESTIMATED } : block,
    ),
};
