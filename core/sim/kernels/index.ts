// AssemblyScript. A vector holds one bit for each of 128 lanes. In a frame, the vector at 16 × literal has the lanes
// where that literal is 1, so a node has two vectors, and a lane that is in neither is unknown.
export { clock, laneValues, settle, settleSome } from './logic';
export { sumActivity, sumRows } from './activity';
export { configureFaults, detect } from './faults';
export { sendClockEdge, simulateWaves } from './waveform';
export { boundArrivals } from './latest';
export { gatherCharge, scaleDelays, substitute } from './grid';
export { creditLanes, sweepLanes } from './lane-paths';
