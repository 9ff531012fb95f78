import { sharedInts } from '../platform/shared.ts';
import { type Design, NONE } from './circuit.ts';
import { clockPath } from './clocks.ts';
import type { Placement } from './placement.ts';
import { REGION_KINDS, type RegionKindName } from './region-kinds/index.ts';
import type { RegionOptions } from './region-kinds/kind.ts';
import { RegionMap, type RegionShape } from './region-map.ts';

export interface Regions {
  shape: RegionShape;
  /** With a radius: the area of a cell in region r is near[first[r]] up to first[r + 1]. */
  overlap?: { first: Int32Array; near: Int32Array };
  capacity: Int32Array;
  /** NONE for what is in no impact area: ports, constants and endpoints. */
  gateRegion: Int32Array;
  gateWeight: Int32Array;
  /** For each endpoint, its clock area. Area 0 is empty. */
  endpointArea: Int32Array;
  /** Area a holds the regions areaRegions[firstAreaRegion[a]] up to firstAreaRegion[a + 1]. */
  firstAreaRegion: Int32Array;
  areaRegions: Int32Array;
}

function findOverlap(map: RegionMap): Regions['overlap'] {
  if (map.shape.radius === undefined) return undefined;
  const first = [0];
  const near: number[] = [];
  for (let region = 0; region < map.count; region++) {
    for (const other of map.around(region)) near.push(other);
    first.push(near.length);
  }
  return { first: sharedInts(first), near: sharedInts(near) };
}

export function divideIntoRegions(
  design: Design,
  placement: Placement,
  options: RegionOptions & { regions?: RegionKindName },
): Regions {
  const { circuit, gateInstance, gateWeight, flopClockGate } = design;
  const { die, x, y } = placement;
  const map = new RegionMap(die, REGION_KINDS[options.regions ?? 'tile'].divide(placement, options));
  const overlap = findOverlap(map);

  const capacity = sharedInts(map.count);
  const gateRegion = sharedInts(circuit.gates.count).fill(NONE);
  for (let gate = 0; gate < circuit.gates.firstEndpoint; gate++) {
    const instance = gateInstance[gate];
    if (instance === NONE) continue;
    const region = map.regionAt(x[instance], y[instance]);
    gateRegion[gate] = region;
    capacity[region] += gateWeight[gate];
  }

  const endpointArea = sharedInts(circuit.gates.count - circuit.gates.firstEndpoint);
  const areaOfLeaf = new Map<number, number>();
  const firstAreaRegion = [0, 0];
  const areaRegions: number[] = [];
  flopClockGate.forEach((leaf, flop) => {
    let area = areaOfLeaf.get(leaf);
    if (area === undefined) {
      areaRegions.push(...impactArea({ gateRegion, overlap }, clockPath(design, flop)));
      areaOfLeaf.set(leaf, (area = firstAreaRegion.push(areaRegions.length) - 2));
    }
    endpointArea[flop] = area;
  });
  return {
    shape: map.shape,
    overlap,
    capacity,
    gateRegion,
    gateWeight: sharedInts(gateWeight),
    endpointArea,
    firstAreaRegion: sharedInts(firstAreaRegion),
    areaRegions: sharedInts(areaRegions),
  };
}

export function clockArea({ endpointArea, firstAreaRegion, areaRegions }: Regions, endpoint: number): Int32Array {
  const area = endpointArea[endpoint];
  return areaRegions.subarray(firstAreaRegion[area], firstAreaRegion[area + 1]);
}

/** The area of a cell that lies in this region. */
export const areaAround = ({ overlap }: Pick<Regions, 'overlap'>, region: number): Iterable<number> =>
  overlap?.near.subarray(overlap.first[region], overlap.first[region + 1]) ?? [region];

export function impactArea(regions: Pick<Regions, 'gateRegion' | 'overlap'>, path: Iterable<number>): Int32Array {
  const { gateRegion, overlap } = regions;
  const area = new Set<number>();
  for (const gate of path) if (gateRegion[gate] !== NONE) area.add(gateRegion[gate]);
  return Int32Array.from(overlap ? new Set(area.values().flatMap((region) => areaAround(regions, region))) : area);
}
