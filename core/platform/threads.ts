import { availableParallelism } from 'node:os';

export const MOST_JOBS = 256;
const MOST_JOBS_BY_DEFAULT = 8;

export const defaultJobs = () => Math.min(availableParallelism(), MOST_JOBS_BY_DEFAULT);

/** A thread inherits Node's flags, and cannot start under the one that a script given by `node -e` may need. */
export const THREAD_OPTIONS = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? { execArgv: [] } : {};
