// What the settings of `generate` mean, for the window and the reports. It must not need Node.
import type { GenerateSettings } from '../flow/settings.ts';

export const GENERATION_HELP = {
  faults: 'Transition faults are tested at speed. Stuck-at faults need one slow capture.',
  safety: 'Off is the conventional baseline: judged, but neither rescued nor masked.',
  launch: 'What launches a transition: a capture pulse, or one more shift.',
  holdInputs: 'Inputs keep their values from launch to capture.',
  maskOutputs: 'No output port is compared.',
  constraints: 'NAME=0 or NAME=1 holds an input or a scan cell. NAME=X never compares a cell or an output.',
  guideCompaction: 'Faults join a pattern only while it can stay safe, and away from its busiest area.',
  avoidCaptureConflicts: 'The search backtracks when it makes a flip-flop toggle at the launch.',
  chains: 'How many chains to make, if scan has to be inserted.',
  compression: 'Compression to insert: broadcast:N, xor:N or ring:N, with N internal chains for each channel.',
  chainMasks: 'Also insert a mask for each internal chain, which each pattern sets.',
  expanded: 'Also write the compressed patterns as plain scan patterns, through the bypass.',
  peakWsa: 'The WSA of the whole die that a pattern should stay under, where its free bits allow.',
} satisfies Partial<Record<keyof GenerateSettings, string>>;
