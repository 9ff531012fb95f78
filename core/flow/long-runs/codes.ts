export const LongRunCode = {
  resuming: 890,
  checkpointMisfit: 891,
  notACheckpoint: 892,
  checkpointKept: 893,
  noSlurm: 894,
  slurmRefused: 895,
  shardFailed: 896,
  otherBuild: 897,
  damagedExchange: 898,
} as const;
